import { counted, quote } from "../input/wording.js";
import { portsOf, readingOf, referencePortOf, type NamedColumn } from "./arrays.js";
import { bareComment } from "./comments/values.js";
import { FREQUENCY_UNITS, toHertz } from "./frequency.js";
import { checkLimit, MAX_POINTS, MAX_TABLES, MAX_TEXT_LINES, MAX_TRACES } from "./limits.js";
import { parseNumber } from "./numbers.js";
import { firstSweepOf, sweptOver, sweptQuantity } from "./quantities.js";
import { type Source } from "./source.js";
import { standingOf } from "./standing.js";
import type { Part, Reading, Trace } from "./trace.js";

const FORMATS = new Map<string, readonly Part[]>([
  ["RI", ["re", "im"]],
  ["MAGANGLE", ["mag", "deg"]],
  ["MA", ["mag", "deg"]],
  ["DBANGLE", ["db", "deg"]],
  ["DB", ["db"]],
  ["MAG", ["mag"]],
]);

interface Variable {
  name: string;
  count: number;
  line: number;
  /** In Hz, if it is the frequency. */
  unit?: number;
}

/** A package declares its variables and the names of its arrays, and then lists the values of each in that order. */
interface Package {
  /** The last varies fastest in the arrays. */
  variables: Variable[];
  /** How many of them have had their values listed. */
  listed: number;
  frequencies?: Float64Array;
  standing?: Trace["standing"];
  /** The arrays declared and not yet read. */
  pending: { name: string; format: string; line: number }[];
}

/** The lines between an opening keyword and its end. */
interface List {
  opening: number;
  rows: number[];
  /** The last line that belongs to the list. */
  end: number;
}

export function isCitifile(source: Source): boolean {
  return /^[ \t]*(?:#\d+)?CITIFILE[ \t]+[A-Z]\.\d/im.test(source.text.slice(0, 10_000));
}

export function readCitifile(source: Source): Reading {
  const [columns, names, comments]: [NamedColumn[], string[], string[]] = [[], [], []];
  let current: Package = { variables: [], listed: 0, pending: [] };
  let packages = 0;
  for (let line = 0; line < source.lineCount; line++) {
    const [keyword, ...words] = source.line(line).trim().toUpperCase().split(/\s+/);
    if (keyword === "CITIFILE") {
      checkLimit(source.name, ++packages, MAX_TABLES, "packages");
      warnOfUnread(source, current);
      current = { variables: [], listed: 0, pending: [] };
    } else if (keyword === "NAME") {
      current.standing = standingOf(words.join("_"));
    } else if (keyword === "VAR") {
      declareVariable(source, current, words, line);
    } else if (keyword === "DATA") {
      names.push(words.slice(0, -1).join(""));
      checkLimit(source.name, names.length, MAX_TRACES, "traces");
      current.pending.push({ name: names[names.length - 1], format: words.at(-1) ?? "", line });
    } else if (/^(?:VAR_LIST_|SEG_LIST_)?BEGIN$/.test(keyword)) {
      const list = readList(source, line);
      if (keyword === "BEGIN") columns.push(...readArray(source, current, list));
      else readVariable(source, current, list, keyword === "SEG_LIST_BEGIN");
      line = list.end;
    } else if (/^[-+.\d]/.test(keyword)) {
      throw source.error("this row stands outside BEGIN and END.", line);
    } else if (keyword) {
      const comment = bareComment(source.line(line).replace(/^\s*(?:COMMENT|CONSTANT|#NA)\b/i, ""));
      checkLimit(source.name, comments.push(comment), MAX_TEXT_LINES, "lines of text");
    }
  }
  warnOfUnread(source, current);
  return readingOf(source, "CITIfile", { columns, names, comments });
}

function warnOfUnread(source: Source, { pending }: Package): void {
  if (pending.length > 0)
    source.warn("cut-short", `${quote(pending[0].name)} is declared but has no values. Is the file cut short?`);
}

function declareVariable(source: Source, current: Package, words: string[], line: number): void {
  const [name = "", count] = [words.at(0), Number(words.at(-1))];
  if (!Number.isInteger(count) || count < 1)
    throw source.error("VAR needs a name, a format and a number of points.", line);
  const isFrequency = /^F(?:REQ|$)|\.FREQ$/.test(name) && !current.variables.some(({ unit }) => unit);
  const unit = FREQUENCY_UNITS.get(/[KMGT]?HZ/.exec(words.join(" "))?.[0].toLowerCase() ?? "hz");
  current.variables.push({ name, count, line, unit: isFrequency ? unit : undefined });
  checkLimit(source.name, sizeOf(current.variables), MAX_POINTS, "points");
}

const sizeOf = (variables: readonly Variable[]): number => variables.reduce((size, { count }) => size * count, 1);

/** A list that lacks its END stops at the next one, or at the end of the file. */
function readList(source: Source, opening: number): List {
  const rows: number[] = [];
  for (let line = opening + 1; line < source.lineCount; line++) {
    const text = source.line(line).trim();
    if (/^(?:\w+_LIST_)?END$/i.test(text)) return { opening, rows, end: line };
    if (/^(?:BEGIN$|CITIFILE)/i.test(text)) return { opening, rows, end: line - 1 };
    if (!/^(?:$|[!#]|COMMENT)/i.test(text)) checkLimit(source.name, rows.push(line), MAX_POINTS, "points");
  }
  return { opening, rows, end: source.lineCount };
}

/** The columns of a list whose rows each hold `width` numbers. */
function readColumns(source: Source, { rows }: List, width: number): Float64Array[] {
  const columns = Array.from({ length: width }, () => new Float64Array(rows.length));
  const plain = new Float64Array(width);
  rows.forEach((line, row) => {
    if (source.scan(line, ",", plain) === width) {
      for (let column = 0; column < width; column++) columns[column][row] = plain[column];
      return;
    }
    const text = source.line(line).trim();
    const numbers = text
      .replace(/^SEG\s+/i, "")
      .split(/[\s,;]+/)
      .map((cell) => (cell ? parseNumber(cell) : undefined));
    if (numbers.length !== width || numbers.includes(undefined)) {
      throw source.error(`expected ${counted(width, "number")}, but found ${quote(text)}.`, line);
    }
    numbers.forEach((value = NaN, column) => (columns[column][row] = value));
  });
  return columns;
}

function checkCount(source: Source, variables: readonly Variable[], list: List, found: number): void {
  if (variables.length === 0) throw source.error("no VAR line has declared the frequencies.", list.opening);
  if (found === sizeOf(variables)) return;
  throw source.error(
    `the list that starts here has ${counted(found, "point")}, but VAR declares ${sizeOf(variables)}.`,
    list.opening,
  );
}

/** Reads the values of the next variable, if it is the frequency. One of a single point may have no list. */
function readVariable(source: Source, current: Package, list: List, segmented: boolean): void {
  const { variables } = current;
  while (
    variables[current.listed]?.count === 1 &&
    !variables[current.listed].unit &&
    (segmented || list.rows.length > 1)
  )
    current.listed++;
  const declared = variables.slice(current.listed, ++current.listed);
  if (declared.length > 0 && !declared[0].unit) return;
  const [starts, stops, counts] = readColumns(source, list, segmented ? 3 : 1);
  let values = starts;
  if (segmented) {
    const invalid = counts.findIndex((count) => !Number.isInteger(count) || count < 1);
    if (invalid >= 0) throw source.error("SEG needs a start, a stop and a number of points.", list.rows[invalid]);
    checkCount(
      source,
      declared,
      list,
      counts.reduce((sum, count) => sum + count, 0),
    );
    const segment = (start: number, i: number): number[] =>
      Array.from({ length: counts[i] }, (_, k) => start + ((stops[i] - start) * k) / Math.max(1, counts[i] - 1));
    values = Float64Array.from([...starts].flatMap(segment));
  }
  checkCount(source, declared, list, values.length);
  current.frequencies = toHertz(source, values, declared[0].unit, (row) => (segmented ? list.opening : list.rows[row]));
}

/** The columns of an S-parameter or a reference impedance. Any other array gives none. */
function readArray(source: Source, { pending, variables, frequencies, standing }: Package, list: List): NamedColumn[] {
  const declared = pending.shift();
  if (!declared) throw source.error("no DATA line has declared the values that start here.", list.opening);
  checkCount(source, variables, list, list.rows.length);
  const { name, format } = declared;
  if (!portsOf(name) && referencePortOf(name) === undefined) return [];
  const parts = FORMATS.get(format);
  if (!parts) throw source.error(`${quote(format)} is not a format. Use RI, MAGANGLE or DBANGLE.`, declared.line);
  const axis = variables.findIndex(({ unit }) => unit);
  const swept = variables.filter(({ unit, count }) => !unit && (count > 1 || axis < 0));
  const sweptNames = quote(swept.map((variable) => variable.name).join(", "));
  if (axis < 0 || (swept.length > 0 && variables[axis].count === 1))
    throw source.error(sweptOver(sweptQuantity(swept[0].name) ?? sweptNames), swept[0].line);
  if (!frequencies)
    throw source.error("the file lists no frequencies: it needs a VAR_LIST or a SEG_LIST.", list.opening);
  if (swept.length > 0) source.warn("several-sweeps", firstSweepOf(sizeOf(swept), sweptNames));
  const stride = sizeOf(variables.slice(axis + 1));
  const rows = Array.from(frequencies, (_, row) => list.rows[row * stride]);
  return readColumns(source, { ...list, rows }, parts.length).map((values, i) => ({
    name,
    part: parts[i],
    frequencies,
    values,
    standing,
  }));
}
