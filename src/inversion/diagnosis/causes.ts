// What would explain residuals that are more than noise: each candidate is fitted to them, to first order.
import { curveThrough } from "../branch/follow.js";
import { type Prediction, predict } from "../forward.js";
import { lengthening, resizingAny, shifting } from "../geometry/dimensions.js";
import { type Variation, differentiate } from "../geometry/variation.js";
import { type Matrix, dot, explainedSquares } from "../least-squares.js";
import type { Dimension, Unknown } from "../options.js";
import { type Term, absorb } from "../solution.js";
import { spread, sum } from "../../numerics/statistics.js";
import { defineUnknowns } from "../unknowns.js";
import type { Evidence } from "./finding.js";

interface Candidate {
  readonly cause: string;
  readonly columns: (prediction: Prediction) => Matrix;
}

export const CAUSES = {
  position: "a sample that is not where the cell puts it (--adjust position)",
  length: "a wrong length (--adjust position,length)",
  bore: "an air gap that is wrong or left out (--bore and --diameter, or --adjust bore with --model)",
  mu: "a magnetic sample (--solve eps,mu)",
  eps_z: "an anisotropic sample (--solve eps_s,eps_z)",
  model: "a dispersion model that does not suit the sample (another --model, or none)",
} as const;

const MOST_POINTS = 30;
/** The share of the smooth residual that a cause has to account for. */
const EXPLAINS = 0.7;

function candidates({ forward, layout }: Evidence, terms: readonly Term[]): Candidate[] {
  const curve = curveThrough(terms.map(({ fit }) => fit));
  const ofDimension = (
    dimension: Dimension & keyof typeof CAUSES,
    vary: (dataset: number) => Variation | undefined,
  ): Candidate[] => {
    if (layout.adjustments.some((each) => each.dimension === dimension)) return [];
    const derivatives = forward.solvers.flatMap((_, i) => vary(i) ?? []).map((each) => differentiate(forward, each));
    return [
      { cause: CAUSES[dimension], columns: (prediction) => derivatives.map((derivative) => derivative(prediction)) },
    ];
  };
  const ofUnknown = (name: Unknown & keyof typeof CAUSES): Candidate => ({
    cause: CAUSES[name],
    columns: ({ point, values }) => {
      const sample = forward.unknowns.tensor(values, point.frequency);
      const unknowns = { ...defineUnknowns([], [name]), tensor: () => sample };
      return predict({ ...forward, unknowns }, point, []).jacobian;
    },
  });
  const { roles } = forward.unknowns;
  return [
    ...ofDimension("position", (i) => shifting(forward.solvers[i].cell, i)),
    ...ofDimension("length", (i) => lengthening(forward.solvers[i].cell, i)),
    ...ofDimension("bore", (i) => resizingAny(forward, i, "bore", curve)),
    ...(roles.mu_s === "fixed" ? [ofUnknown("mu")] : []),
    ...(roles.eps_z === "solved" ? [] : [ofUnknown("eps_z")]),
  ];
}

/** The causes that account for most of the misfit, the best first. */
export function likelyCauses(evidence: Evidence): string[] {
  const terms = spread(
    evidence.terms.filter(({ fit }) => fit.converged && fit.cost < Infinity),
    MOST_POINTS,
  );
  if (terms.length < 5) return [];
  const residuals = terms.flatMap(({ fit }) => fit.residuals);
  const joined = (parts: readonly Matrix[]): number[][] =>
    parts[0].map((_, k) => parts.flatMap((columns) => columns[k]));
  const fitted = joined(terms.map(({ columns }) => columns));
  const already = explainedSquares(fitted, residuals);
  const goal = EXPLAINS * Math.max(evidence.noise.systematic, 0.5) * (dot(residuals, residuals) - already);

  const found = candidates(evidence, terms)
    .map(({ cause, columns }) => {
      const whole = terms.map(({ fit }) => columns(fit.prediction));
      const added = joined(terms.map(({ fit }, i) => whole[i].map((column) => absorb(fit, column).rest)));
      // What the unknowns take up entirely leaves only rounding, which must not be fitted.
      const seen = added.filter(
        (column, k) => dot(column, column) > 1e-8 * sum(whole.map((each) => dot(each[k], each[k]))),
      );
      return { cause, share: explainedSquares([...fitted, ...seen], residuals) - already };
    })
    .filter(({ share }) => share > goal)
    .sort((a, b) => b.share - a.share)
    .map(({ cause }) => cause);
  const pointByPoint = sum(terms.map(({ fit }) => explainedSquares(fit.prediction.jacobian, fit.residuals)));
  return evidence.model &&
    pointByPoint > goal &&
    pointByPoint > 0.8 * dot(residuals, residuals) * evidence.noise.systematic
    ? [CAUSES.model, ...found]
    : found;
}
