import { InputError } from "../input/error.js";
import { hertz } from "../input/wording.js";
import { isFiniteComplex, ZERO } from "../numerics/complex.js";
import { PARAMETERS, type MeasuredPoint, type Parameter } from "./measurement.js";
import { EXACT_TRACES, placeholderKind } from "./placeholders.js";
import { DEFAULT_REFERENCE } from "./reference.js";

interface WriteOptions {
  /** The impedance in Ω to which the points already refer, 50 by default. */
  reference?: number;
  /** Lines of free text for the head of the file. */
  comments?: readonly string[];
}

/** The text of a file, in the format that its name asks for: .s1p, .s2p, .ts (Touchstone 2) or .csv. */
export function formatMeasurement(
  fileName: string,
  points: readonly MeasuredPoint[],
  options: WriteOptions = {},
): string {
  const extension = /\.\w+$/.exec(fileName)?.[0].toLowerCase();
  const ports = portCount(points);
  if (extension === ".csv") return formatCsv(points, options);
  if (extension === ".ts") return formatTouchstone2(points, options);
  if (extension === `.s${ports}p`) return formatTouchstone(points, options);
  throw new InputError(`${fileName}: the name of a ${ports}-port file must end in .s${ports}p, .ts or .csv.`);
}

/** Touchstone 1. A two-port's missing parameters are written as zeros, the usual placeholder. */
function formatTouchstone(points: readonly MeasuredPoint[], options: WriteOptions): string {
  return joinLines([...commentLines(points, options), optionLine(options), ...touchstoneRows(points)]);
}

function formatTouchstone2(points: readonly MeasuredPoint[], options: WriteOptions): string {
  const rows = touchstoneRows(points);
  return joinLines([
    ...commentLines(points, options),
    "[Version] 2.0",
    optionLine(options),
    `[Number of Ports] ${portCount(points)}`,
    ...(portCount(points) === 2 ? ["[Two-Port Data Order] 21_12"] : []),
    `[Number of Frequencies] ${rows.length}`,
    "[Network Data]",
    ...rows,
    "[End]",
  ]);
}

/** CSV in the layout of a Keysight PNA, which other programs know. */
function formatCsv(points: readonly MeasuredPoint[], options: WriteOptions): string {
  const names = parametersIn(points);
  return joinLines([
    "!CSV A.01.01",
    ...commentLines(points, options),
    `!Reference impedance: ${options.reference ?? DEFAULT_REFERENCE} ohm`,
    "",
    "BEGIN CH1_DATA",
    ["Freq(Hz)", ...names.flatMap((name) => [`${name.toUpperCase()}(REAL)`, `${name.toUpperCase()}(IMAG)`])].join(","),
    ...numberRows(points, names).map((row) => row.join(",")),
    "END",
    // scikit-rf finds the last row by counting back from the empty line with which a PNA ends its files.
    "",
  ]);
}

const joinLines = (lines: readonly string[]): string => `${lines.join("\n")}\n`;
const parametersIn = (points: readonly MeasuredPoint[]): Parameter[] =>
  PARAMETERS.filter((name) => points.some((point) => point[name]));
const portCount = (points: readonly MeasuredPoint[]): number =>
  parametersIn(points).every((name) => name === "s11") ? 1 : 2;
const optionLine = ({ reference = DEFAULT_REFERENCE }: WriteOptions): string => `# Hz S RI R ${reference}`;

function touchstoneRows(points: readonly MeasuredPoint[]): string[] {
  return numberRows(points, portCount(points) === 1 ? ["s11"] : PARAMETERS).map((row) => row.join(" "));
}

/** In rising frequency with none repeated, as Touchstone requires. JavaScript prints each double so that it reads back equal. */
function numberRows(points: readonly MeasuredPoint[], names: readonly Parameter[]): number[][] {
  const present = parametersIn(points);
  const sorted = points.toSorted((a, b) => a.frequency - b.frequency);
  return sorted
    .filter((point, i) => i === 0 || point.frequency !== sorted[i - 1].frequency)
    .map((point) => [
      point.frequency,
      ...names.flatMap((name) => {
        const value = present.includes(name) ? point[name] : ZERO;
        if (value && isFiniteComplex(value)) return [value.re, value.im];
        throw new InputError(
          `${name.toUpperCase()} has no value at ${hertz(point.frequency, 7)}, so no file is written.`,
        );
      }),
    ]);
}

function commentLines(points: readonly MeasuredPoint[], { comments = [] }: WriteOptions): string[] {
  const exact = parametersIn(points).filter((name) =>
    placeholderKind(points.length, (row) => points[row][name] ?? ZERO),
  );
  const lines = comments.flatMap((comment) => comment.split(/\r\n|[\r\n]/));
  if (exact.length > 0) lines.push(`${EXACT_TRACES} ${exact.join(" ").toUpperCase()}`);
  // Touchstone is ASCII. After a delimiter, a spreadsheet would start a cell, and could take it for a formula.
  // No space follows the "!", because scikit-rf reads "! Port …" and "! Gamma …" as data.
  return lines.map(
    (line) =>
      `!${line
        .replace(/[^ -~]/g, "?")
        .replace(/[,;][\s",;]*/g, (gap, at: number, text: string) =>
          /[-=+@]/.test(text.charAt(at + gap.length)) ? " " : gap,
        )
        .trim()}`,
  );
}
