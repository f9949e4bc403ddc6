import { InputError } from "../input/error.js";
import { option, say } from "../input/message.js";
import { rounded } from "../input/wording.js";
import { abs, complex, distance, polar, type Complex } from "../numerics/complex.js";
import { median } from "../numerics/statistics.js";
import type { MeasuredPoint } from "./measurement.js";
import { nearestRow } from "./sweeps.js";
import type { Impedance, ImpedanceSweep, Reading, Trace } from "./trace.js";

/** Ω, where a file states none. */
export const DEFAULT_REFERENCE = 50;

/** Impedances that differ by less than this share are the same: S moves by half as much, below any analyser's noise. */
const SAME_IMPEDANCE = 1e-4;

/** The impedance of a port from the columns that give it, at `frequencies` or else for the whole sweep. */
export function impedanceOf(
  columns: readonly Pick<Trace, "part" | "values">[],
  frequencies: Float64Array | undefined,
): Impedance | undefined {
  const [re, im, db, magnitude, degrees, radians] = [/re/, /im/, /db/, /mag/, /deg|phase/, /rad/].map(
    (name) => columns.find(({ part }) => name.test(part))?.values,
  );
  const rows = [...(columns.at(0)?.values.keys() ?? [])];
  const stated = rows
    .map((row) => ({
      frequency: frequencies?.[row] ?? 1,
      ohms: re
        ? complex(re[row], im?.[row])
        : polar(
            db ? 10 ** (db[row] / 20) : (magnitude?.[row] ?? NaN),
            radians?.[row] ?? ((degrees?.[row] ?? 0) * Math.PI) / 180,
          ),
    }))
    .filter(({ frequency, ohms }) => frequency > 0 && ohms.re >= 0 && abs(ohms) > 0 && abs(ohms) < Infinity)
    .slice(0, frequencies ? undefined : 1);
  if (stated.length === 0) return undefined;
  const impedance = {
    frequencies: Float64Array.from(stated, ({ frequency }) => frequency),
    ohms: stated.map(({ ohms }) => ohms),
  };
  const usual = usualOhms(impedance);
  return agree(impedance, usual) ? usual : impedance;
}

/** An impedance that holds for the whole sweep. */
export const steadyImpedance = (ohms: Complex | undefined): Impedance | undefined =>
  ohms && (ohms.im === 0 ? ohms.re : { frequencies: Float64Array.of(1), ohms: [ohms] });

/** One real value that stands for an impedance. A guide below its cutoff has no real part, and gives its magnitude. */
function usualOhms(impedance: Impedance): number {
  if (typeof impedance === "number") return impedance;
  // Ten digits undo the rounding of a conversion from dB.
  return Number((median(impedance.ohms.map(({ re }) => re)) || abs(impedance.ohms[0])).toPrecision(10));
}

const isSame = (a: Complex, b: Complex): boolean => distance(a, b) <= SAME_IMPEDANCE * abs(a);

export const agree = (impedance: Impedance, ohms: number): boolean =>
  (typeof impedance === "number" ? [complex(impedance)] : impedance.ohms).every((own) => isSame(own, complex(ohms)));

const complexText = ({ re, im }: Complex): string =>
  rounded(re, 6) + (Math.abs(im) > SAME_IMPEDANCE * re ? `${im < 0 ? "-" : "+"}j${rounded(Math.abs(im), 3)}` : "");

/** "75 Ω", or "49.7-j0.11 to 49.9-j0.05 Ω" from one end of the sweep to the other. */
export function impedanceText(impedance: Impedance): string {
  const ends =
    typeof impedance === "number"
      ? [complex(impedance)]
      : [impedance.ohms[0], impedance.ohms[impedance.ohms.length - 1]];
  return `${[...new Set(ends.map(complexText))].join(" to ")} Ω`;
}

interface Stated {
  name: string;
  impedance: Impedance;
}

/**
 * The reference impedances of the chosen ports, on which the files that state them must agree. Where they are complex
 * or vary, each point is given its own.
 */
export function assignReferences(
  readings: readonly Reading[],
  chosen: readonly number[],
  points: readonly MeasuredPoint[],
): [number, number] {
  const [first, second = []] = chosen.map((port) =>
    readings.flatMap(({ source, traces, referenceOf }): Stated[] => {
      const impedance = traces.some(({ ports }) => ports.includes(port)) ? referenceOf(port) : undefined;
      if (typeof impedance === "object")
        source.note(
          "reference-by-point",
          say`port ${port} refers to ${impedanceText(impedance)}, and each point keeps its own reference. If that
            is the line's own impedance, ${option("reference", "line")} says so exactly.`,
        );
      return impedance === undefined ? [] : [{ name: source.name, impedance }];
    }),
  );
  if (first.length + second.length === 0) return [DEFAULT_REFERENCE, DEFAULT_REFERENCE];
  const ports = [first.length > 0 ? first : second, second.length > 0 ? second : first];
  if (ports.flat().every(({ impedance }) => typeof impedance === "number")) {
    return [ohmsAt(ports[0], 1).re, ohmsAt(ports[1], 1).re];
  }
  for (const point of points) point.references = [ohmsAt(ports[0], point.frequency), ohmsAt(ports[1], point.frequency)];
  return [usualOhms(ports[0][0].impedance), usualOhms(ports[1][0].impedance)];
}

/** The value that is stated nearest to a frequency. A steady one holds everywhere. */
function nearest({ frequencies, ohms }: ImpedanceSweep, frequency: number): { ohms: Complex; away: number } {
  const row = nearestRow(frequencies, frequency);
  return { ohms: ohms[row], away: ohms.length > 1 ? Math.abs(frequencies[row] - frequency) : 0 };
}

function ohmsAt(stated: readonly Stated[], frequency: number): Complex {
  const values = stated.map(({ name, impedance }) => ({
    name,
    ...(typeof impedance === "number" ? { ohms: complex(impedance), away: 0 } : nearest(impedance, frequency)),
  }));
  const best = values.reduce((a, b) => (b.away < a.away ? b : a));
  const other = values.find(({ ohms, away }) => away === best.away && !isSame(ohms, best.ohms));
  if (!other) return best.ohms;
  throw new InputError(
    `${best.name} refers to ${complexText(best.ohms)} Ω and ${other.name} to ${complexText(other.ohms)} Ω, so they cannot be merged.`,
  );
}
