import { counted, quote } from "../../input/wording.js";
import type { Complex } from "../../numerics/complex.js";
import type { Column } from "../columns.js";
import { FREQUENCY_UNITS } from "../frequency.js";
import { parseComplex, parseNumber, provenMark, type DecimalMark } from "../numbers.js";
import { type Source } from "../source.js";
import { splitUnit } from "./blocks.js";
import { holdsNumber, sampleOf, splitRows, unitInCells, type Layout } from "./layout.js";

/** Rows that are not plain numbers are split in batches, so that only the numbers of a large file stay in memory. */
const BATCH_ROWS = 1000;

/** The decimal mark that most of some cells prove, if any does. */
function votedMark(cells: readonly string[]): DecimalMark | undefined {
  const marks = cells.map(
    (cell) =>
      provenMark(splitUnit(cell)[0]) ??
      ([".", ","] as const).find((mark) => cell.includes(mark) && parseComplex(cell, mark)),
  );
  const [points, commas] = [".", ","].map((mark) => marks.filter((proven) => proven === mark).length);
  return points + commas === 0 ? undefined : commas > points ? "," : ".";
}

/** "1,250" is read as its own column shows, or else as the rest of the table does. */
function columnMark(
  source: Source,
  cells: readonly string[],
  column: Column,
  tableMark: DecimalMark | undefined,
): DecimalMark {
  const proven = votedMark(cells);
  const doubtful = cells.find((cell) => /[.,]/.test(cell));
  if (proven || !doubtful) return proven ?? tableMark ?? ".";
  const own = doubtful.includes(",") ? "," : ".";
  // No sweep runs over thousands of GHz.
  if (!tableMark || tableMark === own || (column.unit ?? 0) >= 1e9) return own;
  source.warn(
    "thousands-separator",
    `${quote(doubtful)} is read as having a thousands separator, since other numbers have the decimal mark "${tableMark}".`,
  );
  return tableMark;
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
  const tableMark = votedMark(layout.sample.flat());
  const values = columns.map((): Float64Array[] => []);
  const readers = columns.flatMap((column, index) => {
    if (!(column.frequency || column.reference || column.varianceOf || (column.ports && column.part))) return [];
    values[index] = Array.from(
      { length: column.part === "complex" && !column.coverage ? 2 : 1 },
      () => new Float64Array(rows.length),
    );
    const mark = columnMark(source, sampleOf(layout, index), column, tableMark);
    const unit = unitInCells(layout, index);
    return [{ index, isPlain: mark === "." && !unit, store: cellReader(column, values[index], mark, unit) }];
  });
  const needed = Math.max(layout.filled, ...readers.map(({ index }) => index + 1));
  const allowed = Math.max(layout.filled, columns.length);
  const numbers = new Float64Array(allowed);
  const targets = readers.map(({ index }) => values[index][0]);
  const arePlain = readers.every(({ isPlain }) => isPlain);
  const others = [...rows.keys()].filter((row) => {
    if (!arePlain || source.scan(rows[row], layout.delimiter, numbers) < needed) return true;
    for (let i = 0; i < targets.length; i++) targets[i][row] = numbers[readers[i].index];
    return false;
  });
  for (let start = 0; start < others.length; start += BATCH_ROWS) {
    const lines = others.slice(start, start + BATCH_ROWS).map((row) => rows[row]);
    splitRows(source, lines, layout.delimiter).forEach((cells, i) => {
      const line = lines[i];
      if (cells.length < needed || (cells.length > allowed && holdsNumber(cells[allowed]))) {
        throw source.error(
          `the row has ${counted(cells.length, "cell")}, but should have ${Math.max(needed, layout.width)}.`,
          line,
        );
      }
      for (const { index, store } of readers) {
        if (!store(cells[index], others[start + i]))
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
  // NumPy writes every column of a complex array as complex.
  const realPart = (value: Complex | undefined): number | undefined => (value?.im === 0 ? value.re : undefined);
  return (cell, row) => {
    const value = unit ? withUnit(cell) : (parseNumber(cell, mark) ?? realPart(parseComplex(cell, mark)));
    re[row] = value ?? NaN;
    return value !== undefined;
  };
}
