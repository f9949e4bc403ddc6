import { InputError } from "../input/error.js";
import { median } from "../numerics/statistics.js";
import type { Source } from "./source.js";
import type { Reading } from "./trace.js";

/** Ω, where a file states none. */
export const DEFAULT_REFERENCE = 50;

export const NOT_RENORMALISED =
  "the data are not renormalised: they refer to each port's own impedance. Fit them with --reference line.";

/** One reference in Ω from a port's impedance at each frequency, with a warning unless that is real and constant. */
export function steadyReference(source: Source, re: Float64Array, im?: Float64Array): number | undefined {
  const ohms = median(re);
  if (!(ohms > 0 && ohms < Infinity)) return undefined;
  if (re.some((value, row) => Math.hypot(value - ohms, im?.[row] ?? 0) > 1e-4 * ohms)) source.warn(NOT_RENORMALISED);
  return ohms;
}

/** The reference impedances of the chosen ports, on which the files that state them must agree. */
export function commonReferences(readings: readonly Reading[], chosen: readonly number[]): [number, number] {
  const [first, second] = chosen.map((port) => {
    const stated = readings.flatMap((reading) => {
      const ohms = reading.traces.some(({ ports }) => ports.includes(port)) ? reading.referenceOf(port) : undefined;
      return ohms === undefined ? [] : [{ name: reading.source.name, ohms }];
    });
    const other = stated.find(({ ohms }) => Math.abs(ohms / stated[0].ohms - 1) > 1e-6);
    if (!other) return stated.at(0)?.ohms;
    throw new InputError(
      `${stated[0].name} refers to ${stated[0].ohms} Ω and ${other.name} to ${other.ohms} Ω, so they cannot be merged.`,
    );
  });
  return [first ?? second ?? DEFAULT_REFERENCE, second ?? first ?? DEFAULT_REFERENCE];
}
