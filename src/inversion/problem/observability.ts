// What the data can fix, decided from the rank of the Jacobian.
import type { Parameter } from "../../apparatus/parameter.js";
import type { Tensor } from "../../cell/material.js";
import { InputError } from "../../input/error.js";
import { caveat } from "../../input/finding.js";
import { option, say } from "../../input/message.js";
import { listed, span } from "../../input/wording.js";
import { complex } from "../../numerics/complex.js";
import { type Matrix, covarianceOf, dot } from "../../numerics/least-squares.js";
import { pseudoInverseOf } from "../../numerics/pseudo-inverse.js";
import { largest, sum } from "../../numerics/statistics.js";
import { type Point, type Row, holdsSample, pointOf } from "../data/points.js";
import { type Weighting, stacked } from "../likelihood/likelihood.js";
import { requireFixedPermittivity } from "../material/unknowns.js";
import type { Unknown } from "../options.js";
import { type Forward, predict, resolve } from "./forward.js";
import type { Problem } from "./problem.js";
import type { Sweep } from "./sweep.js";

/** A sample with no symmetry that could hide an unknown. */
const GENERIC: Tensor = {
  eps_s: complex(4.1, -0.05),
  eps_z: complex(3.3, -0.03),
  mu_s: complex(1.3, -0.02),
  mu_z: complex(1.15, -0.01),
};

/** A derivative this much smaller than another is rounding, or the faint effect of the walls' loss. */
const NOTHING = 1e-6;

const CELL_THAT_SHOWS: Partial<Record<Unknown, string>> = {
  eps_z:
    "It has no electric field along the axis in the sample. A coaxial cell with a radial gap, a step, " +
    "a disc that interrupts the centre conductor, a TM010 resonator or a TM wave at an angle would show it.",
  mu_z:
    "It has no magnetic field along the axis in the sample. " +
    "A rectangular guide, or a circular one fed by TE01 or TE11 (excitation: TE11), would show it.",
};

/** The coarsest model of the cells with a generic sample, which is enough for deciding what is seen. */
export const coarseForward = (problem: Problem): Forward =>
  resolve(
    { problem, settings: new Map(problem.parameters.map(({ id, start }) => [id, start])), variance: 1 },
    { accuracy: 0.1, isSketch: true },
    () => problem.unknowns.valuesOf(GENERIC),
  );

/** The derivatives for the same cells and traces at the top of each one's band, where the most is seen. */
function genericColumns(forward: Forward, rows: readonly Pick<Row, "dataset" | "isKnown" | "traces">[]): Matrix {
  const { datasets, unknowns, calibration } = forward.problem;
  const topOf = (dataset: number): number => datasets[dataset].bench.points.at(-1)!.frequency;
  // Error boxes are shared at one frequency only.
  const top = rows.map((row) => ({
    ...row,
    measured: { frequency: topOf(calibration ? rows[0].dataset : row.dataset) },
    weights: row.traces.map(() => 1),
  }));
  return predict(forward, pointOf(top[0].measured.frequency, top), unknowns.valuesOf(GENERIC)).columns;
}

const lengthsOf = (columns: Matrix): number[] => columns.map((column) => Math.sqrt(dot(column, column)));

/** The number of complex values that these rows fix. What error boxes leave is measured against what there was. */
function rankOf(forward: Forward, rows: Parameters<typeof genericColumns>[1]): number {
  const bare = genericColumns({ ...forward, problem: { ...forward.problem, calibration: undefined } }, rows);
  return pseudoInverseOf(
    forward.problem.calibration === "none" ? genericColumns(forward, rows) : bare,
    NOTHING * largest(lengthsOf(bare)),
  ).rank;
}

/** An isotropic ε alone needs no test: any field in the sample has an electric part. */
const isAlwaysSeen = ({ unknowns, calibration }: Problem): boolean =>
  unknowns.names.join() === "eps" && calibration !== "none";

/** Refuses an unknown that no cell sees, and more unknowns than the data fix. */
function checkVisible(forward: Forward): void {
  const { datasets, unknowns, spectrum, calibration } = forward.problem;
  const rows = datasets.map(({ bench }, dataset) => ({
    dataset,
    isKnown: Boolean(bench.standard),
    traces: bench.traces,
  }));
  const lengths = lengthsOf(
    genericColumns({ ...forward, problem: { ...forward.problem, calibration: undefined } }, rows),
  );
  if (!lengths.every(Number.isFinite)) throw new InputError("The cell cannot be solved at the measured frequencies.");
  const isJoint = datasets[0].bench.count > 1;
  unknowns.names.forEach((name, k) => {
    if (lengths[k] > NOTHING * largest(lengths) && lengths[k] > 1e-14) return;
    throw new InputError(
      say`${isJoint ? "None of the cells can see" : "This cell cannot see"} ${name}.
        ${CELL_THAT_SHOWS[name] ?? "No field reaches the sample."} Leave ${name} out of ${option("solve")}, or
        add such a cell with ${option("joint")}.`,
    );
  });
  const fixed = rankOf(forward, rows);
  if (fixed >= (spectrum ? 1 : unknowns.names.length)) return;
  const traces = [...new Set(rows.flatMap((row) => (row.isKnown ? [] : row.traces)))];
  const { length } = unknowns.names;
  const shortfall =
    `At each frequency, ${listed(traces)} of ${isJoint ? "these cells" : "this cell"} can fix ${fixed} complex ${fixed === 1 ? "value" : "values"}, ` +
    `but there ${length > 1 ? `are ${length} unknowns` : "is one unknown"} (${listed(unknowns.names)}).`;
  throw new InputError(
    calibration === "none"
      ? say`The measurements cannot fix both the unknown error boxes and the sample. A probe or any other one-port
        needs three standards (${option("standard")}), such as a short, air and a liquid. A two-port needs all
        four S-parameters of the empty holder (${option("empty")}), and for ε and μ together also the sample in
        a second place (${option("joint")}). ${shortfall}`
      : say`There are more unknowns than the data can fix. ${shortfall} Solve for fewer, add another cell or length
        with ${option("joint")}, or fit the whole sweep with ${option("model")}.`,
  );
}

/** The points whose own data fix every unknown. Others lack a cell of a joint fit, or a trace. */
export function determinedPoints(forward: Forward, points: readonly Point[]): readonly Point[] {
  if (isAlwaysSeen(forward.problem)) return points;
  const verdicts = new Map<string, boolean>();
  return points.filter((point) => {
    const kind = point.rows.map(({ dataset, traces }) => dataset + traces.join()).join();
    if (!verdicts.has(kind))
      verdicts.set(kind, !holdsSample(point) || rankOf(forward, point.rows) === forward.problem.unknowns.names.length);
    return verdicts.get(kind);
  });
}

/** The problem with only the points that can be solved. One that the data cannot answer is refused. */
export function solvable(problem: Problem): Problem {
  const { points, spectrum, unknowns, parameters } = problem;
  const forward = coarseForward(problem);
  if (!isAlwaysSeen(problem)) checkVisible(forward);
  requireFixedPermittivity(unknowns);
  if (spectrum) {
    const count = parameters.filter(({ isAdjusted, otherwise }) => isAdjusted && !otherwise).length;
    const data = sum(points.map((point) => point.count));
    if (data >= count) return problem;
    throw new InputError(
      say`The fit has ${count} real parameters and only ${data} real data. Use a simpler ${option("model")} or a
        wider ${option("band")}.`,
    );
  }
  const kept = determinedPoints(forward, points);
  if (!kept.some(holdsSample)) {
    throw new InputError(
      say`No frequency has the data to fix every unknown. Measure at the same frequencies, or fit the whole sweep
        with ${option("model")}.`,
    );
  }
  if (kept.length === points.length) return problem;
  const isKept = new Set(kept);
  const text = say`Left out ${span(points.filter((point) => !isKept.has(point)))}, where a cell or an S-parameter that the
    unknowns need is missing. ${option("model")} would use them.`;
  return { ...problem, points: kept, findings: [...problem.findings, caveat("points-left-out", text)] };
}

/** The parameters that were not asked for, and that the data cannot tell from the material or from one another. Any other such is refused. */
export function inseparable(sweep: Sweep, weighting: Weighting): Parameter[] {
  const { free, problem } = sweep.forward;
  const covariance = covarianceOf(stacked(sweep, weighting).jacobian);
  const lost = free.filter(
    ({ prior, identifiabilityLimit }, p) => !prior.u && Math.sqrt(covariance[p][p]) > identifiabilityLimit,
  );
  if (lost.every(({ otherwise }) => otherwise)) return lost;
  const names = [...new Set(lost.map(({ name }) => name))];
  throw new InputError(
    say`The data cannot separate ${listed(names)} from ${names.length > 1 ? "one another and " : ""}the sample's
      material. Adjust fewer dimensions, state a tolerance with ± as a
      prior${problem.spectrum ? "" : say`, or fit a dispersion model with ${option("model")}`}.`,
  );
}

/** The problem in which these stay as stated. */
export const holding = (problem: Problem, dropped: readonly Parameter[]): Problem => ({
  ...problem,
  parameters: problem.parameters.map((each) =>
    dropped.includes(each)
      ? { ...each, isAdjusted: false, prior: each.otherwise!, source: `tolerance of ${each.name}` }
      : each,
  ),
});
