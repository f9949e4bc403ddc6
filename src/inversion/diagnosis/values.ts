// Diagnoses from the fitted values and their uncertainties.
import { abs } from "../../numerics/complex.js";
import { isOddlyAnisotropic } from "../branch/anisotropy.js";
import { isOddlyNegative, isTooShortToCheck } from "../branch/unchecked.js";
import type { Matrix } from "../least-squares.js";
import { WEAK, isWellSeen } from "../point-fit.js";
import { FALSE_ALARM, largest, normalDeviate, shareOf } from "../../numerics/statistics.js";
import { hertz, listed, percent, rounded, span } from "../../input/wording.js";
import { type Evidence, type Finding, placesWhere } from "./finding.js";

/** The share of weak points that earns a warning. */
const MANY = 0.4;
const STRONGLY_CORRELATED = 0.99;

type Values = Pick<Evidence, "forward" | "terms" | "uncertainty">;

export function weakUnknowns(evidence: Values): Finding[] {
  const { forward, terms, uncertainty } = evidence;
  return forward.unknowns.names.map((name, k) => {
    const points = placesWhere(evidence, ({ values }, i) => {
      const covariance = uncertainty.points[i];
      return !(Math.max(covariance[2 * k][2 * k], covariance[2 * k + 1][2 * k + 1]) < (WEAK * abs(values[k])) ** 2);
    });
    const warning =
      `${name} is only weakly seen at ${span(points)}: its uncertainty is over ${percent(WEAK)}. ` +
      "The budget names the source. Another length or cell (see plan), --model or --band would help.";
    return {
      flag: "weak",
      points,
      warning:
        points.filter(({ index }) => !terms[index].fit.opaque).length > MANY * terms.length ? warning : undefined,
    };
  });
}

/** The modulus of the correlation of two complex unknowns. */
function coherence(c: Matrix, a: number, b: number): number {
  const cross = Math.hypot(c[a][b] + c[a + 1][b + 1], c[a + 1][b] - c[a][b + 1]);
  return cross / Math.sqrt((c[a][a] + c[a + 1][a + 1]) * (c[b][b] + c[b + 1][b + 1]));
}

export function correlatedUnknowns(evidence: Values): Finding {
  const { names } = evidence.forward.unknowns;
  const couples = names.flatMap((_, a) => names.slice(0, a).map((_, b) => [2 * a, 2 * b]));
  const points = placesWhere(evidence, (_, i) =>
    couples.some(([a, b]) => coherence(evidence.uncertainty.points[i], a, b) > STRONGLY_CORRELATED),
  );
  return { flag: "correlated", points };
}

export function inaccurateModel(evidence: Values & Pick<Evidence, "accuracy" | "modelErrors">): Finding {
  const { accuracy = Infinity, modelErrors } = evidence;
  const points = placesWhere(evidence, (fit, i) => modelErrors[i] > accuracy && isWellSeen(fit));
  if (points.length === 0) return {};
  const worst = largest(points.map(({ index }) => modelErrors[index]));
  const text =
    `The model's error in S reaches ${rounded(worst)} at ${span(points)}, above the accuracy of ${accuracy}. ` +
    "It is part of the uncertainty; a smaller --accuracy lowers it.";
  // The estimate is good to a factor of three.
  return { flag: "inaccurate", points, [worst > 3 * accuracy ? "warning" : "note"]: text };
}

export function negativeLoss(evidence: Evidence): Finding {
  const { forward, terms, uncertainty, model } = evidence;
  const { names } = forward.unknowns;
  const limit = normalDeviate(FALSE_ALARM / (names.length * (model ? 3 : terms.length)));
  const gains = terms.map(({ fit }, i) =>
    fit.values.map(({ im }, k) => im / Math.sqrt(uncertainty.points[i][2 * k + 1][2 * k + 1])),
  );
  // Most of a sweep being two standard uncertainties out is as telling as one point far out.
  const limits = names.map((_, k) =>
    !model && terms.length >= 10 && gains.filter((gain) => gain[k] > 2).length > terms.length / 2 ? 2 : limit,
  );
  const points = placesWhere(evidence, (fit, i) => fit.converged && gains[i].some((gain, k) => gain > limits[k]));
  if (points.length === 0) return {};
  const culprits = names.filter((_, k) => points.some(({ index }) => gains[index][k] > limits[k]));
  return {
    flag: "negative-loss",
    points,
    warning:
      `The loss of ${listed(culprits)} is negative beyond its uncertainty at ${span(points)}. Likely causes: calibration error, ` +
      "a wrong length or position (--adjust), a wrong reference impedance (--reference), or too much wall loss in the cell.",
  };
}

export function unconverged(evidence: Evidence): Finding[] {
  const { model, converged, terms } = evidence;
  const points = placesWhere(evidence, (fit) => !fit.converged || (model !== undefined && !converged));
  // Where nothing gets through, that is the cause, and it has a warning of its own.
  const unexplained = points.filter(({ index }) => !terms[index].fit.opaque);
  const remedy = model ? "Try another --model." : "Do not use those values; --band leaves them out.";
  const warning = `The fit did not converge at ${span(unexplained)}. ${remedy}`;
  const geometry = "The adjusted geometry did not converge. Check the cell's dimensions, or --adjust fewer.";
  return [
    { flag: "not-converged", points, warning: unexplained.length > 0 ? warning : undefined },
    { warning: converged || model ? undefined : geometry },
  ];
}

export function doubtfulBranch(evidence: Evidence): Finding {
  const { branch, forward, model, noise, terms } = evidence;
  const points = placesWhere(evidence, () => true);
  // Single frequencies of the sweep may be ruled by noise; the ladder's are held against that.
  if (isOddlyAnisotropic(forward, branch && !model ? branch.fits : terms.map(({ fit }) => fit))) {
    const warning =
      "The branch is in doubt: the z component comes out far from the s component, where the sample's higher modes give many solutions. " +
      "Give rough values of both as the cell's sample material, or add a second length with --joint.";
    return { flag: "ambiguous-branch", points, warning };
  }
  if (shareOf(terms, ({ fit }) => isOddlyNegative(forward, fit)) > 0.5) {
    const warning =
      "The branch is in doubt: ε′ comes out negative, and a reflection or a transmission alone cannot confirm that. " +
      "Give a rough value as the cell's sample material, or measure both.";
    return { flag: "ambiguous-branch", points, warning };
  }
  // A model that fits to the noise has settled the branch itself, unless the sweep is so short that others would too.
  const isTelling = terms.length > 10 && !isTooShortToCheck(terms.map(({ fit }) => fit.point));
  if (!branch || (model && noise.systematic === 0 && noise.widened === 1 && isTelling)) return {};
  const remedy =
    "Give a rough value as the cell's sample material, start the sweep lower, or add a second length with --joint.";
  if (branch.rival) {
    const { values, point } = branch.rival.fits[0];
    const other = forward.unknowns.names.map((name, k) => `${name} = ${rounded(values[k].re, 3)}`);
    const warning = `The branch is in doubt: another, with ${listed(other)} at ${hertz(point.frequency)}, fits equally well. ${remedy}`;
    return { flag: "ambiguous-branch", points, warning };
  }
  if (!branch.erratic) {
    const beyond = placesWhere(evidence, ({ point }) => branch.doubtful?.has(point) === true);
    if (beyond.length === 0) return {};
    const warning =
      `The branch is in doubt at ${span(beyond)}: the values jump, as they do at a resonance that the sweep does not resolve. ` +
      "Sweep in finer steps, use a shorter sample, or fit a --model.";
    return { flag: "ambiguous-branch", points: beyond, warning };
  }
  return {
    flag: "ambiguous-branch",
    points,
    warning:
      "The branch is in doubt: the values change with frequency faster than their loss allows. " +
      `A wrong length or a gap left out does that too (--adjust). ${remedy}`,
  };
}

export function opaqueSample(evidence: Evidence): Finding {
  // A model bridges opaque points, unless there are no others.
  const isAllOpaque =
    evidence.model !== undefined && shareOf(evidence.branch?.fits ?? [], ({ opaque }) => opaque === true) > 0.5;
  const points = placesWhere(evidence, ({ opaque }) => Boolean(opaque || isAllOpaque));
  const warning =
    `The transmission is lost in the noise at ${span(points)}, and the data there cannot fix ` +
    `${listed(evidence.forward.unknowns.names)}. Use a shorter sample, or --band.`;
  return { flag: "weak", points, warning: points.length > 0.05 * evidence.terms.length ? warning : undefined };
}
