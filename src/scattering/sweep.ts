// A whole sweep from a few solutions. docs/method.md gives the method.
import type { Tensor } from "../cell/material.js";
import { FEWEST_POINTS, type Piece, fitPieces } from "../numerics/adaptive-rational.js";
import type { CellSolver, Derivatives, Response, State } from "./response.js";
import { SweepChannels } from "./sweep-channels.js";

/** Below this tolerance, the rounding in a solution rules a fit. */
export const FINEST_TOLERANCE = 1e-8;
/** The share of a model's accuracy that interpolation may add. Each tenfold gain costs only a node or two. */
export const INTERPOLATION_SHARE = 0.01;
/** The relative step for dS/df: far inside any resonance that a sweep can show, and far above rounding. */
const SLOPE_STEP = 1e-9;

export interface SweepOptions {
  /** The error allowed in S. Each derivative may have ten times that as its relative error. */
  readonly tolerance: number;
  /** The sample at a frequency in Hz; by default the cell's own. */
  readonly sampleAt?: (frequency: number) => Tensor;
  readonly derivatives?: Derivatives;
  /** The `nodes` of an earlier sweep over the same frequencies, of a cell and sample that were about the same. */
  readonly nodes?: readonly number[];
  /** Called after each solution, with their number so far. */
  readonly onSolve?: (solves: number) => void;
}

export interface Sweep {
  /** One for each frequency. They may be given to the solver's `errors`. */
  readonly responses: Response[];
  /** The places among the frequencies that the interpolation rests on. */
  readonly nodes: number[];
  readonly solves: number;
}

/**
 * The solver's response at each of these strictly rising frequencies in Hz. Those between the nodes are interpolated,
 * except where solving is as cheap or no rational function fits.
 */
export function sweep(solver: CellSolver, frequencies: readonly number[], options: SweepOptions): Sweep {
  const { tolerance, sampleAt, onSolve } = options;
  const states = frequencies.map((frequency): State => ({ frequency, sample: sampleAt?.(frequency) }));
  const responses = new Array<Response>(states.length);
  let solves = 0;
  const solve = (index: number, witnesses = true): Response => {
    if (responses[index]) return responses[index];
    responses[index] = solver.solve(states[index], { ...options.derivatives, witnesses });
    solves++;
    onSolve?.(solves);
    return responses[index];
  };

  let pieces: Piece[] = [];
  if (states.length > FEWEST_POINTS && tolerance >= FINEST_TOLERANCE && solve(0).witnesses && !solve(0).matrix) {
    const channels = new SweepChannels(solver.cell, states, solve(0), tolerance);
    const highest = frequencies[frequencies.length - 1];
    const xs = new Float64Array(frequencies).map((frequency) => frequency / highest);
    const { allowances, known } = channels;
    const at = (index: number): ReturnType<SweepChannels["valuesOf"]> => channels.valuesOf(index, solve(index));
    pieces = fitPieces({ xs, at, allowances, known }, options.nodes ?? []);
    for (const piece of pieces) {
      const fill = interpolation(piece, xs, channels);
      const fillBetween = (low: number, high: number): void => {
        if (high - low < 2) return;
        const [below, above] = [responses[low], responses[high]];
        if (below.ports.every(({ outlasted }, port) => outlasted === above.ports[port].outlasted)) {
          fill(responses, low, high);
          return;
        }
        const middle = (low + high) >> 1;
        solve(middle);
        fillBetween(low, middle);
        fillBetween(middle, high);
      };
      for (let low = piece.from, high = low + 1; high <= piece.to; high++) {
        if (!responses[high]) continue;
        fillBetween(low, high);
        low = high;
      }
    }
  }
  for (let index = 0; index < states.length; index++) solve(index, false);
  return { responses, nodes: [...new Set(pieces.flatMap(({ nodes }) => nodes))], solves };
}

/** A function that fills in the responses between two that were solved for. */
function interpolation(
  { from, to, fit }: Piece,
  xs: Float64Array,
  channels: SweepChannels,
): (responses: Response[], low: number, high: number) => void {
  const points = xs.subarray(from, to + 1);
  const rows = fit.at(points);
  const beside = fit.at(points.map((x) => x * (1 + SLOPE_STEP)));
  // The energy in the cell goes as the delay through it, f·|dS/df|, and at a resonance the field at the edges follows that.
  const energy = (index: number): number => {
    let sum = 0;
    for (let i = 0, at = (index - from) * rows.columns + channels.firstOfS; i < channels.entriesOfS; i++, at++)
      sum += Math.abs(beside.re[at] - rows.re[at]) + Math.abs(beside.im[at] - rows.im[at]);
    return 1 + sum / SLOPE_STEP;
  };
  return (responses, low, high) => {
    const [first, last] = [low, high].map((index) => responses[index].edgeField / energy(index));
    for (let index = low + 1; index < high; index++) {
      const edgeField = energy(index) * (first + ((last - first) * (index - low)) / (high - low));
      responses[index] = channels.responseOf(index, rows, index - from, responses[low], edgeField);
    }
  };
}
