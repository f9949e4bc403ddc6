import { ETA0 } from "../../cell/constants.js";
import type { Boundary } from "../../cell/guide.js";
import { type Complex, ONE, ZERO, abs, add, complex, equal, mul, scale, square, sub } from "../../numerics/complex.js";
import { nullVector } from "./null-vector.js";
import { type Field, type LayerProfile, NO_WAVE, type Potential, type Profile, basisAt, fieldOf } from "./profile.js";
import { type Radial, lowerRoot } from "./radial.js";
import { reactionMatrix } from "./reaction.js";
import { type Layer, type Stack, type Wave, outerEdge, transverseSquared } from "./stack.js";

/** One unknown amplitude: a wave's regular or singular term in one layer. */
interface Term {
  readonly part: LayerProfile;
  readonly wave: Wave;
  readonly kappa: Complex;
  /** The term at the layer's inner and outer edges. */
  readonly edges: readonly [Radial, Radial];
  /** A value and a slope that the term could reach, were it not near a node; its `size` makes that slope 1. */
  readonly envelope: Radial;
  readonly size: number;
}

/** A combination of fields that a wall sets to zero, or that is continuous at an interface. */
type Condition = (field: Field, layer: Layer) => Complex;

/**
 * The fields of the mode with this β, at an arbitrary scale. All conditions are solved together, since carrying the
 * fields outward from one wall would lose a mode that decays on the way. `twin` is another mode of all but the same
 * β, from which only their zero mutual reaction tells this one apart.
 */
export function solveProfile(
  stack: Stack,
  waves: readonly Wave[],
  lambda: Complex,
  beta: Complex,
  twin?: Profile,
): Profile {
  const { k0, order, layers } = stack;
  const parts = layers.map((layer) => ({ layer, q: transverseSquared(layer, lambda) }));
  const terms = parts.flatMap((part) => waves.flatMap((wave) => termsOf(order, part, wave)));
  const isTem = order === 0 && layers.every((layer) => equal(layer.indexSquared, lambda));

  function profileOf(amplitudes: readonly Complex[]): Profile {
    const potential = (part: LayerProfile, wave: Wave): Potential | undefined => {
      const first = terms.findIndex((term) => term.part === part && term.wave === wave);
      if (first < 0) return undefined;
      const amplitude = (i: number): Complex => scale(amplitudes[i], 1 / terms[i].size);
      const singular = part.layer.from === 0 ? ZERO : amplitude(first + 1);
      return { kappa: terms[first].kappa, regular: amplitude(first), singular };
    };
    const solved = parts.map((part) => ({ ...part, TM: potential(part, "TM"), TE: potential(part, "TE") }));
    return { k0, order, beta, isTem, layers: solved };
  }

  const rows = boundaryRows(stack, waves, beta, terms);
  if (twin) {
    const alone = terms.map((term) => profileOf(terms.map((other) => (other === term ? ONE : ZERO))));
    const [row] = reactionMatrix([twin], alone, layers[0].from / k0, outerEdge(stack) / k0);
    const largest = Math.max(...row.map(abs));
    rows.push(row.map((entry) => scale(entry, 1 / largest)));
  }
  return profileOf(nullVector(rows));
}

/** The conditions at every wall and interface, each as a row over the terms, scaled to entries of about 1. */
function boundaryRows(stack: Stack, waves: readonly Wave[], beta: Complex, terms: readonly Term[]): Complex[][] {
  const { order, layers } = stack;
  const row = (x: number, condition: Condition): Complex[] => {
    let largest = 0;
    const entries = terms.map(({ part, wave, edges, envelope, size }) => {
      const { layer } = part;
      if (layer.from !== x && layer.to !== x) return ZERO;
      const apply = (radial: Radial): Complex =>
        condition(
          fieldOf(order, beta, part, x, wave === "TM" ? radial : NO_WAVE, wave === "TE" ? radial : NO_WAVE),
          layer,
        );
      largest = Math.max(largest, abs(apply(envelope)));
      return layer.to === x ? scale(apply(edges[1]), 1 / size) : scale(apply(edges[0]), -1 / size);
    });
    return entries.map((entry) => scale(entry, 1 / largest));
  };
  // Far below cutoff E_φ all but repeats E_z, and H_φ repeats H_z. The normal fluxes then say the same more clearly.
  const byFlux = waves.length === 2 && layers.some((layer) => abs(square(beta)) > 4 * abs(layer.indexSquared));
  const wallRows = (wall: Boundary, x: number, outward: number): Complex[][] =>
    wallConditions(wall, outward, waves, byFlux && { beta, order, x }).map((condition) => row(x, condition));
  return [
    ...(stack.inner ? wallRows(stack.inner, layers[0].from, -1) : []),
    ...layers.slice(1).flatMap((layer) => continuous(waves, byFlux).map((condition) => row(layer.from, condition))),
    ...wallRows(stack.outer, outerEdge(stack), 1),
  ];
}

/** The regular term, then the singular one if the layer is off the axis. */
function termsOf(order: number, part: LayerProfile, wave: Wave): Term[] {
  const { layer, q } = part;
  const kappa = lowerRoot(mul(q, layer[wave].anisotropy));
  const [inner, outer] = [basisAt(order, layer, kappa, layer.from), basisAt(order, layer, kappa, layer.to)];
  // The usual ratio of slope to value. At order 0 it falls as (κx)² once κx is small.
  const phase = abs(kappa) * layer.to;
  const steepness = order + (phase * phase) / (1 + phase);
  const envelope = { value: complex(0, 1 / steepness), slope: complex(1) };
  const kinds = layer.from === 0 ? (["regular"] as const) : (["regular", "singular"] as const);
  return kinds.map((kind) => {
    const peak = kind === "regular" ? outer.regular : inner.singular;
    const size = abs(peak.slope) + steepness * abs(peak.value);
    return { part, wave, kappa, edges: [inner[kind], outer[kind]], envelope, size };
  });
}

function continuous(waves: readonly Wave[], byFlux: boolean): Condition[] {
  const conditions: Record<Wave, Condition[]> = {
    TM: [(field) => field.eZ, (field, layer) => (byFlux ? mul(layer.TM.transverse, field.eRho) : field.hPhi)],
    TE: [(field) => field.hZ, (field, layer) => (byFlux ? mul(layer.TE.transverse, field.hRho) : field.ePhi)],
  };
  return waves.flatMap((wave) => conditions[wave]);
}

function wallConditions(
  wall: Boundary,
  outward: number,
  waves: readonly Wave[],
  byFlux: false | { beta: Complex; order: number; x: number },
): Condition[] {
  if (wall === "magnetic") {
    return waves.map((wave) => (field) => (wave === "TE" ? field.hZ : byFlux ? field.eRho : field.hPhi));
  }
  const z = wall === "electric" ? ZERO : scale(wall, outward / ETA0);
  const axial: Condition = (field) => add(field.eZ, mul(z, field.hPhi));
  const azimuthal: Condition = (field, layer) => {
    if (!byFlux) return sub(field.ePhi, mul(z, field.hZ));
    // Faraday's law, μ_s·H_ρ = −β·E_φ − j(n/x)·E_z, with the wall's E_φ and E_z put in.
    const driven = sub(mul(byFlux.beta, field.hZ), mul(complex(0, byFlux.order / byFlux.x), field.hPhi));
    return add(mul(layer.TE.transverse, field.hRho), mul(z, driven));
  };
  return waves.map((wave) => (wave === "TM" ? axial : azimuthal));
}
