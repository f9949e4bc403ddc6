// A sweep as the answer to a pulse, in which echoes stand apart from the sheet's own response.
import type { FittedMeasurement } from "../../inversion/result.js";
import { timeResponse } from "../../numerics/delays.js";
import { decibels } from "../numbers.js";
import { type Chart, GREY, type Series } from "../plot/chart.js";
import { traceSeries } from "./simulation.js";

/** The most delays that are drawn, in steps of half of the sweep's resolution, and the fewest points that show any. */
const [MOST_DELAYS, FEWEST_POINTS] = [800, 16];
/** −100 dB. */
const FLOOR = 1e-5;

/** The measured traces over the delays that the sweep's step leaves unambiguous, with the echoes that were taken out of them. */
export function timeResponseChart({ parameters, points, echoes = [] }: FittedMeasurement, suffix: string): Chart[] {
  if (points.length < FEWEST_POINTS) return [];
  const count = Math.min(MOST_DELAYS, 2 * (points.length - 1));
  const grid = { first: -count >> 4, count, step: 0.5 / (points[points.length - 1].frequency - points[0].frequency) };
  const delays = Array.from({ length: count }, (_, k) => (grid.first + k) * grid.step);
  const series = parameters.map((parameter): Series => {
    const own = points.flatMap(({ frequency, measured: { [parameter]: s } }) => (s ? { frequency, s } : []));
    const sizes = timeResponse(
      own.map(({ frequency }) => frequency),
      own.map(({ s }) => s),
      grid,
    );
    const values = sizes.map((re) => ({ re, im: 0 }));
    return traceSeries({ parameter, frequencies: delays, values, mark: "line" }, ({ re }) =>
      decibels(Math.max(FLOOR, re)),
    );
  });
  const [x, y] = [echoes.map(({ delay }) => delay), echoes.map(({ magnitude }) => decibels(magnitude))];
  const removed: Series[] = echoes.length > 0 ? [{ label: "echoes, taken out", x, y, mark: "dots", colour: GREY }] : [];
  return [
    {
      name: `time-response${suffix}`,
      title: "Time response",
      x: { label: "Delay", unit: "s" },
      y: { label: "Magnitude", unit: "dB" },
      series: [...series, ...removed],
    },
  ];
}
