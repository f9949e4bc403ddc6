import Papa from "papaparse";
import type { Column } from "../columns.js";
import { FREQUENCY_UNITS } from "../frequency.js";
import { commonest, parseComplex, parseNumber, provenMark, type DecimalMark } from "../numbers.js";
import { counted, quote, type Source } from "../source.js";
import { isNumeric, splitUnit, unquotedLine } from "./blocks.js";

/** In order of preference. A space stands for any run of white space. */
export const DELIMITERS = [";", "\t", "|", ",", " "] as const;
export type Delimiter = (typeof DELIMITERS)[number];

/** How the rows of a block are written, judged from a sample of them. */
export interface Layout {
  delimiter: Delimiter;
  rowCount: number;
  /** The cells of each row in the sample. */
  sample: string[][];
  /** How many cells a row has. */
  width: number;
  /** How many it has up to its last number, which leaves out trailing delimiters and notes. */
  filled: number;
}

const SAMPLE_ROWS = 24;
/** Rows are split in batches, so that only the numbers of a large file stay in memory. */
const BATCH_ROWS = 1000;

const holdsNumber = (cell: string): boolean => cell !== "" && isNumeric(cell);

function splitRows(source: Source, rows: readonly number[], delimiter: Delimiter): string[][] {
  const lines = rows.map((line) => unquotedLine(source, line));
  if (delimiter === " ") return lines.map((line) => line.trim().split(/\s+/).map(bare));
  const parse = (text: string): string[][] => Papa.parse<string[]>(text, { delimiter, newline: "\n" }).data;
  const cells = parse(lines.join("\n"));
  // A stray quote swallows the rows after it, unless each is parsed alone.
  return (cells.length === lines.length ? cells : lines.map((line) => parse(line)[0] ?? [])).map((row) =>
    row.map(bare),
  );
}

function bare(cell: string): string {
  const text = cell.trim();
  return text.length > 1 && /^["']/.test(text) && text.endsWith(text[0]) ? text.slice(1, -1).trim() : text;
}

/** The delimiter is the one that cuts the rows into equally many cells, and leaves the fewest that are not numbers. */
export function findLayout(source: Source, rows: readonly number[]): Layout {
  const count = Math.min(rows.length, SAMPLE_ROWS);
  const spread = Array.from(
    { length: count },
    (_, i) => rows[Math.round((i * (rows.length - 1)) / Math.max(1, count - 1))],
  );
  const first = source.line(rows[0]);
  const scored = DELIMITERS.filter(
    (delimiter) =>
      delimiter === " " || first.includes(delimiter) || source.line(rows[rows.length - 1]).includes(delimiter),
  ).map((delimiter) => {
    const sample = splitRows(source, spread, delimiter);
    const width = commonest(sample.map((row) => row.length));
    const filled = commonest(sample.map((row) => row.findLastIndex(holdsNumber) + 1));
    const cells = sample.flat().filter(Boolean);
    const numeric = cells.filter(isNumeric).length / Math.max(1, cells.length);
    const regular = sample.filter((row) => row.length === width).length / count;
    // A semicolon between numbers is always a delimiter, whatever the commas around it could be.
    const score = filled < 2 ? 0 : numeric + regular / 2 + (delimiter === ";" || delimiter === "\t" ? 0.1 : 0);
    return { layout: { delimiter, rowCount: rows.length, sample, width, filled }, score };
  });
  return scored.reduce((best, other) => (other.score > best.score ? other : best)).layout;
}

/** The cells of one column in the sample that are not empty. */
export const sampleOf = (layout: Layout, column: number): string[] =>
  layout.sample.map((row) => row[column]).filter(Boolean);

/** The unit that a column's cells carry, if they do. */
export const unitInCells = (layout: Layout, column: number): string => splitUnit(sampleOf(layout, column)[0] ?? "")[1];

/** "1,250" is read as its own column shows, or else as the rest of the table does. */
function decimalMark(layout: Layout, column: number): DecimalMark {
  const vote = (cells: readonly string[]): DecimalMark | undefined => {
    const marks = cells.map(
      (cell) => provenMark(splitUnit(cell)[0]) ?? (parseComplex(cell, ",") && cell.includes(",") ? "," : undefined),
    );
    const [points, commas] = [".", ","].map((mark) => marks.filter((proven) => proven === mark).length);
    return points + commas === 0 ? undefined : commas > points ? "," : ".";
  };
  const own = sampleOf(layout, column);
  return vote(own) ?? vote(layout.sample.flat()) ?? (own.some((cell) => cell.includes(",")) ? "," : ".");
}

/**
 * The numbers of each column that is in use: one array, or two for complex cells. A frequency whose cells carry their
 * unit is given in Hz. Refuses a row that is too short, too long or has a cell that is no number.
 */
export function readCells(
  source: Source,
  rows: readonly number[],
  layout: Layout,
  columns: readonly Column[],
): Float64Array[][] {
  const values = columns.map((): Float64Array[] => []);
  const readers = columns.flatMap((column, index) => {
    if (!(column.frequency || column.reference || column.varianceOf || (column.ports && column.part))) return [];
    values[index] = Array.from(
      { length: column.part === "complex" && !column.coverage ? 2 : 1 },
      () => new Float64Array(rows.length),
    );
    return [
      { index, store: cellReader(column, values[index], decimalMark(layout, index), unitInCells(layout, index)) },
    ];
  });
  const needed = Math.max(layout.filled, ...readers.map(({ index }) => index + 1));
  const allowed = Math.max(layout.filled, columns.length);
  for (let start = 0; start < rows.length; start += BATCH_ROWS) {
    splitRows(source, rows.slice(start, start + BATCH_ROWS), layout.delimiter).forEach((cells, i) => {
      const line = rows[start + i];
      if (cells.length < needed || (cells.length > allowed && holdsNumber(cells[allowed]))) {
        throw source.error(
          `the row has ${counted(cells.length, "cell")}, but should have ${Math.max(needed, layout.width)}.`,
          line,
        );
      }
      for (const { index, store } of readers) {
        if (!store(cells[index], start + i))
          throw source.error(`${quote(cells[index])} in column ${index + 1} is not a number.`, line);
      }
    });
  }
  return values;
}

/** A function that stores a cell in a row of `target`, and returns whether it could be read. */
function cellReader(
  column: Column,
  target: Float64Array[],
  mark: DecimalMark,
  unit: string,
): (cell: string, row: number) => boolean {
  const [re, im] = target;
  if (im) {
    return (cell, row) => {
      const real = parseNumber(cell, mark);
      const value = real === undefined ? parseComplex(cell, mark) : { re: real, im: 0 };
      if (value) ({ re: re[row], im: im[row] } = value);
      return value !== undefined;
    };
  }
  const withUnit = (cell: string): number | undefined => {
    const [text, own] = splitUnit(cell);
    const value = parseNumber(text, mark);
    if (value === undefined || Number.isNaN(value)) return value;
    const hertz = column.frequency ? FREQUENCY_UNITS.get(own) : undefined;
    return hertz ? Number((value * hertz).toPrecision(15)) : own === unit ? value : undefined;
  };
  return (cell, row) => {
    const value = unit ? withUnit(cell) : parseNumber(cell, mark);
    re[row] = value ?? NaN;
    return value !== undefined;
  };
}
