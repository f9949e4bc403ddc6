import { ETA0, wavenumber } from "../../cell/constants.js";
import { type Boundary, type Guide, sameTensor } from "../../cell/guide.js";
import type { Tensor } from "../../cell/material.js";
import { type Complex, ONE, ZERO, abs, complex, div, mul, scale, sub } from "../../numerics/complex.js";
import type { ModeKind } from "../kind.js";

// Throughout this folder lengths are x = k₀ρ, magnetic fields are η₀H, β = kz/k₀ and λ = β². See docs/modes.md.

/** In each layer a mode is the sum of a TM wave, which carries E_z, and a TE wave, which carries H_z. */
export type Wave = "TM" | "TE";

export const wavesOf = (family: ModeKind["family"]): readonly Wave[] => (family === "hybrid" ? ["TM", "TE"] : [family]);

export type PerfectWall = Extract<Boundary, string>;

/** What one wave sees of a material: ε for TM, and μ for TE. */
export interface Medium {
  /** ε_s or μ_s. */
  readonly transverse: Complex;
  /** ε_z or μ_z. */
  readonly axial: Complex;
  /** ε_z/ε_s or μ_z/μ_s. */
  readonly anisotropy: Complex;
}

export interface Layer extends Readonly<Record<Wave, Medium>> {
  readonly from: number;
  readonly to: number;
  /** ε_s·μ_s. */
  readonly indexSquared: Complex;
}

/** A guide at one azimuthal order, with lengths as k₀ρ and neighbouring layers of one material joined. */
export interface Stack {
  readonly k0: number;
  readonly order: number;
  readonly layers: readonly Layer[];
  /** Undefined for a circular guide. */
  readonly inner: Boundary | undefined;
  readonly outer: Boundary;
}

export function stackOf(guide: Guide, order: number): Stack {
  const k0 = wavenumber(guide.frequency);
  const layers: Layer[] = [];
  guide.layers.forEach((tensor, i) => {
    const joined = i > 0 && sameTensor(tensor, guide.layers[i - 1]) ? layers.pop() : undefined;
    layers.push(layerOf(tensor, joined?.from ?? k0 * guide.radii[i], k0 * guide.radii[i + 1]));
  });
  const plain = (wall: Boundary): Boundary => (typeof wall !== "string" && abs(wall) === 0 ? "electric" : wall);
  return { k0, order, layers, inner: guide.radii[0] > 0 ? plain(guide.inner) : undefined, outer: plain(guide.outer) };
}

function layerOf({ eps_s, eps_z, mu_s, mu_z }: Tensor, from: number, to: number): Layer {
  return {
    from,
    to,
    indexSquared: mul(eps_s, mu_s),
    TM: { transverse: eps_s, axial: eps_z, anisotropy: div(eps_z, eps_s) },
    TE: { transverse: mu_s, axial: mu_z, anisotropy: div(mu_z, mu_s) },
  };
}

export const outerEdge = (stack: Stack): number => stack.layers[stack.layers.length - 1].to;

/** The smallest |ε_s·μ_s|: the scale of λ below which kz counts as small. */
export const leastIndexSquared = (stack: Stack): number =>
  Math.min(...stack.layers.map((layer) => abs(layer.indexSquared)));

/** One material between perfect walls, so that the TM and TE waves keep apart at every order. */
export const isPlain = (stack: Stack): stack is Stack & { inner: PerfectWall | undefined; outer: PerfectWall } =>
  stack.layers.length === 1 && impedances(stack).length === 0;

/** The surface impedances of the walls that have one, relative to η₀. */
export const impedances = ({ inner, outer }: Stack): Complex[] =>
  [inner, outer].flatMap((wall) => (typeof wall === "object" ? [scale(wall, 1 / ETA0)] : []));

/** q = ε_s·μ_s − λ. Exactly 0, as for a TEM mode, becomes a value so small that it gives the limit. */
export function transverseSquared(layer: Layer, lambda: Complex): Complex {
  const q = sub(layer.indexSquared, lambda);
  return q.re === 0 && q.im === 0 ? complex(1e-40) : q;
}

/** A wave's two tangential fields: (E_z, j·x·H_φ) for TM, and (H_z, −j·x·E_φ) for TE. */
export type Tangential = readonly [axial: Complex, azimuthal: Complex];

/** Tangential fields that satisfy a wall at x: E_z = ∓Z·H_φ and E_φ = ±Z·H_z, the upper signs on the outer wall. */
export function wallFields(wall: Boundary, wave: Wave, x: number, side: "inner" | "outer"): Tangential {
  if (wall === "magnetic") return wave === "TM" ? [ONE, ZERO] : [ZERO, ONE];
  const jz = wall === "electric" ? ZERO : mul(wall, complex(0, (side === "outer" ? 1 : -1) / ETA0));
  return wave === "TM" ? [scale(jz, 1 / x), ONE] : [ONE, scale(jz, -x)];
}
