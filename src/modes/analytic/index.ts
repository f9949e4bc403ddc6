import { ETA0 } from "../../cell/constants.js";
import type { Guide } from "../../cell/guide.js";
import { type Complex, ZERO, add, scale, square, sub } from "../../numerics/complex.js";
import type { ModeKind } from "../kind.js";
import { eigenvalues } from "./eigenvalues.js";
import { normalisedProfiles } from "./normalise.js";
import { type Field, type Profile, fieldIn } from "./profile.js";
import { reactionMatrix } from "./reaction.js";
import { type Stack, stackOf } from "./stack.js";

export type { Field } from "./profile.js";
export { azimuthalWeight } from "./reaction.js";

/**
 * A mode that travels toward +z as exp(−j·kz·z). It has ∬ (e × h)·ẑ dA = 1, and the sign that makes Re ∫ H_φ·ρ dρ
 * positive (Re ∫ E_φ·ρ dρ for TE at order 0). Its family is "hybrid" only where its TM and TE waves couple.
 */
export interface Mode extends ModeKind {
  /** rad/m. */
  readonly kz: Complex;
  readonly profile: Profile;
}

/** The first `count` modes in falling Re(kz²). The modes of a similar guide, as `previous`, speed the search. */
export function findModes(guide: Guide, kind: ModeKind, count: number, previous: readonly Mode[] = []): Mode[] {
  const stack = stackOf(guide, kind.order);
  const guesses = previous.map((mode) => continued(mode, stack));
  const found = eigenvalues(guide, stack, kind.family, count, guesses);
  return normalisedProfiles(stack, found).map((profile, i) => ({
    order: kind.order,
    family: found[i].family,
    kz: scale(profile.beta, stack.k0),
    profile,
  }));
}

/** A guess at λ in a new guide: the mode keeps its radial wavenumber in the thickest layer. */
function continued({ profile }: Mode, stack: Stack): Complex {
  const widths = stack.layers.map((layer) => layer.to - layer.from);
  const thickest = widths.indexOf(Math.max(...widths));
  const before = (profile.layers[thickest] ?? profile.layers[0]).layer.indexSquared;
  const offset = scale(sub(square(profile.beta), before), (profile.k0 / stack.k0) ** 2);
  return add(stack.layers[thickest].indexSquared, offset);
}

/** [i][j] = ∬ (eᵢ × hⱼ)·ẑ dA over the annulus between two radii in metres, for modes of one order and frequency. */
export function reactions(eModes: readonly Mode[], hModes: readonly Mode[], from: number, to: number): Complex[][] {
  const profiles = (modes: readonly Mode[]): Profile[] => modes.map((mode) => mode.profile);
  return reactionMatrix(profiles(eModes), profiles(hModes), from, to);
}

/** The fields in V/m and A/m at a radius in metres. On an interface, `side` says in which layer. */
export function fieldAt({ profile }: Mode, rho: number, side: "inner" | "outer" = "inner"): Field {
  const { k0, layers } = profile;
  // The formulas divide by the radius, so the axis itself is approached instead.
  const x = k0 * rho || 1e-10 * layers[0].layer.to;
  const part = layers.find(({ layer }) => (side === "inner" ? x <= layer.to : x < layer.to));
  const { eRho, ePhi, eZ, hRho, hPhi, hZ } = fieldIn(profile, part ?? layers[layers.length - 1], x);
  return {
    eRho,
    ePhi,
    eZ: profile.isTem ? ZERO : eZ,
    hRho: scale(hRho, 1 / ETA0),
    hPhi: scale(hPhi, 1 / ETA0),
    hZ: profile.isTem ? ZERO : scale(hZ, 1 / ETA0),
  };
}
