import { dataFindings } from "./data.js";
import { dimensionFindings, modelFinding, noiseEstimate } from "./estimates.js";
import type { Evidence, Finding } from "./finding.js";
import { directions, poorFit, poorPoints } from "./residuals.js";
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
  return [
    ...dataFindings(evidence, whole.warning !== undefined || gain.warning !== undefined),
    whole,
    // Many points with one cause give one warning.
    whole.warning ? { ...single, warning: undefined } : single,
    directions(evidence),
    ...unconverged(evidence),
    doubtfulBranch(evidence),
    gain,
    ...dimensionFindings(evidence),
    modelFinding(evidence),
    opaqueSample(evidence),
    ...weakUnknowns(evidence),
    correlatedUnknowns(evidence),
    ...te11Findings(evidence),
    inaccurateModel(evidence),
    noiseEstimate(evidence),
  ];
}
