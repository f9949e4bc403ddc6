// What a result keeps of a resonator's trace. Plain data, in SI units.
import type { Measurement, Parameter as Trace } from "../../measurement/measurement.js";
import { type Complex, abs2 } from "../../numerics/complex.js";
import { mean } from "../../numerics/statistics.js";
import type { Estimate } from "../parameter.js";
import { blocksOf } from "./circle.js";
import { doubtOfLoading } from "./coupling.js";
import type { Peak } from "./peaks.js";

export interface ReportedPeak {
  /** Of a peak that the fit used. */
  mode?: string;
  frequency: Estimate;
  /** Unloaded. */
  q: Estimate;
  loadedQ: number;
  /** Of a peak that the fit used: the trace around it. */
  circle?: { frequency: number; measured: Complex; fitted: Complex }[];
}

export interface ResonatorSummary {
  /** In rising frequency. */
  peaks: ReportedPeak[];
  /** Where the modes of other families are expected, to about 0.2 %. */
  otherModes: { name: string; frequency: number }[];
  /** |S| over the whole sweep, averaged down. Absent where there was none. */
  trace?: { parameter: Trace; magnitudeOnly?: true; points: { frequency: number; magnitude: number }[] };
  /** From the empty resonator. */
  empty?: { peak: ReportedPeak; diameter: Estimate; conductivity?: Estimate };
}

/** More than a chart can show. */
const SHOWN_POINTS = 1000;

export function summaryOf(
  { points, magnitudeOnly }: Measurement,
  peaks: readonly Peak[],
  named: ReadonlyMap<Peak, string>,
  otherModes: ResonatorSummary["otherModes"],
): ResonatorSummary {
  const reported = peaks.map((peak): ReportedPeak => {
    const { frequency, width, u, loading, trace } = peak;
    const [q, mode] = [frequency / width, named.get(peak)];
    return {
      ...(mode && { mode }),
      frequency: { value: frequency, u },
      q: { value: q, u: (q * Math.hypot(2 * u, doubtOfLoading(loading))) / width },
      loadedQ: frequency / (width + loading.value),
      ...(mode && trace && { circle: [...trace.points] }),
    };
  });
  const parameter = peaks[0].trace?.parameter;
  if (!parameter) return { peaks: reported, otherModes };
  const whole = points.filter((point) => point[parameter]);
  const shown = blocksOf(whole, Math.ceil(whole.length / SHOWN_POINTS)).map((block) => ({
    frequency: mean(block.map(({ frequency }) => frequency)),
    magnitude: Math.sqrt(mean(block.map((point) => abs2(point[parameter]!)))),
  }));
  return { peaks: reported, otherModes, trace: { parameter, ...(magnitudeOnly && { magnitudeOnly }), points: shown } };
}
