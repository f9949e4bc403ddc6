// Every covariance of a fit, and its budget. A point's values err by A⁺·d + G·δθ, for errors d of its own weighted data and
// δθ of the parameters, with G the block's gradient. δθ is the posterior's distance from the settings that are reported.
import type { Parameter } from "../../apparatus/parameter.js";
import { J, ONE, abs, div, inv, scale, sub } from "../../numerics/complex.js";
import {
  type Matrix,
  type Vector,
  covarianceFactor,
  dot,
  leastSquares,
  outerSum,
} from "../../numerics/least-squares.js";
import { amountsIn, pairs, partsOf, rotate } from "../../numerics/span.js";
import { lowest, sum } from "../../numerics/statistics.js";
import { isPermittivity } from "../material/unknowns.js";
import { varianceOf } from "../problem/point-fit.js";
import type { Block, Sweep } from "../problem/sweep.js";
import type { Errors } from "./errors.js";
import { growthAt, stacked, termColumns } from "./likelihood.js";
import { truncated } from "./posterior.js";

export interface Uncertainty {
  /** The mean square distance of the parameters' posterior from their settings. */
  readonly global: Matrix;
  /** The covariance of a spectrum's parameters from the noise alone, with all others held. */
  readonly ofSpectrum: Matrix;
  /** The covariance of a block's values: from every source, or from one. */
  at(index: number, source?: string): Matrix;
  readonly sources: readonly string[];
}

/** A source's share in the error of the parameters: independent changes of one standard deviation, and their mean. */
interface Share {
  readonly source: string;
  readonly changes: Matrix;
  readonly mean?: Vector;
  readonly isGap?: boolean;
}

const added = (a: Matrix, b: Matrix, factor = 1): Matrix => a.map((row, i) => row.map((x, j) => x + factor * b[i][j]));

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
  const { span, point, values } = fit;
  const covariance = outerSum([], 2 * values.length);
  // The rows beyond the data are the priors of stated error terms.
  const duals = span.duals.map((dual) => dual.slice(0, point.count));
  const widths = span.duals.map((dual, k) =>
    Math.sqrt(isWidened ? varianceOf(fit, k, variance) / dot(dual, dual) : variance),
  );
  duals.forEach((dual, k) => {
    const overlaps = amountsIn({ duals }, dual);
    [overlaps, rotate(overlaps, J)].forEach((column, part) => {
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
  return (effect) => pairs(effect).flatMap((each, k) => rotate(partsOf([each]), factors[k]));
}

/** The share of its frequency by which a parameter that moves resonances may have moved one. */
const SHIFT = 0.05;

/** The parameters are let go one source at a time, and each source is charged with what that adds. */
function sharesOf(sweep: Sweep, errors: Errors, held: readonly Parameter[]): Share[] {
  const { free } = sweep.forward;
  const { jacobian, residuals } = truncated(stacked(sweep, errors), sweep, held);
  const sources = [...new Set(free.map(({ source }) => source))];
  const order = sources.flatMap((source) => [...free.keys()].filter((p) => free[p].source === source));
  const factor = covarianceFactor(order.map((p) => jacobian[p])).map((column) =>
    free.map((_, p) => column[order.indexOf(p)]),
  );
  const mean = leastSquares(jacobian, residuals);
  const followers = jacobian.map((column, p) => (held.includes(free[p]) ? column.map(() => 0) : column));
  return sources.map((source) => {
    const own = mean.map((x, p) => (free[p].source === source && held.includes(free[p]) ? x : 0));
    const pull = residuals.map((_, i) => -sum(own.map((x, p) => x * jacobian[p][i])));
    return {
      source,
      changes: factor.filter((_, k) => free[order[k]].source === source),
      // The parameters that are solved for have made up for the held ones.
      mean: own.some(Boolean) ? leastSquares(followers, pull).map((x, p) => x + own[p]) : undefined,
      isGap: free.some((each) => each.source === source && each.isGap),
    };
  });
}

/** `sweep` has every parameter that is in doubt, of which the `held` ones were not solved for. */
export function propagate(sweep: Sweep, errors: Errors, held: readonly Parameter[], modelErrors: Vector): Uncertainty {
  const { forward, blocks } = sweep;
  const { free, problem } = forward;
  const { calibration, variances } = errors;
  const shares = sharesOf(sweep, errors, held);
  const white = stacked(sweep, { variances }).jacobian;
  const count = problem.spectrum?.parameters.length ?? 0;
  const fromNoise = covarianceFactor(white.slice(0, count));
  // The model's error is smooth, so at worst it adds up over the points as the signal does.
  const ofModel = blocks.map(({ fit }, i) => (modelErrors[i] < 1 ? modelErrors[i] / fit.point.sigma : 0) ** 2);
  const coherent = Math.sqrt(sum(ofModel.map((square, i) => square / variances[i])));
  const fromModel = covarianceFactor(white.slice(0, free.length - held.length)).map((column) =>
    column.map((x) => coherent * x),
  );
  const isSeries = problem.unknowns.names.map(isPermittivity);
  const resonant = held.filter(({ movesResonances }) => movesResonances);
  let ahead = 0;
  const partners = blocks.map(({ fit }) => {
    while (ahead < blocks.length - 1 && blocks[ahead].fit.point.frequency < (1 + SHIFT) * fit.point.frequency) ahead++;
    return blocks[ahead];
  });

  const partsAt = (index: number): Map<string, Matrix> => {
    const block = blocks[index];
    const size = 2 * block.fit.values.length;
    const squared = (changes: Matrix): Matrix =>
      outerSum(
        changes.map((change) => effectOn(block, change)),
        size,
      );
    const parts = new Map<string, Matrix>();
    const add = (source: string, part: Matrix, factor = 1): void =>
      void parts.set(source, added(parts.get(source) ?? outerSum([], size), part, factor));

    add("noise", ofWhiteNoise(block, variances[index], true));
    add("noise", squared(fromNoise));
    const effects = shares.map(({ changes, mean }) =>
      [...(mean ? [mean] : []), ...changes].map((each) => effectOn(block, each)),
    );
    const gaps = effects.filter((_, s) => shares[s].isGap).flat();
    const widened = gaps.length > 0 ? overFiniteStep(block, isSeries, gaps) : undefined;
    const means: { source: string; effect: Vector }[] = [];
    shares.forEach(({ source, mean, isGap, changes }, s) => {
      const own = isGap ? effects[s].map(widened!) : effects[s];
      if (mean) means.push({ source, effect: own[0] });
      // A spectrum's parameters have the noise's share, and the calibration's is the rest.
      if (source !== "noise") add(source, outerSum(own.slice(mean ? 1 : 0), size));
      else if (calibration) add("calibration", added(outerSum(own, size), squared(fromNoise), -1));
      if (!resonant.some((each) => each.source === source) || block.gradient.length === 0 || count > 0) return;
      const moved = [...(mean ? [mean] : []), ...changes].map((change, k) =>
        effectOn(partners[index], change).map((x, i) => x - own[k][i] || 0),
      );
      if (partners[index].fit.values.length > 0) add(source, outerSum(moved, size));
    });
    // The means add before they are squared, and each source gets its part of that.
    const total = means.reduce<Vector>((all, { effect }) => effect.map((x, i) => x + (all[i] ?? 0)), []);
    const norms = total.map((_, i) => Math.hypot(...means.map(({ effect }) => effect[i])));
    for (const { source, effect } of means)
      add(source, outerSum([total.map((x, i) => (x * Math.abs(effect[i])) / norms[i] || 0)], size));
    if (calibration) {
      const columns = termColumns(problem, block.fit.prediction, calibration.sizes);
      for (const kind of ["shared", "unrepeatable"] as const) {
        const own =
          block.fit.span.duals.length > 0 ? columns[kind].map((column) => amountsIn(block.fit.span, column)) : [];
        add(
          "calibration",
          outerSum(
            own.flatMap((each) => [each, rotate(each, J)]),
            size,
          ),
          (calibration[kind] * growthAt(problem, calibration, block.fit.point.frequency)) ** 2,
        );
      }
    }
    add("model error", added(ofWhiteNoise(block, ofModel[index], false), squared(fromModel)));
    return parts;
  };

  const mean = free.map((_, p) => sum(shares.map((share) => share.mean?.[p] ?? 0)));
  const padded = fromModel.map((column) => free.map((_, p) => column[p] ?? 0));
  const recent = new Map<number, Map<string, Matrix>>();
  return {
    global: outerSum([mean, ...shares.flatMap(({ changes }) => changes), ...padded], free.length),
    ofSpectrum: outerSum(fromNoise, count),
    sources: [
      ...new Set([
        "noise",
        ...shares.map(({ source }) => source),
        ...(calibration ? ["calibration"] : []),
        "model error",
      ]),
    ],
    at: (index, source) => {
      if (source === undefined) return [...partsAt(index).values()].reduce((all, part) => added(all, part));
      if (!recent.has(index)) recent.set(index, partsAt(index));
      return recent.get(index)!.get(source)!;
    },
  };
}
