// A parameter that makes the cell resonate, fitted together with a smooth material. The values point by point are no start
// for that: at a resonance they are far from the material's, and would put the cell's own in the wrong place.
import type { Estimate, Parameter } from "../apparatus/parameter.js";
import { type Complex, ZERO, add, complex, div, mul, scale } from "../numerics/complex.js";
import { type Vector, dot } from "../numerics/least-squares.js";
import { combination } from "../numerics/pseudo-inverse.js";
import { chiSquareLimit, median, subsample, sum } from "../numerics/statistics.js";
import { holdsSample } from "./data/points.js";
import { posteriorOf } from "./likelihood/beliefs.js";
import { type Errors, expectedCalibration } from "./likelihood/errors.js";
import { type Marginal, stacked } from "./likelihood/likelihood.js";
import { type MaterialPrior, withAmounts } from "./likelihood/material-prior.js";
import { BY_CHANCE, modeOf } from "./likelihood/posterior.js";
import type { Values } from "./material/unknowns.js";
import { type Curve, type Forward, freeing, move, predict, resolve } from "./problem/forward.js";
import { fitPoint, standing } from "./problem/point-fit.js";
import { type Sweep, refitted, sweepOf } from "./problem/sweep.js";
import { finenessFor } from "./search/first-sweep.js";

/** Points that show a resonance's flanks, and steps that bring it within its own width. */
const [FEW_POINTS, MOST_STEPS] = [80, 10];
/** The share of a resonance's effect that a linear step may miss, as the step moves the resonance too. */
const MISSED = 0.3;
/** χ² for each degree of freedom, above which the parameter gives a resonance of another place or kind. */
const UNLIKE = 3;

/** Stretches of the sweep that follow a relaxation, each far wider than a resonance. */
const STRETCHES = 5;

const mediansAmong = (list: readonly Values[]): Complex[] =>
  list[0].map((_, k) =>
    complex(median(list.map((values) => values[k].re)), median(list.map((values) => values[k].im))),
  );

/** The median values of the stretch that a frequency lies in. */
function mediansOf({ blocks }: Sweep): Curve {
  const stretches = Array.from({ length: STRETCHES }, (_, n) =>
    blocks
      .slice(Math.floor((n * blocks.length) / STRETCHES), Math.ceil(((n + 1) * blocks.length) / STRETCHES))
      .map(({ fit }) => fit),
  );
  const medians = stretches.map((fits) => mediansAmong(fits.map(({ values }) => values)));
  return (frequency) =>
    medians[
      Math.max(
        0,
        stretches.findLastIndex(([{ point }]) => point.frequency <= frequency),
      )
    ];
}

/** The material whose amounts end a step. */
function curveAfter({ forward }: Sweep, { amounts }: MaterialPrior, step: Vector): Curve {
  const own = step.slice(-amounts.length);
  return (frequency) =>
    amounts.reduce(
      (values, { unknown, shape }, i) => values.with(unknown, add(values[unknown], scale(shape(frequency), own[i]))),
      forward.problem.unknowns.names.map(() => ZERO),
    );
}

/** The problem in the parameters and the material's amounts, linearised along a curve. Its points count the less, the more is missed there. */
function along(
  forward: Forward,
  { blocks }: Sweep,
  curve: Curve,
  material: MaterialPrior,
  errors: Errors,
  mimic: Parameter,
): { smooth: Sweep; problem: Marginal } {
  const predictions = blocks.map(({ fit: { point } }) => predict(forward, point, curve(point.frequency)));
  const fits = predictions.map((prediction) => {
    const { columns, values, residuals } = prediction;
    return standing(
      prediction,
      undefined,
      combination(columns, values).map((x, k) => x + residuals[k]),
    );
  });
  const smooth = withAmounts(sweepOf(forward, fits), material);
  const p = forward.free.indexOf(mimic);
  // A calibration's error that was judged above an ordinary one may only be the resonance.
  const ordinary = expectedCalibration(forward.problem);
  const calibration = errors.calibration && errors.calibration.shared > ordinary.shared ? ordinary : errors.calibration;
  const under = (step: number): Marginal => {
    const variances = predictions.map(({ point, residuals }, i) => {
      const column = smooth.blocks[i].columns[p];
      return errors.white + (MISSED ** 2 * (dot(residuals, residuals) + step ** 2 * dot(column, column))) / point.count;
    });
    return stacked(smooth, { variances, calibration });
  };
  return { smooth, problem: under(posteriorOf(under(0), smooth, mimic).value - forward.settings.get(mimic.id)!) };
}

/** Where a fit starts from: a model, and the material that fits it best. */
interface Start {
  readonly forward: Forward;
  readonly curve: Curve;
}

/** Minus the logarithm of a likelihood with tails so heavy that an outlier counts, but does not rule. */
const robustCostOf = ({ forward, curve }: Start, { blocks }: Sweep, { white }: Errors): number =>
  sum(
    blocks.map(({ fit: { point } }) => {
      const { residuals } = predict(forward, point, curve(point.frequency));
      return Math.log(dot(residuals, residuals) / white + point.count);
    }),
  );

/** The median factor on each of a curve's values that fits these points. */
function ratiosAfter(forward: Forward, curve: Curve, { blocks }: Sweep): Complex[] {
  const ratios = blocks.map(({ fit: { point } }) => {
    const start = curve(point.frequency);
    return fitPoint(forward, point, start, { tethered: true }).values.map((value, k) => div(value, start[k]));
  });
  return mediansAmong(ratios);
}

/** The fall in that cost which chance does not give. */
const CLEAR_FALL = 8;

/**
 * The sweep solved again at the parameter's best setting, and its estimate there. Undefined if a smooth material has no
 * need of it beside the `others`, or does not come near the data with it.
 */
export function smoothFit(
  sweep: Sweep,
  errors: Errors,
  mimic: Parameter,
  others: readonly Parameter[],
): { sweep: Sweep; belief: Estimate } | undefined {
  const { relaxing, plain: material } = errors.values!;
  const few = {
    ...sweep,
    blocks: subsample(
      sweep.blocks.filter(({ fit }) => holdsSample(fit.point)),
      FEW_POINTS,
    ),
  };
  const stated = sweep.forward;
  /** The first model was made for the values point by point, so a move from it takes a new one. */
  const moved = ({ forward, curve }: Start, value: number): Forward => {
    const settings = new Map(sweep.settings).set(mimic.id, value);
    return forward === stated
      ? resolve({ ...forward, settings }, finenessFor(forward.problem), curve)
      : move(forward, settings);
  };

  const first = along(freeing(stated, [mimic]), few, mediansOf(few), relaxing, errors, mimic);
  let start = { forward: stated, curve: curveAfter(sweep, relaxing, modeOf(first.problem, first.smooth, []).step) };
  let linear = along(freeing(stated, [mimic, ...others]), few, start.curve, material, errors, mimic);
  const [{ cost }, without] = [[], [mimic]].map((kept) => modeOf(linear.problem, linear.smooth, kept));
  const rest = [mimic, ...others.filter(({ movesResonances }) => !movesResonances)];
  if (without.cost - cost < chiSquareLimit(1, BY_CHANCE) || cost > UNLIKE * linear.problem.freedom) {
    // No step reaches resonances that have moved by more than their flanks, so the far end is tried, and then the middle.
    if (!mimic.movesResonances || !errors.isOutlier.includes(true)) return undefined;
    // The material changes with it, which the lowest points show before any resonance does.
    const low = { ...few, blocks: few.blocks.slice(0, Math.ceil(few.blocks.length / 4)) };
    const clearlyLower = robustCostOf(start, few, errors) - CLEAR_FALL;
    const isClearlyBetter = (share: number): boolean => {
      const [forward, { curve }] = [moved(start, share * mimic.upper), start];
      const ratios = ratiosAfter(forward, curve, low);
      start = { forward, curve: (frequency) => curve(frequency).map((value, k) => mul(value, ratios[k])) };
      return robustCostOf(start, few, errors) < clearlyLower;
    };
    if (![1, 0.5].some(isClearlyBetter)) return undefined;
    linear = along(freeing(start.forward, rest), few, start.curve, material, errors, mimic);
  }
  for (let n = 1; ; n++) {
    const { smooth, problem } = linear;
    // The others stay as they are, but may take up their share of what the parameter would.
    const [alone, joint] = [others, []].map((kept) => modeOf(problem, smooth, kept).step);
    const belief = {
      value: start.forward.settings.get(mimic.id)! + joint[0],
      u: posteriorOf(problem, smooth, mimic).u,
    };
    const curve = curveAfter(sweep, material, alone);
    start = { forward: moved({ ...start, curve }, belief.value), curve };
    if (n === MOST_STEPS || (n > 1 && Math.abs(joint[0]) < belief.u))
      return { sweep: startedFrom(sweep, start, errors), belief };
    linear = along(freeing(start.forward, rest), few, curve, material, errors, mimic);
  }
}

/** Every point solved again, from the material. */
function startedFrom({ forward: { free }, blocks }: Sweep, { forward, curve }: Start, { variance }: Errors): Sweep {
  const starts = blocks.map((block) =>
    holdsSample(block.fit.point)
      ? {
          ...block,
          fit: { ...block.fit, values: curve(block.fit.point.frequency), expected: undefined, extrapolated: false },
        }
      : block,
  );
  return refitted(
    freeing(forward, free),
    starts,
    free.map(() => 0),
    variance,
  );
}
