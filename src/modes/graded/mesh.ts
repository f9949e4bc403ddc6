import type { Demands, Singularity, Wave } from "./demands.js";

/** A radial interval (m) that carries polynomials of one degree. */
export interface Element {
  readonly from: number;
  readonly to: number;
  readonly degree: number;
}

/** Elements from the inside out. All sections of a cell share one mesh. */
export type Mesh = readonly Element[];

/** A cut toward an edge leaves this share of the width beside it. */
const GRADING = 0.1;
/** The error in S of an unresolved wave, against that of an edge with as much energy left out. */
const WAVE_WEIGHT = 0.3;
const HIGHEST_DEGREE = 12;
/** Below this width, relative to the radius, rounding costs more than refinement gains. */
const NARROWEST = 1e-8;

export const unknownsOf = (mesh: Mesh): number => mesh.reduce((sum, { degree }) => sum + degree, 1);

const distanceTo = ({ radius }: Singularity, from: number, to: number): number =>
  Math.max(from - radius, radius - to, 0);

/**
 * The share of a singularity's energy that an element leaves unresolved. A potential r^ν has an energy r^2ν within r.
 * Degree p resolves down to width/p², and away from the edge gains geometrically, by the Bernstein ellipse through it.
 */
function edgeError(singularity: Singularity, { from, to, degree }: Element): number {
  const { radius, exponent, strengths, reach } = singularity;
  const distance = distanceTo(singularity, from, to);
  const unresolved = (distance + (to - from) / degree ** 2) / reach;
  const energy = strengths[radius <= from ? 1 : 0] * Math.min(1, unresolved) ** (2 * exponent);
  return energy * Math.exp(-(2 * degree + 1) * Math.acosh(1 + (2 * distance) / (to - from)));
}

/** The first Legendre term that an element leaves out of a wave's slope is (kh/2)^p / (2p − 1)!!. */
function waveError(wave: Wave, { from, to, degree }: Element): number {
  if (wave.to <= from || wave.from >= to) return 0;
  let term = Math.exp(-wave.decay * Math.max(0, Math.min(from - wave.from, wave.to - to)));
  for (let p = 0; p < degree; p++) term *= (wave.wavenumber * (to - from)) / 2 / (2 * p + 1);
  return (WAVE_WEIGHT * wave.weight * term * term) / (2 * degree + 1);
}

/** A mesh, and its unknowns plus its expected error over the tolerance. */
interface Candidate {
  readonly mesh: Mesh;
  readonly cost: number;
}

/** The cheapest single element on an interval, and where to cut it: toward what it resolves worst. */
function singleElement(demands: Demands, from: number, to: number, tolerance: number): Candidate & { cut: number } {
  const width = to - from;
  let best = { mesh: [{ from, to, degree: 1 }], cost: Infinity, cut: from + width / 2 };
  // On the axis the field starts as ρ², which a straight line cannot follow.
  for (let degree = from === 0 ? 2 : 1; degree <= HIGHEST_DEGREE && degree < best.cost; degree++) {
    const element = { from, to, degree };
    let worst = 0;
    for (const wave of demands.waves) worst = Math.max(worst, waveError(wave, element));
    let error = worst;
    let cut = from + width / 2;
    for (const singularity of demands.singularities) {
      const share = edgeError(singularity, element);
      error += share;
      if (share <= worst) continue;
      const distance = distanceTo(singularity, from, to);
      const step = Math.max(GRADING * width, Math.sqrt(distance * (distance + width)) - distance);
      worst = share;
      cut = singularity.radius <= from ? from + step : to - step;
    }
    if (degree + error / tolerance < best.cost) best = { mesh: [element], cost: degree + error / tolerance, cut };
  }
  return best;
}

/** The cheapest mesh of an interval: one element, or two parts meshed in turn. */
function meshInterval(
  demands: Demands,
  from: number,
  to: number,
  tolerance: number,
  budget: { cuts: number },
): Candidate {
  const whole = singleElement(demands, from, to, tolerance);
  const atEdge = demands.singularities.some((edge) => distanceTo(edge, from, to) < (GRADING / 4) * (to - from));
  if (whole.cost < (atEdge ? 2.5 : 8) || to - from < NARROWEST * to || budget.cuts-- <= 0) return whole;
  const inner = meshInterval(demands, from, whole.cut, tolerance, budget);
  const outer = meshInterval(demands, whole.cut, to, tolerance, budget);
  const cost = inner.cost + outer.cost;
  return whole.cost <= cost ? whole : { mesh: [...inner.mesh, ...outer.mesh], cost };
}

/** The mesh on which one more unknown would lower the expected error by less than `tolerance`. */
export function gradedMesh(demands: Demands, tolerance: number): Mesh {
  const { breaks } = demands;
  // The budget ends the search on an absurd input; a mesh that large is refused anyway.
  return breaks.slice(1).flatMap((to, i) => meshInterval(demands, breaks[i], to, tolerance, { cuts: 200 }).mesh);
}

export const raiseDegree = (mesh: Mesh): Mesh => mesh.map((element) => ({ ...element, degree: element.degree + 1 }));

/** The mesh with its break points moved, and the elements between them stretched in proportion. */
export function stretchMesh(mesh: Mesh, breaks: readonly number[], moved: readonly number[]): Mesh {
  const move = (radius: number): number => {
    const i = breaks.findLastIndex((at) => at <= radius);
    if (radius === breaks[i]) return moved[i];
    return moved[i] + ((radius - breaks[i]) * (moved[i + 1] - moved[i])) / (breaks[i + 1] - breaks[i]);
  };
  return mesh.map(({ from, to, degree }) => ({ from: move(from), to: move(to), degree }));
}
