// A measurement at frequencies other than its own.
import { InputError } from "../../input/error.js";
import { option, say } from "../../input/message.js";
import { hertz } from "../../input/wording.js";
import type { MeasuredPoint, Measurement, Parameter as Trace } from "../../measurement/measurement.js";
import { type Complex, ZERO, abs2, add, arg, conj, mul, polar, scale, sub } from "../../numerics/complex.js";
import { largest, lowest, mean, median, sum } from "../../numerics/statistics.js";

/** Files round their frequencies differently. */
export const SAME_FREQUENCY = 1e-7;

/** Points of the polynomial. A quintic follows a ripple of half a radian a step to 1e-4. */
const STENCIL = 6;
/** The error that is allowed, as a share of the largest trace. A good calibration leaves a few times as much. */
const TOLERANCE = 1e-3;

type Band = readonly [low: number, high: number];

export interface Node {
  readonly frequency: number;
  readonly value: Complex;
}

/** What is known of the delay of a trace. */
export interface Timing {
  /** In seconds. The one with which the trace is interpolated best is taken. */
  readonly delays: readonly number[];
  /** The error in S from turns of the phase that may hide between the points, and that no point can show. */
  readonly hidden: number;
}

export const nodesOf = (points: readonly MeasuredPoint[], trace: Trace): Node[] =>
  points.flatMap(({ frequency, [trace]: value }) => (value ? [{ frequency, value }] : []));

/** The delay in seconds that the steps of the phase show. */
export function seenDelay(nodes: readonly Node[]): number {
  const turns = nodes.slice(1).map(({ value }, i) => -arg(mul(value, conj(nodes[i].value))) / (2 * Math.PI));
  // Between neighbours the phase is taken to fall, by up to three quarters of a turn: only a delay turns it that fast.
  const lost = median(turns) < -0.25 ? 1 : 0;
  return median(turns.map((turn, i) => (turn + lost) / (nodes[i + 1].frequency - nodes[i].frequency))) || 0;
}

/** The polynomial through the `count` nearest nodes. The delay is taken out first, so that the phase may turn quickly. */
function valueAt(nodes: readonly Node[], delay: number, frequency: number, count = STENCIL): Complex {
  const first = Math.max(0, Math.min(nodeBelow(nodes, frequency) + 1 - (count >> 1), nodes.length - count));
  const near = nodes.slice(first, first + count);
  return near.reduce((total, node) => {
    const weight = near.reduce(
      (w, other) => (other === node ? w : (w * (frequency - other.frequency)) / (node.frequency - other.frequency)),
      1,
    );
    return add(total, scale(mul(node.value, polar(1, 2 * Math.PI * delay * (node.frequency - frequency))), weight));
  }, ZERO);
}

function nodeBelow(nodes: readonly { frequency: number }[], frequency: number): number {
  let [below, above] = [0, nodes.length - 1];
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (nodes[middle].frequency <= frequency) below = middle;
    else above = middle;
  }
  return below;
}

/** The rms error over a band, midway between the nodes: how far one node more, or else one less, moves the polynomial. */
function errorOf(nodes: readonly Node[], delay: number, [low, high]: Band): number {
  const count = nodes.length > STENCIL ? STENCIL + 1 : nodes.length - 1;
  const gaps = nodes.slice(nodeBelow(nodes, low), nodeBelow(nodes, high) + 2).map(({ frequency }) => frequency);
  const squares = gaps.slice(1).map((end, i) => {
    const middle = (gaps[i] + end) / 2;
    return (end - gaps[i]) * abs2(sub(valueAt(nodes, delay, middle), valueAt(nodes, delay, middle, count)));
  });
  return Math.sqrt(sum(squares) / (gaps[gaps.length - 1] - gaps[0])) || 0;
}

/**
 * The measurement at any frequency of a band. One that does not cover the band is refused. So is one that is too
 * coarse, but only once it is asked for a frequency that it lacks.
 */
export function interpolated(
  { points, parameters, files }: Measurement,
  band: Band,
  timingOf: (nodes: readonly Node[], trace: Trace) => Timing = (nodes) => ({ delays: [seenDelay(nodes)], hidden: 0 }),
): (frequency: number) => MeasuredPoint {
  const [[low, high], first, last] = [band, points[0].frequency, points[points.length - 1].frequency];
  if (low < first * (1 - SAME_FREQUENCY) || high > last * (1 + SAME_FREQUENCY)) {
    throw new InputError(
      say`${files.join(", ")} covers ${hertz(first)} to ${hertz(last)}, but is needed from ${hertz(low)} to
        ${hertz(high)}, and is not extrapolated. Measure it over the whole band, or fit less with
        ${option("band")}.`,
    );
  }
  const traces = parameters.map((trace) => {
    const nodes = nodesOf(points, trace);
    const { delays, hidden } = timingOf(nodes, trace);
    const trials = delays.map((delay) => ({ delay, error: Math.max(hidden, errorOf(nodes, delay, band)) }));
    return { trace, nodes, ...lowest(trials, ({ error }) => error) };
  });
  const worst = lowest(traces, ({ error }) => -error);
  const size = Math.sqrt(largest(traces.map(({ nodes }) => mean(nodes.map(({ value }) => abs2(value))))));
  const isGiven = (frequency: number): boolean => {
    const below = nodeBelow(points, frequency);
    return points.slice(below, below + 2).some((own) => Math.abs(own.frequency / frequency - 1) <= SAME_FREQUENCY);
  };
  return (frequency) => {
    if (worst.error > TOLERANCE * size && !isGiven(frequency)) {
      throw new InputError(
        `${files.join(", ")} is too coarse for its delay, or too noisy, to be interpolated: between its ${points.length} ` +
          `frequencies, ${worst.trace.toUpperCase()} may be out by ${Number(worst.error.toPrecision(1))}. ` +
          "Measure it at the sample's own frequencies, or with several times as many points.",
      );
    }
    const values = traces.map(({ trace, nodes, delay }) => [trace, valueAt(nodes, delay, frequency)] as const);
    return { frequency, ...Object.fromEntries(values) };
  };
}
