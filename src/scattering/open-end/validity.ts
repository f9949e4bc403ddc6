// Where the model of an open end stops: the line's higher modes, and a sample that is thinner than the field reaches.
import { type Cell, SAMPLE, type Slab, outerRadius, slabsOf, withSlabs } from "../../cell/cell.js";
import { C0 } from "../../cell/constants.js";
import { cutoffWavenumbers } from "../../modes/analytic/cutoff.js";
import { type Complex, distance, mul, sqrt } from "../../numerics/complex.js";
import type { CellSolver, State } from "../response.js";
import { higherMode } from "./aperture.js";
import { ratioOf, stacksAt } from "./probe.js";

/**
 * The lowest cutoffs in Hz of the line's first higher modes, with its insulators as they are at `frequency`. TE11 is
 * not modelled, and any asymmetry launches it. TM01 is modelled, but a calibration knows nothing of it.
 */
export function feedCutoffs(cell: Cell, frequency: number): { TE11: number; TM01: number } {
  const ratio = ratioOf(cell);
  const layers = [{ from: ratio, to: 1, axial: 1, dual: 1 }];
  const [te11] = cutoffWavenumbers({ order: 1, wave: "TE", layers, inner: "electric", outer: "electric" }, 1);
  const tm01 = Math.sqrt(-higherMode(ratio, 1).kappaSquared);
  const materials = stacksAt(withSlabs(cell, []), { frequency }).feed.map(({ material }) => material);
  const hertz = C0 / (2 * Math.PI * outerRadius(cell.sections[0]));
  return {
    TE11: (hertz * te11) / Math.max(...materials.map(({ eps_s, mu_z }) => sqrt(mul(eps_s, mu_z)).re)),
    TM01: (hertz * tm01) / Math.max(...materials.map(({ eps_z, mu_s }) => sqrt(mul(eps_z, mu_s)).re)),
  };
}

/** Depths in outer radii between which the search runs. */
const DEPTH_RANGE = [2 ** -6, 2 ** 10] as const;
/** An echo from the far face swings with the depth, so it must stay small over this many steps of √2. */
const QUIET_STEPS = 3;
/** These leave the depth within 5 %. */
const BISECTIONS = 3;

/**
 * The thickness of sample in metres beyond which neither metal nor air behind it moves S11 by more than `change` from
 * that of a half-space. It is infinite if no thickness up to a thousand radii will do. Slabs before the sample stay.
 */
export function fieldDepth(solver: CellSolver, state: State, change: number): number {
  const { cell } = solver;
  const slabs = slabsOf(cell);
  const place = slabs.findIndex(({ material }) => material === SAMPLE);
  const radius = outerRadius(cell.sections[0]);
  const reflection = (depth: number, ...behind: Slab[]): Complex => {
    const stack = [...slabs.slice(0, place), { material: SAMPLE, length: depth * radius }];
    return solver.reshaped(withSlabs(cell, [...stack, ...behind])).solve(state).s.s11;
  };
  const endless = reflection(Infinity);
  const isFelt = (depth: number): boolean =>
    distance(reflection(depth), endless) > change ||
    distance(reflection(depth, { material: "air", length: Infinity }), endless) > change;

  let felt: number = DEPTH_RANGE[0];
  for (let depth = felt, quiet = 0; quiet < QUIET_STEPS; depth *= Math.SQRT2) {
    if (depth > DEPTH_RANGE[1]) return Infinity;
    if (isFelt(depth)) [felt, quiet] = [depth, 0];
    else quiet++;
  }
  let unfelt = felt * Math.SQRT2;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = Math.sqrt(felt * unfelt);
    if (isFelt(middle)) felt = middle;
    else unfelt = middle;
  }
  return unfelt * radius;
}
