import { counted, quote } from "../input/wording.js";
import { FREQUENCY_UNITS, toHertz } from "./frequency.js";
import { checkLimit, MAX_POINTS, MAX_TABLES, MAX_TRACES } from "./limits.js";
import { parseNumber } from "./numbers.js";
import { steadyReference } from "./reference.js";
import { type Source } from "./source.js";
import type { Part, PortPair, Reading, Trace } from "./trace.js";

const FORMATS = new Map<string, readonly Part[]>([
  ["RI", ["re", "im"]],
  ["MAGANGLE", ["mag", "deg"]],
  ["MA", ["mag", "deg"]],
  ["DBANGLE", ["db", "deg"]],
  ["DB", ["db"]],
  ["MAG", ["mag"]],
]);

/** A package declares its frequencies and the names of its arrays, and then lists the arrays in that order. */
interface Package {
  count?: number;
  unit?: number;
  frequencies?: Float64Array;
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
  const traces: Trace[] = [];
  const references = new Map<number, number | undefined>();
  const names: string[] = [];
  let current: Package = { pending: [] };
  let packages = 0;
  for (let line = 0; line < source.lineCount; line++) {
    const [keyword, ...words] = source.line(line).trim().toUpperCase().split(/\s+/);
    if (keyword === "CITIFILE") {
      checkLimit(source.name, ++packages, MAX_TABLES, "packages");
      warnOfUnread(source, current);
      current = { pending: [] };
    } else if (keyword === "VAR") {
      declareVariable(source, current, words, line);
    } else if (keyword === "DATA") {
      names.push(words.slice(0, -1).join(""));
      checkLimit(source.name, names.length, MAX_TRACES, "traces");
      current.pending.push({ name: names[names.length - 1], format: words.at(-1) ?? "", line });
    } else if (/^(?:VAR_LIST_|SEG_LIST_)?BEGIN$/.test(keyword)) {
      const list = readList(source, line);
      if (keyword === "BEGIN") readArray(source, current, list, traces, references);
      else readFrequencies(source, current, list, keyword === "SEG_LIST_BEGIN");
      line = list.end;
    } else if (/^[-+.\d]/.test(keyword)) {
      throw source.error("this row stands outside BEGIN and END.", line);
    }
  }
  warnOfUnread(source, current);
  if (traces.length === 0)
    throw source.error(`the CITIfile holds no S-parameter. Its data are ${quote(names.join(", "))}.`);
  return { source, format: "CITIfile", traces, referenceOf: (port) => references.get(port) };
}

function warnOfUnread(source: Source, { pending }: Package): void {
  if (pending.length > 0)
    source.warn(`${quote(pending[0].name)} is declared but has no values. Is the file cut short?`);
}

function declareVariable(source: Source, current: Package, words: string[], line: number): void {
  const [name = "", count] = [words.at(0), Number(words.at(-1))];
  if (!Number.isInteger(count) || count < 1)
    throw source.error("VAR needs a name, a format and a number of points.", line);
  checkLimit(source.name, count, MAX_POINTS, "points");
  if (!/^F(?:REQ|$)/.test(name) || current.count !== undefined) {
    throw source.error(`the data are swept over ${quote(name)}. Export a single sweep over frequency.`, line);
  }
  current.count = count;
  current.unit = FREQUENCY_UNITS.get(/[KMGT]?HZ/.exec(words.join(" "))?.[0].toLowerCase() ?? "hz");
}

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
  rows.forEach((line, row) => {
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

function checkCount(source: Source, current: Package, list: List, found: number): void {
  if (current.count === undefined) throw source.error("no VAR line has declared the frequencies.", list.opening);
  if (found === current.count) return;
  throw source.error(
    `the list that starts here has ${counted(found, "point")}, but VAR declares ${current.count}.`,
    list.opening,
  );
}

function readFrequencies(source: Source, current: Package, list: List, segmented: boolean): void {
  const [starts, stops, counts] = readColumns(source, list, segmented ? 3 : 1);
  let values = starts;
  if (segmented) {
    const invalid = counts.findIndex((count) => !Number.isInteger(count) || count < 1);
    if (invalid >= 0) throw source.error("SEG needs a start, a stop and a number of points.", list.rows[invalid]);
    checkCount(
      source,
      current,
      list,
      counts.reduce((sum, count) => sum + count, 0),
    );
    const segment = (start: number, i: number): number[] =>
      Array.from({ length: counts[i] }, (_, k) => start + ((stops[i] - start) * k) / Math.max(1, counts[i] - 1));
    values = Float64Array.from([...starts].flatMap(segment));
  }
  checkCount(source, current, list, values.length);
  current.frequencies = toHertz(source, values, current.unit, (row) => (segmented ? list.opening : list.rows[row]));
}

function readArray(
  source: Source,
  current: Package,
  list: List,
  traces: Trace[],
  references: Map<number, number | undefined>,
): void {
  const declared = current.pending.shift();
  if (!declared) throw source.error("no DATA line has declared the values that start here.", list.opening);
  checkCount(source, current, list, list.rows.length);
  const port = /^PORTZ\[(\d+)\]$/.exec(declared.name)?.[1];
  const ports = portsOf(declared.name);
  if (!port && !ports) return;
  const parts = FORMATS.get(declared.format);
  if (!parts)
    throw source.error(`${quote(declared.format)} is not a format. Use RI, MAGANGLE or DBANGLE.`, declared.line);
  const columns = readColumns(source, list, parts.length);
  if (!ports) {
    references.set(Number(port), steadyReference(source, columns[0], columns[1]));
    return;
  }
  const { frequencies } = current;
  if (!frequencies)
    throw source.error("the file lists no frequencies: it needs a VAR_LIST or a SEG_LIST.", list.opening);
  traces.push(...parts.map((part, i) => ({ source, ports, part, frequencies, values: columns[i] })));
}

function portsOf(name: string): PortPair | undefined {
  const match = /^S(?:[[(]([1-9]\d?),([1-9]\d?)[\])]|([1-9])_?([1-9]))$/.exec(name);
  if (match) return [Number(match[1] ?? match[3]), Number(match[2] ?? match[4])];
  return name === "S" ? [1, 1] : undefined;
}
