// The one fitter of dispersion. A spectrum is Σ amplitude·shape(f; θ), and is fitted by variable projection: the
// amplitudes are solved for exactly, and Levenberg–Marquardt moves only the parameters θ of the shapes.
import type { Complex } from "../../../numerics/complex.js";
import {
  type Matrix,
  type Vector,
  covarianceOf,
  dot,
  subtractColumns,
  times,
} from "../../../numerics/least-squares.js";
import { type MinimiseOptions, levenbergMarquardt } from "../../../numerics/levenberg-marquardt.js";
import { nonNegativeFit } from "../../../numerics/non-negative.js";
import type { ModelParameter } from "./model.js";

/** What a spectrum is fitted to. */
export interface Data {
  /** Hz, rising. */
  readonly frequencies: readonly number[];
  /** The data, whitened. */
  readonly target: Vector;
  /** Turns a curve's values at the frequencies into rows like the target's. It is linear. */
  readonly whiten: (values: readonly Complex[]) => number[];
}

/** Shapes that share their parameters. */
export interface Family {
  /** One with a unit is a scale, and moves by its logarithm. */
  readonly parameters: readonly ModelParameter[];
  /** What each shape's amplitude may be. */
  readonly amplitudes: readonly ("any" | "non-negative" | "one")[];
  /** Each shape at a frequency in Hz. */
  readonly shapes: (frequency: number, values: Vector) => readonly Complex[];
}

/** A family at some values of its parameters, with its whitened shapes. */
export interface Member<F extends Family = Family> {
  readonly family: F;
  readonly values: Vector;
  readonly columns: Matrix;
}

export function memberOf<F extends Family>(family: F, values: Vector, { frequencies, whiten }: Data): Member<F> {
  const rows = frequencies.map((frequency) => family.shapes(frequency, values));
  return { family, values, columns: family.amplitudes.map((_, k) => whiten(rows.map((row) => row[k]))) };
}

export interface Sum<F extends Family = Family> {
  readonly members: readonly Member<F>[];
  /** Of each member's shapes. */
  readonly amplitudes: readonly Vector[];
  /** Whitened, and their sum of squares. */
  readonly residuals: Vector;
  readonly cost: number;
}

export const byCost = (a: Sum, b: Sum): number => (a.cost === b.cost ? 0 : a.cost - b.cost);

/** The members with their best amplitudes. */
export function project<F extends Family>(members: readonly Member<F>[], data: Data): Sum<F> {
  const [columns, kinds] = [
    members.flatMap((each) => each.columns),
    members.flatMap(({ family }) => family.amplitudes),
  ];
  const solved = [...kinds.keys()].filter((k) => kinds[k] !== "one");
  const amounts = kinds.map((kind) => Number(kind === "one"));
  nonNegativeFit(
    solved.map((k) => columns[k]),
    subtractColumns(data.target, columns, amounts),
    solved.map((k) => kinds[k] === "any"),
  ).forEach((amount, i) => (amounts[solved[i]] = amount || 0));
  const residuals = subtractColumns(data.target, columns, amounts);
  const cost = columns.every((column) => dot(column, column) < Infinity) ? dot(residuals, residuals) : NaN;
  const amplitudes = members.map((member) => amounts.splice(0, member.columns.length));
  return { members, amplitudes, residuals, cost: Number.isFinite(cost) ? cost : Infinity };
}

/** Gives (1 − A·A⁺)·column, the part of a column that the amplitudes in use cannot make. */
export function complementOf({ members, amplitudes }: Sum): (column: Vector) => Vector {
  const used = members.flatMap(({ family, columns }, m) =>
    columns.filter((_, k) => family.amplitudes[k] !== "one" && amplitudes[m][k] !== 0),
  );
  if (used.length === 0) return (column) => column;
  const inverse = covarianceOf(used);
  return (column) => subtractColumns(column, used, times(inverse, times(used, column)));
}

/** Of a difference, relative to the value. */
const STEP = 1e-6;

const toCoordinate = ({ unit }: ModelParameter, value: number): number => (unit ? Math.log(value) : value);
const toValue = ({ unit }: ModelParameter, coordinate: number): number => (unit ? Math.exp(coordinate) : coordinate);

/** Kaufman's approximation: the derivative at fixed amplitudes, less what new amplitudes would take up. */
function jacobianOf(sum: Sum, data: Data): Matrix {
  const [complement, zeros] = [complementOf(sum), data.target.map(() => 0)];
  return sum.members.flatMap(({ family, values, columns }, m) => {
    const negated = subtractColumns(zeros, columns, sum.amplitudes[m]);
    return family.parameters.map((parameter, k) => {
      // A parameter with bounds is of the order of 1, and one without may be of any.
      const step = STEP * (parameter.lower > -Infinity ? 1 : Math.abs(values[k]) || 1);
      const moved = memberOf(
        family,
        values.with(k, toValue(parameter, toCoordinate(parameter, values[k]) + step)),
        data,
      );
      return complement(
        subtractColumns(zeros, moved.columns, sum.amplitudes[m]).map((x, i) => (negated[i] - x) / step),
      );
    });
  });
}

/** The nearest minimum over all the members' parameters and amplitudes. */
export function refine<F extends Family>(members: readonly Member<F>[], data: Data, options: MinimiseOptions): Sum<F> {
  const parameters = members.flatMap(({ family }) => family.parameters);
  const first = project(members, data);
  if (parameters.length === 0 || first.cost === Infinity) return first;
  const coordinates = (values: Vector): number[] => parameters.map((each, k) => toCoordinate(each, values[k]));
  const evaluate = (at: Vector): Sum<F> & { jacobian: Matrix } => {
    const rest = at.map((coordinate, k) => toValue(parameters[k], coordinate));
    const sum = project(
      members.map((each) =>
        each.values.length > 0 ? memberOf(each.family, rest.splice(0, each.values.length), data) : each,
      ),
      data,
    );
    return sum.cost < Infinity
      ? { ...sum, jacobian: jacobianOf(sum, data) }
      : { ...sum, residuals: [NaN], jacobian: [] };
  };
  return levenbergMarquardt(evaluate, coordinates(members.flatMap(({ values }) => values)), {
    lower: coordinates(parameters.map(({ lower }) => lower)),
    upper: coordinates(parameters.map(({ upper }) => upper)),
    // A frequency, a time or a width changes by a factor of e at most in a step.
    reach: ({ by }) => Math.max(...by.map((step, k) => (parameters[k].unit ? Math.abs(step) : 0))),
    ...options,
  }).evaluation;
}
