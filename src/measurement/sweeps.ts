// Matching the frequencies of tables and files, which may be in any order and have any number of digits.
import { shareOf, subsample } from "../numerics/statistics.js";
import { MAX_POINTS, checkLimit } from "./limits.js";

/** Whether two traces mean one frequency, though they may be written with different numbers of digits. */
const sameFrequency = (a: number, b: number, tolerance = 5e-9): boolean => Math.abs(a - b) <= tolerance * a;

/** Sweeps that agree row by row are one sweep, even where one of them is rounded to six digits. */
export const sameSweep = (a: Float64Array, b: Float64Array): boolean =>
  a === b || (a.length === b.length && a.every((frequency, row) => sameFrequency(frequency, b[row], 5e-6)));

/** Sorting is the costly step of matching, and each sweep may be matched with many others. */
const orders = new WeakMap<Float64Array, readonly number[]>();

/** The first row of `available` whose frequency is nearest, by bisection. */
export function nearestRow(available: Float64Array, frequency: number): number {
  const order = risingOrder(available);
  let [low, high] = [0, order.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (available[order[middle]] <= frequency) low = middle;
    else high = middle;
  }
  return order[frequency - available[order[low]] < available[order[high]] - frequency ? low : high];
}

/** The first row of `available` at that frequency, or -1. */
function rowAt(available: Float64Array, frequency: number): number {
  const row = nearestRow(available, frequency);
  return sameFrequency(frequency, available[row]) ? row : -1;
}

/** For each of `wanted`, the first row of `available` at that frequency, or -1. */
export function matchRows(wanted: Float64Array, available: Float64Array): Int32Array {
  const isSame = sameSweep(wanted, available);
  return new Int32Array(wanted.length).map((_, row) => (isSame ? row : rowAt(available, wanted[row])));
}

/** Rows that stand for a whole sweep when it is compared with many others. */
const PROBES = 63;

/** Whether most frequencies of `a` are in `b`. */
export function overlap(a: Float64Array, b: Float64Array): boolean {
  if (sameSweep(a, b)) return true;
  const probes = subsample(risingOrder(a), PROBES);
  return shareOf(probes, (row) => rowAt(b, a[row]) >= 0) > 0.5;
}

/** Every frequency of some rising sweeps, once, as the first to have it writes it. Halving keeps many sweeps cheap. */
export function union(sweeps: readonly Float64Array[], fileName: string): Float64Array {
  if (sweeps.length === 1) return sweeps[0];
  const half = sweeps.length >> 1;
  const [known, more] = [sweeps.slice(0, half), sweeps.slice(half)].map((some) => union(some, fileName));
  const added = more.filter((frequency) => rowAt(known, frequency) < 0);
  checkLimit(fileName, known.length + added.length, MAX_POINTS, "points");
  const joined = new Float64Array(known.length + added.length);
  joined.set(known);
  joined.set(added, known.length);
  return joined.sort();
}

/** The first row of each finite frequency, from the lowest frequency to the highest. */
export function risingOrder(frequencies: Float64Array): readonly number[] {
  const known = orders.get(frequencies);
  if (known) return known;
  const order = sortRows(frequencies);
  orders.set(frequencies, order);
  return order;
}

function sortRows(frequencies: Float64Array): number[] {
  const rows: number[] = [];
  for (let row = 0; row < frequencies.length; row++) if (Number.isFinite(frequencies[row])) rows.push(row);
  if (rows.every((row, i) => i === 0 || frequencies[row] > frequencies[rows[i - 1]])) return rows;
  rows.sort((a, b) => frequencies[a] - frequencies[b]);
  return rows.filter((row, i) => i === 0 || frequencies[row] !== frequencies[rows[i - 1]]);
}
