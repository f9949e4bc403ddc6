// A fit and a plan on one screen. fit.ts and plan.ts have all the rest.
import type { Cell } from "../../cell/cell.js";
import { isUnusable, withoutMild } from "../../derived/trust.js";
import { isNote } from "../../input/finding.js";
import { textOf } from "../../input/message.js";
import { counted, listed } from "../../input/wording.js";
import type { FitResult, Forecast, MaterialPoint } from "../../inversion/result.js";
import { subsample, sum } from "../../numerics/statistics.js";
import { type Detail, classicDetail, geometryDetail, modelDetail, unevennessDetail } from "../details.js";
import { isExact } from "../explanations.js";
import { describeRuling, mostHelpful } from "../gist.js";
import { plainLabel } from "../markup.js";
import { shownOf } from "../quantities.js";
import { type Requirement, describeRequirement } from "../requirements.js";
import { describePeaks } from "../resonator.js";
import { factsOf } from "./findings.js";
import { headlineFacts } from "./fit.js";
import { significant, sweepSpan } from "./format.js";
import { assumptions, flagColumns, materialColumns } from "./material.js";
import { type Fact, TEXT_WIDTH, facts, frequencyColumn, paragraphs, table } from "./table.js";

/** The lines of a screen. */
const SCREEN = 30;
/** The table shrinks to fit, but fewer rows than the least show no trend. */
const ROWS = { least: 3, most: 7 };
/** A model with more parameters has them under --verbose. */
const MOST_PARAMETERS = 8;
/** Notes that say what was taken for something that the user typed or left out. Only the user can check those. */
const TO_BE_CHECKED = ["from-header", "holder-length", "wall-overridden", "probe-reach"];

const linesIn = (texts: readonly string[]): number =>
  sum(texts.flatMap((text) => text.split("\n")).map((line) => Math.ceil(line.length / TEXT_WIDTH) || 1));

/** The rows of a detail in a sentence. */
const inBrief = ({ rows }: Detail): string =>
  rows.map((row) => row.map(plainLabel).join(" = ").replace(/ /g, "\u00a0")).join(", ");

function modelFact(result: Forecast): Fact {
  const detail = modelDetail(result);
  if (!detail) return ["Model", ""];
  return ["Model", `${result.model!.name}${detail.rows.length > MOST_PARAMETERS ? "" : `; ${inBrief(detail)}`}`];
}

function doubtFacts(result: Forecast | FitResult): Fact[] {
  return [
    ["Doubt", describeRuling(result)],
    ["To improve", textOf(mostHelpful(result) ?? "")],
  ];
}

/** The facts around a table of as many rows as there is room for. `taken` lines of the screen are in use. */
function screenOf(
  result: Forecast | FitResult,
  cells: readonly Cell[],
  above: Fact[],
  below: Fact[],
  taken: number,
): string {
  const points = result.points.map((point): MaterialPoint => ({ ...point, flags: withoutMild(point.flags) }));
  const flagged = points.filter(({ flags }) => flags.length > 0).length;
  const last = "9.801(13) means 9.801 ± 0.013, one standard uncertainty. --verbose has all details and notes.";
  const rest: Fact[] = [...below, ["Flagged", flagged > 0 ? `${flagged} of ${counted(points.length, "point")}` : ""]];
  const margin = Math.max(
    ...[...above, ...rest].map(([label, lines]) => ([lines].flat().some(Boolean) ? label.length : 0)),
  );
  const [head, foot] = [above, rest].map((some) => facts(some, margin).replaceAll("\u00a0", " "));
  const room = SCREEN - taken - linesIn([head, "", "heading", "", foot, last]);
  const rows = subsample(points, Math.max(ROWS.least, Math.min(ROWS.most, room)));
  const columns = [
    frequencyColumn(rows),
    ...materialColumns(result.solved, shownOf(result, cells)),
    ...flagColumns(rows),
  ];
  // A usable fit's headline is its one point already.
  const isRepeated = points.length === 1 && "rms" in result && !isUnusable(result);
  return paragraphs(head, !isRepeated && table(columns, rows), [foot, last].filter(Boolean).join("\n"));
}

/** What follows a fit's verdict and warnings, which `said` holds. `at` is in Hz. */
export function briefFitText(
  result: FitResult & { requirements?: Requirement[] },
  cells: readonly Cell[],
  said: readonly string[],
  at?: readonly number[],
): string {
  const { measurements, points, rms, options } = result;
  const files = listed(measurements.flatMap((each) => each.files));
  const residual = isExact(rms, result) ? "" : `; residual ${significant(rms, 2)} in S`;
  const taken = result.findings.filter((each) => isNote(each) && TO_BE_CHECKED.includes(each.code));
  const setting: Fact[] = [
    ["Fitted", `${files}: ${sweepSpan(points)}${residual}`],
    ["Assumed", [assumptions(result), ...taken.map(({ text }) => text)].flat()],
    ["Resonator", measurements.flatMap(describePeaks)],
  ];
  const limits: Fact = ["Limits", result.requirements?.map(describeRequirement) ?? []];
  if (isUnusable(result)) {
    const caution: Fact = ["Values", "These are not to be used. They are shown only to help you find the fault."];
    return screenOf(result, cells, [limits, ...setting, caution], [], linesIn(said));
  }
  // The position is fitted unasked, and is of no interest by itself.
  const adjusted = [result.geometry]
    .flat()
    .map(({ position, ...others }) => ({ ...others, ...(String(options.adjust) !== "position" && { position }) }));
  const headline = headlineFacts(result, shownOf(result, cells), at).slice(0, points.length > 1 ? undefined : 1);
  const found: Fact[] = [
    modelFact(result),
    ["Adjusted", adjusted.map(geometryDetail).map(inBrief)],
    ["Unevenness", [result.unevenness].flat().map(unevennessDetail).map(inBrief)],
  ];
  const classic = options.compare ? classicDetail(result) : undefined;
  const below = [...doubtFacts(result), ...factsOf(classic && { ...classic, sentences: [] })];
  return screenOf(result, cells, [limits, ...setting, ...headline, ...found], below, linesIn(said));
}

export function briefPlanText(plan: Forecast, cells: readonly Cell[]): string {
  const above: Fact[] = [
    ["Plan", "Nothing was measured. These are the values that you expect, with the uncertainties a fit would give."],
    ["Assumed", assumptions(plan)],
    modelFact(plan),
  ];
  return screenOf(plan, cells, above, doubtFacts(plan), linesIn(plan.warnings));
}
