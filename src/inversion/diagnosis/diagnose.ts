// Everything that is wrong with a fit or worth knowing about it.
import type { Finding } from "../../apparatus/finding.js";
import type { Settings } from "../../apparatus/parameter.js";
import { HARMS, type Harm, note } from "../../input/finding.js";
import { sentenceOf } from "../../input/message.js";
import { listed } from "../../input/wording.js";
import { largest } from "../../numerics/statistics.js";
import type { Inference } from "../inference.js";
import type { FittedCalibration } from "../result.js";
import { doubtfulBranch } from "./branch.js";
import { calibrationFindings, furtherMeasurement } from "./calibration.js";
import { passivity, reciprocity } from "./data.js";
import { lostDoubts, rulingDoubt } from "./doubts.js";
import { electrodePolarisation } from "./electrode.js";
import { likeliestMistake } from "./mistakes.js";
import { NOTHING, directions, noiseFindings, poorFit, poorPoints } from "./residuals.js";
import { smoothedTraces } from "./smoothing.js";
import { lackOfFit, looseFinding, looseParameters } from "./spectrum.js";
import {
  correlatedUnknowns,
  inaccurateModel,
  needlessMu,
  negativeLoss,
  opaqueSample,
  unconverged,
  weakUnknowns,
} from "./values.js";

export interface Diagnosis {
  /** The most harmful first, and among equals the causes before their symptoms. */
  readonly findings: readonly Finding[];
  /** For each parameter of the spectrum, whether the data leave it open. */
  readonly loose: readonly boolean[];
  readonly advice?: FittedCalibration["advice"];
}

const rankOf = ({ harm }: Finding): number => HARMS.indexOf(harm);
const byHarm = (findings: readonly Finding[]): Finding[] => findings.toSorted((a, b) => rankOf(b) - rankOf(a));

const raised = (finding: Finding, to: Finding): Finding =>
  rankOf(to) > rankOf(finding) ? { ...finding, harm: to.harm } : finding;

/** A cause is as harmful as the worst of its symptoms. They keep their flags, and are not warned of again. */
function explaining(cause: Finding | undefined, symptoms: readonly Finding[]): Finding[] {
  if (cause?.text === undefined) return [...symptoms];
  const harm: Harm = HARMS[largest([cause, ...symptoms.filter(({ text }) => text)].map(rankOf))];
  return [{ ...cause, harm }, ...symptoms.map(({ harm, flag, points }) => ({ harm, flag, points }))];
}

/** What a plan and a fit both say of the setting. */
function ofSetting(inference: Inference, given: readonly Finding[]): Finding[] {
  const { problem, solution, reviews } = inference;
  const dropped = listed([...new Set(solution.dropped.map(({ name }) => name))]);
  return [
    ...given,
    ...problem.findings,
    ...lostDoubts(inference),
    ...reviews.flatMap(({ findings }) => findings),
    ...(dropped
      ? [note("not-adjusted", `The data do not fix the sample's ${dropped}, so it was taken as stated.`)]
      : []),
  ];
}

/** For a plan, which has no residuals. `given` is what reading the input found. */
export function foresee(inference: Inference, given: readonly Finding[]): Diagnosis {
  const loose = looseParameters(inference);
  const ruling = rulingDoubt(inference);
  const findings = [
    ...ofSetting(inference, given),
    looseFinding(inference, loose),
    ...weakUnknowns(inference, Boolean(ruling)),
    ruling ?? NOTHING,
  ];
  return { findings: byHarm([...findings, correlatedUnknowns(inference), inaccurateModel(inference)]), loose };
}

/** `fixture` is what the known measurements alone gave. */
export function diagnose(inference: Inference, given: readonly Finding[], fixture: Settings): Diagnosis {
  const loose = looseParameters(inference);
  const [poor, ruling] = [poorFit(inference), rulingDoubt(inference)];
  const ofFit = [
    ...explaining(poor, [
      lackOfFit(inference),
      looseFinding(inference, loose),
      ...weakUnknowns(inference, Boolean(ruling)),
    ]),
    ...passivity(inference),
    ...reciprocity(inference),
    directions(inference),
    ...unconverged(inference, loose),
    doubtfulBranch(inference),
    negativeLoss(inference),
    opaqueSample(inference),
    ...noiseFindings(inference),
    ...calibrationFindings(inference),
    ...electrodePolarisation(inference),
  ];
  const [glitches, smoothing] = [poorPoints(inference), smoothedTraces(inference)];
  const mistake = smoothing?.isCause ? smoothing.finding : likeliestMistake(inference, fixture);
  const [first, ...rest] = mistake ? explaining(mistake, [glitches, ...ofFit]) : [undefined, glitches, ...ofFit];
  const findings = byHarm([
    ...(first ? [first] : []),
    // Where no mistake explains a poor fit, what is wrong with the files themselves may.
    ...ofSetting(inference, mistake ? given : given.map((each) => (each.harm === "note" ? each : raised(each, poor)))),
    ...rest.filter((finding) => finding !== undefined),
    ...(mistake ? [] : [needlessMu(inference)]),
    ...(smoothing && !smoothing.isCause ? [smoothing.finding] : []),
    correlatedUnknowns(inference),
    inaccurateModel(inference),
    ...(ruling && mistake?.harm !== "unusable" ? [ruling] : []),
  ]);
  const advice = findings.some(({ text, harm }) => text && harm === "unusable")
    ? undefined
    : furtherMeasurement(inference);
  return { findings: advice ? [...findings, note("advice", sentenceOf(advice))] : findings, loose, advice };
}
