// Everything that is wrong with a fit or worth knowing about it.
import type { Finding } from "../../apparatus/finding.js";
import { areTolerable } from "../../apparatus/finding.js";
import type { Settings } from "../../apparatus/parameter.js";
import { HARMS, type Harm, note } from "../../input/finding.js";
import { sentenceOf } from "../../input/message.js";
import { listed } from "../../input/wording.js";
import { largest, lowest } from "../../numerics/statistics.js";
import type { Inference } from "../inference.js";
import type { FittedCalibration } from "../result.js";
import { doubtfulBranch } from "./branch.js";
import { calibrationFindings, furtherMeasurement } from "./calibration.js";
import { passivity, reciprocity } from "./data.js";
import { lostDoubts, rulingDoubt } from "./doubts.js";
import { electrodePolarisation } from "./electrode.js";
import { likeliestMistake } from "./mistakes.js";
import { NOTHING, directions, noiseFindings, poorFit, poorPoints } from "./residuals.js";
import { smoothedNoise, smoothingOf } from "./smoothing.js";
import { lackOfFit, looseFinding, looseParameters } from "./spectrum.js";
import {
  correlatedUnknowns,
  impossibleResult,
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

/** Where every point is flagged as not to be used, neither is the result. The warning that is to blame says so. */
function condemning({ points }: Inference, findings: readonly Finding[]): readonly Finding[] {
  const spoiling = findings.filter(({ flag, points }) => flag && !areTolerable([flag]) && points?.length);
  const spoilt = new Set(spoiling.flatMap((finding) => finding.points!.map(({ frequency }) => frequency)));
  if (!points.every(({ frequency }) => spoilt.has(frequency))) return findings;
  const worded = spoiling.filter(({ text }) => text);
  const cause =
    worded.length > 0 ? lowest(worded, (each) => -each.points!.length) : byHarm(findings).find(({ text }) => text);
  return findings.map((each) => (each === cause ? { ...each, harm: "unusable" } : each));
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
    ...(dropped ? [note("not-adjusted", `The data do not fix the ${dropped}, so it was taken as stated.`)] : []),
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
  const impossible = impossibleResult(inference);
  const symptoms = [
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
  const ofFit = explaining(impossible, symptoms);
  // Rounding errs in a sawtooth, whose period passes for the aperture of a mean.
  const isRounded = given.some((each) => each.text && each.code === "frequencies-rounded" && each.harm !== "note");
  const [glitches, smoothing] = [poorPoints(inference), isRounded ? undefined : smoothingOf(inference)];
  const mistake = likeliestMistake(inference, fixture, smoothing);
  const [first, ...rest] = mistake ? explaining(mistake, [glitches, ...ofFit]) : [undefined, glitches, ...ofFit];
  const findings = byHarm(
    condemning(inference, [
      ...(first ? [first] : []),
      ...(smoothing && mistake?.code !== "mistake-smoothing" ? [smoothedNoise(smoothing)] : []),
      // Where no mistake explains a poor fit or an impossible result, what is wrong with the files themselves may.
      ...ofSetting(
        inference,
        mistake ? given : given.map((each) => (each.harm === "note" ? each : [poor, impossible].reduce(raised, each))),
      ),
      ...rest.filter((finding) => finding !== undefined),
      ...(mistake ? [] : [needlessMu(inference)]),

      correlatedUnknowns(inference),
      inaccurateModel(inference),
      ...(ruling && mistake?.harm !== "unusable" ? [ruling] : []),
    ]),
  );
  const advice = findings.some(({ text, harm }) => text && harm === "unusable")
    ? undefined
    : furtherMeasurement(inference);
  return { findings: advice ? [...findings, note("advice", sentenceOf(advice))] : findings, loose, advice };
}
