import { InputError } from "../input/error.js";
import { option, say } from "../input/message.js";
import { quote } from "../input/wording.js";
import { FREQUENCY_UNITS } from "./frequency.js";
import type { OpenPart, Part, PortPair } from "./trace.js";

/** What a column holds, as far as its header or the user says. An empty one is skipped. */
export interface Column {
  frequency?: boolean;
  /** Of a frequency, in Hz. */
  unit?: number;
  ports?: PortPair;
  /** `complex` is a whole value in one cell; as an uncertainty, that of each of its parts. */
  part?: Part | OpenPart | "complex";
  /** Present on an uncertainty: the coverage factor k, by which it exceeds the standard uncertainty. */
  coverage?: number;
  /** The column is the variance of the file's n-th S-parameter column, counted from 1. */
  varianceOf?: number;
  /** The column is that part of a reference impedance: of this port, or `true` where its place says which. */
  reference?: number | true;
}

const ENTRY = /^s(\d)(\d)\.(u_)?(re|im|mag|db|deg|rad|complex)$/;

/** Reads one list of --columns. "auto" leaves a file to its own header, and gives undefined. */
export function parseColumns(list: string): Column[] | undefined {
  if (list.trim().toLowerCase() === "auto") return undefined;
  const columns = list
    .trim()
    .toLowerCase()
    .split(/\s*,\s*|\s+/)
    .map(parseEntry);
  if (!columns.some((column) => column.frequency))
    throw new InputError(say`${option("columns", quote(list))} names no frequency.`);
  if (!columns.some((column) => column.ports))
    throw new InputError(say`${option("columns", quote(list))} names no S-parameter.`);
  return columns;
}

function parseEntry(entry: string): Column {
  if (entry === "-") return {};
  const frequency = /^(?:frequency|freq|f)(?:\.([kmgt]?hz))?$/.exec(entry);
  if (frequency) return { frequency: true, unit: FREQUENCY_UNITS.get(frequency[1]) };
  const value = ENTRY.exec(entry);
  if (value && value[1] !== "0" && value[2] !== "0") {
    const [, to, from, uncertainty, part] = value;
    return { ports: [Number(to), Number(from)], part: part as Part | "complex", coverage: uncertainty ? 1 : undefined };
  }
  throw new InputError(
    say`${option("columns")}: ${quote(entry)} is not a column. Use frequency (or frequency.ghz), an S-parameter
      with .re, .im, .db, .mag, .deg or .rad (as in s21.db), or - to skip one.`,
  );
}
