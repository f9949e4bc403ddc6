import { InputError } from "../input/error.js";
import { option, say } from "../input/message.js";
import { counted, hertz } from "../input/wording.js";
import { PARAMETERS, type MeasuredPoint, type Parameter } from "./measurement.js";
import { parameterOf } from "./ports.js";
import type { Series } from "./series.js";
import { type Source } from "./source.js";
import { nearestRow, risingOrder, sameSweep, union } from "./sweeps.js";
import { groupBy, portsName } from "./trace.js";

/** Copies of a value in two formats differ by their rounding, which is less than this. */
const SAME_VALUE = 1e-4;

/** One parameter at each frequency of the measurement. NaN stands where it has no value. */
interface Laid {
  /** The first file to give it. */
  source: Source;
  re: Float64Array;
  im: Float64Array;
  u: Float64Array;
}

/** Lays the series side by side, in rising frequency. Where a value is given twice, the first stands. */
export function collectPoints(all: readonly Series[], chosenPorts: readonly number[]): MeasuredPoint[] {
  const sweeps = groupBy(all, (series) => series.frequencies).map((group) => ({ group, rows: usableRows(group) }));
  const written = sweeps.map(({ group, rows }) => new Float64Array(rows.map((row) => group[0].frequencies[row])));
  // A sweep that is given again with fewer digits takes the frequencies of its first copy.
  const sweepFrequencies = written.map((own) => written.find((other) => sameSweep(own, other)) ?? own);
  const grid = union([...new Set(sweepFrequencies)], all[0].source.name);

  const laid = new Map<Parameter, Laid>();
  const blank = (): Float64Array => new Float64Array(grid.length).fill(NaN);
  sweeps.forEach(({ group, rows }, sweep) => {
    const own = sweepFrequencies[sweep];
    const places = rows.map((_, i) => (own === grid ? i : nearestRow(grid, own[i])));
    for (const series of group) {
      const name = parameterOf(series.ports, chosenPorts);
      if (!name) continue;
      const target = laid.get(name) ?? { source: series.source, re: blank(), im: blank(), u: blank() };
      laid.set(name, target);
      const conflicts = fill(target, places, series, rows);
      if (conflicts > 0) reportConflicts(series, target.source, conflicts, rows.length);
    }
  });
  for (const [name, { source, re }] of sweeps.length > 1 ? laid : []) {
    const count = re.filter(Number.isFinite).length;
    if (count < grid.length)
      source.warn(
        "missing-values",
        `${name.toUpperCase()} is given at only ${count} of the ${grid.length} frequencies.`,
      );
  }
  return pointsOf(grid, laid);
}

/** The order of a file's columns leaves no mark on the points, not even in the order of JSON's keys. */
function pointsOf(grid: Float64Array, laid: ReadonlyMap<Parameter, Laid>): MeasuredPoint[] {
  const parameters = PARAMETERS.flatMap((name) => (laid.has(name) ? [{ name, ...laid.get(name)! }] : []));
  const points: MeasuredPoint[] = [];
  for (let row = 0; row < grid.length; row++) {
    let point: MeasuredPoint | undefined;
    let stated: MeasuredPoint["u"];
    for (const { name, re, im, u } of parameters) {
      if (Number.isNaN(re[row])) continue;
      (point ??= { frequency: grid[row] })[name] = { re: re[row], im: im[row] };
      if (u[row] > 0 && u[row] < Infinity) (stated ??= {})[name] = u[row];
    }
    if (point) points.push(stated ? { ...point, u: stated } : point);
  }
  return points;
}

/** The rows of one table above 0 Hz, in rising frequency and none repeated, with a notice of those left out. */
function usableRows(table: readonly Series[]): number[] {
  const { source, frequencies } = table[0];
  const rows = risingOrder(frequencies).filter((row) => frequencies[row] > 0);
  const positive = frequencies.filter((frequency) => frequency > 0 && frequency < Infinity).length;
  if (frequencies.includes(0)) source.note("zero-frequency", "the row at 0 Hz is left out.");
  if (positive > rows.length) reportRepeats(table, rows, positive - rows.length);

  const isIncomplete = (row: number): boolean => table.some(({ re, im }) => !Number.isFinite(re[row] + im[row]));
  const incomplete = rows.filter(isIncomplete);
  if (incomplete.length > 0) {
    const first = hertz(frequencies[incomplete[0]], 7);
    source.warn(
      "missing-values",
      `values are missing (empty or NaN) in ${counted(incomplete.length, "row")}, first at ${first}. The other values are used.`,
    );
  }
  const unplaced = frequencies.filter((frequency) => !Number.isFinite(frequency)).length;
  if (unplaced > 0) source.warn("rows-left-out", `left out ${counted(unplaced, "row")} with no frequency.`);
  return rows;
}

function reportRepeats(table: readonly Series[], kept: readonly number[], count: number): void {
  const { source, frequencies } = table[0];
  const firstRows = new Map(kept.map((row) => [frequencies[row], row]));
  const differing = frequencies.find((frequency, row) => {
    const first = firstRows.get(frequency) ?? row;
    return table.some(({ re, im }) => Math.hypot(re[row] - re[first], im[row] - im[first]) > SAME_VALUE);
  });
  if (kept.length === 1 && (differing !== undefined || count > 1)) {
    return source.warn(
      "one-frequency",
      `all rows are at ${hertz(frequencies[kept[0]], 7)}, as in a sweep over time or power. Only the first is used.`,
    );
  }
  if (differing === undefined) return source.note("repeated-rows", `left out ${counted(count, "repeated row")}.`);
  source.warn(
    "several-sweeps",
    `frequencies are repeated with different values, first ${hertz(differing, 7)}. The first row of each is ` +
      `used, and ${counted(count, "row")} left out. Does the file hold several sweeps, or were its frequencies rounded?`,
  );
}

/** Copies the rows of a series into those of their places that are empty. Returns how many hold another value. */
function fill(target: Laid, places: readonly number[], { re, im, u }: Series, rows: readonly number[]): number {
  let conflicts = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const place = places[i];
    if (!Number.isFinite(re[row] + im[row])) continue;
    if (Number.isNaN(target.re[place])) {
      target.re[place] = re[row];
      target.im[place] = im[row];
      if (u) target.u[place] = u[row];
    } else if (Math.hypot(target.re[place] - re[row], target.im[place] - im[row]) > SAME_VALUE) conflicts++;
  }
  return conflicts;
}

function reportConflicts({ source, ports }: Series, first: Source, conflicts: number, rows: number): void {
  const name = portsName(ports);
  if (first === source) {
    source.warn(
      "repeated-trace",
      say`${name} appears more than once, with different values. The first is used; ${option("columns")} can
        choose another.`,
    );
  } else if (conflicts <= rows / 2) {
    source.warn(
      "parts-disagree",
      `${name} differs from that of an earlier file at ${counted(conflicts, "point")}, where the earlier is used.`,
    );
  } else {
    throw new InputError(
      say`${first.name} and ${source.name} hold different values of ${name} at the same frequencies, so they are
        not parts of one measurement. If they hold different parameters, say which with one
        ${option("columns")} for each file.`,
    );
  }
}
