import { type MaterialResult, flagWarnings, inherit } from "../derived/trust.js";

/** The warnings of the results in one figure. Where there are several, each goes under its result's name. */
export const figureWarnings = (results: readonly MaterialResult[], names: readonly string[]): string[] =>
  results.flatMap((result, i) => {
    const own = inherit(result, flagWarnings(result, "they are crossed in the figure")).warnings;
    return results.length > 1 ? own.map((warning) => `${names[i]}: ${warning}`) : own;
  });
