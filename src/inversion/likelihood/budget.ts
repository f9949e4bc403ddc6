// Every covariance of a fit, and its budget. A point's values err by A⁺·d + G·δθ, for errors d of its own weighted data and
// δθ of the parameters, with G the block's gradient. δθ is the posterior's distance from the settings that are reported.
import type { Parameter } from "../../apparatus/parameter.js";
import { J, ONE, abs, div, inv, scale, sub } from "../../numerics/complex.js";
import { type Matrix, type Vector, covarianceFactor, dot, outerSum } from "../../numerics/least-squares.js";
import { coefficientsIn, pairs, partsOf, productWith } from "../../numerics/pseudo-inverse.js";
import { lowest, sum } from "../../numerics/statistics.js";
import { isPermittivity } from "../material/unknowns.js";
import { varianceOf } from "../problem/point-fit.js";
import type { Problem } from "../problem/problem.js";
import type { Block, Sweep } from "../problem/sweep.js";
import { keeping } from "../problem/sweep.js";
import type { Errors } from "./errors.js";
import type { CalibrationError } from "./likelihood.js";
import { growthAt, stacked, termColumns } from "./likelihood.js";
import { type Share, sharesOf } from "./posterior.js";

export interface Uncertainty {
  /** The mean square distance of the parameters' posterior from their settings. */
  readonly global: Matrix;
  /** The covariance of a spectrum's parameters from the noise alone, with all others held. */
  readonly ofSpectrum: Matrix;
  /** The covariance of a block's values: from every source, or from one. */
  at(index: number, source?: string): Matrix;
  readonly sources: readonly string[];
}

/** G·δθ. */
export function effectOn({ gradient, fit }: Block, change: Vector): number[] {
  const effect = new Array<number>(2 * fit.values.length).fill(0);
  for (let p = 0; p < change.length; p++) {
    if (change[p] !== 0) for (let i = 0; i < effect.length; i++) effect[i] += change[p] * gradient[p][i];
  }
  return effect;
}

/** A⁺·A⁺ᴴ for white noise of a variance, with each unknown widened, if asked, as far as S is not linear in it. */
function ofWhiteNoise({ fit }: Block, variance: number, isWidened: boolean): Matrix {
  const { inverse, point, values } = fit;
  const covariance = outerSum([], 2 * values.length);
  // The rows beyond the data are the priors of stated error terms.
  const duals = inverse.duals.map((dual) => dual.slice(0, point.count));
  const widths = inverse.duals.map((dual, k) =>
    Math.sqrt(isWidened ? varianceOf(fit, k, variance) / dot(dual, dual) : variance),
  );
  duals.forEach((dual, k) => {
    const overlaps = coefficientsIn({ duals }, dual);
    [overlaps, productWith(overlaps, J)].forEach((column, part) => {
      // An unknown that the data do not fix has no dual.
      const isLost = dot(dual, dual) === 0;
      column.forEach(
        (x, i) =>
          (covariance[i][2 * k + part] = isLost && i === 2 * k + part ? Infinity : widths[k] * widths[i >> 1] * x || 0),
      );
    });
  });
  return covariance;
}

/** Standard deviations of the step over which a gap's effect is taken, and the least that is left of 1/ε after it. */
const [GAP_STEP, LEAST_LEFT] = [2, 0.02];

/** A gap is in series, so where the linear change of ε is v, the true one is v/(1 − v/ε). This widens each effect by that. */
function overFiniteStep({ fit }: Block, isSeries: readonly boolean[], effects: Matrix): (effect: Vector) => Vector {
  const factors = fit.values.map((value, k) => {
    const shares = effects.map((effect) => div(pairs(effect)[k], value));
    const [size, main] = [Math.hypot(...shares.map(abs)), lowest(shares, (share) => -abs(share))];
    const step = scale(main, (Math.sign(main.re) * GAP_STEP * size) / abs(main));
    const left = sub(ONE, { re: Math.min(step.re, 1 - LEAST_LEFT), im: step.im });
    return isSeries[k] && abs(left) < 1 ? inv(left) : ONE;
  });
  return (effect) => pairs(effect).flatMap((each, k) => productWith(partsOf([each]), factors[k]));
}

/** The second order of an effect v that turns: about v²/|ε| at right angles to it, with the mean square 3 of a squared normal deviate. */
const turned = ({ fit }: Block, effect: Vector): Vector =>
  pairs(effect).flatMap((v, k) => productWith(partsOf([v]), scale(J, (Math.sqrt(3) * abs(v)) / abs(fit.values[k]))));

/** The share of its frequency by which a parameter that moves resonances may have moved one. */
const SHIFT = 0.05;

/** For each block, the two whose frequencies are that share below and above its own. */
function shiftedBlocks(blocks: readonly Block[]): Block[][] {
  const own = blocks.filter(({ fit }) => fit.values.length > 0);
  const places = [0, 0];
  return blocks.map(({ fit }) =>
    [1 - SHIFT, 1 + SHIFT].map((factor, side) => {
      while (places[side] < own.length - 1 && own[places[side]].fit.point.frequency < factor * fit.point.frequency)
        places[side]++;
      return own[places[side]];
    }),
  );
}

/** Independent changes of a block's values, of one standard deviation each, by their source. */
type Effects = readonly (readonly [source: string, changes: Matrix])[];

/** What the parameters' posterior does to a block. The means of all sources add before they are squared, and each gets its part of that. */
function effectsOfShares(
  block: Block,
  shares: readonly Share[],
  isSeries: readonly boolean[],
  shifted: readonly Block[],
): Effects {
  const effectsOn = (each: Block, { mean, changes }: Share): Matrix =>
    [mean ?? [], ...changes].map((change) => effectOn(each, change));
  const linear = shares.map((share) => effectsOn(block, share));
  const gaps = linear.filter((_, s) => shares[s].isGap).flat();
  const widened = gaps.length > 0 ? overFiniteStep(block, isSeries, gaps) : undefined;
  const effects = linear.map((own, s) => (shares[s].isGap ? own.map(widened!) : own));
  const means = effects.map(([mean]) => mean);
  const factors = partsOf(block.fit.values).map(
    (_, i) => sum(means.map((each) => each[i])) / Math.hypot(...means.map((each) => each[i])),
  );
  return shares.map((share, s) => {
    const [mean, ...changes] = effects[s];
    const moved = (share.movesResonances ? shifted : []).flatMap((other) =>
      effectsOn(other, share).map((effect, k) => effect.map((x, i) => x - linear[s][k][i] || 0)),
    );
    const bent = share.turns ? changes.map((change) => turned(block, change)) : [];
    return [share.source, [mean.map((x, i) => Math.abs(x) * factors[i] || 0), ...changes, ...moved, ...bent]];
  });
}

/** What the calibration's terms at a block do to its own unknowns. */
function effectsOfTerms({ fit }: Block, problem: Problem, calibration: CalibrationError): Matrix {
  if (fit.inverse.duals.length === 0) return [];
  const columns = termColumns(problem, fit.prediction, calibration.sizes);
  const factor = growthAt(problem, calibration, fit.point.frequency);
  return (["shared", "unrepeatable"] as const).flatMap((kind) =>
    columns[kind].flatMap((column) => {
      const effect = coefficientsIn(fit.inverse, column).map((x) => x * factor * calibration[kind]);
      return [effect, productWith(effect, J)];
    }),
  );
}

const added = (a: Matrix, b: Matrix, factor = 1): Matrix => a.map((row, i) => row.map((x, j) => x + factor * b[i][j]));

/** `sweep` has every parameter that is in doubt, of which the `held` ones come last and were not solved for. */
export function propagate(sweep: Sweep, errors: Errors, held: readonly Parameter[], modelErrors: Vector): Uncertainty {
  const { forward, blocks } = sweep;
  const { free, problem } = forward;
  const { calibration, variances } = errors;
  const shares = sharesOf(sweep, errors, held);
  const count = problem.spectrum?.parameters.length ?? 0;
  const white = stacked(
    keeping(sweep, (each) => !held.includes(each)),
    { variances },
  ).jacobian;
  const fromNoise = covarianceFactor(white.slice(0, count));
  // The model's error is smooth, so at worst it adds up over the points as the signal does.
  const ofModel = blocks.map(({ fit }, i) => (modelErrors[i] < 1 ? modelErrors[i] / fit.point.sigma : 0) ** 2);
  const coherent = Math.sqrt(sum(ofModel.map((square, i) => square / variances[i])));
  const fromModel = covarianceFactor(white).map((column) => free.map((_, p) => coherent * (column[p] ?? 0)));
  const isSeries = problem.unknowns.names.map(isPermittivity);
  const shifted = count === 0 && shares.some(({ movesResonances }) => movesResonances) ? shiftedBlocks(blocks) : [];

  // A budget asks for each source at the same few blocks.
  const kept = new Map<number, Effects>();
  const effectsAt = (index: number, keeps: boolean): Effects => {
    const effects = kept.get(index) ?? effectsOfShares(blocks[index], shares, isSeries, shifted[index] ?? []);
    if (keeps) kept.set(index, effects);
    return effects;
  };

  const at: Uncertainty["at"] = (index, source) => {
    problem.onPoint?.();
    const block = blocks[index];
    const counts = (each: string): boolean => source === undefined || source === each;
    const squared = (changes: Matrix): Matrix => outerSum(changes, 2 * block.fit.values.length);
    const on = (changes: Matrix): Matrix => changes.map((change) => effectOn(block, change));
    // A spectrum's parameters have the noise's share, and the calibration's is the rest.
    const effects = effectsAt(index, source !== undefined).filter(([each]) =>
      counts(each === "noise" && calibration ? "calibration" : each),
    );
    let covariance = squared([
      ...effects.flatMap(([, changes]) => changes),
      ...(calibration && counts("calibration") ? effectsOfTerms(block, problem, calibration) : []),
      ...(counts("model error") ? on(fromModel) : []),
    ]);
    if (calibration && source !== undefined)
      covariance = added(
        covariance,
        squared(on(fromNoise)),
        Number(source === "noise") - Number(source === "calibration"),
      );
    if (counts("noise")) covariance = added(covariance, ofWhiteNoise(block, variances[index], true));
    return counts("model error") ? added(covariance, ofWhiteNoise(block, ofModel[index], false)) : covariance;
  };

  const mean = free.map((_, p) => sum(shares.map((share) => share.mean?.[p] ?? 0)));
  const sources = [
    "noise",
    ...shares.map(({ source }) => source),
    ...(calibration ? ["calibration"] : []),
    "model error",
  ];
  return {
    global: outerSum([mean, ...shares.flatMap(({ changes }) => changes), ...fromModel], free.length),
    ofSpectrum: outerSum(fromNoise, count),
    sources: [...new Set(sources)],
    at,
  };
}
