import { InputError } from "../input/error.js";
import { counted, hertz } from "../input/wording.js";
import { distance } from "../numerics/complex.js";
import { PARAMETERS, type MeasuredPoint, type Parameter } from "./measurement.js";
import { parameterOf } from "./ports.js";
import type { Series } from "./series.js";
import { type Source } from "./source.js";
import { nearestRow, risingOrder, sameSweep, union } from "./sweeps.js";
import { groupBy, portsName } from "./trace.js";

/** Copies of a value in two formats differ by their rounding, which is less than this. */
const SAME_VALUE = 1e-4;

/** Lays the series side by side, in rising frequency. Where a value is given twice, the first stands. */
export function collectPoints(all: readonly Series[], chosenPorts: readonly number[]): MeasuredPoint[] {
  const sweeps = groupBy(all, (series) => series.frequencies).map((group) => ({ group, rows: usableRows(group) }));
  const written = sweeps.map(({ group, rows }) => Float64Array.from(rows, (row) => group[0].frequencies[row]));
  // A sweep that is given again with fewer digits takes the frequencies of its first copy.
  const sweepFrequencies = written.map((own) => written.find((other) => sameSweep(own, other)) ?? own);
  const grid = union([...new Set(sweepFrequencies)], all[0].source.name);

  const points = Array.from(grid, (frequency): MeasuredPoint => ({ frequency }));
  const firstSources = new Map<Parameter, Source>();
  sweeps.forEach(({ group, rows }, sweep) => {
    const places = sweepFrequencies[sweep].map((frequency, i, own) => (own === grid ? i : nearestRow(grid, frequency)));
    for (const series of group) {
      const name = parameterOf(series.ports, chosenPorts);
      if (!name) continue;
      const conflicts = fill(rows, (i) => points[places[i]], series, name);
      const first = firstSources.get(name) ?? series.source;
      firstSources.set(name, first);
      if (conflicts > 0) reportConflicts(series, first, conflicts, rows.length);
    }
  });
  for (const [name, source] of sweeps.length > 1 ? firstSources : []) {
    const count = points.filter((point) => point[name]).length;
    if (count < points.length)
      source.warn(`${name.toUpperCase()} is given at only ${count} of the ${points.length} frequencies.`);
  }
  return points.filter((point) => PARAMETERS.some((name) => point[name])).map(inUsualOrder);
}

/** The order of a file's columns leaves no mark on the result, not even in the order of JSON's keys. */
function inUsualOrder(point: MeasuredPoint): MeasuredPoint {
  const ordered: MeasuredPoint = { frequency: point.frequency };
  for (const name of PARAMETERS) if (point[name]) ordered[name] = point[name];
  for (const name of PARAMETERS) if (point.u?.[name]) (ordered.u ??= {})[name] = point.u[name];
  return ordered;
}

/** The rows of one table above 0 Hz, in rising frequency and none repeated, with a notice of those left out. */
function usableRows(table: readonly Series[]): number[] {
  const { source, frequencies } = table[0];
  const rows = risingOrder(frequencies).filter((row) => frequencies[row] > 0);
  const positive = frequencies.filter((frequency) => frequency > 0 && frequency < Infinity).length;
  if (frequencies.includes(0)) source.warn("the row at 0 Hz is left out.");
  if (positive > rows.length) source.warn(describeRepeats(table, rows, positive - rows.length));

  const isIncomplete = (row: number): boolean => table.some(({ re, im }) => !Number.isFinite(re[row] + im[row]));
  const incomplete = rows.filter(isIncomplete);
  if (incomplete.length > 0) {
    const first = hertz(frequencies[incomplete[0]], 7);
    source.warn(
      `values are missing (empty or NaN) in ${counted(incomplete.length, "row")}, first at ${first}. The other values are used.`,
    );
  }
  const unplaced = frequencies.filter((frequency) => !Number.isFinite(frequency)).length;
  if (unplaced > 0) source.warn(`left out ${counted(unplaced, "row")} with no frequency.`);
  return rows;
}

function describeRepeats(table: readonly Series[], kept: readonly number[], count: number): string {
  const { frequencies } = table[0];
  const firstRows = new Map(kept.map((row) => [frequencies[row], row]));
  const differing = frequencies.find((frequency, row) => {
    const first = firstRows.get(frequency) ?? row;
    return table.some(({ re, im }) => Math.hypot(re[row] - re[first], im[row] - im[first]) > SAME_VALUE);
  });
  if (differing === undefined) return `left out ${counted(count, "repeated row")}.`;
  return (
    `frequencies are repeated with different values, first ${hertz(differing, 7)}. The first row of each is ` +
    `used, and ${counted(count, "row")} left out. Does the file hold several sweeps, or were its frequencies rounded?`
  );
}

/** Copies a series into the points that lack it. Returns how many already hold another value. */
function fill(rows: readonly number[], pointAt: (i: number) => MeasuredPoint, series: Series, name: Parameter): number {
  let conflicts = 0;
  rows.forEach((row, i) => {
    const value = { re: series.re[row], im: series.im[row] };
    if (!Number.isFinite(value.re + value.im)) return;
    const point = pointAt(i);
    const earlier = point[name];
    if (earlier && distance(earlier, value) > SAME_VALUE) conflicts++;
    if (earlier) return;
    point[name] = value;
    const u = series.u?.[row] ?? NaN;
    if (u > 0 && u < Infinity) (point.u ??= {})[name] = u;
  });
  return conflicts;
}

function reportConflicts({ source, ports }: Series, first: Source, conflicts: number, rows: number): void {
  const name = portsName(ports);
  if (first === source) {
    source.warn(
      `${name} appears more than once, with different values. The first is used; --columns can choose another.`,
    );
  } else if (conflicts <= rows / 2) {
    source.warn(
      `${name} differs from that of an earlier file at ${counted(conflicts, "point")}, where the earlier is used.`,
    );
  } else {
    throw new InputError(
      `${first.name} and ${source.name} hold different values of ${name} at the same frequencies, so they are not ` +
        "parts of one measurement. If they hold different parameters, say which with one --columns for each file.",
    );
  }
}
