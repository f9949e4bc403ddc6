// Whether a result can be used, in the words that the terminal, the reports and the page share.
import type { MaterialResult } from "../derived/trust.js";
import { counted, listed } from "../input/wording.js";
import type { Verdict } from "../inversion/result.js";

export const VERDICT_NAMES: Record<Verdict, string> = {
  sound: "Sound",
  caveats: "Sound with caveats",
  unusable: "Not to be used",
};

/** Follows the name of a curve. */
export const NOT_FOR_USE = " (not to be used)";

export type Judged = Pick<MaterialResult, "verdict" | "warnings">;

/** A result of version 1.0 has no verdict. It was not checked as closely, so it is never called sound. */
export const verdictName = ({ verdict }: Pick<Judged, "verdict">): string =>
  verdict ? VERDICT_NAMES[verdict] : "No verdict";

/** What the verdict asks of the reader. */
export function verdictMeaning({ verdict, warnings: { length } }: Judged): string {
  const warnings = length === 1 ? "the warning" : `the ${length} warnings`;
  if (verdict === "unusable") return "The values may be far off. Mend the fault below, and fit again.";
  if (verdict === "caveats") return `Read ${warnings} before you use these values.`;
  if (verdict === "sound")
    return length > 0 ? `The fit found nothing wrong, but read ${warnings}.` : "The fit found nothing wrong.";
  return "This result was saved by an earlier version, which gave none. Fit it again to get one.";
}

/** A batch's verdict is that of its worst sample. `undefined` stands for one that could not be fitted. */
export function batchVerdict(verdicts: readonly (Verdict | undefined)[]): { worst: Verdict; tally: string } {
  const tally = [...(Object.keys(VERDICT_NAMES) as Verdict[]), undefined].flatMap((kind) => {
    const count = verdicts.filter((verdict) => verdict === kind).length;
    const predicate = kind
      ? `${count === 1 ? "is" : "are"} ${VERDICT_NAMES[kind].toLowerCase()}`
      : "could not be fitted";
    return count > 0 ? `${count} ${predicate}` : [];
  });
  const isBad = verdicts.includes("unusable") || verdicts.includes(undefined);
  return {
    worst: isBad ? "unusable" : verdicts.includes("caveats") ? "caveats" : "sound",
    tally: `Of ${counted(verdicts.length, "sample")}, ${listed(tally)}.`,
  };
}
