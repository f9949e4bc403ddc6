import { dataFindings } from "./data.js";
import { dimensionFindings, noiseEstimate, noisierBands, rivalGeometry } from "./estimates.js";
import type { Evidence, Finding } from "./finding.js";
import { hiddenGaps } from "./hidden-gap.js";
import { lackOfFit } from "./lack-of-fit.js";
import { looseParameters } from "./loose-parameters.js";
import { POOR_FIT, directions, poorFit, poorPoints } from "./residuals.js";
import { te11Findings } from "./te11.js";
import {
  correlatedUnknowns,
  doubtfulBranch,
  inaccurateModel,
  negativeLoss,
  opaqueSample,
  unconverged,
  weakUnknowns,
} from "./values.js";

/** Everything that is wrong with a fit or worth knowing about it, causes before their symptoms. */
export function diagnose(evidence: Evidence): Finding[] {
  const [whole, single, gain] = [poorFit(evidence), poorPoints(evidence), negativeLoss(evidence)];
  const isPoor = whole.warning?.startsWith(POOR_FIT) ?? false;
  // What a poor fit brings with it is flagged, and not warned of again.
  const symptom = (finding: Finding): Finding => (isPoor ? { ...finding, warning: undefined } : finding);
  return [
    ...dataFindings(evidence, isPoor || gain.warning !== undefined),
    whole,
    symptom(single),
    directions(evidence),
    ...unconverged(evidence),
    doubtfulBranch(evidence),
    gain,
    ...dimensionFindings(evidence),
    ...hiddenGaps(evidence),
    rivalGeometry(evidence),
    symptom(looseParameters(evidence)),
    isPoor ? {} : lackOfFit(evidence),
    opaqueSample(evidence),
    ...weakUnknowns(evidence).map(symptom),
    correlatedUnknowns(evidence),
    ...te11Findings(evidence),
    inaccurateModel(evidence),
    noiseEstimate(evidence),
    noisierBands(evidence),
  ];
}
