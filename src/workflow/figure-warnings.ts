import { type MaterialResult, flagWarnings, inherit } from "../derived/trust.js";
import { type Finding, isNote, restated } from "../input/finding.js";
import { say } from "../input/message.js";

/** The warnings of the results in one figure. Where there are several, each goes under its result's name. */
export const figureWarnings = (results: readonly MaterialResult[], names: readonly string[]): Finding[] =>
  results.flatMap((result, i) => {
    const own = inherit(result, flagWarnings(result, "they are crossed in the figure")).findings.filter(
      (each) => !isNote(each),
    );
    return results.length > 1 ? own.map((each) => restated(each, (sentence) => say`${names[i]}: ${sentence}`)) : own;
  });
