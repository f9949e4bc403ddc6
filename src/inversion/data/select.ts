// The part of a measurement that is fitted.
import { isSymmetric } from "../../apparatus/choose.js";
import type { Finding } from "../../apparatus/finding.js";
import type { Taken } from "../../apparatus/prepare.js";
import { type Cell, portCount } from "../../cell/cell.js";
import { InputError } from "../../input/error.js";
import { caveat, note } from "../../input/finding.js";
import { option, say } from "../../input/message.js";
import { hertz, listed } from "../../input/wording.js";
import {
  type MeasuredPoint,
  type Measurement,
  PARAMETERS,
  type Parameter as Trace,
  isPlanned,
} from "../../measurement/measurement.js";
import { type Complex, equal, neg } from "../../numerics/complex.js";
import type { FitOptions } from "../options.js";

export interface Selection {
  readonly points: readonly MeasuredPoint[];
  /** Those that are fitted. */
  readonly traces: readonly Trace[];
  /** Traces that only repeat one of those, as the cell says they should: each with its original. */
  readonly copies: readonly (readonly [Trace, Trace])[];
  readonly findings: readonly Finding[];
}

/** The points with these traces passed through `change`. */
export const changed = (
  points: readonly MeasuredPoint[],
  traces: readonly Trace[],
  change: (value: Complex) => Complex,
): readonly MeasuredPoint[] =>
  traces.length === 0
    ? points
    : points.map((point) => ({
        ...point,
        ...Object.fromEntries(traces.flatMap((trace) => (point[trace] ? [[trace, change(point[trace])]] : []))),
      }));

function inBands({ points, files }: Measurement, { band, bands = [] }: FitOptions): readonly MeasuredPoint[] {
  const all = band ? [band, ...bands] : bands;
  const holds = ([low, high]: readonly number[], { frequency }: MeasuredPoint): boolean =>
    frequency >= low * (1 - 1e-12) && frequency <= high * (1 + 1e-12);
  const bare = all.find((each) => !points.some((point) => holds(each, point)));
  if (bare) {
    throw new InputError(
      say`${files.join(", ")} has no frequency from ${hertz(bare[0])} to ${hertz(bare[1])}. Widen
        ${option("band")}.`,
    );
  }
  return all.length > 0 ? points.filter((point) => all.some((each) => holds(each, point))) : points;
}

const REVERSE_OF = [
  ["s12", "s21"],
  ["s22", "s11"],
] as const;

/** `ports` is 1 where only a reflection can be used. */
export function select(measurement: Taken, cell: Cell, options: FitOptions, ports = portCount(cell)): Selection {
  if (measurement.bench?.tuning) return { points: measurement.points, traces: ["s11"], copies: [], findings: [] };
  const { use = PARAMETERS, negate = [] } = options;
  const name = measurement.files.join(", ");
  const inBand = changed(inBands(measurement, options), negate, neg);
  const isBlank = isPlanned(measurement);
  const measured = measurement.parameters.filter((trace) => isBlank || inBand.some((point) => point[trace]));
  const wanted = measured.filter((trace) => use.includes(trace) && (ports === 2 || trace === "s11"));
  if (wanted.length === 0) {
    const remedy = ports === 1 ? "A cell with one port has only s11." : say`Change ${option("use")}.`;
    throw new InputError(say`${name} holds ${listed(measurement.parameters)}, and none of that can be used. ${remedy}`);
  }
  const findings: Finding[] = [];
  const absent = [...(options.use ?? []), ...negate].filter((trace) => !measured.includes(trace));
  if (absent.length > 0) findings.push(note("trace-absent", `${name} has no ${listed([...new Set(absent)])} to use.`));
  if (ports === 1 && measured.length > 1)
    findings.push(note("one-port", `${name}: the cell has one port, so only s11 is fitted.`));

  // An export may fill in the reverse direction from the forward one. Counted twice, that would hide half of the noise.
  const copies = REVERSE_OF.filter(
    ([copy, original]) =>
      wanted.includes(copy) &&
      wanted.includes(original) &&
      inBand.every((point) => point[copy] && point[original] && equal(point[copy], point[original])),
  );
  const isWrong = ([copy]: readonly Trace[]): boolean => copy === "s22" && !isSymmetric(cell);
  if (copies.some(isWrong)) {
    findings.push(
      caveat(
        "copied-trace",
        `In ${name}, S22 is identical to S11, which this cell cannot give: it is a copy, and is left out. ` +
          "The sample's position is then taken as stated. Measure both directions to have it fitted.",
      ),
    );
  }
  const traces = wanted.filter((trace) => !copies.some(([copy]) => copy === trace));
  const points = inBand.filter((point) => isBlank || traces.some((trace) => point[trace]));
  return { points, traces, copies: copies.filter((pair) => !isWrong(pair)), findings };
}

/** Whether two measurements hold the very same values. */
export function areTwins({ points: a }: Pick<Selection, "points">, { points: b }: Pick<Selection, "points">): boolean {
  const isSame = (x?: Complex, y?: Complex): boolean => (x && y ? equal(x, y) : x === y);
  return (
    a.length === b.length &&
    PARAMETERS.some((trace) => a[0][trace]) &&
    a.every((point, i) => point.frequency === b[i].frequency && PARAMETERS.every((p) => isSame(point[p], b[i][p])))
  );
}
