// The sweep-wide parameters, by variable projection. At each point the change of the model is J·δθ + A·δx, where x are
// the point's own unknowns. They follow as δx = −A⁺·J·δθ, which leaves (1 − A·A⁺)·J·δθ: a problem in θ alone, and a time
// that is linear in the number of points.
import type { Parameter, Settings } from "../../apparatus/parameter.js";
import { ONE, abs, add, div, exp, mul, sub } from "../../numerics/complex.js";
import { type Matrix, type Vector, subtractColumns } from "../../numerics/least-squares.js";
import type { Stop } from "../../numerics/levenberg-marquardt.js";
import { coefficientsIn, pairs, partsOf, productWith, residualOf } from "../../numerics/pseudo-inverse.js";
import { largest, subsample } from "../../numerics/statistics.js";
import { type Point, holdsSample } from "../data/points.js";
import type { Values } from "../material/unknowns.js";
import { fitNear } from "./faint-component.js";
import { type Curve, type Forward, byParameter, freeing, move, predict, solveAhead } from "./forward.js";
import { type PointFit, isAStepFrom, isSound, standing } from "./point-fit.js";
import { solvedAlong } from "./smooth-start.js";

/** One point's part in the problem of the free parameters. */
export interface Block {
  readonly fit: PointFit;
  /** For each free parameter, the change in the weighted model that the point's own unknowns cannot take up. */
  readonly columns: Matrix;
  /** For each free parameter, the change in the real and imaginary part of each unknown. */
  readonly gradient: Matrix;
}

export interface Sweep {
  /** Where the blocks were linearised: a negligible step from `settings`. */
  readonly forward: Forward;
  readonly settings: Settings;
  /** In rising frequency. */
  readonly blocks: readonly Block[];
  readonly stop: Stop;
}

export const sampleFits = ({ blocks }: Pick<Sweep, "blocks">): PointFit[] =>
  blocks.map(({ fit }) => fit).filter(({ point }) => holdsSample(point));

/** `earlier` has the first of the columns already. */
export function blockOf(forward: Forward, fit: PointFit, earlier?: Block): Block {
  const { spectrum, onPoint } = forward.problem;
  onPoint?.();
  const { point, prediction, inverse } = fit;
  const zeros = partsOf(fit.values).fill(0);
  const slopes = spectrum && holdsSample(point) ? spectrum.at(forward.settings, point.frequency).slopes : undefined;
  const [columns, gradient] = [earlier?.columns.slice() ?? [], earlier?.gradient.slice() ?? []];
  forward.free.forEach(({ id }, p) => {
    if (p < columns.length) return;
    const own = spectrum?.parameters.at(p);
    const unknown = own?.id === id ? own.unknown : undefined;
    if (slopes && unknown !== undefined) {
      columns.push(productWith(prediction.columns[unknown], slopes[p]));
      gradient.push(zeros.toSpliced(2 * unknown, 2, slopes[p].re, slopes[p].im));
      return;
    }
    const column = byParameter(forward, prediction, id);
    const amounts = coefficientsIn(inverse, column);
    columns.push(residualOf(inverse, column, amounts));
    gradient.push(amounts.length > 0 ? amounts.map((x) => -x) : zeros);
  });
  return { fit, columns, gradient };
}

export const sweepOf = (forward: Forward, fits: readonly PointFit[]): Sweep => ({
  forward,
  settings: forward.settings,
  blocks: fits.map((fit) => blockOf(forward, fit)),
  stop: "small-step",
});

/** The values of the problem's spectrum, if it has one. */
export const spectrumCurve = ({
  problem: { spectrum },
  settings,
}: Pick<Forward, "problem" | "settings">): Curve | undefined =>
  spectrum && ((frequency) => spectrum.at(settings, frequency).values);

/** A point that has no unknowns of its own: it follows the spectrum, or holds only what is known. */
export function heldFit(forward: Forward, point: Point): PointFit {
  const { spectrum } = forward.problem;
  const values = spectrum && holdsSample(point) ? spectrum.at(forward.settings, point.frequency).values : [];
  return standing(predict(forward, point, values));
}

/** The sweep of such points. */
export function heldSweep(forward: Forward, points: readonly Point[]): Sweep {
  solveAhead(forward, points, spectrumCurve(forward));
  return sweepOf(
    forward,
    points.map((point) => heldFit(forward, point)),
  );
}

/** A point's values after a step of the parameters, to first order. */
export function valuesAfter({ fit, gradient }: Block, by: Vector): Values {
  return pairs(
    subtractColumns(
      partsOf(fit.values),
      gradient,
      by.map((x) => -x),
    ),
  );
}

/** What the neighbours suggested for a point moves with it, as they all move alike. */
export function succeeding({ expected, values: before }: PointFit, next: PointFit): PointFit {
  const values = expected?.values.map((value, k) => add(value, sub(next.values[k], before[k])));
  return expected && values ? { ...next, expected: { ...expected, values } } : next;
}

/** Enough for a point that starts from its own solution, a step away. */
const MOST_EVALUATIONS_NEARBY = 12;

/** Where to start a point from after a step of the parameters. That is taken in logarithms, and not by a point so weak that it would move far. */
function startAfter(block: Block, by: Vector): Values {
  const { values, extrapolated, prediction } = block.fit;
  if (extrapolated) return prediction.values;
  const changes = valuesAfter(block, by).map((value, k) => sub(div(value, values[k]), ONE));
  return changes.every((change) => abs(change) < 0.5) ? values.map((value, k) => mul(value, exp(changes[k]))) : values;
}

/** As many as the ladder of a search has. */
const RUNGS = 14;

/** The points solved again under another model, `by` a step of the parameters away. */
export function refitted(forward: Forward, blocks: readonly Block[], by: Vector, noise: number): Sweep {
  const { problem } = forward;
  const points = blocks.map(({ fit }) => fit.point);
  if (problem.spectrum) return heldSweep(forward, points);
  const rungs = subsample(
    blocks.filter(({ fit }) => fit.inverse.duals.length > 0),
    RUNGS,
  ).filter(({ fit }) => isSound(fit));
  const ready = solvedAlong(
    forward,
    points,
    rungs.map((block) => ({ point: block.fit.point, values: startAfter(block, by) })),
  );
  const refit = (block: Block): PointFit => {
    const { fit } = block;
    if (fit.inverse.duals.length === 0) return heldFit(forward, fit.point);
    const [own, smooth] = [startAfter(block, by), ready?.(fit.point.frequency)];
    const start = smooth && isAStepFrom(problem, { ...fit, values: own }, smooth) ? smooth : own;
    return succeeding(fit, fitNear(forward, fit.point, start, noise, MOST_EVALUATIONS_NEARBY));
  };
  return sweepOf(forward, blocks.map(refit));
}

/** A step of the parameters as a share of the range in which they act linearly. */
export function reachOf({ forward, blocks }: Sweep, from: Vector, by: Vector): number {
  const top = blocks[blocks.length - 1].fit.point.frequency;
  return largest([0, ...forward.free.map((parameter, p) => Math.abs(by[p]) / parameter.extent(from[p], top))]);
}

export const valuesIn = (free: readonly Parameter[], settings: Settings): number[] =>
  free.map(({ id }) => settings.get(id)!);

export const settingsWith = ({ forward, settings }: Sweep, values: Vector): Settings =>
  new Map([...settings, ...forward.free.map(({ id }, p) => [id, values[p]] as const)]);

/** The sweep solved again at other values of its free parameters. */
export function moved(sweep: Sweep, values: Vector, noise: number): Sweep {
  const forward = move(sweep.forward, settingsWith(sweep, values));
  const by = subtractColumns(values, [valuesIn(forward.free, sweep.settings)], [1]);
  return refitted(forward, sweep.blocks, by, noise);
}

/** The same blocks with these parameters free as well. */
export function alsoFreeing(sweep: Sweep, more: readonly Parameter[]): Sweep {
  if (more.length === 0) return sweep;
  const forward = freeing(sweep.forward, [...sweep.forward.free, ...more]);
  return { ...sweep, forward, blocks: sweep.blocks.map((block) => blockOf(forward, block.fit, block)) };
}

/** The same blocks with only some of the parameters free. */
export function keeping(sweep: Sweep, isKept: (parameter: Parameter) => boolean): Sweep {
  const kept = <T>(list: readonly T[]): T[] => list.filter((_, p) => isKept(sweep.forward.free[p]));
  return {
    ...sweep,
    forward: { ...sweep.forward, free: kept(sweep.forward.free) },
    blocks: sweep.blocks.map(({ fit, columns, gradient }) => ({
      fit,
      columns: kept(columns),
      gradient: kept(gradient),
    })),
  };
}
