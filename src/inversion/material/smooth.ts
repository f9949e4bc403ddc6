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
import {
  addProduct,
  coefficientsIn,
  combination,
  pairs,
  productWith,
  pseudoInverseOf,
} from "../../numerics/pseudo-inverse.js";
import { lowest, mean, median, quantile, subsample, sum } from "../../numerics/statistics.js";
import type { Values } from "./unknowns.js";

/** The weighted derivative of S by each unknown at one point, and the change in S that is to be followed. */
export interface Sensed {
  readonly frequency: number;
  readonly columns: Matrix;
  readonly target: Vector;
  /** The values that the target stands for, if it does. */
  readonly values?: Values;
}

export type Shape = (frequency: number) => Complex;

const relaxation =
  (corner: number): Shape =>
  (frequency) =>
    inv(complex(1, frequency / corner));
export const conduction = (frequency: number): Complex => complex(0, -1e9 / frequency);
const pole =
  (at: Complex): Shape =>
  (frequency) =>
    div(at, sub(at, complex(frequency)));

/** Relaxations from `margin` times below the band to as far above it, `spacing` apart in ln f unless they would be over `most`. */
export function relaxations(
  points: readonly { frequency: number }[],
  margin: number,
  spacing: number,
  most: number,
): Shape[] {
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
    jacobian: columns.flatMap((column) => [column, productWith(column, J)]),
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
      shapes.map((shape) => stack(({ columns, frequency }) => productWith(columns[k], shape(frequency)))),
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
    const turned = columns.map((column, k) => productWith(column, ratios[k]));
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
    curveAt(point, shapes, amounts).forEach(({ re, im }, k) => addProduct(rest, point.columns[k], -re, -im));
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
  // With a pole at p, (f − p)·x is smooth. So R(f·x) = p·R(x), where R gives the residual of a fit with the shapes.
  const raised = points.map((point) => ({ ...point, target: point.target.map((x) => x * point.frequency) }));
  const wider = [...shapes, (frequency: number): Complex => complex(frequency / 1e9)];
  const [plain, times] = [points, raised].map((each) =>
    departures(each, wider, freeAmounts(each, weights, wider)).flatMap((rest, i) => rest.map((x) => x * weights[i])),
  );
  let [at] = pairs(coefficientsIn(pseudoInverseOf([plain]), times));
  const before = powerOf(rests, weights);
  for (let step = 1; step <= POLE_STEPS; step++) {
    const shape = pole(at);
    const all = [...shapes, shape, (f: number) => square(shape(f))];
    const amounts = freeAmounts(points, weights, all);
    const left = powerOf(departures(points, all, amounts), weights) / before;
    // A real resonance explains half of it from the start.
    if (left > (step < POLE_STEPS / 2 ? 0.5 : 1 - RESONANT_SHARE)) return undefined;
    // Beside its derivative the pole's own strength is ill defined, so that is taken without.
    const strengths = freeAmounts(points, weights, all.slice(0, -1)).filter((_, i) => (i + 1) % (all.length - 1) === 0);
    const strongest = lowest([...strengths.keys()], (k) => -abs2(strengths[k]));
    const change = scale(mul(at, div(amounts[(strongest + 1) * all.length - 1], strengths[strongest])), -1);
    // It is linear over its distance from the nearest point, and moves no further.
    const near = Math.min(...points.map(({ frequency }) => distance(at, complex(frequency))));
    at = add(at, scale(change, Math.min(1, near / abs(change)) || 0));
    if (abs(change) < 1e-3 * near) return left > 1 - RESONANT_SHARE ? undefined : pole(at);
  }
  return pole(at);
}

/** Three quarters of the points are left over to show what the shapes do not follow. */
export function smoothShapes(points: readonly { frequency: number }[]): Shape[] {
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
  // A point that is only far better seen than its neighbours, or that ends a slope, adds little to the misfit.
  const [without, withAll] = [tame, all].map((weights) =>
    powerOf(departures(points, shapes, freeAmounts(points, weights, shapes)), weights),
  );
  return (withAll - without) / (all.length - sum(tame)) < (10 ** 2 * without) / sum(tame) ? all : tame;
}

/** Whether residuals are no noise: neighbours share half of their power, or a few points hold most of it. Noise has 1.44 times its median. */
function hasStructure(rests: Matrix): boolean {
  const powers = rests.map((rest) => dot(rest, rest));
  const shared = rests.slice(1).map((rest, i) => (rest.length === rests[i].length ? dot(rest, rests[i]) : 0));
  return mean(powers) > 4 * median(powers) || mean(shared) > mean(powers) / 2;
}

/** The smooth material that comes closest to the values at some points, each of which has a key. */
export interface Smoothed {
  readonly shapes: readonly Shape[];
  readonly resonances: readonly Shape[];
  /** Each point, linearised about that material. */
  readonly points: ReadonlyMap<number, Sensed>;
  /** The weighted change in S by which each departs from it. */
  readonly departures: ReadonlyMap<number, Vector>;
  /** The weighted change in S that the resonances make at each. */
  readonly peaks: ReadonlyMap<number, Vector>;
}

export function smoothed(keyed: ReadonlyMap<number, Sensed>): Smoothed {
  const points = [...keyed.values()];
  const given = subsample(points, MOST_POINTS);
  const plain = smoothShapes(given);
  const weights = tameWeights(given, plain);
  let [shapes, few, amounts] = [plain, given, freeAmounts(given, weights, plain)];
  const refitted = (): number[][] => {
    few = about(given, shapes, amounts);
    amounts = freeAmounts(few, weights, shapes);
    return departures(few, shapes, amounts);
  };
  let rests = refitted();
  const most = Math.min(plain.length + MOST_RESONANCES, few.length / 3);
  while (shapes.length < most && hasStructure(rests)) {
    const shape = resonance(few, weights, shapes, rests);
    if (!shape) break;
    shapes = [...shapes, shape];
    amounts = freeAmounts(given, weights, shapes);
    rests = refitted();
  }
  const linearised = about(points, shapes, amounts);
  const resonant = amounts.map((amount, i) => (i % shapes.length < plain.length ? ZERO : amount));
  const withKeys = <T>(items: readonly T[]): Map<number, T> =>
    new Map([...keyed.keys()].map((key, i) => [key, items[i]]));
  return {
    shapes: plain,
    resonances: shapes.slice(plain.length),
    points: withKeys(linearised),
    departures: withKeys(departures(linearised, shapes, amounts)),
    peaks: withKeys(linearised.map((point) => combination(point.columns, curveAt(point, shapes, resonant)))),
  };
}
