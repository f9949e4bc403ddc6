// What the terminal and the report say and show of a resonator's measurement.
import type { ReportedPeak, ResonatorSummary } from "../apparatus/resonator/summary.js";
import type { Cell } from "../cell/cell.js";
import { hertz, listed } from "../input/wording.js";
import type { FitResult, FittedMeasurement } from "../inversion/result.js";
import { abs } from "../numerics/complex.js";
import { largest, lowest } from "../numerics/statistics.js";
import { type ResonantField, fieldOf } from "../scattering/resonator/field.js";
import { firstResonator } from "../scattering/resonator/resonances.js";
import { plainLabel } from "./markup.js";
import { decibels, formatEstimate } from "./numbers.js";
import { COLOURS, type Chart, GREY, type Series } from "./plot/chart.js";
import { concise } from "./text/format.js";

/** More peaks or modes than this are not listed. */
const MOST_LISTED = 8;

const peakText = ({ mode, frequency, q, loadedQ }: ReportedPeak): string =>
  `${mode} at ${concise(frequency.value / 1e9, frequency.u / 1e9)} GHz has an unloaded Q of ${concise(q.value, q.u)}` +
  (loadedQ < q.value - q.u ? ` (${loadedQ.toFixed(0)} loaded).` : ".");

const some = (items: readonly string[]): string =>
  listed(items.length > MOST_LISTED ? [...items.slice(0, MOST_LISTED), `${items.length - MOST_LISTED} more`] : items);

export const describePeaks = ({ resonator }: Pick<FittedMeasurement, "resonator">): string[] =>
  resonator?.peaks.filter(({ mode }) => mode).map(peakText) ?? [];

/** Which peaks were used, which were not, and what the empty resonator gave. */
export function describeResonator({ resonator }: FittedMeasurement): string[] {
  if (!resonator) return [];
  const { peaks, otherModes, empty } = resonator;
  const unused = peaks.filter(({ mode }) => !mode).map(({ frequency }) => hertz(frequency.value, 5));
  const metal =
    empty?.conductivity && plainLabel(formatEstimate(empty.conductivity.value, empty.conductivity.u, "S/m"));
  return [
    ...describePeaks({ resonator }),
    unused.length > 0 && `Not used: the trace's other ${unused.length > 1 ? "peaks" : "peak"}, at ${some(unused)}.`,
    otherModes.length > 0 &&
      `Other modes are expected near: ${some(otherModes.map(({ name, frequency }) => `${name} at ${hertz(frequency)}`))}.`,
    empty &&
      `Empty, ${peakText(empty.peak)} That gives a diameter of ${plainLabel(formatEstimate(empty.diameter.value, empty.diameter.u, "m"))}` +
        `${metal ? ` and a conductivity of ${metal}` : ""}.`,
  ].filter((line) => typeof line === "string");
}

/** The whole trace with the places of the other modes, and the circle of each peak that was used. */
export function resonatorCharts({ trace, peaks, otherModes }: ResonatorSummary, suffix: string): Chart[] {
  if (!trace) return [];
  const name = trace.parameter.toUpperCase();
  const used = peaks.flatMap(({ mode, circle }) => (mode && circle ? { mode, circle } : []));
  const colourOf = (k: number): string => COLOURS[(k + 1) % COLOURS.length];
  const fits = used.map(({ mode, circle }, k): Series => {
    const [x, y] = [circle.map(({ frequency }) => frequency), circle.map(({ fitted }) => decibels(abs(fitted)))];
    return { label: `${mode}, fitted`, x, y, mark: "line", colour: colourOf(k) };
  });
  const [x, y] = [
    trace.points.map(({ frequency }) => frequency),
    trace.points.map(({ magnitude }) => decibels(magnitude)),
  ];
  const whole: Chart = {
    name: `trace${suffix}`,
    title: "The trace",
    x: { label: "Frequency", unit: "Hz" },
    y: { label: `|${name}|`, unit: "dB" },
    series: [...fits, { label: "measured", x, y, mark: "dots", colour: COLOURS[0] }],
    markers: {
      label: "other modes",
      x: otherModes.map(({ frequency }) => frequency).filter((f) => f > x[0] && f < x[x.length - 1]),
    },
  };
  const circles = (trace.magnitudeOnly ? [] : used).map(({ mode, circle }, k): Chart => {
    const [fitted, measured] = (["fitted", "measured"] as const).map((role) => ({
      label: role,
      x: circle.map((point) => point[role].re),
      y: circle.map((point) => point[role].im),
    }));
    const middle = (values: number[]): number => (largest(values) - largest(values.map((value) => -value))) / 2;
    const reach = 1.1 * largest([measured.x, measured.y].map((values) => largest(values) - middle(values)));
    // The plot is about 1.7 times as wide as it is high.
    const about = (values: number[], aspect: number): [number, number] => [
      middle(values) - aspect * reach,
      middle(values) + aspect * reach,
    ];
    return {
      name: `circle${suffix}-${k + 1}`,
      title: `The circle of ${mode}`,
      x: { label: `Re ${name}`, range: about(measured.x, 1.7) },
      y: { label: `Im ${name}`, range: about(measured.y, 1), margin: 0 },
      series: [
        { ...fitted, mark: "line", colour: colourOf(k) },
        { ...measured, mark: "dots", colour: GREY },
      ],
    };
  });
  return [whole, ...circles];
}

/** The field of the first mode that a measurement used, in the cell as stated. */
export function resonantField(
  cell: Cell,
  { resonator }: FittedMeasurement,
  { points }: FitResult,
): ResonantField | undefined {
  const frequency = resonator?.peaks.find(({ mode }) => mode)?.frequency.value;
  if (cell.kind !== "resonator" || !frequency) return undefined;
  const sample = lowest(points, (point) => Math.abs(point.frequency - frequency));
  const solver = firstResonator(cell, [{ frequency, sample }]);
  const near = solver.roots((f) => ({ frequency: f, sample }), 0.95 * frequency, 1.05 * frequency);
  return near.length > 0
    ? fieldOf(solver, { frequency: lowest(near, (f) => Math.abs(f - frequency)), sample })
    : undefined;
}
