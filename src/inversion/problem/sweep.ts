// The sweep-wide parameters, by variable projection. At each point the change of the model is J·δθ + A·δx, where x are
// the point's own unknowns. They follow as δx = −A⁺·J·δθ, which leaves (1 − A·A⁺)·J·δθ: a problem in θ alone, and a time
// that is linear in the number of points.
import type { Parameter, Settings } from "../../apparatus/parameter.js";
import { ONE, abs, add, div, exp, mul, sub } from "../../numerics/complex.js";
import {
  type Linearisation,
  type Matrix,
  type Vector,
  dot,
  leastSquares,
  reduced,
  subtractColumns,
} from "../../numerics/least-squares.js";
import {
  type Minimum,
  type MinimiseOptions,
  type Step,
  type Stop,
  levenbergMarquardt,
} from "../../numerics/levenberg-marquardt.js";
import { addRotated, amountsIn, pairs, partsOf, restOf, rotate } from "../../numerics/span.js";
import { largest, median, spread, sum } from "../../numerics/statistics.js";
import { type Point, holdsSample } from "../data/points.js";
import type { Values } from "../material/unknowns.js";
import { fitNear } from "./faint-component.js";
import { type Curve, type Forward, byParameter, freeing, move, predict, solveAhead } from "./forward.js";
import { type PointFit, isAStepFrom, isLinearEnough, isSound, standing } from "./point-fit.js";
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

/** How the points are weighed against one another and against the priors. */
export interface Weighting {
  /** The variance of the data as a multiple of the assumed one. */
  readonly variance: number;
  /** Errors that run smoothly do not average out: so many neighbouring points count as one. */
  readonly redundancy: number;
  /** For each block, how many times `variance` it has: above 1 for an outlier or in a noisier band, and infinite for a failure. */
  readonly excess: Vector;
}

/** `earlier` has the first of the columns already. */
export function blockOf(forward: Forward, fit: PointFit, earlier?: Block): Block {
  const { spectrum } = forward.problem;
  const { point, prediction, span } = fit;
  const zeros = partsOf(fit.values).fill(0);
  const slopes = spectrum && holdsSample(point) ? spectrum.at(forward.settings, point.frequency).slopes : undefined;
  const [columns, gradient] = [earlier?.columns.slice() ?? [], earlier?.gradient.slice() ?? []];
  forward.free.forEach(({ id }, p) => {
    if (p < columns.length) return;
    const unknown = slopes && spectrum?.parameters.at(p)?.unknown;
    if (slopes && unknown !== undefined) {
      columns.push(rotate(prediction.columns[unknown], slopes[p]));
      gradient.push(zeros.toSpliced(2 * unknown, 2, slopes[p].re, slopes[p].im));
      return;
    }
    const column = byParameter(forward, prediction, id);
    const amounts = amountsIn(span, column);
    columns.push(restOf(span, column, amounts));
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
  const { spectrum, onPoint } = forward.problem;
  onPoint?.();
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
function valuesAfter({ fit, gradient }: Block, by: Vector): Values {
  return pairs(
    subtractColumns(
      partsOf(fit.values),
      gradient,
      by.map((x) => -x),
    ),
  );
}

/** What the neighbours suggested for a point moves with it, as they all move alike. */
function succeeding({ expected, values: before }: PointFit, next: PointFit): PointFit {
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
  const rungs = spread(
    blocks.filter(({ fit }) => fit.span.duals.length > 0),
    RUNGS,
  ).filter(({ fit }) => isSound(fit));
  const ready = solvedAlong(
    forward,
    points,
    rungs.map((block) => ({ point: block.fit.point, values: startAfter(block, by) })),
  );
  const refit = (block: Block): PointFit => {
    const { fit } = block;
    if (fit.span.duals.length === 0) return heldFit(forward, fit.point);
    const [own, smooth] = [startAfter(block, by), ready?.(fit.point.frequency)];
    const start = smooth && isAStepFrom(problem, { ...fit, values: own }, smooth) ? smooth : own;
    problem.onPoint?.();
    return succeeding(fit, fitNear(forward, fit.point, start, noise, MOST_EVALUATIONS_NEARBY));
  };
  return sweepOf(forward, blocks.map(refit));
}

/** The standard deviation of a parameter's prior. Without a tolerance it is so wide that it only keeps an unseen one finite. */
export const priorOf = ({ tolerance, useless }: Parameter): number => tolerance ?? 10 * useless;

/** The blocks as one small least-squares problem in the free parameters. A prior is one more datum, that one is as stated. */
export function stacked(
  { forward: { free }, settings, blocks }: Omit<Sweep, "stop">,
  weighting: Weighting,
): Linearisation {
  const columns = [...free, undefined].map((): number[] => []);
  blocks.forEach((block, i) => {
    const weight = 1 / Math.sqrt(weighting.excess[i]);
    // A point that has failed here counts as badly as one can fit, so that failing is no way to a lower cost.
    const failure = block.fit.cost < Infinity ? undefined : block.fit.residuals.map(() => 1 / block.fit.point.sigma);
    for (let p = 0; p < columns.length && weight > 0; p++) {
      const isLast = p === free.length;
      const source = failure ?? (isLast ? block.fit.residuals : block.columns[p]);
      for (const x of source) columns[p].push(failure && !isLast ? 0 : x * weight);
    }
  });
  free.forEach((parameter, k) => {
    const weight = Math.sqrt(weighting.variance * weighting.redundancy) / priorOf(parameter);
    columns.forEach((column, p) => column.push(p === k ? weight : 0));
    columns[free.length][columns[free.length].length - 1] = weight * (parameter.stated - settings.get(parameter.id)!);
  });
  return reduced({ jacobian: columns.slice(0, -1), residuals: columns[free.length] });
}

/** χ² as it is, and after the best step of the free parameters to first order. */
export function linearFall(sweep: Sweep, weighting: Weighting): { before: number; after: number } {
  const { jacobian, residuals } = stacked(sweep, weighting);
  const rest = subtractColumns(residuals, jacobian, leastSquares(jacobian, residuals));
  return { before: dot(residuals, residuals), after: dot(rest, rest) };
}

/** A step of the parameters as a share of the range in which they act linearly. */
export function reachOf({ forward, blocks }: Sweep, from: Vector, by: Vector): number {
  const top = blocks[blocks.length - 1].fit.point.frequency;
  return largest([0, ...forward.free.map((parameter, p) => Math.abs(by[p]) / parameter.extent(from[p], top))]);
}

export const valuesIn = (free: readonly Parameter[], settings: Settings): number[] =>
  free.map(({ id }) => settings.get(id)!);

const settingsWith = ({ forward, settings }: Sweep, values: Vector): Settings =>
  new Map([...settings, ...forward.free.map(({ id }, p) => [id, values[p]] as const)]);

/** The sweep solved again at other values of its free parameters. */
export function moved(sweep: Sweep, values: Vector, noise: number): Sweep {
  const forward = move(sweep.forward, settingsWith(sweep, values));
  const by = subtractColumns(values, [valuesIn(forward.free, sweep.settings)], [1]);
  return refitted(forward, sweep.blocks, by, noise);
}

/** The sweep after a step that is so short that nothing has to be solved again. */
function stepped(sweep: Sweep, values: Vector, by: Vector): Sweep {
  const blocks = sweep.blocks.map((block) => {
    if (!block.fit.converged) return block;
    const residuals = subtractColumns(block.fit.residuals, block.columns, by);
    const fit = { ...block.fit, values: valuesAfter(block, by), residuals, cost: dot(residuals, residuals) };
    return { ...block, fit: succeeding(block.fit, fit) };
  });
  return { ...sweep, settings: settingsWith(sweep, values), blocks };
}

/** The χ² by which a spectrum departs from its linearisation over a step, judged at a few points. */
function bendOf(sweep: Sweep, { from, by }: Step): number {
  const { spectrum } = sweep.forward.problem;
  if (!spectrum) return 0;
  const settings = settingsWith(
    sweep,
    from.map((x, p) => x + by[p]),
  );
  const few = spread(sweep.blocks, 12).filter(({ fit }) => holdsSample(fit.point));
  const squares = few.map((block) => {
    const { prediction, point, residuals } = block.fit;
    const [linear, change] = [valuesAfter(block, by), residuals.map(() => 0)];
    spectrum.at(settings, point.frequency).values.forEach((value, k) => {
      addRotated(change, prediction.columns[k], value.re - linear[k].re, value.im - linear[k].im);
    });
    return dot(change, change);
  });
  return (sum(squares) * sweep.blocks.length) / few.length || 0;
}

/** A share of the linear range whose square, the second-order error, is lost in any noise. */
const SHORT_STEP = 0.02;
/** A change of χ² that does not matter: it moves a parameter by a third of its standard uncertainty. */
const NEGLIGIBLE = 0.1;

/** A draft stops when a step gains less than this share of χ², as it has then found its valley. */
const DRAFT_GAIN = 3e-3;

/**
 * Levenberg–Marquardt in a sweep's free parameters, on the problem that `linearise` makes of it. Each trial is solved from
 * the best sweep so far, which `isLastStep` is also given.
 */
export function descend(
  start: Sweep,
  noise: number,
  linearise: (sweep: Sweep) => Linearisation,
  options: Pick<MinimiseOptions, "maxEvaluations" | "reductionTolerance">,
  isLastStep?: (step: Step, best: Sweep) => boolean,
): Minimum<Linearisation & { sweep: Sweep }> & { firstCost: number } {
  const { free } = start.forward;
  const costs: number[] = [];
  let best = start;
  const evaluate = (values: Vector): Linearisation & { sweep: Sweep } => {
    const sweep = costs.length > 0 ? moved(best, values, noise) : start;
    const problem = linearise(sweep);
    const cost = dot(problem.residuals, problem.residuals);
    if (cost < Infinity && !costs.some((earlier) => earlier <= cost)) best = sweep;
    costs.push(cost);
    return { ...problem, sweep };
  };
  const minimum = levenbergMarquardt(evaluate, valuesIn(free, start.settings), {
    ...options,
    damping: 0,
    lower: free.map(({ lower }) => lower),
    upper: free.map(({ upper }) => upper),
    reach: ({ from, by }) => reachOf(start, from, by),
    isLastStep: isLastStep && ((step) => isLastStep(step, best)),
  });
  return { ...minimum, firstCost: costs[0] };
}

/** The least squares of the data and the priors. `isSettled` says that the start was already within one linear step. */
export function minimise(
  start: Sweep,
  weighting: Weighting,
  maxEvaluations: number,
  isDraft = false,
): Sweep & { isSettled: boolean } {
  if (start.forward.free.length === 0) return { ...start, isSettled: true };
  const count = sum(start.blocks.map(({ fit }, i) => fit.point.count / weighting.excess[i]));
  const sigma = median(spread(start.blocks, 21).map(({ fit }) => fit.point.sigma));
  const inS = (squares: number): number => sigma * Math.sqrt((2 * squares) / count);
  const isLastStep = (step: Step, best: Sweep): boolean => {
    const reach = reachOf(start, step.from, step.by);
    const negligible = NEGLIGIBLE * weighting.variance;
    if (reach > SHORT_STEP || bendOf(best, step) > negligible / 10) return false;
    return step.change < negligible || isLinearEnough(inS(step.change), inS(step.cost), reach);
  };
  // A parameter that the data do not fix would crawl along its valley for ever, gaining less than this at each step.
  const reductionTolerance = isDraft ? DRAFT_GAIN : NEGLIGIBLE / 2 / count;
  const { evaluation, parameters, lastStep, stop, evaluations } = descend(
    start,
    weighting.variance,
    (sweep) => stacked(sweep, weighting),
    { maxEvaluations, reductionTolerance },
    isLastStep,
  );
  return {
    ...stepped(evaluation.sweep, parameters, lastStep),
    stop,
    isSettled: evaluations === 1 && stop === "small-step",
  };
}

/** The same blocks with these parameters free as well. */
export function alsoFreeing(sweep: Sweep, more: readonly Parameter[]): Sweep {
  const forward = freeing(sweep.forward, [...sweep.forward.free, ...more]);
  return { ...sweep, forward, blocks: sweep.blocks.map((block) => blockOf(forward, block.fit, block)) };
}
