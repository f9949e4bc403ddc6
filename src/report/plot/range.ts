// Which values an axis must hold.
import { isSuspect } from "../../derived/trust.js";
import { median, quantile, subsample } from "../../numerics/statistics.js";
import { extent } from "../numbers.js";
import { COVERAGE, type Chart, type ScaleKind, type Series } from "./chart.js";

/** Beyond this size, or its inverse, a value means nothing and a scale's arithmetic could overflow. */
const VAST = 1e50;

/** Whether a value has a place on a scale of this kind. */
export const drawable = (value: number, kind: ScaleKind): boolean =>
  Math.abs(value) < VAST && (kind === "linear" || value > 1 / VAST);

/** The share of points at each extreme that may be left off the scale. */
const WILD_SHARE = 0.05;
/** So many points of a long sweep are enough to find its bulk. */
const SAMPLE = 2000;

/**
 * The points to keep on the scale: those near the bulk, and those that stand far out of their own uncertainty, as the
 * peak of a resonance does. The sweep's first points get no such credit, as calibration error rules there.
 */
function tamePoints({ y, u }: Series, points: number[], kind: ScaleKind, flags: Chart["flags"]): number[] {
  if (points.length < 12) return points;
  const [forward, back] = kind === "log" ? [Math.log, Math.exp] : [Number, Number];
  const values = subsample(points, SAMPLE).map((i) => forward(y[i]));
  const [low, high] = [quantile(values, WILD_SHARE), quantile(values, 1 - WILD_SHARE)];
  const [floor, ceiling] = [back(low - (high - low)), back(high + (high - low))];
  return points.filter((i) => {
    const beyond = Math.max(floor - y[i], y[i] - ceiling);
    // The tolerance keeps a level line, which the logarithm's rounding could put outside its own fence.
    return (
      beyond <= 1e-9 * Math.abs(y[i]) ||
      (u !== undefined && beyond > 5 * u[i] && i > WILD_SHARE * y.length && !isSuspect(flags?.[i]))
    );
  });
}

/** The lowest and the highest value of a series that the axis must hold; nothing if it has none. */
function heldValues(chart: Chart, series: Series, kind: ScaleKind): number[] {
  const { y, u } = series;
  const all: number[] = [];
  for (let i = 0; i < y.length; i++) if (drawable(y[i], kind)) all.push(i);
  const points = chart.y.robust ? tamePoints(series, all, kind, series.flags ?? chart.flags) : all;
  // A band that flares at one end may run off the scale.
  const widest = (u && 2 * median(subsample(u, SAMPLE))) || 0;
  const reach = (i: number): number => COVERAGE * Math.min(u?.[i] || 0, widest, VAST);
  let [low, high] = [Infinity, -Infinity];
  for (const i of points) {
    low = Math.min(low, Math.max(y[i] - reach(i), kind === "log" ? y[i] / 2 : -Infinity));
    high = Math.max(high, y[i] + reach(i));
  }
  return points.length > 0 ? [low, high] : [];
}

/** The values' extent, opened up where they are all alike or there are none. */
function rangeOf(values: readonly number[], kind: ScaleKind): [number, number] {
  if (values.length === 0) return kind === "log" ? [0.1, 10] : [0, 1];
  const [low, high] = extent(values);
  if (high - low > Math.max(1e-9 * Math.abs(high), 1 / VAST)) return [low, high];
  const margin = Math.abs(high) > 1 / VAST ? Math.abs(high) / 20 : 1;
  return [low - margin, high + margin];
}

export const xRange = (chart: Chart, kind: ScaleKind): [number, number] =>
  chart.x.range ??
  rangeOf(
    [...new Set(chart.series.map(({ x }) => x))]
      .flatMap((xs) => extent(xs.filter((x) => drawable(x, kind))))
      .filter(Number.isFinite),
    kind,
  );

export const yRange = (chart: Chart, kind: ScaleKind): [number, number] =>
  chart.y.range ??
  rangeOf(
    chart.series.flatMap((series) => heldValues(chart, series, kind)),
    kind,
  );
