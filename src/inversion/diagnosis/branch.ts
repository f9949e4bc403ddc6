// Doubts about which of the many solutions is the sample.
import { type Finding, flagging } from "../../apparatus/finding.js";
import { type Message, option, say } from "../../input/message.js";
import { hertz, listed, rounded, span } from "../../input/wording.js";
import { shareOf } from "../../numerics/statistics.js";
import type { Inference } from "../inference.js";
import { isOddlyAnisotropic, isOddlyNegative, isTooShortToCheck } from "../search/oddities.js";
import { NOTHING } from "./residuals.js";

/** A model fits fewer points than this on several branches. */
const TELLING_POINTS = 10;

export function doubtfulBranch({
  problem: { unknowns, spectrum },
  solution: { branch },
  noise,
  points,
}: Inference): Finding {
  const fits = points.map(({ fit }) => fit);
  const everywhere = (why: Message): Finding => ({
    ...flagging("ambiguous-branch", points, () => say`The branch is in doubt: ${why}`),
    harm: "unusable",
  });
  // Single frequencies of the sweep may be ruled by noise; the ladder's are held against that.
  if (isOddlyAnisotropic(unknowns, branch && !spectrum ? branch.fits : fits)) {
    return everywhere(
      say`the z component comes out far from the s component, where the sample's higher modes give many
        solutions. Give rough values of both as the cell's sample material, or add a second length with
        ${option("joint")}.`,
    );
  }
  if (shareOf(fits, (fit) => isOddlyNegative(unknowns, fit)) > 0.5) {
    return everywhere(
      "ε′ comes out negative, and a reflection or a transmission alone cannot confirm that. " +
        "Give a rough value as the cell's sample material, or measure both.",
    );
  }
  // A model that fits to the noise has settled the branch itself, unless the sweep is so short that others would too.
  const isTelling = points.length > TELLING_POINTS && !isTooShortToCheck(fits.map(({ point }) => point));
  const isToNoise = noise.variance === noise.white && (noise.white === 1 || noise.source === "residuals");
  if (!branch || (spectrum && isToNoise && isTelling)) return NOTHING;
  const remedy = say`Give a rough value as the cell's sample material, start the sweep lower, or add a second length with
      ${option("joint")}.`;
  if (branch.rival) {
    const { values, point } = branch.rival.fits[0];
    const other = unknowns.names.map((name, k) => `${name} = ${rounded(values[k].re, 3)}`);
    return everywhere(say`another, with ${listed(other)} at ${hertz(point.frequency)}, fits equally well. ${remedy}`);
  }
  if (branch.erratic) {
    return everywhere(
      say`the values change with frequency faster than their loss allows. A wrong length or a gap left out does that too. ${remedy}`,
    );
  }
  const beyond = points.filter(({ fit }) => branch.doubtful?.has(fit.point));
  return flagging(
    "ambiguous-branch",
    beyond,
    () =>
      say`The branch is in doubt at ${span(beyond)}: the values jump, as they do at a resonance that the sweep
        does not resolve. Sweep in finer steps, use a shorter sample, or fit a ${option("model")}.`,
  );
}
