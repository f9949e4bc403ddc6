// The cells' S-parameters as a least-squares problem in the unknowns.
import { type Cell, SAMPLE, outerRadius } from "../cell/cell.js";
import { wavenumber } from "../cell/constants.js";
import type { Tensor } from "../cell/material.js";
import type { Parameter } from "../measurement/measurement.js";
import { type Complex, ZERO, abs, mul, sqrt } from "../numerics/complex.js";
import { type Renormalised, renormalise } from "../scattering/reference.js";
import type { CellSolver, Resolution, Response, TwoPort } from "../scattering/response.js";
import { ACCURACY_RANGE } from "../scattering/limits.js";
import { DEFAULT_ACCURACY, createSolver } from "../scattering/solver.js";
import { NO_CHANGE, addTwoPorts } from "../scattering/two-port.js";
import { type Dataset, type Row, weightOf } from "./dataset.js";
import type { Vector } from "./least-squares.js";
import type { Linearisation } from "./levenberg-marquardt.js";
import type { Point } from "./point.js";
import { largest, sum } from "../numerics/statistics.js";
import type { Unknowns, Values } from "./unknowns.js";

/** The data, the unknowns, and a solver for each dataset's cell as it is now adjusted. */
export interface Forward {
  readonly datasets: readonly Dataset[];
  readonly unknowns: Unknowns;
  readonly solvers: readonly CellSolver[];
  /** The longest way in metres that a wave takes through the sample: along it, back from a short, or across it. */
  readonly path: number;
  /** Whether predictions carry derivatives by the sections' lengths. */
  readonly lengths?: boolean;
}

/** The model at one point. The Jacobian has a column for the real, then the imaginary part of each unknown. */
export interface Prediction extends Linearisation {
  readonly point: Point;
  readonly values: Values;
  /** One for each row. */
  readonly responses: readonly Response[];
}

/** The sample's values over the sweep, as far as they are known. */
export type Curve = (frequency: number) => Values;

/** Choosing a discretisation costs as much as fifty solves, so it waits for the first. */
function whenNeeded(cell: Cell, create: () => CellSolver): CellSolver {
  let solver: CellSolver | undefined;
  const made = (): CellSolver => (solver ??= create());
  return {
    cell,
    solve: (state, derivatives) => made().solve(state, derivatives),
    errors: (responses) => made().errors(responses),
    reshaped: (other) => whenNeeded(other, () => made().reshaped(other)),
  };
}

/** New solvers for these cells, as fine as the curve's values need over the band and at the `hard` frequencies. */
export function resolve(
  base: Omit<Forward, "solvers" | "path">,
  cells: readonly Cell[],
  resolution: Resolution,
  curve: Curve,
  hard: readonly number[] = [],
): Forward {
  // The neighbours of a frequency that missed the accuracy are about as hard, so they get a margin.
  const { accuracy = DEFAULT_ACCURACY, modes } = resolution;
  const aim = { accuracy: Math.max(hard.length > 0 ? accuracy / 2 : accuracy, ACCURACY_RANGE[0]), modes };
  const solvers = base.datasets.map(({ rows }, i) => {
    const [low, high] = [rows[0].frequency, rows[rows.length - 1].frequency];
    const frequencies = new Set([...hard, ...[1 / 3, 2 / 3, 1].map((share) => low + share * (high - low))]);
    const probes = [...frequencies].map((f) => ({ frequency: f, sample: base.unknowns.tensor(curve(f), f) }));
    return whenNeeded(cells[i], () => createSolver(cells[i], aim, probes));
  });
  return { ...base, solvers, path: pathThrough(cells) };
}

export const cellsOf = ({ solvers }: Forward): Cell[] => solvers.map(({ cell }) => cell);

/** The same discretisation for cells that differ a little. */
export const reshape = (forward: Forward, cells: readonly Cell[]): Forward => ({
  ...forward,
  solvers: forward.solvers.map((solver, i) => (cells[i] === solver.cell ? solver : solver.reshaped(cells[i]))),
  path: pathThrough(cells),
});

/** A response in the reference impedance of its data. */
export const referred = ({ reference }: Dataset, { s, ports }: Response): Renormalised =>
  reference === "line" ? { s, derivative: (modal) => modal } : renormalise(s, ports, reference);

const entryOf = (s: TwoPort, parameter: Parameter): Complex => s[parameter === "s12" ? "s21" : parameter];

/** Appends the weighted real and imaginary parts of a change in S, for the parameters that the row has. */
export function appendChange(column: number[], { data }: Row, change: TwoPort | undefined): void {
  for (const datum of data) {
    const { re, im } = change ? entryOf(change, datum.parameter) : ZERO;
    const weight = weightOf(datum);
    column.push(re * weight, im * weight);
  }
}

/** A column of real and imaginary parts, times a complex number. */
export function rotate(column: Vector, { re, im }: Complex): number[] {
  const turned = [];
  for (let i = 0; i < column.length; i += 2) {
    turned.push(column[i] * re - column[i + 1] * im, column[i] * im + column[i + 1] * re);
  }
  return turned;
}

export function predict(forward: Forward, point: Point, values: Values): Prediction {
  const { datasets, unknowns, solvers, lengths } = forward;
  const derivatives = { components: unknowns.components, lengths };
  const residuals: number[] = [];
  const columns = unknowns.sets.map((): number[] => []);
  const responses = point.rows.map((row) => {
    const { frequency } = row;
    const response = solvers[row.dataset].solve({ frequency, sample: unknowns.tensor(values, frequency) }, derivatives);
    const { s, derivative } = referred(datasets[row.dataset], response);
    for (const datum of row.data) {
      const [model, weight] = [entryOf(s, datum.parameter), weightOf(datum)];
      residuals.push((datum.value.re - model.re) * weight, (datum.value.im - model.im) * weight);
    }
    unknowns.sets.forEach((set, k) => {
      const parts = set.map((component) => response.byComponent[component] ?? NO_CHANGE);
      appendChange(columns[k], row, derivative(parts.reduce(addTwoPorts)));
    });
    return response;
  });
  // S is holomorphic, so its derivative by an imaginary part is j times that by the real part.
  const jacobian = [];
  for (const column of columns) jacobian.push(column, rotate(column, { re: 0, im: 1 }));
  return { point, values, responses, residuals, jacobian };
}

export const sampleLength = (cell: Cell): number =>
  sum(cell.sections.map(({ layers, length }) => (layers.includes(SAMPLE) ? length : 0)));

function pathThrough(cells: readonly Cell[]): number {
  const paths = cells.map((cell) => {
    const across = cell.sections.map((section) => (section.layers.includes(SAMPLE) ? outerRadius(section) / 2 : 0));
    return Math.max(sampleLength(cell) * (cell.termination === "short" ? 2 : 1), largest(across));
  });
  return largest(paths);
}

/** Nepers beyond which no wave comes back through the sample. */
const OPAQUE = 6;

/** The phase in radians that a wave gathers over a path, as far as it gets. Branches lie 2π apart in it. */
export function electricalLength(path: number, frequency: number, sample: Tensor): number {
  const index = sqrt(mul(sample.eps_s, sample.mu_s));
  return abs(index) * Math.min(wavenumber(frequency) * path, OPAQUE / Math.abs(index.im));
}
