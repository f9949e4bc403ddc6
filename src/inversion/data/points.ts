// The data, weighted and gathered by frequency.
import { SAME_FREQUENCY } from "../../apparatus/stages/interpolation.js";
import type { Network } from "../../apparatus/stages/network.js";
import type { MeasuredPoint, Parameter as Trace } from "../../measurement/measurement.js";
import type { Complex } from "../../numerics/complex.js";
import type { Vector } from "../../numerics/least-squares.js";
import { subsample } from "../../numerics/statistics.js";
import { type Dataset, isStated } from "./datasets.js";

/** What one measurement gave at one frequency. */
export interface Row {
  /** The index of its dataset. */
  readonly dataset: number;
  readonly isKnown: boolean;
  readonly measured: MeasuredPoint;
  readonly traces: readonly Trace[];
  /** One over the standard deviation of each part of each trace. */
  readonly weights: Vector;
}

/** Rows that share one value of the sample, or one set of error boxes. The sample's come first. */
export interface Point {
  readonly frequency: number;
  readonly rows: readonly Row[];
  /** The number of real data. */
  readonly count: number;
  /** The standard deviation of each part of S, as a harmonic mean of squares over the data. */
  readonly sigma: number;
}

export const holdsSample = ({ rows }: Point): boolean => !rows[0].isKnown;
export const reflection = ({ measured, traces }: Row): Complex | undefined =>
  traces.includes("s11") ? measured.s11 : traces.includes("s22") ? measured.s22 : undefined;
export const transmission = ({ measured, traces }: Row): Complex | undefined =>
  traces.includes("s21") ? measured.s21 : traces.includes("s12") ? measured.s12 : undefined;
export const sampleRows = ({ rows }: Point): Row[] => rows.filter(({ isKnown }) => !isKnown);

export function rowsOf({ bench, sigmas, heedsPoints }: Dataset, dataset: number): Row[] {
  const usual = sigmas.map((sigma) => 1 / sigma);
  const isKnown = bench.standard !== undefined;
  return bench.points.map((measured) => {
    const present = bench.traces.filter((trace) => measured[trace]);
    // A plan's points lack every trace.
    const traces = present.length % bench.traces.length === 0 ? bench.traces : present;
    const weightOf = (trace: Trace, u = measured.u?.[trace]): number =>
      heedsPoints && isStated(u) ? 1 / u : usual[bench.traces.indexOf(trace)];
    const weights = traces === bench.traces && !heedsPoints ? usual : traces.map((trace) => weightOf(trace));
    return { dataset, isKnown, measured, traces, weights };
  });
}

export function pointOf(frequency: number, rows: readonly Row[]): Point {
  let [squares, count] = [0, 0];
  for (const { weights } of rows) {
    for (const weight of weights) squares += weight * weight;
    count += weights.length;
  }
  return { frequency, rows, count: 2 * count, sigma: Math.sqrt(count / squares) };
}

/** Every frequency of any of the rows, in rising order. */
export function gather(rows: readonly Row[]): Point[] {
  const groups: Row[][] = [];
  for (const row of rows.toSorted((a, b) => a.measured.frequency - b.measured.frequency)) {
    const last = groups.at(-1);
    const joins = last && row.measured.frequency <= last[0].measured.frequency * (1 + SAME_FREQUENCY);
    if (joins && last.every(({ dataset }) => dataset !== row.dataset)) last.push(row);
    else groups.push([row]);
  }
  return groups.map((group) => pointOf(group.sort((a, b) => a.dataset - b.dataset)[0].measured.frequency, group));
}

/** A change of each row's S as weighted real and imaginary parts. This is where every residual and derivative is weighed. */
export function weighted({ rows, count }: Point, changeOf: (row: number) => Partial<Network> | undefined): number[] {
  const column = new Array<number>(count).fill(0);
  for (let r = 0, at = 0; r < rows.length; r++) {
    const { traces, weights } = rows[r];
    const change = changeOf(r);
    for (let t = 0; t < traces.length; t++, at += 2) {
      const value = change?.[traces[t]];
      if (!value) continue;
      column[at] = value.re * weights[t];
      column[at + 1] = value.im * weights[t];
    }
  }
  return column;
}

/** The reverse: the change of each row's S that a weighted vector stands for. */
export function unweighted({ rows }: Point, vector: Vector): Partial<Network>[] {
  let at = 0;
  return rows.map(({ traces, weights }) => {
    const change: Partial<Record<Trace, Complex>> = {};
    traces.forEach((trace, t) => (change[trace] = { re: vector[at++] / weights[t], im: vector[at++] / weights[t] }));
    return change;
  });
}

/** The root mean square of the complex differences in S that a weighted vector stands for, over some of the rows. */
export function rmsInS({ rows }: Point, vector: Vector, counts: (row: Row) => boolean = () => true): number {
  let [total, count, at] = [0, 0, 0];
  for (const row of rows) {
    const isCounted = counts(row);
    for (const weight of row.weights) {
      if (isCounted) total += (vector[at] ** 2 + vector[at + 1] ** 2) / (weight * weight);
      if (isCounted) count++;
      at += 2;
    }
  }
  return Math.sqrt(total / count);
}

/** At most so many of the sample's points and as many of the known ones, evenly spread, in rising frequency. */
export function subsamplePoints(points: readonly Point[], count: number): Point[] {
  const kinds = [points.filter(holdsSample), points.filter((point) => !holdsSample(point))];
  return kinds.flatMap((kind) => subsample(kind, count)).sort((a, b) => a.frequency - b.frequency);
}
