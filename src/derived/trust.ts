// How far a result, and each of its points, can be relied on. Whatever is derived from it inherits that.
import { areTolerable } from "../apparatus/finding.js";
import { COMPONENTS } from "../cell/material.js";
import { InputError } from "../input/error.js";
import { type Finding, type Remarks, caveat, findingsOf, remarksOf, unusable } from "../input/finding.js";
import { listed, span } from "../input/wording.js";
import type { BudgetEntry, FittedModel, MaterialPoint, MaterialSweep, Verdict } from "../inversion/result.js";
import { isFiniteComplex } from "../numerics/complex.js";

/** The part of a fit's result that describes the material. Every `FitResult` is one. */
export interface MaterialResult extends MaterialSweep {
  /** Absent from the results of version 1.0. */
  verdict?: Verdict;
  /** Absent from the results of versions 1.0 and 1.1. */
  findings?: Finding[];
  model?: FittedModel;
  budget?: BudgetEntry[];
  measurements?: readonly { files: string[] }[];
}

/** What every document that is made from a result starts with. The result's own warnings come first. */
export type Inherited = Pick<MaterialResult, "version" | "verdict"> & Remarks;

export const isUnusable = ({ verdict }: Pick<MaterialResult, "verdict">): boolean => verdict === "unusable";

export const NOT_TO_BE_USED = "The fit found that its result is not to be used, so neither is anything made from it.";

/** The result's warnings, led by its verdict where that forbids its use, and then the findings of what is made from it. */
export const inherit = (result: MaterialResult, findings: readonly (Finding | false | undefined)[]): Inherited => ({
  version: 1,
  ...(result.verdict && { verdict: result.verdict }),
  ...remarksOf([
    ...(isUnusable(result) ? [unusable("not-to-be-used", NOT_TO_BE_USED)] : []),
    ...findingsOf({ ...result, notes: [] }),
    ...findings.filter((finding) => !!finding),
  ]),
});

export const isUsable = (point: MaterialPoint): boolean =>
  areTolerable(point.flags) && COMPONENTS.every((component) => isFiniteComplex(point[component]));

/** These flags are no fault of the fit, and often cover half a sweep. They are shown apart so as not to hide the others. */
export const isMild = (flag: string): boolean => flag === "te11-in-sample" || flag === "higher-mode-in-sample";

export const withoutMild = <Flag extends string>(flags: readonly Flag[]): Flag[] =>
  flags.filter((flag) => !isMild(flag));

export const isSuspect = (flags: readonly string[] = []): boolean => !flags.every(isMild);

export const flagsIn = <Flag>(points: readonly { flags: readonly Flag[] }[]): Flag[] => [
  ...new Set(points.flatMap(({ flags }) => flags)),
];

/** Such as "3 points from 2 GHz to 3 GHz (weak)". */
function flaggedSpan(points: readonly MaterialPoint[]): string {
  const flags = withoutMild(flagsIn(points));
  return `${span(points)}${flags.length > 0 ? ` (${listed(flags)})` : ""}`;
}

/** Warnings of the flagged points. `fate` completes "Those values are not to be used, and …". */
export function flagWarnings({ points }: MaterialResult, fate: string): Finding[] {
  const failed = points.filter((point) => !isUsable(point));
  const suspect = points.filter((point) => isUsable(point) && isSuspect(point.flags));
  return [
    failed.length > 0 &&
      caveat(
        "points-not-usable",
        `The fit cannot vouch for ${flaggedSpan(failed)}. Those values are not to be used, and ${fate}.`,
      ),
    suspect.length > 0 &&
      caveat("points-flagged", `The fit flagged ${flaggedSpan(suspect)}. Mind the uncertainty of what rests on that.`),
  ].filter((warning) => warning !== false);
}

/** The points that can be handed on, of which there must be one. */
export function usablePoints({ points }: MaterialResult): MaterialPoint[] {
  const usable = points.filter(isUsable);
  if (usable.length > 0) return usable;
  throw new InputError(
    `No point of this result can be used: the fit cannot vouch for ${flaggedSpan(points)}. Mend what its warnings name, and fit again.`,
  );
}
