// Names the user's likeliest mistake. Each hypothesis is the question that they should have asked. It is fitted on a few
// points, and ranked by its evidence and by how common the mistake is.
import type { Finding } from "../../apparatus/finding.js";
import { FIXED, FLAT, type Parameter, type Settings, normal } from "../../apparatus/parameter.js";
import { unlessRefused } from "../../input/error.js";
import { caveat, unusable } from "../../input/finding.js";
import { say } from "../../input/message.js";
import { hertz, listed, rounded } from "../../input/wording.js";
import { abs, distance } from "../../numerics/complex.js";
import { lazily } from "../../numerics/lazily.js";
import { lowest, median, spread } from "../../numerics/statistics.js";
import { spreadPoints } from "../data/points.js";
import { withDoubts } from "../doubts.js";
import type { Inference, SamplePoint } from "../inference.js";
import { DECISIVE, usesUpData } from "../likelihood/errors.js";
import { INADEQUACY } from "../likelihood/material-prior.js";
import { sigmaOf } from "../likelihood/noise.js";
import { densityOf } from "../material/unknowns.js";
import { minimum } from "../minimum.js";
import { descend } from "../problem/minimise.js";
import { solvable } from "../problem/observability.js";
import { type Question, pose } from "../problem/problem.js";
import { type Sweep, alsoFreeing, keeping } from "../problem/sweep.js";
import { accuracyOf, curveOf } from "../refine.js";
import { HOPELESS_MISFIT } from "../search/judge.js";
import { isOddlyAnisotropic } from "../search/oddities.js";
import { SEARCH_ACCURACY } from "../search/starts.js";
import { CALIBRATION_ERROR } from "./data.js";
import {
  type Judged,
  type Misfit,
  evidenceOf,
  isImpossible,
  judged,
  misfitOf,
  sampleFits,
  withMaterialEliminated,
} from "./evidence.js";
import { type Hypothesis, ofBenches, ofData, ofMaterial, ofStandards } from "./hypotheses.js";

/** Points that show a smooth misfit, those that show one which is under the noise, and those from which a hypothesis takes its delays. */
const [FEW_POINTS, MORE_POINTS, MOST_POINTS] = [32, 100, 400];
/** The |ε·μ| of the densest samples that are commonly measured. A wrong hypothesis strays far beyond, where models are slow. */
const DENSEST = 300;
/** A real calibration's error is not quite the likelihood's. So a mistake must also explain this share of the misfit. */
const EXPLAINS = 0.5;

/** What is wrong with a fit, as a few of its points show it. */
interface Symptoms {
  readonly few: readonly SamplePoint[];
  readonly before: Misfit;
  readonly wasImpossible: boolean;
  /** Whether the misfit is beyond any calibration's. */
  readonly isGross: boolean;
  /** Whether the bench may be at fault, and not only the choice of unknowns. */
  readonly isOfBench: boolean;
  /** The error in S that hypotheses are fitted to, and the variance of that and of the noise. */
  readonly accuracy: number;
  readonly white: number;
  /** A variance as a misfit in S. */
  readonly inS: (variance: number) => number;
}

const worstOf = ({ residual, departure }: Misfit): number => Math.max(residual, departure);
const excessOf = ({ residual, departure }: Misfit, white: number): number =>
  Math.max(0, residual - white) + Math.max(0, departure - white);

/** The same with every dimension of the bench free, to first order. */
function unbound(sweep: Sweep): Sweep {
  const { free, problem } = sweep.forward;
  const all = alsoFreeing(
    sweep,
    problem.parameters.filter((each) => !free.includes(each) && each.opening === undefined && !each.movesResonances),
  );
  const flat = all.forward.free.map((each) => (each.lower < each.upper ? { ...each, prior: FLAT } : each));
  return { ...all, forward: { ...all.forward, free: flat } };
}

/** Undefined if nothing is wrong. */
function symptomsOf({ problem, solution, noise, points }: Inference): Symptoms | undefined {
  const smooth = noise.variance - noise.white;
  const few = spread(
    points.filter(({ index }) => !noise.isOutlier[index]),
    smooth > 0 && smooth < noise.white ? MORE_POINTS : FEW_POINTS,
  );
  const sigma = sigmaOf(solution);
  const inS = (variance: number): number => sigma * Math.sqrt(2 * variance);
  const isStrained = solution.found.size > 0 || noise.inadequacy !== undefined;
  // Fewer points can be fitted by anything.
  if (
    few.length < 5 ||
    (smooth === 0 && !isStrained && !usesUpData(problem) && inS(noise.variance) < CALIBRATION_ERROR)
  )
    return undefined;
  const { whole } = solution;
  const sweep = keeping(
    { ...whole, blocks: few.map(({ index }) => whole.blocks[index]) },
    ({ source }) => source !== INADEQUACY,
  );
  // A mistake can pass for noise in a sparse sweep, so the noise is taken as no more than the traces themselves show.
  const whiteAt = (error: number): number =>
    Math.min(noise.white, problem.stated ? Infinity : 2) + (error / sigma) ** 2;
  // Stated terms count as residuals, and may be out by a factor of two.
  const ofTerms = typeof problem.calibration === "object" ? 4 * noise.white : 0;
  const floor = Math.max(
    whiteAt(median(solution.modelErrors)),
    Math.min(ofTerms, (CALIBRATION_ERROR / sigma) ** 2 / 2),
  );
  const about = judged(sweep, floor);
  const [before, wasImpossible] = [misfitOf(about), isImpossible(sweep)];
  const misfit = inS(worstOf(before));
  const isGross = misfit > CALIBRATION_ERROR;
  if (!wasImpossible && worstOf(before) < 2 * floor && (smooth === 0 || before.residual < floor + smooth / 4))
    return undefined;

  // A model whose resonances lie where the data's do has the bench right, and is slow to fit again.
  const isConfirmed = problem.parameters.some(({ id, mimicsMaterial }) => mimicsMaterial && solution.found.has(id));
  const isSuspect =
    before.departure > 3 * Math.max(before.residual, noise.variance) ||
    (before.residual > floor &&
      misfitOf({ ...about, sweep: unbound(sweep), material: undefined }).residual - floor <
        (1 - EXPLAINS) * (before.residual - floor));
  const isOfBench = isGross || wasImpossible || (isSuspect && !isConfirmed);
  const finest = accuracyOf(problem) ?? SEARCH_ACCURACY;
  const accuracy = Math.min(Math.max(misfit / 10, finest), Math.max(SEARCH_ACCURACY, finest));
  return { few, before, wasImpossible, isGross, isOfBench, accuracy, white: whiteAt(accuracy / 3), inS };
}

/** The question on fewer points, without the outliers. */
function thinned({ problem, solution, noise }: Inference, accuracy: number, isSketch: boolean): Question {
  const usual = solution.blocks.filter((_, i) => !noise.isOutlier[i]).map(({ fit }) => fit.point);
  const kept = new Set(spreadPoints(usual, MOST_POINTS).flatMap(({ rows }) => rows.map(({ measured }) => measured)));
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
  const points = spreadPoints(problem.points, Math.max(few.length, FEW_POINTS));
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
function valuesText(solution: Sweep): string {
  const all = sampleFits(solution);
  const middle = all.length >> 1;
  const fits = all.slice(Math.max(0, middle - 2), middle + 3);
  const texts = solution.forward.problem.unknowns.names.map((name, k) => {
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

type Named = Trial & ReturnType<Hypothesis["describe"]> & Pick<Hypothesis, "name" | "isOfModel">;

/** The logarithms of the odds against a common mistake, and of the factor by which data narrow a dimension that it frees. */
const [COMMON, FREED] = [4, 4];
/** That of the odds on a mistake which is beyond doubt, and spares the costly ones. */
const OVERWHELMING = 150;

/** A correction that makes an impossible material possible moves it by this share at least. */
const GRAVE = 0.05;

/** The hypotheses that are likelier than the question as it was asked, the likeliest first. */
function ranked(inference: Inference, symptoms: Symptoms, fixture: Settings): Named[] {
  const { solution } = inference;
  const { few, before, wasImpossible, accuracy, white, isGross, isOfBench, inS } = symptoms;
  const placed = solution.forward.problem.parameters.filter(
    ({ id, movesResonances, isRare }) => (movesResonances ?? isRare) === true && solution.settings.has(id),
  );
  const from = new Map([...fixture, ...placed.map(({ id }) => [id, solution.settings.get(id)!] as const)]);
  const asked = thinned(inference, accuracy, inS(worstOf(before)) > HOPELESS_MISFIT);
  // What a hypothesis adjusts is then held. A linear step could leave its bounds, or shrink the values' scatter as no real step does.
  const isOwn = ({ id, isAdjusted }: Parameter): boolean =>
    Boolean(isAdjusted) && !solution.forward.problem.parameters.some((each) => each.id === id && each.isAdjusted);
  const judge = (question: Question): (Judged & { count: number }) | undefined =>
    unlessRefused(() => {
      const { whole } = withDoubts(draft(question, from, solution, symptoms), undefined, true);
      return {
        ...judged(
          keeping(whole, (each) => !isOwn(each)),
          white,
        ),
        count: whole.forward.free.filter(isOwn).length,
      };
    });
  const stated = lazily(() => {
    const about = judge(asked);
    return about && !isImpossible(about.sweep) ? evidenceOf(about) : -Infinity;
  });
  const tried = (question: Question, rarity: number): Trial[] => {
    const about = judge(question);
    if (!about || isImpossible(about.sweep) || isOddlyAnisotropic(question.unknowns, sampleFits(about.sweep)))
      return [];
    const misfit = misfitOf(about);
    // One under which the data show no material has explained nothing of it.
    if (before.departure > 0 && !about.material) return [];
    const explains =
      excessOf(misfit, white) < (1 - EXPLAINS) * excessOf(before, white) ||
      (wasImpossible && apart(inference, symptoms, about.sweep, solution) > GRAVE);
    // A material that resonates may depart far from a relaxing one, but then no residual must be left.
    const left = misfit.residual > 0 && misfit.residual < before.residual / 100 ? misfit.residual : worstOf(misfit);
    if (!(explains || left < worstOf(misfit)) || inS(left) > HOPELESS_MISFIT) return [];
    const score = evidenceOf(about) - COMMON - rarity - FREED * about.count;
    return score > stated() + DECISIVE / 2 ? [{ fitted: about.sweep, misfit, score }] : [];
  };
  const isFar = isGross || wasImpossible;
  const hypotheses = [
    ...(isOfBench ? ofBenches(asked, isFar) : []),
    ...(isFar ? [...ofStandards(asked), ...ofData(asked)] : []),
    ...ofMaterial(asked, !isOfBench),
  ];
  const density = median(few.map(({ fit, frequency }) => densityOf(asked.unknowns.tensor(fit.values, frequency))));
  const all: Named[] = [];
  const turnOf = ({ isCostly, dropsTraces }: Hypothesis): number => (dropsTraces ? 2 : Number(isCostly ?? 0));
  const inTurn = hypotheses.toSorted((a, b) => turnOf(a) - turnOf(b));
  for (const hypothesis of inTurn) {
    if (hypothesis === inTurn.find(({ dropsTraces }) => dropsTraces) && all.length > 0) break;
    if (
      hypothesis.isCostly &&
      all.some(({ score, misfit }) => score > stated() + OVERWHELMING && inS(worstOf(misfit)) < CALIBRATION_ERROR / 2)
    )
      break;
    if (density > (hypothesis.densest ?? Infinity)) continue;
    const found = tried(hypothesis.question, hypothesis.rarity);
    if (found.length === 0 || hypothesis.holds?.(found[0].fitted) === false) continue;
    // One trace alone always fits some sample.
    if (hypothesis.dropsTraces && sampleFits(found[0].fitted).some(({ values }) => abs(values[0]) > DENSEST)) continue;
    const variants = (hypothesis.variants ?? []).flatMap((each) => tried(each, hypothesis.rarity));
    const own = lowest([...found, ...variants], ({ score }) => -score);
    all.push({ ...own, name: hypothesis.name, isOfModel: hypothesis.isOfModel, ...hypothesis.describe(own.fitted) });
  }
  return all.sort((a, b) => b.score - a.score);
}

/** A result that the correction would move by more than this share is not to be used. A third of it tells two corrections apart. */
const HARMFUL = 0.01;
/** Standard uncertainties within which a result is right. */
const COVERED = 2.5;
/** Hypotheses whose odds are under 20 to 1 are named together. */
const TIE = 3;

export function likeliestMistake(inference: Inference, fixture: Settings): Finding | undefined {
  const symptoms = symptomsOf(inference);
  const all = symptoms ? ranked(inference, symptoms, fixture) : [];
  if (!symptoms || all.length === 0) return undefined;
  const [{ few, before, wasImpossible, isGross, white, inS }, [best]] = [symptoms, all];
  // A model that is a little out has that in its uncertainty, and words of its own.
  if (best.isOfModel && !isGross && inference.noise.inadequacy) return undefined;
  const fitsBetter =
    best.misfit.residual - white < (1 - EXPLAINS) * (before.residual - white) && before.residual > white;
  const shift = apart(inference, symptoms, best.fitted, inference.solution);
  const covered = COVERED * median(few.map(({ covariance, fit }) => Math.sqrt(covariance[0][0]) / abs(fit.values[0])));
  const isCovered = shift < (isGross ? Math.min(covered, HARMFUL) : covered);

  const others = all
    .filter(
      ({ score, fitted }) => score > best.score - TIE && apart(inference, symptoms, best.fitted, fitted) > HARMFUL / 3,
    )
    .slice(0, 2)
    .map(({ cause, remedy, fitted }) => say` The data also fit ${cause}. ${remedy}, for ${valuesText(fitted)}.`);
  const symptom = fitsBetter
    ? `As it stands, model and data differ by ${rounded(inS(before.residual))} in S.`
    : "As it stands, the result is not that of an ordinary material.";
  // A correction that leaves more than a calibration does is not sure enough to condemn the result by itself.
  const isHarmful = !isCovered && shift > HARMFUL && inS(best.misfit.residual) < CALIBRATION_ERROR;
  return (isHarmful || wasImpossible || inS(worstOf(before)) > HOPELESS_MISFIT ? unusable : caveat)(
    `mistake-${best.name.split(" ")[0]}`,
    say`The likely cause of error is ${best.cause}. ${best.remedy}. That gives ${valuesText(best.fitted)}.
      ${symptom}${others}`,
    { shift, misfit: inS(before.residual) },
  );
}
