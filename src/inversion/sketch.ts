// The effect of parameters that are slow to differentiate, or that the cell has no layer for. It comes from a coarse model
// of the bench with its gaps opened, swept along a smooth material. That is exact to a few percent, as a doubt needs.
import type { Parameter } from "../apparatus/parameter.js";
import { unlessRefused } from "../input/error.js";
import { pseudoInverseOf } from "../numerics/pseudo-inverse.js";
import { subsample } from "../numerics/statistics.js";
import { holdsSample } from "./data/points.js";
import { smoothCurve } from "./material/smooth.js";
import { freeing, predict, resolve, solveAhead } from "./problem/forward.js";
import { isSound, sensed, separation, standing } from "./problem/point-fit.js";
import { opened } from "./problem/problem.js";
import { type Block, type Sweep, blockOf, spectrumCurve } from "./problem/sweep.js";
import { curveOf } from "./refine.js";
import { SEARCH_ACCURACY } from "./search/starts.js";

/** The columns and the gradient of some parameters, at each block of a sweep. */
export interface Sketch {
  readonly parameters: readonly Parameter[];
  readonly blocks: readonly Omit<Block, "fit">[];
}

/** Points that show a smooth material, and the share of the linear range within which a point's values are taken for it. */
const [RUNGS, NEAR] = [24, 0.15];

function sketched(sweep: Sweep, parameters: readonly Parameter[]): Sketch["blocks"] {
  const { forward, blocks } = sweep;
  const gaps = parameters.filter(({ opening }) => opening !== undefined);
  const problem = gaps.length > 0 ? opened(forward.problem) : forward.problem;
  const settings = new Map([
    ...sweep.settings,
    ...forward.problem.parameters.flatMap(({ id, opening }) =>
      gaps.length > 0 && opening !== undefined ? [[id, opening] as const] : [],
    ),
  ]);
  const rough = resolve(
    { ...forward, problem, settings },
    { accuracy: SEARCH_ACCURACY, isSketch: true },
    curveOf(sweep),
  );
  const freed = freeing(rough, parameters);
  const fits = blocks.map(({ fit }) => fit);
  const rungs = subsample(fits, 4 * RUNGS).filter((fit) => fit.inverse.duals.length > 0 && isSound(fit));
  // Beside a trapped mode's resonance, derivatives at other values than a point's own would feign knowledge of the gap.
  const isSmooth = rungs.length > 0 && !parameters.some(({ cutoff, opening }) => cutoff && opening === undefined);
  const curve = spectrumCurve(freed) ?? (isSmooth ? smoothCurve(subsample(rungs, RUNGS).map(sensed)) : undefined);
  solveAhead(
    freed,
    fits.map(({ point }) => point),
    curve,
  );
  return fits.map(({ point, prediction, inverse }) => {
    const smooth = holdsSample(point) ? curve?.(point.frequency) : undefined;
    const isNear = smooth && separation(problem, point.frequency, smooth, prediction.values) < NEAR;
    const own = predict(freed, point, isNear ? smooth : prediction.values);
    return blockOf(freed, standing(own, inverse.duals.length > 0 ? pseudoInverseOf(own.columns) : inverse));
  });
}

/** It has no parameters if its model is refused. */
export function sketchOf(sweep: Sweep, parameters: readonly Parameter[]): Sketch {
  const blocks = parameters.length > 0 ? unlessRefused(() => sketched(sweep, parameters)) : undefined;
  return blocks ? { parameters, blocks } : { parameters: [], blocks: [] };
}

/** The sweep with the sketch's parameters after its own. It cannot be solved again. */
export function withSketched(sweep: Sweep, { parameters, blocks }: Sketch): Sweep {
  if (parameters.length === 0) return sweep;
  return {
    ...sweep,
    forward: { ...sweep.forward, free: [...sweep.forward.free, ...parameters] },
    blocks: sweep.blocks.map(({ fit, columns, gradient }, i) => ({
      fit,
      columns: [...columns, ...blocks[i].columns],
      gradient: [...gradient, ...blocks[i].gradient],
    })),
  };
}
