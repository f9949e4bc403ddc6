import { type Cell, outerRadius, slabsOf } from "../cell/cell.js";
import { wavenumber } from "../cell/constants.js";
import { materialAt } from "../cell/guide.js";
import type { Tensor } from "../cell/material.js";
import { abs, distance } from "../numerics/complex.js";
import type { Response, State } from "./response.js";
import { largestDifference } from "./two-port.js";

/** No estimate is below this: it covers rounding. */
export const ROUNDING = 1e-9;
/** The finer solution has an error of its own, up to a third of the difference. */
const MARGIN = 4 / 3;
/** Radians by which the cell's electrical size may change between two checks. */
const LARGEST_STEP = 0.5;
/** A field at the edges that is this many times that at both checks shows a resonance between them. */
const RESONANT = 1.5;
/** Points of a sweep at which that size is found. */
const MOST_SIZES = 200;

/** The error of a response, judged by a finer one. NaN in either gives Infinity. */
export function errorAgainst(response: Response, finer: Response): number {
  let difference = largestDifference(response.s, finer.s);
  response.matrix?.s.forEach((row, i) => {
    row.forEach((value, j) => (difference = Math.max(difference, distance(value, finer.matrix?.s[i][j] ?? value))));
  });
  return Number.isNaN(difference) ? Infinity : MARGIN * difference + ROUNDING;
}

/** A function for the phase, in radians, of a path through the cell and across it in the densest materials. */
export function electricalSize(cell: Cell): (state: State) => number {
  const paths = cell.sections.map(({ layers, radii, length }, i) => {
    const isPort = i === 0 || (i === cell.sections.length - 1 && cell.termination === "port");
    return { layers, path: (isPort ? 0 : length) + (radii[radii.length - 1] - radii[0]) / 2 };
  });
  // A half-space is seen about as deep as the opening is wide.
  const opening = outerRadius(cell.sections[cell.sections.length - 1]);
  for (const { material, length } of slabsOf(cell))
    paths.push({ layers: [material], path: Number.isFinite(length) ? length : opening });
  const phaseOverK = (frequency: number, sample?: Tensor): number =>
    paths.reduce((sum, { layers, path }) => {
      let densest = 0;
      for (const name of layers) {
        const { eps_s, eps_z, mu_s } = materialAt(cell, name, frequency, sample);
        densest = Math.max(densest, Math.max(abs(eps_s), abs(eps_z)) * abs(mu_s));
      }
      return sum + Math.sqrt(densest) * path;
    }, 0);
  return ({ frequency, sample }) => wavenumber(frequency) * phaseOverK(frequency, sample);
}

/**
 * The error at each point of a sweep in rising frequency. `check` measures it, at a cost, and is used at the ends of
 * every stretch in which the cell's electrical size changes little and the field at the edges shows no resonance.
 * Within such a stretch, the error is the larger of those at its ends, raised in step with that field.
 * Where the error crosses `accuracy` is measured, by bisection.
 */
export function sweepErrors(
  cell: Cell,
  responses: readonly Response[],
  accuracy: number,
  check: (response: Response) => number,
): number[] {
  const errors = new Array<number>(responses.length);
  const measured = (i: number): number => (errors[i] ??= check(responses[i]));
  const fillBetween = (from: number, to: number): void => {
    const [first, last] = [measured(from), measured(to)];
    if (to - from < 2) return;
    const ends = Math.max(responses[from].edgeField, responses[to].edgeField);
    const raised = (i: number): number => Math.max(1, responses[i].edgeField / ends || 1);
    let peak = from + 1;
    for (let i = peak; i < to; i++)
      if (responses[i].edgeField > responses[peak].edgeField || Number.isNaN(responses[i].edgeField)) peak = i;
    const larger = Math.max(first, last);
    const crosses = larger * raised(peak) > accuracy && Math.min(first, last) <= accuracy;
    if (crosses || larger === Infinity || !(responses[peak].edgeField <= RESONANT * ends)) {
      const middle = raised(peak) > 1 ? peak : (from + to) >> 1;
      fillBetween(from, middle);
      fillBetween(middle, to);
    } else for (let i = from + 1; i < to; i++) errors[i] = larger * raised(i);
  };
  const sizeOf = electricalSize(cell);
  // A dense sweep is looked at in strides, since its materials change little from point to point.
  const stride = Math.ceil(responses.length / MOST_SIZES);
  if (responses.length === 1) measured(0);
  for (let from = 0, to = 0; to < responses.length - 1; from = to) {
    const start = sizeOf(responses[from]);
    const near = (i: number): boolean => i < responses.length && Math.abs(sizeOf(responses[i]) - start) <= LARGEST_STEP;
    while (near(to + stride)) to += stride;
    while (to === from || (stride > 1 && to - from < stride && near(to + 1))) to++;
    fillBetween(from, to);
  }
  return errors;
}
