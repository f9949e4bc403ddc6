// The smooth material that comes closest to the values of a sweep, with the distance measured in S. Any causal
// material that does not resonate is a sum of relaxations, whereas the echoes of a calibration ripple too fast for those.
import {
  type Complex,
  J,
  ONE,
  ZERO,
  abs,
  abs2,
  add,
  complex,
  distance,
  div,
  inv,
  log,
  mul,
  scale,
  square,
  sub,
} from "../../numerics/complex.js";
import {
  type Linearisation,
  type Matrix,
  type Vector,
  dot,
  leastSquares,
  reduced,
  subtractColumns,
} from "../../numerics/least-squares.js";
import { nonNegativeFit } from "../../numerics/non-negative.js";
import { addRotated, amountsIn, combination, pairs, rotate, spanOf } from "../../numerics/span.js";
import { lowest, mean, median, quantile, spread, sum } from "../../numerics/statistics.js";
import type { Values } from "./unknowns.js";

/** The weighted derivative of S by each unknown at one point, and the change in S that is to be followed. */
export interface Sensed {
  readonly frequency: number;
  readonly columns: Matrix;
  readonly target: Vector;
  /** The values that the target stands for, if it does. */
  readonly values?: Values;
}

type Shape = (frequency: number) => Complex;

const relaxation =
  (corner: number): Shape =>
  (frequency) =>
    inv(complex(1, frequency / corner));
const conduction = (frequency: number): Complex => complex(0, -1e9 / frequency);
const pole =
  (at: Complex): Shape =>
  (frequency) =>
    div(at, sub(at, complex(frequency)));

/** Relaxations from `margin` times below the band to as far above it, `spacing` apart in ln f unless they would be over `most`. */
function relaxations(points: readonly Sensed[], margin: number, spacing: number, most: number): Shape[] {
  const [low, high] = [points[0].frequency / margin, points[points.length - 1].frequency * margin];
  const count = Math.max(0, Math.min(Math.ceil(Math.log(high / low) / spacing) + 1, most));
  return Array.from({ length: count }, (_, i) => relaxation(low * (high / low) ** ((i + 0.5) / count)));
}

/** A point whose values are to be followed. */
export function sensing(frequency: number, columns: Matrix, values: Values): Sensed {
  return { frequency, columns, target: combination(columns, values), values };
}

/** The same point in no more rows than it has unknowns. What they cannot follow of the target drops out. */
function compact(point: Sensed): Sensed {
  const { columns, target } = point;
  if (target.length <= 2 * columns.length) return point;
  const { jacobian, residuals } = reduced({
    jacobian: columns.flatMap((column) => [column, rotate(column, J)]),
    residuals: target,
  });
  return { ...point, columns: columns.map((_, k) => jacobian[2 * k].slice(0, -1)), target: residuals.slice(0, -1) };
}

/** The problem of a real amount of each shape in each unknown. */
function problemOf(given: readonly Sensed[], weights: Vector, shapes: readonly Shape[]): Linearisation {
  const points = given.map(compact);
  const stack = (part: (point: Sensed) => Vector): number[] => {
    const column: number[] = [];
    points.forEach((point, i) => part(point).forEach((x) => column.push(x * weights[i])));
    return column;
  };
  return reduced({
    jacobian: points[0].columns.flatMap((_, k) =>
      shapes.map((shape) => stack(({ columns, frequency }) => rotate(columns[k], shape(frequency)))),
    ),
    residuals: stack(({ target }) => target),
  });
}

function curveAt(
  { frequency, columns }: Omit<Sensed, "target">,
  shapes: readonly Shape[],
  amounts: readonly Complex[],
): Complex[] {
  const at = shapes.map((shape) => shape(frequency));
  return columns.map((_, k) => at.reduce((total, each, b) => add(total, mul(each, amounts[k * at.length + b])), ZERO));
}

const ratiosTo = (point: Sensed, shapes: readonly Shape[], amounts: readonly Complex[]): Complex[] =>
  curveAt(point, shapes, amounts).map((value, k) => div(point.values![k], value));

/**
 * The points linearised about a curve instead of their own values. S is far more nearly linear in the values' logarithms
 * than in them: at a half-wave resonance ε and μ run far apart, while their product stays.
 */
function about(points: readonly Sensed[], shapes: readonly Shape[], amounts: readonly Complex[]): Sensed[] {
  return points.map((point) => {
    const { frequency, columns, values = [] } = point;
    const curve = curveAt(point, shapes, amounts);
    const ratios = values.map((value, k) => div(value, curve[k]));
    // Beyond a factor of e, as beside a resonance, neither is linear.
    if (!ratios.every((ratio) => abs(log(ratio)) < 1)) return point;
    const turned = columns.map((column, k) => rotate(column, ratios[k]));
    return sensing(
      frequency,
      turned,
      curve.map((value, k) => mul(value, add(ONE, log(ratios[k])))),
    );
  });
}

/** The weighted change in S from the sum of the shapes to each point's target. */
function departures(points: readonly Sensed[], shapes: readonly Shape[], amounts: readonly Complex[]): number[][] {
  return points.map((point) => {
    const rest = point.target.slice();
    curveAt(point, shapes, amounts).forEach(({ re, im }, k) => addRotated(rest, point.columns[k], -re, -im));
    return rest;
  });
}

/** Complex amounts of the shapes. */
function freeAmounts(points: readonly Sensed[], weights: Vector, shapes: readonly Shape[]): Complex[] {
  const parts = shapes.flatMap((shape) => [shape, (frequency: number) => mul(shape(frequency), J)]);
  const { jacobian, residuals } = problemOf(points, weights, parts);
  return pairs(leastSquares(jacobian, residuals));
}

const powerOf = (rests: Matrix, weights?: Vector): number =>
  sum(rests.map((rest, i) => dot(rest, rest) * (weights?.[i] ?? 1)));

/** Points that fix the amounts well: what they leave of the others is then within 4 % of noise alone. */
const MOST_POINTS = 400;
/** With complex amounts, relaxations this far apart in ln f follow any other to better than 1e-5 of its strength. */
const FREE_SPACING = 0.7;
/** A resonance is the material's if it explains this share of the ripple, which one echo among several does not. */
const RESONANT_SHARE = 0.8;
const MOST_RESONANCES = 3;
/** Gauss–Newton steps on a pole: it has settled by then, or is none. */
const POLE_STEPS = 8;

/** The resonance that explains most of what the shapes leave, if there is one. Its square is its derivative by the pole. */
function resonance(
  points: readonly Sensed[],
  weights: Vector,
  shapes: readonly Shape[],
  rests: Matrix,
): Shape | undefined {
  // With a pole at p, (f − p) times the values is smooth. So what the shapes leave of f times them is p times what they leave of them.
  const raised = points.map((point) => ({ ...point, target: point.target.map((x) => x * point.frequency) }));
  const wider = [...shapes, (frequency: number): Complex => complex(frequency / 1e9)];
  const [plain, times] = [points, raised].map((each) =>
    departures(each, wider, freeAmounts(each, weights, wider)).flatMap((rest, i) => rest.map((x) => x * weights[i])),
  );
  let [at] = pairs(amountsIn(spanOf([plain]), times));
  const before = powerOf(rests, weights);
  for (let step = 1; step <= POLE_STEPS; step++) {
    const shape = pole(at);
    const all = [...shapes, shape, (f: number) => square(shape(f))];
    const amounts = freeAmounts(points, weights, all);
    const left = powerOf(departures(points, all, amounts), weights) / before;
    // A real resonance explains half of it from the start.
    if (left > (step < POLE_STEPS / 2 ? 0.5 : 1 - RESONANT_SHARE)) return undefined;
    const strongest = lowest([...points[0].columns.keys()], (k) => -abs2(amounts[(k + 1) * all.length - 2]));
    const [first, second] = amounts.slice((strongest + 1) * all.length - 2);
    const change = scale(mul(at, div(second, add(first, second))), -1);
    // It is linear over its distance from the nearest point, and moves no further.
    const near = Math.min(...points.map(({ frequency }) => distance(at, complex(frequency))));
    at = add(at, scale(change, Math.min(1, near / abs(change)) || 0));
    if (abs(change) < 1e-3 * near) return left > 1 - RESONANT_SHARE ? undefined : pole(at);
  }
  return pole(at);
}

/** Three quarters of the points are left over to show what the shapes do not follow. */
function smoothShapes(points: readonly Sensed[]): Shape[] {
  const most = Math.max(1, Math.floor(points.length / 4));
  return [(): Complex => ONE, conduction, ...relaxations(points, 2, FREE_SPACING, most - 2)].slice(0, most);
}

/** With every point weighed alike. */
function smoothFit(points: readonly Sensed[]): { shapes: Shape[]; amounts: Complex[] } {
  const shapes = smoothShapes(points);
  const amounts = freeAmounts(
    points,
    points.map(() => 1),
    shapes,
  );
  return { shapes, amounts };
}

/** A smooth material's values at any frequency in Hz, which come as close to the points as a few shapes do. */
export function smoothCurve(points: readonly Sensed[]): (frequency: number) => Values {
  const { shapes, amounts } = smoothFit(points);
  return (frequency) => curveAt({ frequency, columns: points[0].columns }, shapes, amounts);
}

/** The sum of squares that a smooth material takes from the targets, and its degrees of freedom. */
export function explainedBySmooth(points: readonly Sensed[]): { fall: number; freedom: number } {
  const { shapes, amounts } = smoothFit(points);
  return {
    fall: powerOf(points.map(({ target }) => target)) - powerOf(departures(points, shapes, amounts)),
    freedom: 2 * amounts.length,
  };
}

/** A glitch must not bend the curve. A point counts for nothing if it is ten times as far from its neighbours' median as most are. */
function tameWeights(points: readonly Sensed[], shapes: readonly Shape[]): number[] {
  const apart = points.map(({ frequency, columns, target }, i) => {
    const near = [0, 1, 2, 3, 4].map((n) => points[Math.max(0, Math.min(i - 2, points.length - 5)) + n]);
    const middle = (k: number, part: "re" | "im"): number => median(near.map(({ values = [] }) => values[k][part]));
    const rest = subtractColumns(
      target,
      [
        sensing(
          frequency,
          columns,
          columns.map((_, k) => complex(middle(k, "re"), middle(k, "im"))),
        ).target,
      ],
      [1],
    );
    return Math.sqrt(dot(rest, rest));
  });
  // The median of five is one of them, and on a slope it is the point itself.
  const usual = quantile(apart, 0.9);
  const [tame, all] = [apart.map((each) => (each > 10 * usual && usual > 0 ? 0 : 1)), apart.map(() => 1)];
  if (!tame.includes(0)) return all;
  // A point that is only far better seen than its neighbours costs them little.
  const [without, withAll] = [tame, all].map((weights) =>
    powerOf(departures(points, shapes, freeAmounts(points, weights, shapes)), tame),
  );
  return withAll < 1.5 * without ? all : tame;
}

/** Whether a few points hold most of the power, as at a resonance that is too sharp to look smooth. Noise has 1.44 times its median. */
export function isPeaked(rests: Matrix): boolean {
  const powers = rests.map((rest) => dot(rest, rest));
  return mean(powers) > 4 * median(powers);
}

interface Ripple {
  /** For each point, the weighted change in S by which it departs from the smooth material. */
  readonly rests: Matrix;
  /** The complex amounts that were fitted, for each unknown. */
  readonly count: number;
}

/** What no smooth material follows. If that `isNoNoise`, resonances are tried as well. */
export function rippleOf(points: readonly Sensed[], isNoNoise: (rests: Matrix) => boolean): Ripple {
  const given = spread(points, MOST_POINTS);
  let shapes = smoothShapes(given);
  const weights = tameWeights(given, shapes);
  let [few, amounts] = [given, freeAmounts(given, weights, shapes)];
  const refitted = (): number[][] => {
    few = about(given, shapes, amounts);
    amounts = freeAmounts(few, weights, shapes);
    return departures(few, shapes, amounts);
  };
  let rests = refitted();
  for (let found = 0; found < MOST_RESONANCES && shapes.length < few.length / 3 && isNoNoise(rests); found++) {
    const shape = resonance(few, weights, shapes, rests);
    if (!shape) break;
    shapes = [...shapes, shape];
    amounts = freeAmounts(given, weights, shapes);
    rests = refitted();
  }
  return {
    rests: given === points ? rests : departures(about(points, shapes, amounts), shapes, amounts),
    count: shapes.length,
  };
}

/** With positive strengths, relaxations this far apart in ln f follow any other to 1e-3 of its strength. */
const PASSIVE_SPACING = 0.2;
const MOST_RELAXATIONS = 40;
/** In the logarithm of a value. Its square, the linearisation's error, is then several percent. */
const FAR_OUT = 0.2;

interface Departure {
  /** For each point, a weighted change in S. */
  readonly rests: Matrix;
  /** The same for a small change of each point's values. */
  readonly slopeOf: (changes: readonly Values[]) => Matrix;
}

/** What the simplest kind of passive material leaves: a constant, a flat loss, conduction and relaxations, all positive. */
export function departureFromSimple(points: readonly Sensed[]): Departure {
  const constants = [ONE, complex(-1), complex(0, -1)].map(
    (value): Shape =>
      () =>
        value,
  );
  const shapes = [...constants, conduction, ...relaxations(points, 5, PASSIVE_SPACING, MOST_RELAXATIONS)];
  let [weights, linearised, amounts] = [points.map(() => 1), points, [] as Complex[]];
  for (let round = 0; round < 3; round++) {
    const { jacobian, residuals } = problemOf(linearised, weights, shapes);
    amounts = nonNegativeFit(jacobian, residuals).map((amount) => complex(amount));
    // A value at a half-wave resonance can be so far out that no linearisation holds. It must not bend the curve.
    weights = points.map((point) =>
      ratiosTo(point, shapes, amounts).every((ratio) => abs(log(ratio)) < FAR_OUT) ? 1 : 0,
    );
    if (sum(weights) < 0.75 * points.length) weights.fill(1);
    linearised = about(points, shapes, amounts);
  }
  const slopeOf = (changes: readonly Values[]): Matrix => {
    // A value that grows is less well seen in proportion, so only the curve's share of a change counts.
    const changed = points.map((point, i) => {
      const { frequency, columns, values = [] } = point;
      const shares = curveAt(point, shapes, amounts).map((value, k) => mul(changes[i][k], div(value, values[k])));
      return sensing(frequency, columns, shares);
    });
    const problem = problemOf(changed, weights, shapes);
    // An amount that is held at 0 stays there.
    const free = problem.jacobian.map((column, k) => (amounts[k].re > 0 ? column : column.map(() => 0)));
    const steps = leastSquares(free, problem.residuals).map((step) => complex(step));
    return departures(changed, shapes, steps);
  };
  return { rests: departures(linearised, shapes, amounts), slopeOf };
}
