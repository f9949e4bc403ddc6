// From a batch's summary and results to its figures and trends.
import type { MaterialResult } from "../derived/trust.js";
import { InputError } from "../input/error.js";
import { type Finding, caveat, remarksOf } from "../input/finding.js";
import { option, say } from "../input/message.js";
import { readTable, splitHeading } from "../input/table.js";
import { listed, quote } from "../input/wording.js";
import { mean } from "../numerics/statistics.js";
import type { Figure } from "../report/paper/layout.js";
import { colourFigure, valuesFigure } from "../report/paper/series.js";
import { type Against, type SeriesRow, some } from "../report/series.js";
import { type Trend, trendOf } from "../report/trend.js";
import { type Flags, libraryOptions } from "./options/entry.js";
import { PLOT, TREND } from "./options/others.js";

/** A batch's summary.csv, with the means to open the result in each of its subfolders. */
export interface Batch {
  readonly name: string;
  readonly headings: readonly string[];
  /** Those of the samples that were fitted. */
  readonly rows: readonly { readonly name: string; readonly folder: string; readonly cells: readonly string[] }[];
  /** The names of the others. */
  readonly failed: readonly string[];
  readonly open: (folder: string) => MaterialResult;
}

/** The user may have added columns to the summary, and saved it from a spreadsheet. */
export async function batchOf(
  summary: { name: string; data: Uint8Array | string },
  open: Batch["open"],
): Promise<Batch> {
  const table = await readTable(summary, (cells) => cells.includes("folder"));
  if (!table)
    throw new InputError(`${summary.name} has no column "folder", so it is not a batch's summary.`, "unreadable-sheet");
  const [headings, ...all] = table.rows
    .slice(table.top)
    .filter((cells) => cells.some(Boolean))
    .map((cells) => cells.map((cell) => cell.replace(/^'(?=[\s"]*[=+\-@])/, "")));
  const cellIn = (cells: readonly string[], heading: string): string => cells[headings.indexOf(heading)] ?? "";
  const rows = all.map((cells) => ({
    name: cellIn(cells, "name") || cellIn(cells, "file"),
    folder: cellIn(cells, "folder"),
    cells,
  }));
  const failed = rows.filter(({ folder }) => !folder).map(({ name }) => name);
  return { name: summary.name, headings, rows: rows.filter(({ folder }) => folder), failed, open };
}

/** The cell of repeats lists their values. A tolerance or a percent sign may follow a number. */
const numberIn = (text = ""): number =>
  mean(
    text.split(";").map((part) =>
      Number(
        part
          .replace(/\s*(%|±.*|\+\/?-.*)$/, "")
          .replace(/^(-?\d+),(\d+)$/, "$1.$2")
          .replace("−", "-")
          .trim() || NaN,
      ),
    ),
  );

/** The columns that came from the sheet, and hold numbers. */
const numericColumns = ({ headings, rows }: Batch): string[] =>
  headings
    .slice(0, headings.indexOf("status"))
    .filter((_, i) => rows.some(({ cells }) => Number.isFinite(numberIn(cells[i]))));

/** `T` finds `T (°C)`. `T (°C)` also finds `T`, and gives it that unit. */
function seriesOf(batch: Batch, given: string): { against: Against; rows: Iterable<SeriesRow>; findings: Finding[] } {
  const wanted = splitHeading(given);
  const parts = batch.headings.map(splitHeading);
  const suits = ({ unit }: Against): boolean => !unit || !wanted.unit || unit === wanted.unit;
  const [exact, loose] = [(name: string) => name, (name: string) => name.toLowerCase()].map((plain) =>
    parts.flatMap((part, i) => (plain(part.name) === plain(wanted.name) && suits(part) ? i : [])),
  );
  const matches = exact.length > 0 ? exact : loose;
  const refuse = (problem: string): InputError => {
    const others = numericColumns(batch);
    const remedy =
      others.length > 0
        ? `The sheet's columns of numbers are ${listed(others.map(quote))}.`
        : say`Fit the batch with ${option("sheet")}, or add a column to it.`;
    return new InputError(say`${batch.name} ${problem}. ${remedy}`, "unclear-column").about({ option: "against" });
  };
  if (matches.length !== 1)
    throw refuse(`has ${matches.length > 0 ? "several columns" : "no column"} named ${quote(given)}`);
  const [column] = matches;
  const numbered = batch.rows.filter(({ cells }) => Number.isFinite(numberIn(cells[column])));
  if (numbered.length === 0) throw refuse(`has no number in its column ${quote(given)}`);
  const left = batch.rows.filter((row) => !numbered.includes(row)).map(({ name }) => name);
  function* rows(): Generator<SeriesRow> {
    for (const { name, folder, cells } of numbered)
      yield { name, x: numberIn(cells[column]), result: batch.open(folder) };
  }
  const unit = parts[column].unit || wanted.unit || (numbered[0].cells[column].endsWith("%") ? "%" : "");
  const findings = [
    batch.failed.length > 0 && caveat("samples-left-out", `Left out ${some(batch.failed)}, which could not be fitted.`),
    left.length > 0 && caveat("samples-left-out", `Left out ${some(left)}, with no number under ${quote(given)}.`),
  ];
  return {
    against: { name: parts[column].name, unit },
    rows: rows(),
    findings: findings.filter((each) => each !== false),
  };
}

export function batchTrend(batch: Batch, flags: Flags<typeof TREND>): Trend {
  const { against, rows, findings } = seriesOf(batch, flags.against);
  const trend = trendOf(rows, against, { ...libraryOptions(TREND, flags), law: flags.law });
  return { ...trend, ...remarksOf([...trend.findings, ...findings]) };
}

export function checkSeriesOptions(flags: Flags<typeof PLOT>): void {
  const idle = (["of", "at"] as const).find((name) => flags[name] !== undefined && flags.against === undefined);
  if (idle) throw new InputError(say`${option(idle)} applies only with ${option("against")}.`, "idle-option");
}

/** Values against a column, or else every sweep on a scale of colour: by the column asked for, or the first that varies. */
export function batchFigure(batch: Batch, flags: Flags<typeof PLOT>): { figure: Figure; findings: Finding[] } {
  const varies = (heading: string): boolean =>
    new Set(batch.rows.map(({ cells }) => cells[batch.headings.indexOf(heading)])).size > 1;
  const counted = {
    ...batch,
    headings: ["Sample"],
    rows: batch.rows.map((row, i) => ({ ...row, cells: [String(i + 1)] })),
  };
  const column = flags.against ?? flags.colour ?? numericColumns(batch).find(varies);
  const { against, rows, findings } = column === undefined ? seriesOf(counted, "Sample") : seriesOf(batch, column);
  const drawn = (flags.against === undefined ? colourFigure : valuesFigure)(rows, against, {
    ...libraryOptions(PLOT, flags),
    of: flags.of,
    at: flags.at,
  });
  return { ...drawn, findings: [...drawn.findings, ...findings] };
}
