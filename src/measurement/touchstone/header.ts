import { quote } from "../../input/wording.js";
import { bareComment } from "../comments/values.js";
import { FREQUENCY_UNITS } from "../frequency.js";
import { checkLimit, MAX_POINTS, MAX_PORTS, MAX_TEXT_LINES } from "../limits.js";
import { parseComplex, parseLoneNumber } from "../numbers.js";
import { MIXED_MODE_DATA } from "../quantities.js";
import { type Source } from "../source.js";
import { mayBeHeader, namesParameter } from "../table/vocabulary.js";
import type { PAIRS } from "../trace.js";
import type { MatrixKind } from "./conversion.js";

/** The option line, "# GHz S MA R 50", whose entries come in any order and default to those. */
export interface Options {
  /** Hz. */
  unit: number;
  kind: MatrixKind | "s";
  format: keyof typeof PAIRS;
  /** Ω: one for all ports, or one for each. */
  references: number[];
}

/** All that stands above the network data. */
export interface Header {
  version: 1 | 2;
  options: Options;
  /** The entries that the option line really has. An R with no value gives no references. */
  stated: Partial<Options>;
  /** The line that it is on, if there is one. */
  optionLine?: number;
  ports?: number;
  order?: "12_21" | "21_12";
  frequencyCount?: number;
  /** From [Reference], which overrides the option line. */
  references?: number[];
  matrix: "full" | "lower" | "upper";
  /** Comments, and any other text that is not part of the format. */
  comments: string[];
  /** The comments below the last row. They may state a setting, but do not head the columns. */
  footer: string[];
  /** The line on which the data start. */
  end: number;
}

export function withDefaults({ unit = 1e9, kind = "s", format = "ma", references = [] }: Partial<Options>): Options {
  return { unit, kind, format, references: references.length > 0 ? references : [50] };
}

/** A line without its comment, a spreadsheet's quotes, or the length ("#48037") that precedes a file captured over SCPI. */
export function content(source: Source, line: number): string {
  const text = source.line(line);
  const comment = text.indexOf("!");
  const code = (comment < 0 ? text : text.slice(0, comment)).replace(/^"|"$/g, "").trim();
  return code.startsWith("#") ? code.replace(/^#\d+/, "").trim() : code;
}

const startsRow = (text: string): boolean => /^[-+]?[.,]?\d[-+\d.,;eE]*(?:$|\s+(?:[-+.\d]|nan))/i.test(text);

export function portsInName(fileName: string): number | undefined {
  return Number(/\.[syzgh](\d+)p$/i.exec(fileName)?.[1]) || undefined;
}

/**
 * Whether a file is Touchstone. Tables have "#" lines too, so a short option line counts only where nothing above the
 * data looks like a table's header; and the name decides only for a file that has neither.
 */
export function isTouchstone(source: Source, columnsGiven: boolean): boolean {
  let [shortOptions, otherText, namedColumns] = [false, false, false];
  for (let line = 0; line < Math.min(source.lineCount, MAX_TEXT_LINES); line++) {
    const text = content(source, line);
    if (startsRow(text)) break;
    if (/^\[(?:version\]\s*\d|number of ports\])/i.test(text)) return true;
    const words = text.startsWith("#") ? optionWords(text) : undefined;
    if (
      words?.some((word) => /^[syzgh]$/.test(word)) &&
      words.some((word) => /^(?:[kmgt]?hz|ri|ma|db|r)$/.test(word))
    ) {
      // One mistyped entry in a full option line is better named as such than the file taken for a table.
      const unknown = words.filter((word) => !isOptionWord(word)).length;
      if (portsInName(source.name) || unknown <= (words.length > 3 ? 1 : 0)) return true;
    }
    if (words?.every(isOptionWord)) shortOptions = true;
    else if (text) otherText = true;
    namedColumns ||= namesParameter(source.line(line)) && /freq|stim/i.test(source.line(line));
  }
  const named = portsInName(source.name) !== undefined;
  if (shortOptions) return !otherText || (named && !namedColumns);
  return named && !otherText && !namedColumns && !columnsGiven;
}

function optionWords(text: string): string[] {
  const spaced = text
    .slice(1)
    .toLowerCase()
    .replace(/\br(?=[\d=])=?/, "r ");
  return spaced.split(/(?:[\s;]|,(?!\d))+/).filter((word) => word && !/^ohms?$/.test(word));
}

const isOptionWord = (word: string): boolean =>
  /^(?:[kmgt]?hz|[syzgh]|ri|ma|db|r)$/.test(word) || ohmsIn(word) !== undefined;

/** Tells an option line, even a faulty one, from a remark such as "# measured today". */
export function isOptionLine(text: string): boolean {
  const words = optionWords(text);
  return (
    (2 * words.filter(isOptionWord).length >= words.length && !words.every((word) => ohmsIn(word))) ||
    words.length === 0
  );
}

/** scikit-rf writes a real impedance as (50+0j). */
function ohmsIn(word: string): number | undefined {
  const complex = parseComplex(word);
  const ohms = complex?.im === 0 ? complex.re : parseLoneNumber(word);
  return ohms !== undefined && ohms >= 0 && ohms < Infinity ? ohms : undefined;
}

export function parseOptions(source: Source, text: string, line: number): Partial<Options> {
  const options: Partial<Options> = {};
  const set = <Key extends keyof Options>(key: Key, value: Options[Key] | undefined, word: string): void => {
    if (key in options) throw source.error(`${quote(word)} contradicts an earlier entry of the option line.`, line);
    options[key] = value;
  };
  for (const word of optionWords(text)) {
    const ohms = ohmsIn(word);
    if (FREQUENCY_UNITS.has(word)) set("unit", FREQUENCY_UNITS.get(word), word);
    else if (/^[syzgh]$/.test(word)) set("kind", word as Options["kind"], word);
    else if (/^(?:ri|ma|db)$/.test(word)) set("format", word as Options["format"], word);
    else if (word === "r") set("references", [], word);
    else if (options.references && ohms !== undefined) options.references.push(ohms);
    else throw source.error(`${quote(word)} has no place in an option line, which reads like "# GHz S RI R 50".`, line);
  }
  return options;
}

/** Splits "[Number of Ports] 2" into "number of ports" and "2". */
export function splitKeyword(text: string): [keyword: string, value: string] {
  const [, keyword = "", value = ""] = /^\[([^\]]*)\](.*)$/.exec(text.toLowerCase()) ?? [];
  return [keyword.replace(/[\s_-]+/g, " ").trim(), value.trim()];
}

export function readHeader(source: Source): Header {
  const header: Header = {
    version: 1,
    options: withDefaults({}),
    stated: {},
    matrix: "full",
    comments: [],
    footer: [],
    end: 0,
  };
  let informational = false;
  for (; header.end < source.lineCount; header.end++) {
    const line = header.end;
    checkLimit(source.name, line, MAX_TEXT_LINES, "lines of text");
    const text = content(source, line);
    const [keyword, value] = splitKeyword(text);
    const hasOptions = header.optionLine !== undefined;
    if (keyword || isOptionLine(text)) header.comments.push(/!.*/.exec(source.line(line))?.[0] ?? "");
    if (keyword.endsWith(" information")) informational = keyword.startsWith("begin");
    else if (informational || !text) header.comments.push(source.line(line));
    else if (keyword) applyKeyword(source, header, keyword, value);
    else if (header.references && header.references.length < (header.ports ?? 0)) addReferences(source, header, text);
    else if (text.startsWith("#")) {
      // Only the first option line counts.
      if (!isOptionLine(text)) header.comments.push(text);
      else if (!hasOptions) Object.assign(header, { stated: parseOptions(source, text, line), optionLine: line });
    } else if (startsRow(text) || (hasOptions && !mayBeHeader(text) && !/^begin\b/i.test(text))) break;
    else header.comments.push(text);
  }
  if (header.optionLine === undefined)
    source.warn(
      "no-option-line",
      'there is no option line, so "# GHz S MA R 50" is assumed as far as the numbers allow.',
    );
  return {
    ...header,
    options: withDefaults(header.stated),
    comments: withoutVariables(header.comments.map(bareComment)),
    footer: withoutVariables(footerOf(source, header.end).map(bareComment)),
  };
}

function footerOf(source: Source, firstRow: number): string[] {
  const lines: string[] = [];
  for (let line = source.lineCount - 1; line > firstRow && lines.length < MAX_TEXT_LINES; line--) {
    if (startsRow(content(source, line))) break;
    lines.push(/^\s*#.*|!.*/.exec(source.line(line))?.[0] ?? "");
  }
  // A field solver's comments below each record belong to that record.
  return lines.reverse().filter((text) => !/^! *(?:port impedance|gamma)?[-+.\de \t!]*$/i.test(text));
}

/** The comments above and below the data. */
export const commentsOf = ({ comments, footer }: Header): string[] => [...comments, ...footer];

/** HFSS lists the design's variables, whose names mean nothing here: "z0 = 5". */
function withoutVariables(comments: readonly string[]): string[] {
  let isListing = false;
  return comments.filter((comment) => {
    isListing = /^variables:/i.test(comment) || (isListing && /^\$?\w+ = /.test(comment));
    return comment && !isListing;
  });
}

function applyKeyword(source: Source, header: Header, keyword: string, value: string): void {
  const refuse = (expected: string): never => {
    throw source.error(`${quote(content(source, header.end))} needs ${expected}.`, header.end);
  };
  const count = (): number => (/^0*[1-9]\d*$/.test(value) ? Number(value) : refuse("a whole number above 0"));
  const oneOf = <Choice extends string>(...choices: Choice[]): Choice =>
    choices.find((choice) => choice === value) ?? refuse(choices.join(" or "));
  switch (keyword) {
    case "version":
      header.version = /^[12](?:[.,]\d+)?$/.test(value) ? (Number(value[0]) as 1 | 2) : refuse("2.0 or 2.1");
      break;
    case "number of ports":
      header.ports = count();
      checkLimit(source.name, header.ports, MAX_PORTS, "ports");
      break;
    case "two port data order":
    case "two port order":
      header.order = oneOf("12_21", "21_12");
      break;
    case "number of frequencies":
      header.frequencyCount = count();
      checkLimit(source.name, header.frequencyCount, MAX_POINTS, "points");
      break;
    case "reference":
      header.references = [];
      addReferences(source, header, value);
      break;
    case "matrix format":
      header.matrix = oneOf("full", "lower", "upper");
      break;
    case "mixed mode order":
      throw source.error(MIXED_MODE_DATA, header.end);
    case "network data":
      if (header.references && header.references.length < (header.ports ?? 0))
        refuse("a [Reference] for each port above it");
      break;
    case "number of noise frequencies":
      break;
    case "noise data":
    case "end":
      return refuse("network data above it");
    default:
      source.warn(
        "unknown-keyword",
        `the keyword ${quote(`[${keyword}]`)} on line ${header.end + 1} is unknown, and ignored.`,
      );
  }
}

function addReferences(source: Source, header: Header, text: string): void {
  for (const word of text.split(/\s+/).filter(Boolean)) {
    const ohms = ohmsIn(word);
    if (!ohms)
      throw source.error(`[Reference] needs a resistance above 0 for each port, not ${quote(word)}.`, header.end);
    header.references?.push(ohms);
  }
}
