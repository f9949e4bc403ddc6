import { engineeringUnit } from "../../input/wording.js";
import { subsample } from "../../numerics/statistics.js";
import { extent } from "../numbers.js";

/** The rows of a sweep that a terminal shows. */
const SHOWN_ROWS = 21;

export interface Column<Row> {
  readonly heading: string;
  readonly cell: (row: Row) => string;
  /** Words are set to the left, and numbers, by default, to the right. */
  readonly isText?: boolean;
}

export function table<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): string {
  const padded = columns.map(({ heading, cell, isText }) => {
    const cells = [heading, ...rows.map(cell)];
    const [, width] = extent(cells.map((text) => text.length));
    return cells.map((text) => (isText ? text.padEnd(width) : text.padStart(width)));
  });
  return padded[0]
    .map((_, line) =>
      padded
        .map((cells) => cells[line])
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

/** A table of a sweep, with its frequencies first. A long one is thinned evenly; the `kept` rows are shown besides. */
export function sweepTable<Row extends { frequency: number }>(
  columns: readonly Column<Row>[],
  rows: readonly Row[],
  kept: readonly Row[] = [],
): string {
  const chosen = new Set([...subsample(rows, SHOWN_ROWS), ...kept]);
  const shown = rows.filter((row) => chosen.has(row));
  const text = table([frequencyColumn(shown), ...columns], shown);
  return shown.length < rows.length
    ? `${text}\nThis shows ${shown.length} of ${rows.length} rows. The option --json prints them all.`
    : text;
}

/** In one unit, with the fewest decimals, up to nine, that give each frequency to 0.05 % and keep them apart. */
export function frequencyColumn(rows: readonly { frequency: number }[]): Column<{ frequency: number }> {
  const { unit, factor } = engineeringUnit(extent(rows.map((row) => row.frequency))[1], "Hz");
  const values = [...new Set(rows.map((row) => row.frequency / factor))];
  const suffices = (decimals: number): boolean =>
    values.every((value) => Math.abs(Number(value.toFixed(decimals)) / value - 1) < 5e-4) &&
    new Set(values.map((value) => value.toFixed(decimals))).size === values.length;
  const decimals = [0, 1, 2, 3, 4, 5, 6, 7, 8].find(suffices) ?? 9;
  return { heading: `f (${unit})`, cell: (row) => (row.frequency / factor).toFixed(decimals) };
}

/** Columns within which sentences are broken into lines. */
export const TEXT_WIDTH = 100;

/** A line is not broken between an option and its value, nor inside an equation, nor between a number and its unit. */
const BREAK = /(?<!--[\w-]+|[=±−]) (?![=±−%])(?!(?<=[\d)] )[kMGnµm]?(?:Hz|m|S\/m|Ω|dB)(?!\w))/;

function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(BREAK)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Sentences are broken to fit. A `line`, as of a table, stays whole. */
export type Fact = readonly [label: string, lines: string | readonly (string | { readonly line: string })[]];

/** Lines under a label each; a label with no lines is left out. Labels take at least `margin` letters. */
export function facts(entries: readonly Fact[], margin = 0): string {
  const filled = entries.map(([label, lines]) => ({ label, lines: [lines].flat().filter(Boolean) }));
  const [, width] = extent(filled.map(({ label, lines }) => (lines.length > 0 ? Math.max(margin, label.length) : 0)));
  return filled
    .flatMap(({ label, lines }) =>
      lines
        .flatMap((each) => (typeof each === "string" ? wrapped(each, TEXT_WIDTH - width - 2) : each.line))
        .map((line, i) => `${(i === 0 ? label : "").padEnd(width)}  ${line}`),
    )
    .join("\n");
}

export const paragraphs = (...texts: (string | false | undefined)[]): string => texts.filter(Boolean).join("\n\n");
