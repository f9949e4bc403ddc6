import type { Complex } from "../numerics/complex.js";
import type { Source } from "./source.js";

/** Which real number of a complex value: `mag` is linear. */
export type Part = "re" | "im" | "mag" | "db" | "deg" | "rad";

/** A part whose scale the header leaves open: linear or dB, degrees or radians, and a loss of either sign. */
export type OpenPart = "magnitude" | "phase" | "loss";

/** The ports of S[to, from], counted from 1 as in the file. */
export type PortPair = readonly [to: number, from: number];

/** One real column of a file. Every format is read into traces, and all that follows is common to the formats. */
export interface Trace {
  source: Source;
  ports: PortPair;
  part: Part | OpenPart;
  /** Whether the values are the standard uncertainty of that part. */
  uncertainty?: boolean;
  /** Set where the file marks the trace as uncorrected, or as one from the analyser's memory. */
  standing?: "raw" | "memory";
  /** Set where --columns says what the trace is, which nothing then overrules. */
  isGiven?: boolean;
  /** Hz, in the file's order. Traces of one table share this array. */
  frequencies: Float64Array;
  /** NaN where a row has no value. */
  values: Float64Array;
}

/** A trace whose scale is known. */
export interface ScaledTrace extends Trace {
  part: Part;
}

/** An impedance in Ω at each frequency in Hz. A single one holds for all. */
export interface ImpedanceSweep {
  frequencies: Float64Array;
  ohms: Complex[];
}

/** A reference impedance in Ω: a number where it is real and the same at all frequencies. */
export type Impedance = number | ImpedanceSweep;

/** What one file holds. */
export interface Reading {
  source: Source;
  format: string;
  traces: Trace[];
  /** The text around the data, without the signs that start comments. */
  comments: readonly string[];
  /** The reference impedance of a port, where the file states it. */
  referenceOf: (port: number) => Impedance | undefined;
  /** The number that each port of the file has in its comments, where that is another. */
  analyserPorts?: readonly number[];
  /** The ports of the file that are a higher mode of a field solver's port. */
  higherModes?: readonly number[];
  /** Hz, where the data show that the ports are waveguides. */
  cutoff?: number;
}

export const portsName = ([to, from]: PortPair): string => (to > 9 || from > 9 ? `S${to},${from}` : `S${to}${from}`);

/** The two parts of a value in each of the formats that Touchstone and CITIfile name. */
export const PAIRS = { ri: ["re", "im"], ma: ["mag", "deg"], db: ["db", "deg"] } as const;

export function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Item[][] {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(item);
  }
  return [...groups.values()];
}
