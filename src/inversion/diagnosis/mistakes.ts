// Names the user's likeliest mistake. Each hypothesis is the question that they should have asked. It is fitted on a few
// points, and ranked by how small its residuals are, how simple its material is, and how common the mistake is.
import type { Finding } from "../../apparatus/finding.js";
import type { Settings } from "../../apparatus/parameter.js";
import { unlessRefused } from "../../input/error.js";
import { hertz, listed, rounded } from "../../input/wording.js";
import { abs, distance } from "../../numerics/complex.js";
import { lowest, median, spread, sum } from "../../numerics/statistics.js";
import { holdsSample, spreadPoints } from "../data/points.js";
import type { Evidence, SamplePoint } from "../evidence.js";
import { densityOf } from "../material/unknowns.js";
import { solvable } from "../problem/observability.js";
import type { PointFit } from "../problem/point-fit.js";
import { type Question, pose, withRole } from "../problem/problem.js";
import { alsoFreeing, linearFall } from "../problem/sweep.js";
import { HOPELESS_MISFIT } from "../search/judge.js";
import { isOddlyAnisotropic } from "../search/oddities.js";
import { SEARCH_ACCURACY } from "../search/starts.js";
import { accuracyOf, curveOf } from "../refine.js";
import { type Solution, solve } from "../solve.js";
import { TELLING_BAND } from "../uncertainty/assess.js";
import { sigmaOf } from "../uncertainty/noise.js";
import { CALIBRATION_ERROR } from "./data.js";
import { EXPLAINS, type Errors, type Fitness, explains, fitnessOf, isStrange, unexplained } from "./fitness.js";
import { type Hypothesis, ofBenches, ofData, ofMaterial, ofStandards } from "./hypotheses.js";
import { withSimplestMaterial } from "./simplest.js";

/** Points that show a smooth misfit, those that show one which is under the noise, and those from which a hypothesis takes its delays. */
const [FEW_POINTS, MORE_POINTS, MOST_POINTS] = [32, 100, 400];
/** Hypotheses whose scores are closer than this, odds of e to 1, are named together. */
const TIE = 1;
/** One that lowers the score by this much, a thousandth of residual and strangeness each, spares the costly ones. */
const DECISIVE = 14;
const sampleFits = ({ blocks }: Pick<Solution, "blocks">): PointFit[] =>
  blocks.map(({ fit }) => fit).filter(({ point }) => holdsSample(point));

/** The |ε·μ| of the densest samples that are commonly measured. A wrong hypothesis strays far beyond, where models are slow. */
const DENSEST = 300;

/** The question on fewer points, without the outliers. */
function thinned({ problem, judged, noise }: Evidence, accuracy: number, isSketch: boolean): Question {
  const usual = judged.blocks.filter((_, i) => !noise.isOutlier[i]).map(({ fit }) => fit.point);
  const kept = new Set(spreadPoints(usual, MOST_POINTS).flatMap(({ rows }) => rows.map(({ measured }) => measured)));
  const datasets = problem.datasets.map((dataset) => ({
    ...dataset,
    bench: { ...dataset.bench, points: dataset.bench.points.filter((point) => kept.has(point)) },
  }));
  return { ...problem, datasets, resolution: { accuracy, isSketch }, densest: DENSEST };
}

/** Undefined if that question would be refused. */
function draft(question: Question, from: Settings, hint: Solution, count: number): Solution | undefined {
  return unlessRefused(() => {
    const problem = solvable(pose(question));
    const points = spreadPoints(problem.points, count);
    const curve = curveOf(hint);
    const near = (frequency: number): ReturnType<typeof curve> =>
      question.unknowns.valuesOf(hint.forward.problem.unknowns.tensor(curve(frequency), frequency));
    // A dimension that the residuals cannot fix is then dropped, and not refused.
    const parameters = problem.parameters.map((each) =>
      each.role === "fitted" && !problem.spectrum ? { ...each, role: "optional" as const } : each,
    );
    return solve({ ...problem, parameters, points }, from, { isDraft: true, hint: near });
  });
}

/**
 * Whether all the parameters that are held could, together and to first order, explain half of a small misfit. If not,
 * no one of them does, and a calibration's ripple is spared the refits.
 */
function isWithinReach({ problem, judged }: Evidence, indices: readonly number[], floor: number): boolean {
  const blocks = indices.map((index) => judged.blocks[index]);
  const sweep = alsoFreeing(
    { ...judged, blocks },
    withRole(problem, "fixed").filter((each) => !judged.forward.free.includes(each)),
  );
  const { before, after } = linearFall(sweep, { variance: 0, redundancy: 1, excess: blocks.map(() => 1) });
  const noise = floor * sum(blocks.map(({ fit }) => fit.freedom));
  return after - noise < (before - noise) / 2;
}

/** "ε = 4.01 − j0.1 at 9 GHz": the median of five points at the middle of the sweep. */
function valuesText(solution: Solution): string {
  const all = sampleFits(solution);
  const middle = all.length >> 1;
  const fits = all.slice(Math.max(0, middle - 2), middle + 3);
  const texts = solution.forward.problem.unknowns.names.map((name, k) => {
    const [re, im] = (["re", "im"] as const).map((part) => median(fits.map(({ values }) => values[k][part])));
    return `${name.replace("eps", "ε").replace("mu", "μ")} = ${rounded(re, 4)} ${im > 0 ? "+" : "−"} j${rounded(Math.abs(im), 2)}`;
  });
  return `${listed(texts)} at ${hertz(all[middle].point.frequency)}`;
}

/** A result that the correction would move by more than this share is not to be used. A third of it tells two corrections apart. */
const HARMFUL = 0.01;
/** One that it would move by this share is worth a warning on weaker proof. */
const GRAVE = 0.1;
/** Standard uncertainties within which a result is right. */
const COVERED = 2.5;

interface Trial {
  readonly fitted: Solution;
  readonly after: Fitness;
  /** The share by which it moves the result. */
  readonly shift: number;
  readonly score: number;
}

/** What is wrong with a fit, as a few of its points show it. */
interface Symptoms extends Errors {
  readonly few: readonly SamplePoint[];
  readonly before: Fitness;
  /** The error in S that its hypotheses are fitted to. */
  readonly accuracy: number;
  /** The variance under which no hypothesis earns more. */
  readonly least: number;
  readonly looksStrange: boolean;
  /** A variance as a misfit in S. */
  readonly inS: (variance: number) => number;
}

const worstOf = ({ residual, strangeness }: Fitness): number => Math.max(residual, strangeness);

/** Undefined if nothing is wrong. */
function symptomsOf({ problem, solution, judged, noise, points }: Evidence): Symptoms | undefined {
  const usual = points.filter(({ index }) => !noise.isOutlier[index]);
  const few = spread(usual, noise.smooth > 0 && noise.smooth < noise.white ? MORE_POINTS : FEW_POINTS);
  const sigma = sigmaOf(judged);
  const inS = (variance: number): number => sigma * Math.sqrt(2 * variance);
  // Fewer points can be fitted by anything.
  if (few.length < 5) return undefined;
  const usesUpData =
    noise.source === "scatter" || problem.unknowns.names.length > 1 || few.every(({ fit }) => fit.freedom === 0);
  if (noise.smooth === 0 && !usesUpData && inS(noise.variance) < CALIBRATION_ERROR) return undefined;
  const before = fitnessOf(
    problem,
    few.map(({ index }) => judged.blocks[index].fit),
  );
  const misfit = inS(worstOf(before));
  const finest = accuracyOf(problem) ?? SEARCH_ACCURACY;
  const accuracy = Math.min(Math.max(misfit / 10, finest), Math.max(SEARCH_ACCURACY, finest));
  // A mistake can pass for noise in a sparse sweep, so the noise is taken as no more than the traces themselves show.
  const floorAt = (error: number): number =>
    Math.min(noise.white, problem.stated ? Infinity : 2) + (error / sigma) ** 2;
  // A stated calibration may be out by a factor of two, and its terms then count as residuals.
  const ofTerms = typeof problem.calibration === "object" ? 4 * noise.variance : 0;
  const errors = {
    floor: Math.max(floorAt(median(solution.modelErrors)), Math.min(ofTerms, (CALIBRATION_ERROR / sigma) ** 2 / 2)),
    smooth: noise.smooth,
    isGross: misfit > CALIBRATION_ERROR,
  };
  // Where no residual is left, the variance of the noise includes the ripple of a calibration.
  const looksStrange = isStrange(before, errors.isGross ? errors.floor : Math.max(errors.floor, noise.variance));
  // In a narrow band a calibration's error is as smooth as any mistake's, and only a gross one can be told from it.
  const isNarrow = few[few.length - 1].frequency - few[0].frequency < TELLING_BAND;
  if (isNarrow && !errors.isGross && !before.isImpossible) return undefined;
  if (unexplained(before, errors) === 0 && !looksStrange && !before.isImpossible) return undefined;
  return { ...errors, few, before, accuracy, least: floorAt(accuracy / 3), looksStrange, inS };
}

/** How far apart two solutions put the first unknown that was asked for, as a share of it. */
function apart({ problem }: Evidence, { few }: Symptoms, a: Solution, b: Solution): number {
  const [first, second] = [a, b].map((each) => {
    const [curve, { unknowns }] = [curveOf(each), each.forward.problem];
    return few.map(({ frequency }) => problem.unknowns.valuesOf(unknowns.tensor(curve(frequency), frequency))[0]);
  });
  return median(first.map((value, i) => distance(value, second[i]) / abs(value)));
}

type Named = Trial & ReturnType<Hypothesis["describe"]>;

/** The hypotheses that explain the symptoms, the likeliest first. */
function ranked(evidence: Evidence, symptoms: Symptoms, fixture: Settings): Named[] {
  const { solution } = evidence;
  const { few, before, accuracy, least, floor, isGross, looksStrange, inS } = symptoms;
  const suspects = solution.forward.free.filter(({ role }) => role === "suspected");
  const from = new Map([...fixture, ...suspects.map(({ id }) => [id, solution.settings.get(id)!] as const)]);
  const asked = thinned(evidence, accuracy, inS(worstOf(before)) > HOPELESS_MISFIT);
  const badnessOf = ({ residual, strangeness }: Fitness): number =>
    Math.log(Math.max(residual, least) * Math.max(strangeness, least));
  const tried = (question: Question, rarity = 0): Trial[] => {
    const drafted = draft(question, from, solution, Math.max(few.length, FEW_POINTS));
    const fitted = drafted && question !== asked ? unlessRefused(() => withSimplestMaterial(drafted)) : drafted;
    if (!fitted || isOddlyAnisotropic(question.unknowns, sampleFits(fitted))) return [];
    const after = fitnessOf(fitted.forward.problem, sampleFits(fitted));
    const shift = apart(evidence, symptoms, fitted, solution);
    if (!explains(before, after, symptoms, shift > GRAVE)) return [];
    // A material that resonates is strange in earnest, but then the hypothesis must leave next to no residual.
    const isFarBetter = badnessOf(after) < badnessOf(before) - DECISIVE || after.residual < before.residual / 100;
    if (inS(isFarBetter ? after.residual : worstOf(after)) > HOPELESS_MISFIT) return [];
    return [{ fitted, after, shift, score: badnessOf(after) + rarity }];
  };
  const isFar = isGross || before.isImpossible;
  const isOfBench =
    isFar ||
    looksStrange ||
    isWithinReach(
      evidence,
      few.map(({ index }) => index),
      floor,
    );
  const hypotheses = [
    ...(isOfBench ? ofBenches(asked, isFar) : []),
    ...(isFar && (before.hasResiduals || before.isImpossible || inS(worstOf(before)) > HOPELESS_MISFIT)
      ? ofStandards(asked)
      : []),
    ...(isFar ? ofData(asked) : []),
    ...ofMaterial(asked, !isOfBench),
  ];
  const density = median(few.map(({ fit, frequency }) => densityOf(asked.unknowns.tensor(fit.values, frequency))));
  const all: Named[] = [];
  for (const hypothesis of hypotheses.toSorted((a, b) => Number(a.isCostly ?? 0) - Number(b.isCostly ?? 0))) {
    if (hypothesis.isCostly && all.some(({ score }) => score < badnessOf(before) - DECISIVE)) break;
    if (density > (hypothesis.densest ?? Infinity)) continue;
    const found = tried(hypothesis.question, hypothesis.rarity);
    if (found.length === 0 || hypothesis.holds?.(found[0].fitted) === false) continue;
    const variants = (hypothesis.variants ?? []).flatMap((each) => tried(each, hypothesis.rarity));
    const own = lowest([...found, ...variants], ({ score }) => score);
    all.push({ ...own, ...hypothesis.describe(own.fitted) });
  }
  all.sort((a, b) => a.score - b.score);
  // What a draft of the unchanged question explains as well is the doing of the draft's own search.
  return all.length === 0 || tried(asked).some(({ score }) => score < all[0].score + TIE) ? [] : all;
}

export function likeliestMistake(evidence: Evidence, fixture: Settings): Finding | undefined {
  const symptoms = symptomsOf(evidence);
  const all = symptoms ? ranked(evidence, symptoms, fixture) : [];
  if (!symptoms || all.length === 0) return undefined;
  const [{ few, before, isGross, inS }, [best]] = [symptoms, all];
  const excess = unexplained(before, symptoms);
  const fitsBetter = excess > 0 && before.residual - best.after.residual > EXPLAINS * excess;
  const covered = COVERED * median(few.map(({ covariance, fit }) => Math.sqrt(covariance[0][0]) / abs(fit.values[0])));
  // A calibration's ripple can look like a small error of the geometry. What the uncertainty covers is no mistake.
  const isCovered = best.shift < (isGross ? Math.min(covered, HARMFUL) : covered);
  if (isCovered && !fitsBetter && !before.isImpossible) return undefined;

  const others = all
    .filter(
      ({ score, fitted }) => score < best.score + TIE && apart(evidence, symptoms, best.fitted, fitted) > HARMFUL / 3,
    )
    .slice(0, 2)
    .map(({ cause, remedy, fitted }) => ` The data also fit ${cause}. ${remedy}, for ${valuesText(fitted)}.`);
  const symptom = fitsBetter
    ? `As it stands, model and data differ by ${rounded(inS(before.residual))} in S.`
    : "As it stands, the result is not that of an ordinary material.";
  // A correction that leaves more than a calibration does is not sure enough to condemn the result by itself.
  const isHarmful = best.shift > HARMFUL && inS(best.after.residual) < CALIBRATION_ERROR;
  return {
    harm: isHarmful || before.isImpossible || inS(worstOf(before)) > HOPELESS_MISFIT ? "unusable" : "caveat",
    text: `The likely cause of error is ${best.cause}. ${best.remedy}. That gives ${valuesText(best.fitted)}. ${symptom}${others.join("")}`,
  };
}
