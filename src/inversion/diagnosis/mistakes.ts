// Names the user's likeliest mistake. Each hypothesis is the question that they should have asked. It is fitted on a few
// points, and ranked by its evidence and by how common the mistake is.
import { FIXED, type Parameter, type Settings, normal } from "../../apparatus/parameter.js";
import { unlessRefused } from "../../input/error.js";
import { type Finding as Worded, caveat, unusable } from "../../input/finding.js";
import { say } from "../../input/message.js";
import { hertz, listed, rounded } from "../../input/wording.js";
import { abs, arg, distance } from "../../numerics/complex.js";
import { lazily } from "../../numerics/lazily.js";
import { lowest, median, shareOf } from "../../numerics/statistics.js";
import { subsamplePoints } from "../data/points.js";
import { withDoubts } from "../doubts.js";
import type { Inference } from "../inference.js";
import { DECISIVE } from "../likelihood/errors.js";
import { densityOf, states } from "../material/unknowns.js";
import { minimum } from "../minimum.js";
import { descend } from "../problem/minimise.js";
import { solvable } from "../problem/observability.js";
import type { PointFit } from "../problem/point-fit.js";
import { isWellSeen } from "../problem/point-fit.js";
import { type Question, pose } from "../problem/problem.js";
import { type Sweep, alsoFreeing, keeping, sampleFits } from "../problem/sweep.js";
import { curveOf } from "../refine.js";
import { isImplausible } from "../search/believable.js";
import { CALIBRATION_MISFIT, HOPELESS_MISFIT, usualMisfit } from "../search/judge.js";
import { isOddlyAnisotropic } from "../search/oddities.js";
import { CALIBRATION_ERROR } from "./data.js";
import {
  EXPLAINS,
  type Judged,
  type Misfit,
  evidenceOf,
  excessOf,
  judged,
  misfitOf,
  withMaterialEliminated,
  worstOf,
} from "./evidence.js";
import { type Hypothesis, ofBenches, ofData, ofMaterial } from "./hypotheses.js";
import { type Smoothing, ofSmoothing } from "./smoothing.js";
import { ofStandards } from "./standards.js";
import { FEW_POINTS, type Symptoms, symptomsOf } from "./symptoms.js";

/** Points from which a hypothesis takes its delays. */
const MOST_POINTS = 400;
/** The |ε·μ| of the densest samples that are commonly measured. A wrong hypothesis strays far beyond, where models are slow. */
const DENSEST = 300;

/** The question on fewer points, without the outliers. */
function thinned({ problem, solution, noise }: Inference, accuracy: number, isSketch: boolean): Question {
  const lost = new Set(solution.blocks.flatMap(({ fit }, i) => (noise.isOutlier[i] ? fit.point : [])));
  const usual = problem.points.filter((point) => !lost.has(point));
  const kept = new Set(subsamplePoints(usual, MOST_POINTS).flatMap(({ rows }) => rows.map(({ measured }) => measured)));
  const datasets = problem.datasets.map((dataset) => ({
    ...dataset,
    bench: { ...dataset.bench, points: dataset.bench.points.filter((point) => kept.has(point)) },
  }));
  return { ...problem, datasets, resolution: { accuracy, isSketch, isForValues: true }, densest: DENSEST };
}

/** A gap doubles at each step, so these take one from 5 µm to any that a ring can have. A right hypothesis gains far more than this share at each. */
const DESCENT = { maxEvaluations: 12, reductionTolerance: 0.03 };

/** A question's minimum on a few points. Dimensions that no residual can fix are set by the material's prior. */
function draft(question: Question, from: Settings, hint: Sweep, { few, white }: Symptoms): Sweep {
  const problem = solvable(pose(question));
  const points = subsamplePoints(problem.points, Math.max(few.length, FEW_POINTS));
  const curve = curveOf(hint);
  const near = (frequency: number): ReturnType<typeof curve> =>
    question.unknowns.valuesOf(hint.forward.problem.unknowns.tensor(curve(frequency), frequency));
  const parameters = problem.parameters.map((each) =>
    each.isAdjusted && !each.otherwise && !problem.spectrum ? { ...each, otherwise: FIXED } : each,
  );
  const { sweep, dropped } = minimum({ ...problem, parameters, points }, from, { isDraft: true, hint: near });
  const open = dropped.filter(({ otherwise }) => otherwise === FIXED);
  if (open.length === 0) return sweep;
  const start = alsoFreeing(
    sweep,
    open.map((each) => ({ ...each, stated: sweep.settings.get(each.id)!, prior: normal(each.identifiabilityLimit) })),
  );
  const about = judged(start, white);
  return about.material
    ? descend(start, white, (each) => withMaterialEliminated(about, each), DESCENT).evaluation.sweep
    : sweep;
}

/** "ε = 4.01 − j0.1 at 9 GHz": the median of five points at the middle of the sweep. */
function valuesText(sweep: Sweep): string {
  const [all, { unknowns }] = [sampleFits(sweep), sweep.forward.problem];
  const middle = all.length >> 1;
  const fits = all.slice(Math.max(0, middle - 2), middle + 3);
  const texts = unknowns.names.map((name, k) => {
    const [re, im] = (["re", "im"] as const).map((part) => median(fits.map(({ values }) => values[k][part])));
    return `${name.replace("eps", "ε").replace("mu", "μ")} = ${rounded(re, 4)} ${im > 0 ? "+" : "−"} j${rounded(Math.abs(im), 2)}`;
  });
  return `${listed(texts)} at ${hertz(all[middle].point.frequency)}`;
}

/** How far apart two fits put the first unknown that was asked for, as a share of it. */
function apart({ problem }: Inference, { few }: Symptoms, a: Sweep, b: Sweep): number {
  const [first, second] = [a, b].map((each) => {
    const [curve, { unknowns }] = [curveOf(each), each.forward.problem];
    return few.map(({ frequency }) => problem.unknowns.valuesOf(unknowns.tensor(curve(frequency), frequency))[0]);
  });
  return median(first.map((value, i) => distance(value, second[i]) / abs(value)));
}

interface Trial {
  readonly fitted: Sweep;
  readonly misfit: Misfit;
  /** The logarithm of its evidence and of its odds beforehand. */
  readonly score: number;
}

type Named = Trial & ReturnType<Hypothesis["describe"]> & { readonly hypothesis: Hypothesis };

/** The logarithms of the odds against a common mistake, and of the factor by which data narrow a dimension that it frees. */
const [COMMON, FREED] = [4, 4];
/** A mistake that leaves under this share of the misfit's variance is beyond doubt, and spares the slower ones. */
const BEYOND_DOUBT = 0.04;

/** The misfit in S that a right description can leave, on the worst bench that is still worth mending. */
const WORST_BENCH = 2 * HOPELESS_MISFIT;

/** A correction that makes an impossible material possible moves it by this share at least. */
const GRAVE = 0.05;

/** Whether a remedy that gives this may be offered. A negative ε′ is for the user to state. */
function isBelievable(sweep: Sweep): boolean {
  const [{ problem }, fits] = [sweep.forward, sampleFits(sweep)];
  const { unknowns } = problem;
  const isOdd = ({ values, point: { frequency } }: PointFit): boolean =>
    Math.cos(arg(unknowns.tensor(values, frequency).eps_s)) < -CALIBRATION_MISFIT && !states(unknowns.given, "eps");
  return !isImplausible(problem, fits) && !isOddlyAnisotropic(unknowns, fits) && shareOf(fits, isOdd) < 0.5;
}

const kindOf = ({ name }: Hypothesis): string => name.split(" ")[0];
const turnOf = ({ isCostly, isLastResort, frees }: Hypothesis): number =>
  isLastResort ? 3 : isCostly ? 2 : Number(frees ?? 0);

/** The hypotheses that are likelier than the question as it was asked, the likeliest first. */
function ranked(inference: Inference, symptoms: Symptoms, fixture: Settings, smoothing?: Smoothing): Named[] {
  const { solution } = inference;
  const { few, before, wasImpossible, accuracy, white, isFar, inS } = symptoms;
  const placed = solution.forward.problem.parameters.filter(
    ({ id, movesResonances, isRare }) => (movesResonances ?? (isRare && !isFar)) === true && solution.settings.has(id),
  );
  const known = new Map([...fixture, ...placed.map(({ id }) => [id, solution.settings.get(id)!] as const)]);
  const asked = thinned(inference, accuracy, inS(worstOf(before)) > HOPELESS_MISFIT);
  // What a hypothesis adjusts is then held. A linear step could leave its bounds, or shrink the values' scatter as no real step does.
  const isOwn = ({ id, isAdjusted }: Parameter): boolean =>
    Boolean(isAdjusted) && !solution.forward.problem.parameters.some((each) => each.id === id && each.isAdjusted);
  const judge = (sweep: Sweep): Judged =>
    judged(
      keeping(withDoubts(sweep, undefined, true).whole, (each) => !isOwn(each)),
      white,
    );
  const stated = lazily(
    () =>
      (wasImpossible ? undefined : unlessRefused(() => evidenceOf(judge(draft(asked, known, solution, symptoms))))) ??
      -Infinity,
  );
  const tried = (question: Question, { rarity, emptyCell, isLastResort, holds }: Hypothesis): Trial[] => {
    const sweep = draft(question, emptyCell ? new Map() : known, solution, symptoms);
    if (usualMisfit(sampleFits(sweep)) > WORST_BENCH || !isBelievable(sweep) || holds?.(sweep) === false) return [];
    // Fewer data always fit some sample, if only a dense one, or loosely.
    const isSure = (fit: PointFit): boolean => abs(fit.values[0]) < DENSEST && isWellSeen(fit);
    if (isLastResort && shareOf(sampleFits(sweep), isSure) < 0.9) return [];
    const about = judge(sweep);
    // One under which the data show no material has explained nothing of it.
    if (before.departure > 0 && !about.material) return [];
    const misfit = misfitOf(about);
    const explains =
      excessOf(misfit, white) < (1 - EXPLAINS) * excessOf(before, white) ||
      misfit.mismatch < (1 - EXPLAINS) * before.mismatch ||
      (wasImpossible &&
        (worstOf(misfit) < worstOf(before) || inS(worstOf(misfit)) < CALIBRATION_ERROR) &&
        apart(inference, symptoms, about.sweep, solution) > GRAVE);
    // A material that resonates may depart far from a relaxing one, but then no residual must be left.
    const left = misfit.residual > 0 && misfit.residual < before.residual / 100 ? misfit.residual : worstOf(misfit);
    if (!(explains || left < worstOf(misfit)) || inS(left) > WORST_BENCH) return [];
    const score = evidenceOf(about) - COMMON - rarity - FREED * sweep.forward.free.filter(isOwn).length;
    return score > stated() + DECISIVE / 2 ? [{ fitted: about.sweep, misfit, score }] : [];
  };
  const hypotheses = [
    ...(smoothing ? [ofSmoothing(asked, inference.problem, smoothing)] : []),
    ...ofStandards(asked, symptoms),
    ...[...ofBenches(asked, isFar, solution.settings), ...(isFar ? ofData(asked) : []), ...ofMaterial(asked)].filter(
      ({ like }) => symptoms.couldExplain(like),
    ),
  ];
  const density = median(few.map(({ fit, frequency }) => densityOf(asked.unknowns.tensor(fit.values, frequency))));
  const all: Named[] = [];
  // Those that free nothing are quick to try. One that is beyond doubt spares those of later turns, or of its own turn if
  // they are quick and of another kind.
  const isSpared = (hypothesis: Hypothesis): boolean =>
    all.some(({ misfit, hypothesis: earlier }) => {
      if (hypothesis.isLastResort) return !earlier.isLastResort;
      // One that the data cannot confirm may pass for another, so it is always weighed against that.
      if (hypothesis.isRough) return false;
      const isSure =
        (wasImpossible || worstOf(misfit) < BEYOND_DOUBT * worstOf(before)) &&
        inS(worstOf(misfit)) < CALIBRATION_ERROR / 2;
      return (
        isSure &&
        (turnOf(earlier) < turnOf(hypothesis) || (turnOf(earlier) === 0 && kindOf(earlier) !== kindOf(hypothesis)))
      );
    });
  for (const hypothesis of hypotheses.toSorted((a, b) => turnOf(a) - turnOf(b))) {
    const { question, variants = [], densest = Infinity } = hypothesis;
    if (isSpared(hypothesis) || density > densest) continue;
    const trialsOf = (each: Question): Trial[] => unlessRefused(() => tried(each, hypothesis)) ?? [];
    const found = trialsOf(question);
    if (found.length === 0) continue;
    const own = lowest([...found, ...variants.flatMap(trialsOf)], ({ score }) => -score);
    all.push({ ...own, hypothesis, ...hypothesis.describe(own.fitted) });
  }
  return all.sort((a, b) => b.score - a.score);
}

/** A result that the correction would move by more than this share is not to be used. A third of it tells two corrections apart. */
const HARMFUL = 0.01;
/** Standard uncertainties within which a result is right. */
const COVERED = 2.5;
/** Hypotheses whose odds are under 20 to 1 are named together. */
const TIE = 3;

export function likeliestMistake(inference: Inference, fixture: Settings, smoothing?: Smoothing): Worded | undefined {
  const symptoms = symptomsOf(inference, smoothing !== undefined);
  const all = symptoms ? ranked(inference, symptoms, fixture, smoothing) : [];
  if (!symptoms || all.length === 0) return undefined;
  const [{ few, before, wasImpossible, white, inS }, [best]] = [symptoms, all];
  const isGross = inS(worstOf(before)) > CALIBRATION_ERROR;
  // A model that is a little out has that in its uncertainty, and words of its own.
  if (best.hypothesis.isOfModel && !isGross && inference.noise.inadequacy) return undefined;
  const fitsBetter =
    best.misfit.residual - white < (1 - EXPLAINS) * (before.residual - white) && before.residual > white;
  const shift = apart(inference, symptoms, best.fitted, inference.solution);
  const covered = COVERED * median(few.map(({ covariance, fit }) => Math.sqrt(covariance[0][0]) / abs(fit.values[0])));
  const isCovered = shift < (isGross ? Math.min(covered, HARMFUL) : covered);

  // Where much is left unexplained, the likelihood is too rough to part two that explain as much.
  const isTied = ({ score, misfit }: Named): boolean =>
    score > best.score - TIE ||
    (inS(best.misfit.residual) > CALIBRATION_ERROR / 2 && misfit.residual < 1.1 * best.misfit.residual);
  const others = all
    .filter((each) => isTied(each) && apart(inference, symptoms, best.fitted, each.fitted) > HARMFUL / 3)
    .slice(0, 2)
    .map(({ cause, remedy, fitted }) => say` The data also fit ${cause}. ${remedy}, for ${valuesText(fitted)}.`);
  const symptom = fitsBetter
    ? `As it stands, model and data differ by ${rounded(inS(before.residual))} in S.`
    : best.misfit.mismatch < before.mismatch
      ? "As it stands, the standards give an error box that no analyser and cable have."
      : "As it stands, the result is not that of an ordinary material.";
  const outcome = best.hypothesis.isRough ? "" : ` That gives ${valuesText(best.fitted)}.`;
  // A correction that leaves more than a calibration does is not sure enough to condemn the result by itself.
  const isHarmful = !isCovered && shift > HARMFUL && inS(best.misfit.residual) < CALIBRATION_ERROR;
  const isHopeless = inS(shift < covered ? before.residual : worstOf(before)) > HOPELESS_MISFIT;
  return (isHarmful || wasImpossible || isHopeless ? unusable : caveat)(
    `mistake-${kindOf(best.hypothesis)}`,
    say`The likely cause of error is ${best.cause}. ${best.remedy}.${outcome}
      ${symptom}${others}`,
    { shift, misfit: inS(before.residual) },
  );
}
