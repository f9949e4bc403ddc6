import { InputError } from "../input/error.js";
import { option, say } from "../input/message.js";
import type { Source } from "./source.js";
import { matchRows, overlap } from "./sweeps.js";
import { type Part, type PortPair, type ScaledTrace, groupBy, portsName } from "./trace.js";

/** One complex S-parameter over a sweep, in the file's order. NaN stands where a row has no value. */
export interface Series {
  source: Source;
  ports: PortPair;
  frequencies: Float64Array;
  re: Float64Array;
  im: Float64Array;
  /** Standard uncertainty of each part. */
  u?: Float64Array;
}

export const PHASE_NEEDED = say`The fit needs the phase as well as the magnitude. Save a Touchstone file (.s1p, .s2p) or real and imaginary
    parts, or export the phase as a second file and read both with ${option("merge")}.`;

const DEGREE = Math.PI / 180;
const NEPERS_PER_DB = Math.LN10 / 20;

const PARTNERS: Partial<Record<Part, readonly Part[]>> = { re: ["im"], mag: ["deg", "rad"], db: ["deg", "rad"] };

const HALVES: Record<Part, string> = {
  re: "a real part but no imaginary part",
  im: "an imaginary part but no real part",
  mag: "a magnitude but no phase",
  db: "a magnitude but no phase",
  deg: "a phase but no magnitude",
  rad: "a phase but no magnitude",
};

/** Where no trace has a phase, each magnitude with a phase of 0. Otherwise undefined. */
export function withZeroPhases(traces: readonly ScaledTrace[]): ScaledTrace[] | undefined {
  const values = traces.filter(({ uncertainty }) => !uncertainty);
  if (!values.every(({ part }) => part === "mag" || part === "db")) return undefined;
  return values.flatMap((trace) => [trace, { ...trace, part: "deg", values: trace.values.map(() => 0) }]);
}

/** Joins real with imaginary parts and magnitudes with phases, whichever table or file each came from. */
export function pairTraces(traces: readonly ScaledTrace[]): Series[] {
  const parameters = groupBy(traces, ({ ports }) => portsName(ports)).map(pairParameter);
  const series = parameters.flatMap((parameter) => parameter.series);
  const halves = parameters.flatMap((parameter) => parameter.halves);
  for (const { source, ports, part } of halves) {
    const problem = `${portsName(ports)} has ${HALVES[part]}`;
    const cause = source.omissions.length > 0 ? say`: ${source.omissions[0]}` : ".";
    if (series.length === 0) throw source.error(say`${problem}${cause} ${PHASE_NEEDED}`);
    source.warn("no-phase", `${problem}, and is left out.`);
  }
  return series;
}

/** The series of one S-parameter, and the traces that found no partner and add to none of those series. */
function pairParameter(traces: readonly ScaledTrace[]): { series: Series[]; halves: ScaledTrace[] } {
  const values = traces.filter((trace) => !trace.uncertainty);
  const single = new Set(values);
  const pairs = new Map<ScaledTrace, Series>();
  // Partners are sought in the same table first, and only then elsewhere.
  for (const sameTable of [true, false]) {
    for (const first of single) {
      const candidates = [...single].filter(({ part }) => PARTNERS[first.part]?.includes(part));
      const second = candidates.find((other) =>
        sameTable ? other.frequencies === first.frequencies : overlap(first.frequencies, other.frequencies),
      );
      if (!second) continue;
      single.delete(first);
      single.delete(second);
      pairs.set(first, join(first, second, traces));
    }
  }
  const series = values.flatMap((trace) => pairs.get(trace) ?? []);
  if (series.length === 0) refuseDifferentSweeps(values);
  return {
    series,
    halves: [...single].filter((trace) => !series.some((whole) => overlap(trace.frequencies, whole.frequencies))),
  };
}

function refuseDifferentSweeps(traces: readonly ScaledTrace[]): void {
  for (const first of traces) {
    const second = traces.find(({ part }) => PARTNERS[first.part]?.includes(part));
    if (!second) continue;
    const names = [...new Set([first.source.name, second.source.name])].join(" and ");
    throw new InputError(
      `${names}: the two parts of ${portsName(first.ports)} are at different frequencies. Export both from one sweep.`,
    );
  }
}

function join(first: ScaledTrace, second: ScaledTrace, all: readonly ScaledTrace[]): Series {
  const { source, ports, frequencies } = first;
  let [re, im] = [first.values, valuesAt(frequencies, second)];
  if (first.part !== "re") {
    const magnitude = first.part === "db" ? re.map((decibels) => 10 ** (decibels / 20)) : re;
    const radians = second.part === "deg" ? im.map((degrees) => degrees * DEGREE) : im;
    re = magnitude.map((value, row) => value * Math.cos(radians[row]));
    im = magnitude.map((value, row) => value * Math.sin(radians[row]));
  }
  const tables = [first.frequencies, second.frequencies];
  const series = { source, ports, frequencies, re, im };
  return {
    ...series,
    u: uncertaintyOf(
      series,
      all.filter((trace) => trace.uncertainty && tables.includes(trace.frequencies)),
    ),
  };
}

function valuesAt(frequencies: Float64Array, trace: ScaledTrace): Float64Array {
  if (trace.frequencies === frequencies) return trace.values;
  return Float64Array.from(matchRows(frequencies, trace.frequencies), (row) => (row < 0 ? NaN : trace.values[row]));
}

/** One variance a complex value: the mean of those along two perpendicular directions, (u_mag² + |S|²·u_phase²)/2. */
function uncertaintyOf(
  { source, ports, frequencies, re, im }: Series,
  stated: readonly ScaledTrace[],
): Float64Array | undefined {
  if (stated.length === 0) return undefined;
  const perMagnitude: Partial<Record<Part, number>> = { db: NEPERS_PER_DB, deg: DEGREE, rad: 1 };
  const linear = (trace: ScaledTrace): Float64Array => {
    const factor = perMagnitude[trace.part];
    return valuesAt(frequencies, trace).map((u, row) => (factor ? u * factor * Math.hypot(re[row], im[row]) : u));
  };
  for (const first of stated) {
    const second = stated.find(({ part }) => PARTNERS[first.part]?.includes(part));
    if (!second) continue;
    const across = linear(second);
    return linear(first).map((along, row) => Math.sqrt((along ** 2 + across[row] ** 2) / 2));
  }
  source.warn("half-uncertainty", `only one part of ${portsName(ports)} has an uncertainty, so it is not used.`);
  return undefined;
}
