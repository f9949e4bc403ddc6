// What rules a result's uncertainty, and what would help most. The terminal and the report both open with these.
import { type Message, option, say, sentenceOf } from "../input/message.js";
import { listed, percent } from "../input/wording.js";
import type { Unknown } from "../inversion/options.js";
import type { BudgetEntry, FitResult, Forecast } from "../inversion/result.js";
import { lowest, sum } from "../numerics/statistics.js";
import { medianOf } from "./headline.js";
import { plainLabel } from "./markup.js";
import { LOSS, REAL } from "./quantities.js";

/** A source with a smaller share of the variance changes u by under 3 %, and is not named. */
const NOTABLE = 0.05;
const MOST_SOURCES = 3;

type Part = "re" | "im";

/** In falling order, each with its share of the variance. */
function ruling({ budget }: Forecast, unknown: Unknown, part: Part): (BudgetEntry & { share: number })[] {
  const variances = budget.map(({ u }) => (u[unknown]?.[part] ?? 0) ** 2);
  return budget
    .map((entry, i) => ({ ...entry, share: variances[i] / sum(variances) }))
    .filter(({ share }) => share > NOTABLE)
    .sort((a, b) => b.share - a.share)
    .slice(0, MOST_SOURCES);
}

/** A sentence for each real part, and for the first loss, which often has other sources. */
export function describeRuling(result: Forecast): string[] {
  const parts = result.solved.flatMap((unknown, k): [Unknown, Part][] =>
    k === 0
      ? [
          [unknown, "re"],
          [unknown, "im"],
        ]
      : [[unknown, "re"]],
  );
  return parts.flatMap(([unknown, part]) => {
    const sources = ruling(result, unknown, part).map(({ source, share }) => `${source} (${percent(share)})`);
    const symbol = plainLabel((part === "re" ? REAL : LOSS).symbol(unknown));
    return sources.length > 0 ? `The variance of ${symbol} is from ${listed(sources)}.` : [];
  });
}

function helpFor({ source, remedy }: BudgetEntry, { model }: Forecast): Message | undefined {
  if (remedy) return [sentenceOf(remedy), "."];
  // In a joint fit, a source may end in the numbers of its cells.
  const name = source.replace(/ \(.*/, "");
  if (name.startsWith("tolerance of "))
    return `Measure the ${name.slice("tolerance of ".length)} more closely, and state it with ±.`;
  const helps: Partial<Record<string, Message>> = {
    noise: model
      ? "Average more sweeps, or narrow the analyser's IF bandwidth."
      : say`Average more sweeps, or fit a smooth curve with ${option("model", "auto")}.`,
    calibration: say`Calibrate more closely, or state a better calibration with ${option("calibration")}.`,
    "adjusted geometry": "Measure the dimensions that are fitted, and state them with ±.",
    "off-centre": say`Say where the ring lies with ${option("eccentricity")}, or machine a closer fit.`,
    standards: "Add a standard that is more like the sample.",
    coupling: "Couple more weakly.",
    repeats: "Measure more repeats.",
    "model error": say`Ask for a smaller ${option("accuracy")}.`,
  };
  return helps[name];
}

/** For the largest source of the unknown that is least well known. Undefined where a warning has said it already. */
export function mostHelpful(result: Forecast | FitResult): Message | undefined {
  if (result.findings?.some(({ code }) => code === "ruling-doubt")) return undefined;
  const doubt = (unknown: Unknown): number => {
    const [[re, u], [im]] = [REAL, LOSS].map((quantity) => medianOf(result, unknown, quantity));
    return u / Math.hypot(re, im);
  };
  const largest = ruling(
    result,
    lowest(result.solved, (unknown) => -doubt(unknown)),
    "re",
  ).at(0);
  const advice = "calibration" in result && largest?.source === "calibration" ? result.calibration?.advice : undefined;
  return advice ? sentenceOf(advice) : largest && helpFor(largest, result);
}
