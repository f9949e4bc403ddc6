import { parseComplex, parseLoneNumber } from "../numbers.js";
import type { TextLine } from "./blocks.js";
import { DELIMITERS, sampleOf, unitInCells, type Delimiter, type Layout } from "./cells.js";
import { readSettings, type Settings } from "./settings.js";
import { parametersIn, readLabel, type Label } from "./vocabulary.js";

/** The line or two above a table that name its columns. */
export interface Header {
  /** The last of those lines. */
  line: number;
  texts: string[];
  labels: Label[];
}

/** How many lines above the first row the header may stand. */
const REACH = 12;

/** The reading of the lines above a table that explains the most columns, if any has a label for each. */
export function findHeader(
  above: readonly TextLine[],
  layout: Layout,
  earlier: readonly TextLine[],
): Header | undefined {
  const settings = readSettings([...earlier, ...above]);
  const near = above.slice(-REACH);
  let best: { header: Header; score: number } | undefined;
  for (let i = near.length - 1; i >= 0; i--) {
    const candidates = splittings(near[i].text, layout.delimiter);
    if (i > 0) candidates.push(...twoLineHeaders(near[i - 1].text, near[i].text, layout));
    for (const candidate of candidates) {
      const texts = alignWithRows(candidate, layout);
      if (!texts) continue;
      const labels = interpret(texts, layout, settings);
      const score = explained(labels);
      if (score > (best?.score ?? 0)) best = { header: { line: near[i].line, texts, labels }, score };
    }
  }
  if (best) nameFromTitle(best.header, near);
  return best?.header;
}

/** A table of one unnamed trace holds the parameter that the text above it names, if that is only one. */
function nameFromTitle({ labels, line }: Header, above: readonly TextLine[]): void {
  const values = labels.filter(({ part }) => part);
  const named = above.filter((other) => other.line !== line).flatMap(({ text }) => parametersIn(text));
  if (labels.some(({ ports }) => ports) || values.length > 2 || new Set(named.map(String)).size !== 1) return;
  for (const label of values) Object.assign(label, { ports: named[0], guessed: true });
}

/** A header must name a frequency. After that, whole S-parameter columns count most, and then stated units. */
function explained(labels: readonly Label[]): number {
  const worth = ({ frequency, unit, ports, part, reference }: Label): number => {
    if (frequency) return unit ? 1 : 0;
    if (ports && part) return part === "magnitude" || part === "phase" ? 5 : 6;
    return ports || part || reference ? 1 : 0;
  };
  return labels.reduce((sum, label) => sum + worth(label), labels.some(({ frequency }) => frequency) ? 10 : 0);
}

/** Splits at a delimiter, but not inside quotes, brackets or "S1,1", which exports rarely protect as CSV requires. */
function splitAt(text: string, delimiter: Exclude<Delimiter, " ">): string[] {
  const labels = [""];
  const pieces = /"[^"]{0,200}"|\([^()]{0,80}\)|\[[^[\]]{0,80}\]|s\d(?:\(\d\))?,\d(?![\d.])|[^]/gi;
  for (const [piece] of text.matchAll(pieces)) {
    if (piece === delimiter) labels.push("");
    else labels[labels.length - 1] += piece;
  }
  return labels.map((label) => label.replaceAll('"', "").trim());
}

/** The ways to cut a line into labels. A header need not use the delimiter of its rows. */
function splittings(text: string, rowDelimiter: Delimiter): string[][] {
  const delimiters = [...new Set([rowDelimiter, ...DELIMITERS])].filter((delimiter) => delimiter !== " ");
  const delimited = delimiters
    .filter((delimiter) => text.includes(delimiter))
    .map((delimiter) => splitAt(text, delimiter));
  const quoted = text.match(/"[^"]*"/g)?.map((label) => label.slice(1, -1)) ?? [];
  const tidy = text.trim().replace(/\s{2,}|\t/g, "\t");
  // A unit stays with the word before it: "Frequency / GHz", "S11 (dB)", "f in MHz".
  const words = tidy.replaceAll("\t", " ").split(/(?<!\/| in) (?![([/]|in |[kmgt]?hz\b)/i);
  // "S11 Re S11 Im": two words for each column after the first.
  const twos = words.slice(1).flatMap((word, i, rest) => (i % 2 === 0 ? [`${word} ${rest[i + 1] ?? ""}`] : []));
  // "S11 mag dB S11 phase deg": each parameter starts a column.
  const phrases = tidy.split(/\s(?=s\d,?\d)/i);
  return [...delimited, quoted, tidy.split("\t"), words, [words[0], ...twos], phrases];
}

/** Names above units, or parameters above parts, where one parameter may span the cells to its right. */
function twoLineHeaders(upperText: string, lowerText: string, { delimiter }: Layout): string[][] {
  const split = (text: string): string[] => (delimiter === " " ? text.trim().split(/\s+/) : splitAt(text, delimiter));
  const [upper, lower] = [split(upperText), split(lowerText)];
  const isTitle = upper.slice(1).every((cell) => !cell);
  if (
    isTitle ||
    upper.length > lower.length + 1 ||
    (upper.length < lower.length && (upper.length < lower.length - 1 || delimiter === " "))
  )
    return [];
  let spanning = "";
  return [
    lower.map((cell, i) => {
      if (upper[i]) spanning = readLabel(upper[i]).ports ? upper[i] : "";
      return `${upper[i] || (cell && spanning)} ${cell}`.trim();
    }),
  ];
}

/** One label for each cell of a row, or undefined where their numbers cannot be reconciled. */
function alignWithRows(candidate: readonly string[], layout: Layout): string[] | undefined {
  const texts = candidate.slice(0, candidate.findLastIndex(Boolean) + 1);
  if (texts.length < 2) return undefined;
  // Tabs that line up a table leave empty cells, and not the same ones in the header as in the rows.
  const occupied = Array.from({ length: layout.width }, (_, i) => sampleOf(layout, i).length > 0);
  const named = texts.filter(Boolean);
  if (named.length === occupied.filter(Boolean).length)
    return occupied.map((used) => (used ? (named.shift() ?? "") : ""));
  if (texts.length >= layout.filled && texts.length <= layout.width) return texts;
  // R and MATLAB leave the label of an index column out.
  if (texts.length === layout.filled - 1 && isIndex(layout, 0)) return ["", ...texts];
  // With a true delimiter, the rows may lack a last column of notes.
  const spare = texts.slice(layout.width);
  const areNotes = layout.delimiter !== " " && spare.length === 1 && /^(?:notes?|comments?|remarks?)$/i.test(spare[0]);
  return areNotes ? texts.slice(0, layout.width) : undefined;
}

/** Whether a column counts the rows, from 0 or 1. */
export function isIndex(layout: Layout, column: number): boolean {
  const values = sampleOf(layout, column).map(Number);
  return values[0] <= 1 && values.at(-1) === values[0] + layout.rowCount - 1 && values.every(Number.isInteger);
}

/** Completes each label from its cells, from the settings above the table and from its neighbours. */
function interpret(texts: readonly string[], layout: Layout, settings: Settings): Label[] {
  const labels = texts.map((text, i) => readLabel(`${text} ${unitInCells(layout, i)}`));
  markFrequency(labels, texts, layout);
  const values = labels.flatMap((label, i) => (isValue(label, texts[i]) ? [{ label, i }] : []));
  values.forEach(({ label, i }, position) => {
    const { formats, parameters } = settings;
    if (!label.part && sampleOf(layout, i).some((cell) => parseComplex(cell) ?? parseComplex(cell, ",")))
      label.part = "complex";
    label.part ??= readLabel(
      formats[formats.length === values.length ? position : formats.length === 1 ? 0 : -1] ?? "",
    ).part;
    // "LOGMAG2" belongs to the second trace.
    const trace = parameters.length === 1 ? 1 : Number(/^[a-z]+(\d+)/i.exec(texts[i])?.[1]);
    if (parameters[trace - 1] && (!label.ports || label.guessed))
      Object.assign(label, { ports: parameters[trace - 1], guessed: false });
  });
  labels.forEach((label, i) => {
    if (label.frequency) label.unit ??= settings.unit;
    else if (i > 0) completePair(labels[i - 1], label);
  });
  return labels;
}

function isValue(label: Label, text: string): boolean {
  if (label.frequency || label.unit || label.other || label.reference || label.varianceOf) return false;
  return label.ports !== undefined || label.part !== undefined || /data|trace|value/i.test(text);
}

/** With no word for frequency, a unit will do; and failing that, the one sweep that precedes the parameters. */
function markFrequency(labels: Label[], texts: readonly string[], layout: Layout): void {
  if (labels.some((label) => label.frequency)) return;
  const sweeps = (i: number): boolean => layout.rowCount === 1 || new Set(sampleOf(layout, i)).size > 1;
  const withUnit = labels.filter((label, i) => label.unit && sweeps(i));
  const leading = labels.slice(
    0,
    Math.max(
      0,
      labels.findIndex((label) => label.ports),
    ),
  );
  const unknown = leading.filter((label, i) => {
    const numeric = sampleOf(layout, i).every((cell) => parseLoneNumber(cell) !== undefined);
    return texts[i] && numeric && !label.other && !label.part && sweeps(i) && !isIndex(layout, i);
  });
  if (withUnit.length > 0) withUnit[0].frequency = true;
  else if (unknown.length === 1) Object.assign(unknown[0], { frequency: true, guessed: true });
}

/** "S11 dB, Phase" and "S11, S11 phase": the two columns of a pair complete each other. */
function completePair(left: Label, right: Label): void {
  const isPhase = right.part === "phase" || right.part === "deg" || right.part === "rad";
  const isMagnitude = [undefined, "magnitude", "mag", "db", "loss"].includes(left.part);
  if (!left.ports || !((isPhase && isMagnitude) || (left.part === "re" && right.part === "im"))) return;
  right.ports ??= left.ports;
  if (String(left.ports) === String(right.ports)) left.part ??= "magnitude";
}
