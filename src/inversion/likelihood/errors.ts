// The error model of a sweep. Its few sizes maximise the evidence, under a prior of an ordinary bench.
import { type TermSizes, scaledSizes } from "../../apparatus/stages/error-boxes.js";
import { ORDINARY } from "../../apparatus/stages/grades.js";
import { type Vector, dot } from "../../numerics/least-squares.js";
import { minimumAlong } from "../../numerics/line-search.js";
import { largest, lowest, median, subsample, sum } from "../../numerics/statistics.js";
import { type Point, holdsSample } from "../data/points.js";
import { ASSUMED_NOISE } from "../data/rough-noise.js";
import { type Smoothed, smoothed } from "../material/smooth.js";
import { isSound, sensed } from "../problem/point-fit.js";
import type { Problem } from "../problem/problem.js";
import type { Sweep } from "../problem/sweep.js";
import { beliefsFrom, mimicsIn } from "./beliefs.js";
import { type CalibrationError, type Marginal, type Weighting, likelihoodOf, stacked } from "./likelihood.js";
import { type MaterialPrior, inadequacies, materialPriors, withAmounts, withoutValues } from "./material-prior.js";
import {
  LEAST_FREEDOM,
  type Noise,
  type Residual,
  residualsOf,
  sigmaOf,
  weigh,
  withOutliersOf,
  withWhite,
} from "./noise.js";

export interface Errors extends Noise, Pick<Weighting, "beliefs"> {
  readonly source: "option" | "file" | "residuals" | "scatter" | "assumed";
  readonly calibration?: CalibrationError;
  /** What shows the calibration's error: smooth residuals, the ripple of the result, or nothing, so that the prior gives it. */
  readonly basis: "residuals" | "ripple" | "assumed";
  /** The logarithm of the evidence of the residuals. */
  readonly score: number;
  /** Where a parameter could mimic the material: what the material's prior makes of the values. */
  readonly values?: {
    readonly resonates: boolean;
    /** The logarithm of the evidence with the likeliest kind of material, and that kind without any resonance. */
    readonly score: number;
    readonly plain: MaterialPrior;
    readonly relaxing: MaterialPrior;
    /** Whether the values or the residuals have a peak, or anything else that no ordinary bench explains. */
    readonly hasPeak: boolean;
  };
  /** What a dispersion model lacks, and the logarithm of the odds on that. */
  readonly inadequacy?: MaterialPrior & { readonly odds: number };
}

/** Echoes from within 30 cm of line arrive in T = 2 ns, and their spectrum at short delays is that of a bandwidth 1/(2T). */
const ORDINARY_BANDWIDTH = 250e6;
/** Hz, that of echoes from within 4 cm, which a connector and a kit's standard fill. Slower terms could stand in for any mistake. */
const WIDEST = 2e9;
/** Standard deviations of logarithms: benches differ by a factor of three, and one that is stated by a third. */
const [ANY_BENCH, STATED_BENCH, ANY_BANDWIDTH, ANY_GROWTH] = [1.2, 0.3, 1, 0.7];
/** The share of a calibration's error that changes from one connection to the next: as a rule, and at the least (−70 dB). */
const [UNREPEATABLE, LEAST_UNREPEATABLE] = [0.2, 0.1];
/** The logarithms of the odds against a perfect calibration, the same in a simulation, and against a noise above the stated one. */
const [PERFECT, SIMULATED, UNDERSTATED] = [0.5, -2, 6];
/** The logarithm of odds that chance does not give. */
export const DECISIVE = 8;

/** The calibration of an ordinary bench, or the stated one, before any data are seen. */
export function expectedCalibration({ calibration, datasets }: Problem): CalibrationError {
  return {
    sizes: typeof calibration === "object" ? calibration : ORDINARY,
    shared: calibration === "none" ? 0 : 1,
    unrepeatable: datasets.length > 1 ? LEAST_UNREPEATABLE : 0,
    bandwidth: ORDINARY_BANDWIDTH,
    growth: 0,
  };
}

/** One account of a sweep's errors. */
export interface Account {
  readonly noise: Noise;
  readonly calibration?: CalibrationError;
  readonly material?: MaterialPrior;
  /** The logarithm of its evidence and of its odds beforehand. */
  readonly score: number;
  /** The same, less that of white noise alone. */
  readonly odds: number;
}

/** The calibration's error that maximises the evidence, with the logarithms of its sizes and bandwidth as the variables. */
function likeliestCalibration(
  problem: Problem,
  evidenceOf: (calibration: CalibrationError) => number,
  from: CalibrationError,
): { calibration: CalibrationError; score: number } {
  const { sizes, shared, unrepeatable } = expectedCalibration(problem);
  const isStated = typeof problem.calibration === "object";
  const errorAt = ([size, bandwidth, share, growth]: Vector): CalibrationError => {
    const factor = isStated ? Math.exp(Math.abs(size)) : Math.exp(size);
    const own = unrepeatable && UNREPEATABLE * Math.exp(share) * (shared && !isStated ? factor : 1);
    return {
      sizes,
      shared: shared * factor,
      unrepeatable: problem.calibration ? Math.max(own, unrepeatable) : own,
      bandwidth: Math.min(ORDINARY_BANDWIDTH * Math.exp(bandwidth), WIDEST),
      growth,
    };
  };
  const widths = [...(isStated ? [STATED_BENCH, STATED_BENCH] : [ANY_BENCH, ANY_BANDWIDTH]), ANY_BENCH, ANY_GROWTH];
  const costAt = (at: Vector): number => sum(at.map((x, i) => (x / widths[i]) ** 2 / 2)) - evidenceOf(errorAt(at));
  // Dense points fix size²/bandwidth best, so the bandwidth is searched along that ridge.
  const directions = [
    ...(shared ? [[1, 0, 0, 0]] : []),
    [shared && !isStated ? 0.5 : 0, 1, shared ? 0 : 0.5, 0],
    ...(unrepeatable ? [[0, 0, 1, 0]] : []),
    ...(isStated ? [] : [[0, 0, 0, 1]]),
  ];
  const [size, bandwidth] = [shared && Math.log(from.shared), Math.log(from.bandwidth / ORDINARY_BANDWIDTH)];
  const share =
    from.unrepeatable === unrepeatable ? 0 : Math.log(from.unrepeatable / errorAt([size, 0, 0, 0]).unrepeatable);
  const start = [size, bandwidth, share, from.growth];
  const { at, cost } = minimumAlong(costAt, start, directions, DECISIVE / 4);
  return { calibration: errorAt(at), score: -cost };
}

/** What the errors of a sweep may be, besides the calibration's. */
export interface Circumstances {
  readonly noise: Noise;
  /** The variance that the model's own error adds to every block. */
  readonly ofModel: number;
  /** Whether the noise is known, so that only the calibration's error can grow. */
  readonly isPinned?: boolean;
  /** The calibration's error in a like sweep, from which the search starts. */
  readonly like?: CalibrationError;
}

/** The likeliest account of a sweep, with or without a calibration's error, for a sample of each of these kinds. */
export function likeliestAccount(
  sweep: Sweep,
  { noise, ofModel, isPinned, like }: Circumstances,
  materials: readonly (MaterialPrior | undefined)[],
): Account {
  const { problem } = sweep.forward;
  const expected = expectedCalibration(problem);
  const asStated = typeof problem.calibration === "object" ? { ...expected, unrepeatable: 0 } : undefined;
  const isUsed = (i: number): boolean => noise.variances[i] < Infinity;
  const rarityOf = (white: number): number => (problem.stated && !isPinned && white > 1 ? UNDERSTATED : 0);
  const isSimulated = problem.stated && problem.datasets[0].bench.isExact;
  const accounts: Account[] = [];
  for (const material of materials) {
    const likelihood = likelihoodOf(material ? withAmounts(sweep, material) : sweep, isUsed, expected.sizes);
    const under = (white: number, calibration?: CalibrationError): Marginal =>
      likelihood({ variances: withWhite(noise, white).variances.map((own) => own + ofModel), calibration });
    const scoreOf = (white: number, calibration?: CalibrationError): number =>
      under(white, calibration).logEvidence - rarityOf(white) - (material?.rarity ?? 0);

    const { cost, freedom } = under(noise.white, asStated);
    const scatter = isPinned || freedom < LEAST_FREEDOM ? 0 : ((noise.white + ofModel) * cost) / freedom - ofModel;
    const choices = (found: number): number[] =>
      isPinned || !problem.stated ? [found > 0 ? found : noise.white] : [...new Set([1, Math.max(1, found)])];
    const plain = lowest(
      choices(scatter).map((white) => ({
        white,
        score: scoreOf(white, asStated) - (isSimulated ? SIMULATED : PERFECT),
      })),
      ({ score }) => -score,
    );
    const best = accounts.length > 0 ? lowest(accounts, ({ score }) => -score) : undefined;
    if (!problem.calibration)
      accounts.push({ noise: withWhite(noise, plain.white), material, score: plain.score, odds: 0 });
    if (problem.datasets.every(({ bench }) => bench.tuning)) continue;
    for (const white of choices(Math.min(noise.white, scatter || Infinity))) {
      // A kind of material that is far behind at the best sizes so far does not catch up at its own.
      if (best && scoreOf(white, best.calibration ?? expected) < best.score - DECISIVE) continue;
      const { calibration, score } = likeliestCalibration(
        problem,
        (each) => scoreOf(white, each),
        best?.calibration ?? like ?? expected,
      );
      accounts.push({ noise: withWhite(noise, white), calibration, material, score, odds: score - plain.score });
    }
  }
  return lowest(accounts, ({ score }) => -score);
}

/** Points that show the calibration's error well: from residuals, and where the shapes of a material are fitted too. */
const [MOST_POINTS, FEW_POINTS] = [300, 100];
/** Fewer values than this cannot show both their trend and their scatter. */
const LEAST_POINTS = 9;

/** Up to `count` of the sample's points and as many of the others, with their noise. */
function fewer(sweep: Sweep, count: number, noise: Noise): { sweep: Sweep; noise: Noise } {
  const chosen = [true, false].flatMap((kind) =>
    subsample(
      [...sweep.blocks.keys()].filter((i) => holdsSample(sweep.blocks[i].fit.point) === kind),
      count,
    ),
  );
  const indices = chosen.sort((a, b) => a - b);
  const pick = <T>(list: readonly T[]): T[] => indices.map((i) => list[i]);
  return {
    sweep: { ...sweep, blocks: pick(sweep.blocks) },
    noise: { ...noise, variances: pick(noise.variances), isOutlier: pick(noise.isOutlier) },
  };
}

/** The account of a part of the sweep, for all of it. */
function onFewer(whole: Sweep, count: number, given: Circumstances, materials: (MaterialPrior | undefined)[]): Account {
  const { sweep, noise } = fewer(whole, count, given.noise);
  const account = likeliestAccount(sweep, { ...given, noise }, materials);
  return { ...account, noise: withWhite(given.noise, account.noise.white) };
}

/** The smooth material nearest to the values of a sweep. Those that are ruled by noise are left out: S is not linear in them. */
export function smoothedValues(
  { blocks }: Sweep,
  isUsed: (point: Point, index: number) => boolean,
): Smoothed | undefined {
  const solved = [...blocks.entries()].filter(
    ([i, { fit }]) => fit.inverse.duals.length > 0 && fit.converged && isUsed(fit.point, i),
  );
  const sound = solved.filter(([, { fit }]) => isSound({ ...fit, cost: 0 }));
  // Where hardly any is sound, the first guess of the noise may be at fault: traces that turn fast look noisy.
  const kept = sound.length < LEAST_POINTS ? solved : sound;
  if (kept.length < LEAST_POINTS) return undefined;
  return smoothed(new Map(kept.map(([i, { fit }]) => [i, sensed(fit)])));
}

/** An error of this many times an ordinary one may be something else. */
const SUSPECT = 2;
/** Noise takes one point in 4,000 so many times as far from a smooth material as the median one, in the square. */
const SPIKE = 12;

/** What the material's prior says of the parameters that could mimic it, in a sweep with these errors. `best` is the evidence at the likeliest ones. */
function judged(whole: Sweep, values: Smoothed, errors: Errors, best?: number): Pick<Errors, "values" | "beliefs"> {
  if (mimicsIn(whole).length === 0) return {};
  const [{ sweep, noise }, { sweep: bare }] = [whole, withoutValues(whole, values)].map((each) =>
    fewer(each, FEW_POINTS, errors),
  );
  const [{ variances }, { calibration }] = [noise, errors];
  const { problem, score, kind } = lowest(
    materialPriors(whole, values).map((material, k) => {
      const marginal = stacked(withAmounts(bare, material), { variances, calibration });
      return { problem: marginal, score: marginal.logEvidence - material.rarity, kind: k };
    }),
    (each) => -each.score,
  );
  const powers = [...values.departures.values()].map((departure) => dot(departure, departure));
  const isPoor = (calibration?.shared ?? 0) > SUSPECT || problem.cost > SUSPECT ** 2 * problem.freedom;
  const [resonates, kinds] = [values.resonances.length > 0, materialPriors(whole, { ...values, resonances: [] })];
  const hasPeak = resonates || isPoor || largest(powers) > SPIKE * median(powers) || errors.isOutlier.includes(true);
  return {
    values: { resonates, score: best ?? score, plain: kinds[kind], relaxing: kinds[0], hasPeak },
    beliefs: beliefsFrom(problem, sweep, { variances, calibration }),
  };
}

/** How well the material's prior would fix the parameters that mimic it, in a plan. */
export function expectedBeliefs(sweep: Sweep, errors: Errors): Errors["beliefs"] {
  const values = mimicsIn(sweep).length > 0 ? smoothedValues(sweep, () => true) : undefined;
  const beliefs = [...((values && judged(sweep, values, errors).beliefs) ?? [])];
  return new Map(beliefs.map(([id, { u }]) => [id, { value: sweep.settings.get(id)!, u }]));
}

/** How the values depart from the smooth material, as residuals. */
export function departuresOf({ blocks }: Sweep, { departures, shapes, resonances }: Smoothed): Residual[] {
  const share = 1 - (shapes.length + resonances.length) / departures.size;
  return [...departures].map(([index, residuals]) => ({
    index,
    residuals,
    freedom: 2 * blocks[index].fit.values.length * share,
  }));
}

/** A gap's resonance changes most of a sweep's values by less than this share, as the gap itself does. A stronger one is the material's. */
const WEAK_RESONANCE = 0.02;

/** The noise with a resonance that may be the cell's as an error, wherever that outweighs the `usual` variance. */
function withPeaks(noise: Noise, { peaks, departures, points }: Smoothed, usual: number): Noise {
  const shares = [...points].map(([i, { target }]) => Math.hypot(...peaks.get(i)!) / Math.hypot(...target));
  if (median(shares) > WEAK_RESONANCE) return noise;
  // Several resonances of like strength get no poles, and stay in the departures.
  const powers = noise.variances.map(
    (_, i) => Math.hypot(...(peaks.get(i) ?? []), ...(departures.get(i) ?? [])) ** 2 / 2,
  );
  const isOutlier = powers.map((power) => power > SPIKE * usual);
  return withOutliersOf({ ...noise, variances: powers, isOutlier }, noise);
}

/** Whether the unknowns take up half of the data or more, or measurements share an error that no residual then shows. */
export const usesUpData = ({ spectrum, unknowns, datasets }: Problem): boolean =>
  !spectrum && (datasets.length > 1 || 2 * unknowns.names.length >= datasets[0].bench.traces.length);

/**
 * `modelError` is in S. `doubtful` points may be on any branch. If the cell `mayResonate` where the model does not, a
 * weak resonance in the values is in doubt.
 */
export function assess(
  sweep: Sweep,
  {
    modelError = 0,
    doubtful,
    mayResonate = false,
    like,
  }: { modelError?: number; doubtful?: ReadonlySet<Point>; mayResonate?: boolean } & Pick<Circumstances, "like">,
): Errors {
  const { problem } = sweep.forward;
  const ofModel = (modelError / sigmaOf(sweep)) ** 2 / 2;
  const residuals = residualsOf(sweep);
  const direct = weigh(sweep, residuals);
  const hasResiduals = direct.freedom >= LEAST_FREEDOM;
  const finish = (
    { noise, calibration, odds }: Account,
    source: Errors["source"],
    shownBy: Errors["basis"],
  ): Errors => ({
    ...noise,
    variance: odds > DECISIVE / 2 ? Math.max(noise.variance, noise.white) : noise.white,
    source: problem.stated ?? source,
    calibration,
    score: first.score,
    basis: odds > DECISIVE / 2 ? shownBy : "assumed",
  });
  const isSparse = sweep.blocks.length < LEAST_POINTS;
  const assumed = problem.stated || !isSparse ? direct : withWhite(direct, (ASSUMED_NOISE / sigmaOf(sweep)) ** 2);
  const given = hasResiduals ? { noise: direct, ofModel } : { noise: assumed, ofModel, isPinned: true };
  const first = onFewer(sweep, MOST_POINTS, { ...given, like }, [undefined]);
  const errors = finish(first, hasResiduals ? "residuals" : isSparse ? "assumed" : "scatter", "residuals");
  if (problem.spectrum) {
    const own = onFewer(sweep, FEW_POINTS, given, [undefined, ...inadequacies(sweep)]);
    if (!own.material) return errors;
    const odds = own.score - onFewer(sweep, FEW_POINTS, given, [undefined]).score;
    return { ...finish(own, errors.source, "residuals"), inadequacy: { ...own.material, odds } };
  }

  const needsValues =
    !hasResiduals || (usesUpData(problem) && (first.calibration !== undefined || problem.datasets.length > 1));
  const isAsked = needsValues || mayResonate || mimicsIn(sweep).length > 0;
  const material = isAsked ? smoothedValues(sweep, (point) => !doubtful?.has(point)) : undefined;
  if (!material) return errors;
  const ofValues = weigh(sweep, departuresOf(sweep, material));
  const inValues = mayResonate
    ? withPeaks(ofValues, material, Math.min(ofValues.variance, needsValues ? Infinity : errors.variance))
    : ofValues;
  if (!needsValues) {
    const tamed = { ...errors, ...withOutliersOf(inValues, errors) };
    return { ...(mayResonate ? tamed : errors), ...judged(sweep, material, tamed) };
  }
  const noise = hasResiduals ? withOutliersOf(inValues, direct) : inValues;
  const second = onFewer(
    withoutValues(sweep, material),
    FEW_POINTS,
    { noise, ofModel, like: hasResiduals ? first.calibration : like },
    materialPriors(sweep, material),
  );
  // An echo of short delay does not ripple, and passes for the material. Only residuals can show that a real bench has none.
  // A simulation has none if a sweep that is wide enough shows no ripple.
  const isWide = problem.points[problem.points.length - 1].frequency - problem.points[0].frequency > WIDEST;
  const isHidden =
    !hasResiduals &&
    !problem.calibration &&
    !(problem.datasets[0].bench.isExact && isWide) &&
    !(second.calibration && second.calibration.shared > 1);
  const account = isHidden
    ? { ...second, calibration: { ...(second.calibration ?? expectedCalibration(problem)), shared: 1 }, odds: 0 }
    : second;
  const own = finish(
    account,
    hasResiduals ? "residuals" : "scatter",
    errors.basis === "residuals" ? "residuals" : "ripple",
  );
  return { ...own, ...judged(sweep, material, own, second.score) };
}

/** The sizes of the terms of a calibration's error. Behind unknown error boxes, those are what differs between connections. */
export const sizesOf = ({ sizes, shared, unrepeatable }: CalibrationError): TermSizes =>
  scaledSizes(sizes, shared || unrepeatable);
