import type { Demands, Singularity } from "./demands.js";

/** A radial interval (m) that carries polynomials of one degree. */
export interface Element {
  readonly from: number;
  readonly to: number;
  readonly degree: number;
}

/** Elements from the inside out. All sections of a cell share one mesh. */
export type Mesh = readonly Element[];

/** An element at an edge gives up this share of its width at each refinement. */
const GRADING = Number(globalThis.process?.env.GRADING ?? 0.15);
const TOUCH = Number(globalThis.process?.env.TOUCH ?? 0);
const WAVE = Number(globalThis.process?.env.WAVE ?? 0.1);
const HIGHEST_DEGREE = 12;
/** Below this width, relative to the radius, rounding costs more than refinement gains. */
const NARROWEST = 1e-8;

export const unknownsOf = (mesh: Mesh): number => mesh.reduce((sum, { degree }) => sum + degree, 1);

/** The degree that leaves less than `tolerance` of a singularity's energy unresolved in an element. */
function degreeNear(
  { radius, exponent, strength, reach }: Singularity,
  from: number,
  to: number,
  tolerance: number,
): number {
  const width = to - from;
  const distance = Math.max(from - radius, radius - to, 0);
  // A potential r^ν has an energy r^2ν within r. The error falls as p^−4ν at the singularity, and away from it also
  // geometrically, by the Bernstein ellipse that passes through it.
  const energy = strength * Math.min(1, (distance + width) / reach) ** (2 * exponent);
  const ellipse = Math.acosh(1 + (2 * distance) / width);
  const error = (degree: number): number => energy * degree ** (-4 * exponent) * Math.exp(-2 * ellipse * (degree - TOUCH));
  let degree = 1;
  while (error(degree) > tolerance && degree <= HIGHEST_DEGREE) degree++;
  // The fraction ranks two singularities that ask for the same degree.
  return degree - 1 / (1 + error(degree) / tolerance);
}

/** The degree that resolves the waves in an element: the first Legendre term left out is (kh/2)^p / (2p − 1)!!. */
function degreeForWaves({ waves }: Demands, from: number, to: number, tolerance: number): number {
  let degree = 1;
  for (const wave of waves) {
    if (wave.to <= from || wave.from >= to) continue;
    const depth = Math.max(0, Math.min(from - wave.from, wave.to - to));
    const half = (wave.wavenumber * (to - from)) / 2;
    let term = half * Math.exp(-wave.decay * depth);
    let needed = 1;
    while ((WAVE * wave.weight * term * term) / (2 * needed + 1) > tolerance && needed <= 4 * HIGHEST_DEGREE) {
      term *= half / (2 * needed++ + 1);
    }
    degree = Math.max(degree, needed);
  }
  return degree;
}

/** The mesh of an interval with the fewest unknowns: one element, or two parts meshed in turn. */
function meshInterval(demands: Demands, from: number, to: number, tolerance: number, budget: { left: number }): Mesh {
  const width = to - from;
  let needed = degreeForWaves(demands, from, to, tolerance);
  let cut = from + width / 2;
  let atEdge = false;
  for (const singularity of demands.singularities) {
    const degree = degreeNear(singularity, from, to, tolerance);
    if (degree <= needed) continue;
    needed = degree;
    const below = singularity.radius <= from;
    const distance = below ? from - singularity.radius : singularity.radius - to;
    const step = Math.max(GRADING * width, Math.sqrt(distance * (distance + width)) - distance);
    cut = below ? from + step : to - step;
    atEdge = distance < GRADING * GRADING * width;
  }
  const whole = [{ from, to, degree: Math.min(Math.ceil(needed), HIGHEST_DEGREE) }];
  if (needed <= (atEdge ? 2 : 7) || width < NARROWEST * to || budget.left-- <= 0) return whole;
  const parts = [
    ...meshInterval(demands, from, cut, tolerance, budget),
    ...meshInterval(demands, cut, to, tolerance, budget),
  ];
  return needed <= HIGHEST_DEGREE && unknownsOf(whole) <= unknownsOf(parts) ? whole : parts;
}

/** A mesh on which no element is expected to leave an error above `tolerance`, with `extraDegree` added to each. */
export function gradedMesh(demands: Demands, tolerance: number, extraDegree = 0): Mesh {
  const { breaks } = demands;
  // The budget of cuts ends the search on an absurd input; a mesh that large is refused anyway.
  const elements = breaks.slice(1).flatMap((to, i) => meshInterval(demands, breaks[i], to, tolerance, { left: 400 }));
  // On the axis the field starts as ρ², which a straight line cannot follow.
  return elements.map((element) => ({
    ...element,
    degree: Math.max(element.degree, element.from === 0 ? 2 : 1) + extraDegree,
  }));
}

/** The mesh with its break points moved, and the elements between them stretched in proportion. */
export function stretchMesh(mesh: Mesh, breaks: readonly number[], moved: readonly number[]): Mesh {
  const move = (radius: number): number => {
    const i = breaks.findLastIndex((at) => at <= radius);
    if (radius === breaks[i]) return moved[i];
    return moved[i] + ((radius - breaks[i]) * (moved[i + 1] - moved[i])) / (breaks[i + 1] - breaks[i]);
  };
  return mesh.map(({ from, to, degree }) => ({ from: move(from), to: move(to), degree }));
}
