// Frequencies that lost digits on the way, as when a spreadsheet saves 8305000000 as 8.31E+09.
import { decade, hertz } from "../input/wording.js";
import type { Series } from "./series.js";
import { evidenceForGrid, stretchesOf } from "./smoothness.js";
import { sameSweep } from "./sweeps.js";

/** Rounding by less than this share of the top frequency turns a phase of 30 rad by 3e-4, which is below the noise. */
const HARMLESS = 1e-5;
/** Fewer rows fit some grid by chance. */
const FEWEST_ROWS = 8;
/**
 * The evidence, in twice the log of the odds, from which the traces speak for one list of frequencies. It is high since
 * a sweep that is too coarse to follow misfits alike in every trace, which feigned up to 35 in simulations.
 */
const CLEARLY = 40;
/** From this many steps that are out by the last digit, an uneven sweep is no list that somebody typed. */
const JITTERS = 4;

const SCALES = [
  { name: "even", to: (frequency: number) => frequency, from: (x: number) => x },
  { name: "logarithmic", to: Math.log, from: Math.exp },
];

/** The traces of one sweep, and the size of the last digit of each frequency, in Hz. */
interface Sweep {
  traces: readonly Series[];
  written: Float64Array;
  quanta: Float64Array;
}

/**
 * Puts back the analyser's grid, with a warning, where the traces show that the frequencies were rounded. The frequencies
 * alone cannot show it: a script may have measured at a rounded list, and a lost or repeated row can look the same.
 */
export function restoreFrequencies(all: readonly Series[]): Series[] {
  const restored = new Map<Series, Float64Array | undefined>();
  for (const series of all) {
    if (restored.has(series)) continue;
    const traces = all.filter((other) => sameSweep(other.frequencies, series.frequencies));
    const quanta = lastDigits(series.frequencies);
    const grid = quanta && unrounded({ traces, written: series.frequencies, quanta });
    for (const trace of traces) restored.set(trace, grid);
  }
  return all.map((series) => ({ ...series, frequencies: restored.get(series) ?? series.frequencies }));
}

/** The last digit's size, for a fixed number of either digits or decimals. Undefined where no harm can be hidden. */
function lastDigits(written: Float64Array): Float64Array | undefined {
  const direction = Math.sign(written[written.length - 1] - written[0]);
  if (written.length < FEWEST_ROWS || !direction) return undefined;
  const top = Math.max(written[0], written[written.length - 1]);
  let [digits, lowest] = [0, Infinity];
  for (const [row, frequency] of written.entries()) {
    if (!Number.isFinite(frequency) || direction * (frequency - written[row - 1]) < 0) return undefined;
    if (frequency === 0) continue;
    const [mantissa, exponent] = frequency.toExponential().replace(".", "").split("e");
    digits = Math.max(digits, mantissa.length);
    lowest = Math.min(lowest, Number(exponent) - mantissa.length + 1);
    if (10 ** Math.max(lowest, decade(top) - digits + 1) < 2 * HARMLESS * top) return undefined;
  }
  // People type 1, 2, 5, 10, which is also a logarithmic grid to one digit.
  return digits > 1 ? written.map((frequency) => 10 ** Math.max(lowest, decade(frequency) - digits + 1)) : undefined;
}

function unrounded(sweep: Sweep): Float64Array | undefined {
  const { traces, written, quanta } = sweep;
  const [{ source }] = traces;
  const advice = "Export the file again with all digits, or save it as Touchstone.";
  const top = Math.max(written[0], written[written.length - 1]);
  const evidences: number[] = [];
  for (const isAnchored of [true, false]) {
    for (const scale of SCALES) {
      const grid = gridThrough(sweep, scale, isAnchored);
      if (!grid) continue;
      const moved = grid.reduce((most, frequency, row) => Math.max(most, Math.abs(frequency - written[row])), 0);
      if (moved < HARMLESS * top) return undefined;
      evidences.push(evidenceForGrid(traces, written, grid));
      if (evidences[evidences.length - 1] < CLEARLY) continue;
      source.warn(
        "frequencies-restored",
        `the frequencies were rounded, as a spreadsheet does, by up to ${hertz(moved, 2)}. They are restored to ` +
          `${written.length - 1} ${scale.name} steps from ${hertz(grid[0], 6)} to ${hertz(grid[grid.length - 1], 6)}. ${advice}`,
      );
      return grid;
    }
  }
  if (evidences.length === 0 && jitters(sweep) >= JITTERS)
    evidences.push(evidenceForGrid(traces, written, evenByStretches(sweep)));
  const evidence = Math.max(...evidences);
  const rounded = `rounded to ${hertz(Math.max(quanta[0], quanta[quanta.length - 1]), 1)}, as a spreadsheet does`;
  if (evidence >= CLEARLY) {
    source.warn(
      "frequencies-rounded",
      `the frequencies seem to be ${rounded}, and follow no grid that could be restored. ${advice}`,
    );
  } else if (evidence > -CLEARLY) {
    source.note(
      "frequencies-rounded",
      `the frequencies may have been ${rounded}. The data cannot tell, so they are used as written. ` +
        "If the analyser had others, export the file again with all digits.",
    );
  }
  return undefined;
}

/** The frequencies, with each stretch that could be a rounded even grid put on it. */
function evenByStretches({ traces, written, quanta }: Sweep): Float64Array {
  const evened = written.slice();
  for (const [start, end] of stretchesOf(written.length)) {
    const stretch = { traces, written: written.subarray(start, end), quanta: quanta.subarray(start, end) };
    evened.set(gridThrough(stretch, SCALES[0], false) ?? [], start);
  }
  return evened;
}

/**
 * The grid between the sweep's ends, which are usually round numbers; or else the nearest by least squares. Undefined
 * where rounding it would not give the written frequencies.
 */
function gridThrough(
  { written, quanta }: Sweep,
  { to, from }: (typeof SCALES)[number],
  isAnchored: boolean,
): Float64Array | undefined {
  const last = written.length - 1;
  let [start, step] = [to(written[0]), (to(written[last]) - to(written[0])) / last];
  if (!isAnchored) {
    const weights = written.map((frequency, row) => (to(frequency + quanta[row]) - to(frequency)) ** -2);
    const sum = (term: (row: number) => number): number =>
      weights.reduce((total, weight, row) => total + weight * term(row), 0);
    const centre = sum((row) => row) / sum(() => 1);
    step = sum((row) => (row - centre) * to(written[row])) / sum((row) => (row - centre) ** 2);
    start = sum((row) => to(written[row])) / sum(() => 1) - centre * step;
  }
  const grid = written.map((_, row) => Number(from(start + step * row).toPrecision(13)));
  // A fitted grid is itself uncertain, by up to a quarter of the last digit.
  const allowed = isAnchored ? 0.5001 : 0.75;
  const isNear = (frequency: number, row: number): boolean =>
    frequency >= 0 && Math.abs(frequency - written[row]) <= allowed * quanta[row];
  return grid.every(isNear) ? grid : undefined;
}

/** How many steps differ from two equal neighbours by one last digit. A lost row does that only to a step of one digit. */
function jitters({ written, quanta }: Sweep): number {
  const steps = written
    .subarray(1)
    .map((frequency, row) => Math.round(Math.abs(frequency - written[row]) / quanta[row]));
  return steps.filter(
    (step, row) =>
      steps[row - 1] === steps[row + 1] && Math.abs(step - steps[row - 1]) === 1 && Math.min(step, steps[row - 1]) > 1,
  ).length;
}
