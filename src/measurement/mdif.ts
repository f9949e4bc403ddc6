import { quote } from "../input/wording.js";
import { portsOf, readingOf, referencePortOf, type NamedColumn } from "./arrays.js";
import { bareComment } from "./comments/values.js";
import { toHertz } from "./frequency.js";
import { checkLimit, MAX_COLUMNS, MAX_TABLES, MAX_TEXT_LINES, MAX_TRACES } from "./limits.js";
import { firstSweepOf, sweptOver, sweptQuantity } from "./quantities.js";
import type { Source } from "./source.js";
import { standingOf } from "./standing.js";
import { readLabel } from "./table/vocabulary.js";
import { content, isOptionLine, parseOptions, withDefaults, type Options } from "./touchstone/header.js";
import { readRecords } from "./touchstone/records.js";
import { PAIRS, type Reading, type Trace } from "./trace.js";

/** From BEGIN to END. The lines that start with % name the numbers of a record, which may run over several rows. */
interface Block {
  name: string;
  line: number;
  /** The value of each VAR that holds for it. */
  variables: Map<string, string>;
  options?: Partial<Options>;
  labels: string[];
  rows: number[];
}

/** A table may stand between BEGIN and END too, so a block that is not ACDATA must name its numbers as only MDIF does. */
export function isMdif(source: Source): boolean {
  return /^[ \t]*BEGIN[ \t]+(?:ACDATA\b|\S+[ \t]*\n(?:[ \t]*(?:(?:[!#]|VAR\b).*)?\n)*[ \t]*%[ \t]*(?:\S+\((?:real|1)\)|\S+[ \t]+n\d\dx)\s)/im.test(
    source.text.slice(0, 100_000),
  );
}

export function readMdif(source: Source): Reading {
  const { blocks, comments } = findBlocks(source);
  const named = blocks.filter(({ name }) => name !== "NDATA");
  if (named.length < blocks.length) source.note("noise-parameters", "the noise parameters are not used.");
  const holding = named.filter((block) => numbersOf(block).some(({ name }) => portsOf(name)));
  const varied = [...(holding.at(0)?.variables ?? [])].filter(([name, value]) =>
    holding.some(({ variables }) => variables.get(name) !== value),
  );
  const used = holding.filter(({ variables }) => varied.every(([name, value]) => variables.get(name) === value));
  if (varied.length > 0) {
    const count = new Set(holding.map(({ variables }) => String([...variables]))).size;
    source.warn("several-sweeps", firstSweepOf(count, quote(varied.map(([name]) => name).join(", "))));
  }
  checkLimit(source.name, used.flatMap(({ labels }) => labels).length, MAX_TRACES, "traces");
  const declared = used.map(({ options }) => options?.references).filter((ohms) => ohms?.some(Boolean));
  if (new Set(declared.map(String)).size > 1)
    throw source.error("the blocks have different reference impedances. Save each as a file of its own.");
  const settings = [...(used.at(0)?.variables ?? [])].map(([name, value]) => `${name} = ${value}`);
  return readingOf(source, "MDIF file", {
    columns: used.flatMap((block) => readBlock(source, block)),
    names: named.flatMap(({ labels }) => labels),
    comments: [...comments, ...settings.map(bareComment)],
    declared: declared.at(0),
  });
}

function findBlocks(source: Source): { blocks: Block[]; comments: string[] } {
  const [blocks, comments]: [Block[], string[]] = [[], []];
  let variables = new Map<string, string>();
  let current: Block | undefined;
  for (let line = 0, textLines = 0; line < source.lineCount; line++) {
    const text = content(source, line);
    if (current && /^[-+.\d]/.test(text)) {
      current.rows.push(line);
      continue;
    }
    if (!source.line(line).trim()) continue;
    checkLimit(source.name, ++textLines, MAX_TEXT_LINES, "lines of text");
    const variable = /^VAR\s+([^=(]+?)\s*(?:\(\w*\))?\s*=\s*(.*)/i.exec(text);
    if (variable) (current?.variables ?? variables).set(variable[1], variable[2]);
    else if (/^BEGIN\b/i.test(text)) {
      current = { name: text.slice(5).trim().toUpperCase(), line, variables, labels: [], rows: [] };
      variables = new Map(variables);
      checkLimit(source.name, blocks.push(current), MAX_TABLES, "blocks");
    } else if (/^END\b/i.test(text)) current = undefined;
    else if (!text || /^REM\b/i.test(text)) comments.push(bareComment(source.line(line).replace(/^\s*REM/i, "")));
    else if (/^[-+.\d]/.test(text)) throw source.error("this row stands outside BEGIN and END.", line);
    else if (current) describe(source, current, text, line);
  }
  return { blocks, comments };
}

/** Reads a line of a block that is not a row. */
function describe(source: Source, block: Block, text: string, line: number): void {
  if (text.startsWith("#")) {
    // ADS writes "# AC ( GHz S MA R 50 FC 1 0 )".
    const options = text.replace(/^#\s*AC\s*\(|\bFC\s+1(?:\.0*)?\s+0(?:\.0*)?|\)\s*$/gi, (_, at) =>
      at === 0 ? "#" : "",
    );
    if (block.name !== "NDATA" && isOptionLine(options)) block.options ??= parseOptions(source, options, line);
  } else if (block.rows.length > 0) throw source.error(`${quote(text)} is not a row of numbers.`, line);
  else {
    const labels = text
      .toUpperCase()
      .replace(/^%|\\$/g, "")
      .replace(/,\s+/g, ",")
      .replace(/\s+\(/g, "(")
      .match(/\S+/g);
    checkLimit(source.name, block.labels.push(...(labels ?? [])), MAX_COLUMNS, "columns");
  }
}

/** What each number of a record is. N21X and N21Y, like the two numbers of a complex array, are in the option line's format. */
function numbersOf({ labels, options }: Block): { name: string; part?: Trace["part"] }[] {
  const pair = PAIRS[options ? withDefaults(options).format : "ri"];
  return labels.flatMap((label) => {
    const [, name = "", type] = /^(.*?)(?:\((REAL|INT(?:EGER)?|COMPLEX|[013])\))?$/.exec(label) ?? [];
    const [, to, from, half] = /^N(\d\d?)_?(\d\d?)([XY])$/.exec(name) ?? [];
    if (half)
      return [{ name: `${options?.kind?.toUpperCase() ?? "S"}[${to},${from}]`, part: pair[Number(half === "Y")] }];
    const isArray = portsOf(name) !== undefined || referencePortOf(name) !== undefined;
    if (type === "COMPLEX" || type === "3" || (isArray && !type)) return pair.map((part) => ({ name, part }));
    if (referencePortOf(name) !== undefined) return [{ name, part: "re" }];
    const { ports, part } = readLabel(name);
    return [ports && part && part !== "complex" ? { name: `S[${ports.join(",")}]`, part } : { name }];
  });
}

function readBlock(source: Source, block: Block): NamedColumn[] {
  const numbers = numbersOf(block);
  const axis = numbers.findIndex(({ name }) => readLabel(name).frequency);
  if (axis < 0) throw source.error(sweptOver(sweptQuantity(numbers[0].name) ?? quote(numbers[0].name)), block.line);
  if (block.rows.length === 0) throw source.error("the block that starts here has no rows.", block.line);
  const { columns, lines } = readRecords(source, block.rows, numbers.length, false);
  const unit = readLabel(numbers[axis].name).unit ?? (block.options ? withDefaults(block.options).unit : 1);
  const frequencies = toHertz(source, columns[axis], unit, (row) => lines[row]);
  const standing = standingOf(block.name);
  return numbers.flatMap(({ name, part }, i) =>
    part ? [{ name, part, frequencies, values: columns[i], standing }] : [],
  );
}
