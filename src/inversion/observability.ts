// What the cells can see, decided from the Jacobian's rank before anything is fitted.
import type { Cell } from "../cell/cell.js";
import type { Tensor } from "../cell/material.js";
import { InputError } from "../input/error.js";
import { complex } from "../numerics/complex.js";
import { type Dataset, type Remarks, type Row, weightOf } from "./dataset.js";
import { type Forward, type Prediction, predict, resolve } from "./forward.js";
import { type Matrix, dot, subtractColumns } from "./least-squares.js";
import type { Unknown } from "./options.js";
import type { Point } from "./point.js";
import { largest } from "../numerics/statistics.js";
import type { Unknowns } from "./unknowns.js";
import { hertz, listed, span } from "../input/wording.js";

/** A sample with no symmetry that could hide an unknown. */
const GENERIC: Tensor = {
  eps_s: complex(4.1, -0.05),
  eps_z: complex(3.3, -0.03),
  mu_s: complex(1.3, -0.02),
  mu_z: complex(1.15, -0.01),
};

/** The error in S that is enough for deciding what is seen. */
const COARSE = { accuracy: 0.1 };

/** A derivative this much smaller than another is rounding, or the faint effect of the walls' loss. */
const NOTHING = 1e-6;

const CELL_THAT_SHOWS: Partial<Record<Unknown, string>> = {
  eps_z:
    "It has no electric field along the axis in the sample. A coaxial cell with a radial gap, a step, " +
    "or a disc that interrupts the centre conductor would show it.",
  mu_z:
    "It has no magnetic field along the axis in the sample. " +
    "A circular guide fed by TE01 or TE11 (excitation: TE11) would show it.",
};

/** A coarse model of the cells with a generic sample. */
export const coarseForward = (datasets: readonly Dataset[], unknowns: Unknowns, cells: readonly Cell[]): Forward =>
  resolve({ datasets, unknowns }, cells, COARSE, () => unknowns.valuesOf(GENERIC));

const predictGeneric = (forward: Forward, point: Point): Prediction =>
  predict(forward, point, forward.unknowns.valuesOf(GENERIC));

/** The rank of a set of columns, by Gram–Schmidt. */
function rank(columns: Matrix): number {
  const basis: number[][] = [];
  const least = NOTHING ** 2 * largest(columns.map((column) => dot(column, column)));
  for (const column of columns) {
    const rest = basis.reduce((v, unit) => subtractColumns(v, [unit], [dot(v, unit)]), [...column]);
    const norm = dot(rest, rest);
    if (norm > least) basis.push(rest.map((x) => x / Math.sqrt(norm)));
  }
  return basis.length;
}

/** The Jacobian of the same cells and parameters at the top of each cell's band, where the most is seen. */
function genericJacobian(forward: Forward, rows: readonly Row[]): Matrix {
  const top = rows.map((row) => ({
    ...row,
    frequency: forward.datasets[row.dataset].rows.at(-1)?.frequency ?? row.frequency,
    data: row.data.map((datum) => ({ ...datum, sigma: datum.sigma * weightOf(datum) })),
  }));
  return predictGeneric(forward, { frequency: top[0].frequency, rows: top }).jacobian;
}

const everyParameter = ({ datasets }: Forward): Row[] =>
  datasets.map(({ parameters, rows }) => ({
    ...rows[0],
    data: parameters.map((parameter) => ({ ...rows[0].data[0], parameter })),
  }));

/** An isotropic ε alone needs no test: any field in the sample has an electric part. */
const isAlwaysSeen = ({ unknowns }: Forward): boolean => unknowns.names.join() === "eps";

/** Refuses an unknown that no cell sees. Returns the number of complex values that the cells fix at one frequency. */
export function checkVisible(forward: Forward): number {
  if (isAlwaysSeen(forward)) return 1;
  const jacobian = genericJacobian(forward, everyParameter(forward));
  const sizes = jacobian.map((column) => Math.sqrt(dot(column, column)));
  if (!sizes.every(Number.isFinite)) throw new InputError("The cell cannot be solved at the measured frequencies.");
  const subject = forward.datasets.length > 1 ? "None of the cells can see" : "This cell cannot see";
  forward.unknowns.names.forEach((name, k) => {
    if (sizes[2 * k] > NOTHING * largest(sizes) && sizes[2 * k] > 1e-14) return;
    const remedy = CELL_THAT_SHOWS[name] ?? "No field reaches the sample.";
    throw new InputError(
      `${subject} ${name}. ${remedy} Leave ${name} out of --solve, or add such a cell with --joint.`,
    );
  });
  return rank(jacobian) / 2;
}

function tooManyUnknowns({ unknowns, datasets }: Forward, fixed: number): InputError {
  const parameters = [...new Set(datasets.flatMap((dataset) => dataset.parameters))];
  return new InputError(
    `There are more unknowns than the data can fix: ${listed(parameters)} of ${datasets.length > 1 ? "these cells" : "this cell"} ` +
      `fix ${fixed} complex ${fixed === 1 ? "value" : "values"} at each frequency, and ${listed(unknowns.names)} are ` +
      `${unknowns.names.length}. Solve for fewer, add another cell or length with --joint, or fit the whole sweep with --model.`,
  );
}

/** The points whose own data fix every unknown. Others lack a cell of a joint fit, or a parameter. */
export function determinedPoints(forward: Forward, points: readonly Point[]): Point[] {
  const count = forward.unknowns.names.length;
  if (isAlwaysSeen(forward)) return [...points];
  const verdicts = new Map<string, boolean>();
  return points.filter(({ rows }) => {
    const kind = rows.map(({ dataset, data }) => dataset + data.map(({ parameter }) => parameter).join()).join();
    if (!verdicts.has(kind)) verdicts.set(kind, rank(genericJacobian(forward, rows)) === 2 * count);
    return verdicts.get(kind);
  });
}

/** The points that can be fitted one by one. `fixed` is the number of complex values that the cells fix at a frequency. */
export function solvablePoints(forward: Forward, points: readonly Point[], fixed: number, remarks: Remarks): Point[] {
  if (fixed < forward.unknowns.names.length) throw tooManyUnknowns(forward, fixed);
  const kept = determinedPoints(forward, points);
  if (kept.length === 0) {
    throw new InputError(
      "No frequency has the data to fix every unknown. Measure at the same frequencies, or fit the whole sweep with --model.",
    );
  }
  if (kept.length < points.length) {
    const isKept = new Set(kept);
    const dropped = span(points.filter((point) => !isKept.has(point)));
    remarks.warnings.push(
      `Left out ${dropped}, where a cell or an S-parameter that the unknowns need is missing. --model would use them.`,
    );
  }
  return kept;
}

/** The dataset without the frequencies at which a port's mode is evanescent. */
export function aboveCutoff(forward: Forward, dataset: Dataset, remarks: Remarks): Dataset {
  const { rows, name } = dataset;
  const propagates = (row: Row): boolean =>
    predictGeneric(forward, { frequency: row.frequency, rows: [row] }).responses[0].ports.every(
      ({ gamma }) => !(gamma.re >= Math.abs(gamma.im)),
    );
  const hasCentre = [0, -1].every((port) => dataset.cell.sections.at(port)?.radii[0] !== 0);
  if ((dataset.cell.excitation === "TEM" && hasCentre) || propagates(rows[0])) return dataset;
  let [below, above] = [0, rows.length];
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (propagates(rows[middle])) above = middle;
    else below = middle;
  }
  if (above === rows.length) {
    throw new InputError(
      `${name} ends at ${hertz(rows[below].frequency)}, below the cutoff of the cell's port. Check the cell's size and excitation.`,
    );
  }
  remarks.warnings.push(`${name}: left out ${span(rows.slice(0, above))}, below the cutoff of a port.`);
  return { ...dataset, rows: rows.slice(above) };
}
