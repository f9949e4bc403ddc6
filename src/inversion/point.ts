import { type Dataset, type Row, reflection } from "./dataset.js";
import { sum } from "../numerics/statistics.js";

/** Rows that share one value of the sample: those of every cell at one frequency. */
export interface Point {
  readonly frequency: number;
  readonly rows: readonly Row[];
}

/** Files round their frequencies differently. */
const SAME_FREQUENCY = 1e-7;

/** Every frequency of any dataset, in rising order. */
export function gatherPoints(datasets: readonly Dataset[]): Point[] {
  const points: { frequency: number; rows: Row[] }[] = [];
  for (const row of datasets.flatMap(({ rows }) => rows).sort((a, b) => a.frequency - b.frequency)) {
    const last = points.at(-1);
    const joins = last && row.frequency <= last.frequency * (1 + SAME_FREQUENCY);
    if (joins && last.rows.every(({ dataset }) => dataset !== row.dataset)) last.rows.push(row);
    else points.push({ frequency: row.frequency, rows: [row] });
  }
  return points;
}

/** The number of cells that would still give a value if nothing got through the sample. */
export const reflectionCount = ({ rows }: Point): number => rows.filter(reflection).length;

/** The number of independent real numbers measured. */
export const dataCount = ({ rows }: Point): number =>
  sum(rows.map(({ data }) => data.reduce((count, { share }) => count + 2 * share, 0)));

/** The root mean square of the complex differences in S that a weighted vector, such as the residuals, stands for. */
export function rmsInS({ rows }: Point, weighted: readonly number[]): number {
  let [total, i] = [0, 0];
  for (const { data } of rows) {
    for (const { sigma, share } of data) total += ((weighted[i++] ** 2 + weighted[i++] ** 2) * sigma * sigma) / share;
  }
  return Math.sqrt((2 * total) / i);
}

/** The standard deviation of each part of S, as a harmonic mean of squares over the point's data. */
export function sigmaOf({ rows }: Pick<Point, "rows">): number {
  let [total, count] = [0, 0];
  for (const { data } of rows) {
    for (const { sigma } of data) total += 1 / (sigma * sigma);
    count += data.length;
  }
  return Math.sqrt(count / total);
}
