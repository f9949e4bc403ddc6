// The geometry of a point-by-point fit, by variable projection: each point's unknowns are eliminated, which leaves a
// problem in the few dimensions alone and a time linear in the number of points.
import { wavenumber } from "../../cell/constants.js";
import { ONE, abs, add, div, exp, mul, sub } from "../../numerics/complex.js";
import { fitNear } from "../faint-component.js";
import { type Forward, reshape } from "../forward.js";
import { type Vector, dot, subtractColumns } from "../least-squares.js";
import { type Linearisation, type Step, levenbergMarquardt } from "../levenberg-marquardt.js";
import { type PointFit, isLinearEnough, pairs } from "../point-fit.js";
import { sigmaOf } from "../point.js";
import { type Term, type Weighting, stack, termOf } from "../solution.js";
import { largest, spread } from "../../numerics/statistics.js";
import type { Values } from "../unknowns.js";
import { type Layout, cellsAt } from "./adjustments.js";
import { differentiate } from "./variation.js";

export interface Adjusted {
  readonly forward: Forward;
  readonly amounts: Vector;
  readonly terms: readonly Term[];
  readonly converged: boolean;
  /** Whether the geometry moved so far that another branch, or another discretisation, may now be the right one. */
  readonly movedFar: boolean;
}

export function termsOf(forward: Forward, layout: Layout, fits: readonly PointFit[]): Term[] {
  const derivatives = layout.adjustments.map((adjustment) => differentiate(forward, adjustment));
  return fits.map((fit) =>
    termOf(
      fit,
      derivatives.map((derivative) => derivative(fit.prediction)),
    ),
  );
}

/** A point's values after a step of the dimensions, to first order. */
function valuesAfter({ fit, gradient }: Term, by: Vector): Values {
  const change = pairs(
    subtractColumns(
      gradient[0].map(() => 0),
      gradient,
      by.map((x) => -x),
    ),
  );
  return fit.values.map((value, k) => add(value, change[k]));
}

/** The same as a start for a new fit: in logarithms, and not for a point so weak that it would move far. */
function startAfter(term: Term, by: Vector): Values {
  const { values, prediction, extrapolated } = term.fit;
  if (extrapolated) return prediction.values;
  const changes = valuesAfter(term, by).map((value, k) => sub(div(value, values[k]), ONE));
  return changes.every((change) => abs(change) < 0.5) ? values.map((value, k) => mul(value, exp(changes[k]))) : values;
}

/** What the neighbours suggested for a point moves with it, as they all move alike. */
function succeeding({ expected, values: before }: PointFit, next: PointFit): PointFit {
  const values = expected?.values.map((value, k) => add(value, sub(next.values[k], before[k])));
  return { ...next, expected: expected && values && { ...expected, values } };
}

function afterLastStep(term: Term, by: Vector): Term {
  if (!term.fit.converged) return term;
  const residuals = subtractColumns(term.fit.residuals, term.columns, by);
  return {
    ...term,
    fit: succeeding(term.fit, {
      ...term.fit,
      values: valuesAfter(term, by),
      residuals,
      cost: dot(residuals, residuals),
    }),
  };
}

/** A step of the dimensions as a share of the range in which they act linearly. */
export function geometryReach(layout: Layout, frequency: number, by: Vector): number {
  const k0 = wavenumber(frequency);
  return largest([0, ...layout.adjustments.map(({ extent }, k) => Math.abs(by[k]) * Math.max(1 / extent, 2 * k0))]);
}

/** `terms` are those at `start`. */
export function adjustGeometry(
  forward: Forward,
  layout: Layout,
  start: Vector,
  terms: readonly Term[],
  noise: Weighting,
): Adjusted {
  if (start.length === 0) return { forward, amounts: start, terms, converged: true, movedFar: false };
  type Evaluation = Linearisation & { amounts: Vector; forward: Forward; terms: readonly Term[]; cost: number };
  let best: Evaluation | undefined;

  const evaluate = (amounts: Vector): Evaluation => {
    let here = { forward, terms };
    if (best) {
      const moved = reshape(forward, cellsAt(layout, amounts));
      const by = subtractColumns(amounts, [best.amounts], [1]);
      const fits = best.terms.map((term) =>
        succeeding(term.fit, fitNear(moved, term.fit.point, startAfter(term, by), noise.variance, 12)),
      );
      here = { forward: moved, terms: termsOf(moved, layout, fits) };
    }
    const problem = stack(here.terms, layout, amounts, noise);
    const evaluation = { ...problem, ...here, amounts, cost: dot(problem.residuals, problem.residuals) };
    if (!best || evaluation.cost < best.cost) best = evaluation;
    return evaluation;
  };

  const sigma = sigmaOf({ rows: spread(terms, 20).flatMap(({ fit }) => fit.point.rows) });
  const count = terms.length * terms[0].fit.residuals.length;
  const top = terms[terms.length - 1].fit.point.frequency;
  const isLastStep = ({ by, change, cost }: Step): boolean => {
    const reach = geometryReach(layout, top, by);
    const inS = (squares: number): number => sigma * Math.sqrt((2 * squares) / count);
    return reach < 0.02 && (isLinearEnough(inS(change), inS(cost), reach) || change < 0.1 * noise.variance);
  };
  const minimum = levenbergMarquardt(evaluate, start, {
    damping: 0,
    maxEvaluations: 25,
    reductionTolerance: 0.02 / count,
    lower: layout.adjustments.map(({ lower }) => lower),
    upper: layout.adjustments.map(({ upper }) => upper),
    reach: ({ by }) => geometryReach(layout, top, by) / 2,
    isLastStep,
  });
  const { evaluation, parameters, lastStep, converged } = minimum;
  return {
    forward: evaluation.forward,
    amounts: parameters,
    terms: evaluation.terms.map((term) => afterLastStep(term, lastStep)),
    converged,
    movedFar: geometryReach(layout, top, subtractColumns(parameters, [start], [1])) > 0.02,
  };
}
