// The empty holder: its length from the phase, and the walls' conductivity from the loss.
import { type Cell, SAMPLE, type Section, innerRadius, outerRadius } from "../cell/cell.js";
import { materialAt } from "../cell/guide.js";
import { InputError } from "../input/error.js";
import { metres } from "../input/wording.js";
import type { MeasuredPoint, Measurement, Parameter } from "../measurement/measurement.js";
import { type Complex, ZERO, abs2, add, arg, complex, conj, mul, scale, sub } from "../numerics/complex.js";
import { renormalise } from "../scattering/reference.js";
import type { CellSolver, State, TwoPort } from "../scattering/response.js";
import { createSolver } from "../scattering/solver.js";
import { sampleLength } from "./forward.js";
import { covarianceOf } from "./least-squares.js";
import { levenbergMarquardt } from "./levenberg-marquardt.js";
import type { Estimate, FittedMeasurement } from "./result.js";
import { median, spread } from "../numerics/statistics.js";

type Reference = "line" | readonly [number, number];

const MOST_POINTS = 800;
/** The walls' loss is fitted as √(COPPER/σ), to which it is proportional. S/m. */
const COPPER = 5.8e7;
/** The best conductor, S/m. */
const SILVER = 6.3e7;
/** Root mean square misfits in S: above what calibration leaves, and above what any empty holder gives. */
const POOR_FIT = 0.02;
const NOT_EMPTY = 0.1;

/** The measurement with the model of the holder that it is compared with. */
interface Problem {
  readonly solver: CellSolver;
  readonly points: readonly MeasuredPoint[];
  readonly parameters: readonly Parameter[];
  readonly reference: Reference;
}

interface HolderFit {
  /** Metres to add to the stated length. */
  readonly extra: Estimate;
  readonly loss?: Estimate;
  readonly rms: number;
}

const airAt = (cell: Cell, frequency: number): State => ({ frequency, sample: materialAt(cell, "air", frequency) });
const entry = (s: TwoPort, parameter: Parameter): Complex => s[parameter === "s12" ? "s21" : parameter];

/** With air for a sample, a ring and its gaps are one layer. */
function withoutGaps(section: Section): Section {
  if (!section.layers.includes(SAMPLE) || section.layers.some((name) => name !== SAMPLE && name !== "air"))
    return section;
  return { radii: [innerRadius(section), outerRadius(section)], layers: [SAMPLE], length: section.length };
}

/** The port that takes up a change of length: the last, or the only one. */
const slackOf = (cell: Cell): number => (cell.termination === "short" ? 0 : cell.sections.length - 1);

function corrected(cell: Cell, extra: number, loss?: number): Cell {
  const slack = cell.sections[slackOf(cell)];
  const sections = cell.sections.with(slackOf(cell), { ...slack, length: slack.length + extra });
  if (loss === undefined) return { ...cell, sections };
  const wall = loss > 0 ? { conductivity: COPPER / loss ** 2 } : "electric";
  return { ...cell, sections, walls: { inner: wall, outer: wall } };
}

/** The model's S at each point, in the data's reference, and where asked for its derivative by the air's ε. */
function predict({ solver, points, reference }: Problem, cell: Cell, byAir = false): { s: TwoPort; by: TwoPort[] }[] {
  const reshaped = solver.reshaped(cell);
  return points.map(({ frequency }) => {
    const response = reshaped.solve(airAt(cell, frequency), { components: byAir ? ["eps_s", "eps_z"] : [] });
    const by = Object.values(response.byComponent);
    if (reference === "line") return { s: response.s, by };
    const { s, derivative } = renormalise(response.s, response.ports, reference);
    return { s, by: by.map(derivative) };
  });
}

/** The extra length that the unwrapped phase of a passage through the holder suggests, however wrong the stated one. */
function lengthFromPhase(problem: Problem, parameter: Parameter): number {
  const { cell } = problem.solver;
  const passes = cell.termination === "short" ? 2 : 1;
  const model = predict(problem, cell);
  let previous = 0;
  const phases = problem.points.flatMap((point, i) => {
    if (!point[parameter]) return [];
    const wrapped = arg(mul(entry(model[i].s, parameter), conj(point[parameter])));
    previous = wrapped + 2 * Math.PI * Math.round((previous - wrapped) / (2 * Math.PI));
    const { gamma } = problem.solver.solve(airAt(cell, point.frequency)).ports[passes === 2 ? 0 : 1];
    return [{ beta: passes * gamma.im, phase: previous }];
  });
  // The slope tells how many whole turns came before the sweep's first point.
  const [first, last] = [phases[0], phases[phases.length - 1]];
  const slope = (last.phase - first.phase) / (last.beta - first.beta) || 0;
  const turns = Math.round((slope * first.beta - first.phase) / (2 * Math.PI));
  return (last.phase + 2 * Math.PI * turns) / last.beta;
}

/** `start` holds the extra length and, where it is to be fitted too, the walls' loss. */
function fitHolder(problem: Problem, start: number[]): HolderFit {
  const { points, parameters, solver } = problem;
  const misfit = ([extra, loss]: readonly number[]): number[] =>
    predict(problem, corrected(solver.cell, extra, loss)).flatMap(({ s }, i) =>
      parameters.flatMap((parameter) => {
        const difference = points[i][parameter] && sub(points[i][parameter], entry(s, parameter));
        return difference ? [difference.re, difference.im] : [];
      }),
    );
  const steps = [1e-9, 1e-3];
  const minimum = levenbergMarquardt(
    (values) => {
      const residuals = misfit(values);
      const jacobian = values.map((value, k) =>
        misfit(values.with(k, value + steps[k])).map((moved, i) => (residuals[i] - moved) / steps[k]),
      );
      return { residuals, jacobian };
    },
    start,
    { lower: [-Infinity, 0], maxEvaluations: 30, reductionTolerance: 1e-8 },
  );
  const { residuals, cost, evaluation } = minimum;
  const variance = cost / Math.max(1, residuals.length - start.length);
  const covariance = covarianceOf(evaluation.jacobian);
  const [extra, loss] = minimum.parameters.map((value, k) => ({ value, u: Math.sqrt(variance * covariance[k][k]) }));
  return { extra, loss, rms: Math.sqrt((2 * cost) / residuals.length) };
}

/** The median ε that a fit in the corrected holder gives for the air in the sample's place, to first order. */
function apparentAir(problem: Problem, cell: Cell): Complex {
  const values = predict(problem, cell, true).map(({ s, by }, i) => {
    const point = problem.points[i];
    let [projection, norm] = [ZERO, 0];
    for (const parameter of problem.parameters) {
      if (!point[parameter]) continue;
      const slope = by.map((part) => entry(part, parameter)).reduce(add, ZERO);
      projection = add(projection, mul(conj(slope), sub(point[parameter], entry(s, parameter))));
      norm += abs2(slope);
    }
    return add(materialAt(cell, "air", point.frequency).eps_s, scale(projection, 1 / norm));
  });
  return complex(median(values.map(({ re }) => re)), median(values.map(({ im }) => im)));
}

/**
 * Fits the distance between the calibration planes and the walls' conductivity to a measurement of the empty holder,
 * and returns the cell with both. The cell keeps its own walls where the loss does not stand out of the noise.
 */
export function fitEmptyLine(
  cell: Cell,
  measurement: Measurement,
  reference: Reference,
): { cell: Cell; empty: NonNullable<FittedMeasurement["empty"]>; warnings: string[] } {
  const name = `The empty holder (${measurement.files.join(", ")})`;
  const shorted = cell.termination === "short";
  const parameters = measurement.parameters.filter((parameter) => !shorted || parameter === "s11");
  const passage = parameters.find((parameter) => shorted || parameter === "s21" || parameter === "s12");
  const complete = measurement.points.filter((point) => passage && point[passage]);
  const points = spread(complete, MOST_POINTS);
  if (!passage || points.length < 3) {
    throw new InputError(`${name} needs ${shorted ? "S11" : "S21 or S12"} at three frequencies or more in the band.`);
  }
  const holder = { ...cell, sections: cell.sections.map(withoutGaps) };
  const probes = spread(points, 3).map(({ frequency }) => airAt(cell, frequency));
  const problem = { solver: createSolver(corrected(holder, 0, 1), {}, probes), points, parameters, reference };

  const withWalls = fitHolder(problem, [lengthFromPhase(problem, passage), 1]);
  const lossShows = withWalls.loss !== undefined && withWalls.loss.value > 3 * withWalls.loss.u;
  const { extra, loss, rms } = lossShows
    ? withWalls
    : fitHolder({ ...problem, solver: createSolver(holder, {}, probes) }, [withWalls.extra.value]);
  if (!(rms < NOT_EMPTY)) {
    throw new InputError(
      `${name} does not fit an empty line: the residual in S is ${rms.toPrecision(2)}. Check the file given to --empty.`,
    );
  }

  const length = { value: cell.sections.reduce((sum, section) => sum + section.length, extra.value), u: extra.u };
  // An analyser that took the empty holder for its through gives about 0, which is in order.
  if (length.value < -sampleLength(cell) / 2) {
    throw new InputError(
      `${name} comes out ${metres(length.value)} long: its phase rises with frequency, so the data seem conjugated. ` +
        "Negate the phases or imaginary parts, or remove too long a port extension.",
    );
  }
  const conductivity = loss && { value: COPPER / loss.value ** 2, u: (2 * COPPER * loss.u) / loss.value ** 3 };
  const air = apparentAir(problem, corrected(holder, extra.value, loss?.value));
  const warnings = [];
  if (rms > POOR_FIT) {
    warnings.push(
      `${name} fits poorly: the residual in S is ${rms.toPrecision(2)}. ` +
        "Check that it was empty, the calibration, and --reference.",
    );
  }
  if (conductivity && conductivity.value - 3 * conductivity.u > SILVER) {
    warnings.push(
      `${name} has less loss than silver would give (${conductivity.value.toPrecision(2)} S/m). ` +
        "The calibration has probably taken up part of it, so small losses of the sample are in doubt.",
    );
  }
  const fitted = corrected(cell, extra.value, loss?.value);
  const slack = { ...fitted.sections[slackOf(cell)], lengthUncertainty: extra.u };
  return {
    cell: { ...fitted, sections: fitted.sections.with(slackOf(cell), slack) },
    empty: { length, ...(conductivity && { conductivity }), air, rms },
    warnings,
  };
}
