import { option, say } from "../../input/message.js";
import { counted, quote } from "../../input/wording.js";
import { checkLimit, MAX_POINTS, MAX_PORTS, MAX_TEXT_LINES } from "../limits.js";
import { commonest, parseNumber } from "../numbers.js";
import { type Source } from "../source.js";
import { content, isOptionLine, parseOptions, portsInName, splitKeyword, withDefaults, type Header } from "./header.js";

/** The network data. A record is a frequency and its matrix; it starts on a new line and may run over several. */
interface Records {
  /** One array for each number of a record. */
  columns: Float64Array[];
  /** The line on which each record starts. */
  lines: number[];
}

/** Frequency, minimum noise figure, optimum reflection (two numbers) and noise resistance. */
const NOISE_ROW = 5;

/** How many lines at the start of the data are examined to learn their layout. */
export const SAMPLE_LINES = 600;

/** Up to `most` lines of network data, and in version 1 of the noise data that follow them unannounced. */
export function dataLines(source: Source, header: Header, most: number): number[] {
  const lines: number[] = [];
  let textLines = 0;
  for (let line = header.end; line < source.lineCount && lines.length < most; line++) {
    const text = content(source, line);
    if (text.startsWith("#")) {
      checkLimit(source.name, ++textLines, MAX_TEXT_LINES, "lines of text");
      if (
        !isOptionLine(text) ||
        JSON.stringify(withDefaults(parseOptions(source, text, line))) === JSON.stringify(header.options)
      )
        continue;
      throw source.error(
        say`a different option line follows the data. Were two files joined? Read them with ${option("merge")}.`,
        line,
      );
    }
    if (text.startsWith("[") && ["noise data", "end", "version"].includes(splitKeyword(text)[0])) {
      reportRest(source, line);
      break;
    }
    if (text && !/^(?:end|[,;]+)$/i.test(text)) lines.push(line);
  }
  if (lines.length === 0) throw source.error("the Touchstone file has no rows of data.");
  return lines;
}

/** Says what follows the network data, which end at that line: noise data, or the rows of a file that was appended. */
function reportRest(source: Source, line: number): void {
  const rest = source.text.slice(source.start(line));
  if (/^\W*noise/i.test(rest))
    source.note("noise-parameters", `the noise parameters from line ${line + 1} on are not used.`);
  const end = rest.search(/^[ \t"]*\[(?:end|version)\]/im);
  if (end >= 0 && /^[ \t"]*[-+]?\.?\d/m.test(rest.slice(end))) {
    source.warn(
      "rows-left-out",
      say`more rows follow [End] or a second [Version], and are left out. If two files were joined, save them
        apart and read them with ${option("merge")}.`,
    );
  }
}

/** Beyond the specification, this takes decimal commas, and commas or semicolons between the numbers. */
function splitRow(text: string): string[] {
  const words = text.split(/[\s;]+/);
  if (!text.includes(",")) return words.filter(Boolean);
  const decimalCommas = words.length > 1 && !text.includes(".") && !words.some((word) => /^,|,$|,.*,/.test(word));
  return (decimalCommas ? words.map((word) => word.replace(",", ".")) : text.split(/[\s,;]+/)).filter(Boolean);
}

function numbersOn(source: Source, line: number): number[] {
  return splitRow(content(source, line)).map((word) => {
    const value = parseNumber(word);
    if (value === undefined) throw source.error(`${quote(word)} is not a number.`, line);
    return value;
  });
}

/** Version 1 states the number of ports only in the file's name, which is often changed. The rows show it too. */
export function countPorts(source: Source, lines: readonly number[]): number {
  const rows = lines.map((line) => numbersOn(source, line));
  // A record's first line has an odd count, its frequency and some pairs, and the lines that continue it an even one.
  const sizes: number[] = [];
  for (const { length } of rows) sizes.push(length % 2 === 0 ? (sizes.pop() ?? 0) + length : length);
  const shown = Math.sqrt((commonest(sizes.filter((size) => size !== NOISE_ROW)) - 1) / 2);
  const named = portsInName(source.name);
  const rises = rows.filter((row, i) => i > 0 && row[0] >= rows[i - 1][0]).length / (rows.length - 1);
  // Three numbers on each line can also be a larger record that is wrapped, but then they do not start with a sweep.
  const trusted = Number.isInteger(shown) && shown > 0 && (shown > 1 || !named || rises > 0.8 || rises < 0.2);
  const ports = trusted ? shown : named;
  if (!ports) throw source.error(`a row of ${counted(rows[0].length, "number")} fits no number of ports.`, lines[0]);
  checkLimit(source.name, ports, MAX_PORTS, "ports");
  if (named && named !== ports)
    source.warn("port-count", `the name says ${counted(named, "port")}, but the rows are those of ${ports}.`);
  return ports;
}

/** The user's list must name the numbers of a line, or those of a record. */
export function checkColumnCount(source: Source, header: Header, lines: readonly number[], count: number): void {
  const found = numbersOn(source, lines[0]).length;
  if (count === found || (count > found && count === 1 + 2 * (header.ports ?? countPorts(source, lines)) ** 2)) return;
  throw source.error(
    say`${option("columns")} names ${counted(count, "column")}, but the row has ${found}. Use - for each one to
      skip.`,
    lines[0],
  );
}

/** Reads records of `size` numbers from those lines. */
export function readRecords(source: Source, lines: readonly number[], size: number, noiseMayFollow: boolean): Records {
  // A number takes at least two characters.
  const capacity = Math.min(lines.length, Math.ceil(source.text.length / (2 * size)) + 1);
  const columns = Array.from({ length: size }, () => new Float64Array(capacity));
  const starts: number[] = [];
  const damaged = (found: number): Error =>
    source.error(`the row has ${counted(found, "number")}, but should have ${size}.`, starts.at(-1));
  const plain = new Float64Array(size);
  let filled = 0;
  for (let i = 0; i < lines.length; i++) {
    const scanned = source.scan(lines[i], " ", plain);
    const numbers = scanned < 0 ? numbersOn(source, lines[i]) : plain;
    const count = scanned < 0 ? numbers.length : scanned;
    if (filled === 0) {
      const stepsBack = starts.length > 0 && numbers[0] <= columns[0][starts.length - 1];
      if (noiseMayFollow && stepsBack && count === NOISE_ROW && isNoise(source, lines, i)) break;
      checkLimit(source.name, starts.push(lines[i]), MAX_POINTS, "points");
    }
    if (filled + count > size) throw damaged(filled || count);
    for (let k = 0; k < count; k++) columns[filled++][starts.length - 1] = numbers[k];
    if (filled === size) filled = 0;
  }
  if (filled > 0) throw damaged(filled);
  return { columns: columns.map((column) => column.subarray(0, starts.length)), lines: starts };
}

/** Counts the records by their lines, so that a file past the limit is refused before its numbers are read. */
export function linesWithinLimit(source: Source, header: Header, size: number): number[] {
  const sample = dataLines(source, header, SAMPLE_LINES);
  const numbers = sample.reduce((sum, line) => sum + splitRow(content(source, line)).length, 0);
  const linesPerRecord = Math.max(1, Math.round((size * sample.length) / Math.max(1, numbers)));
  const lines = dataLines(source, header, MAX_POINTS * linesPerRecord + 1);
  checkLimit(source.name, lines.length / linesPerRecord, MAX_POINTS, "points");
  return lines;
}

/** Noise data start where the frequency steps back, and have five numbers on every line to the end. */
function isNoise(source: Source, lines: readonly number[], start: number): boolean {
  for (let i = start + 1; i < lines.length; i++) if (numbersOn(source, lines[i]).length !== NOISE_ROW) return false;
  source.note("noise-parameters", `the noise parameters from line ${lines[start] + 1} on are not used.`);
  return true;
}
