// What would explain residuals that are more than noise: each candidate is fitted to them, to first order.
import type { Cell } from "../../cell/cell.js";
import { type Complex, ONE, add, mul, scale, square, sub } from "../../numerics/complex.js";
import { curveThrough } from "../branch/follow.js";
import { type Forward, type Prediction, appendChange, cellsOf, predict, referred } from "../forward.js";
import type { Layout } from "../geometry/adjustments.js";
import { extending, lacksGap, lengthening, resizingAny, sampleSection, shifting } from "../geometry/dimensions.js";
import { type Variation, differentiate } from "../geometry/variation.js";
import { type Matrix, dot, explainedSquares } from "../least-squares.js";
import type { Unknown } from "../options.js";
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
  bore: "an air gap that is wrong or left out (--bore and --diameter, or --adjust bore,diameter with --model)",
  holder: "a wrong distance between the calibration planes (--holder, or --empty)",
  both: "a wrong length that also puts the calibration planes out (measure --length and --holder again)",
  reference: "a wrong reference impedance (--reference)",
  mu: "a magnetic sample (--solve eps,mu)",
  eps_z: "an anisotropic sample (--solve eps_s,eps_z)",
  model: "a dispersion model that does not suit the sample (another --model, or none)",
} as const;

const MOST_POINTS = 30;
/** The share of the smooth residual that a cause has to account for. */
const EXPLAINS = 0.7;
/** A cause that leaves this many times the squares that the best one does is ruled out by it. */
const OUTDONE = 3;

/** The change in S for one in the logarithm of both reference impedances: (S² − 1)/2. */
function byReference({ datasets }: Forward, { point, responses }: Prediction): Matrix {
  const column: number[] = [];
  point.rows.forEach((row, i) => {
    const { s11, s21, s22 } = referred(datasets[row.dataset], responses[i]).s;
    const diagonal = (s: Complex): Complex => scale(sub(add(square(s), square(s21)), ONE), 0.5);
    const change = { s11: diagonal(s11), s21: scale(mul(s21, add(s11, s22)), 0.5), s22: diagonal(s22) };
    appendChange(column, row, responses[i].ports.every(({ impedance }) => impedance) ? change : undefined);
  });
  return [column];
}

const isAdjusted = ({ adjustments }: Layout, name: string): boolean =>
  adjustments.some(({ dimension }) => dimension === name);

function candidates({ forward, layout }: Evidence, terms: readonly Term[]): Candidate[] {
  const curve = curveThrough(terms.map(({ fit }) => fit));
  const ofGeometry = (
    name: keyof typeof CAUSES,
    vary: (cell: Cell, dataset: number) => Variation | undefined,
  ): Candidate[] => {
    if (isAdjusted(layout, name)) return [];
    const derivatives = cellsOf(forward)
      .flatMap((cell, i) => vary(cell, i) ?? [])
      .map((each) => differentiate(forward, each));
    return [{ cause: CAUSES[name], columns: (prediction) => derivatives.map((derivative) => derivative(prediction)) }];
  };
  const ofHolder = (cell: Cell, i: number): Variation | undefined =>
    forward.datasets[i].empty
      ? undefined
      : extending(cell, i, cell.termination === "port" ? cell.sections.length - 1 : 0);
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
    ...ofGeometry("position", shifting),
    ...ofGeometry("length", lengthening),
    ...ofGeometry("bore", (_, i) => resizingAny(forward, i, "bore", curve)),
    ...ofGeometry("holder", ofHolder),
    ...ofGeometry("both", (cell, i) => ofHolder(cell, i) && extending(cell, i, sampleSection(cell))),
    { cause: CAUSES.reference, columns: (prediction) => byReference(forward, prediction) },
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
  const total = dot(residuals, residuals) - already;
  const goal = EXPLAINS * Math.max(evidence.noise.systematic, 0.5) * total;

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
    .sort((a, b) => b.share - a.share);
  const best = found.at(0)?.share ?? 0;
  const causes = found
    .filter(({ share }) => total - share < OUTDONE * (total - best) || share === best)
    .map(({ cause }) => cause);

  // Free values at every point take up most of any misfit, so the model comes last if another cause does as well.
  const pointByPoint = sum(terms.map(({ fit }) => explainedSquares(fit.prediction.jacobian, fit.residuals)));
  if (
    evidence.model &&
    pointByPoint > goal &&
    pointByPoint > 0.8 * dot(residuals, residuals) * evidence.noise.systematic
  )
    causes.splice(
      best > 0.9 * Math.min(pointByPoint, evidence.noise.systematic * total) ? causes.length : 0,
      0,
      CAUSES.model,
    );
  // To first order a gap only lowers ε. Beyond that it acts as a small change of length, and makes ε seem to disperse.
  const isLikeGap = causes.includes(CAUSES.length) || causes.includes(CAUSES.model);
  return isLikeGap && evidence.layout.cells.some(lacksGap) && !causes.includes(CAUSES.bore)
    ? [...causes, CAUSES.bore]
    : causes;
}

/** The causes that are worth trying in any poor fit with these options. */
export function usualCauses({ forward, layout, model }: Evidence): string[] {
  const isMovable = cellsOf(forward).some((cell, i) => shifting(cell, i));
  const dimensions = [...(isMovable ? (["position"] as const) : []), "length", "bore"] as const;
  return [
    ...(forward.unknowns.roles.mu_s === "fixed" ? [CAUSES.mu] : []),
    ...dimensions.filter((name) => !isAdjusted(layout, name)).map((name) => CAUSES[name]),
    CAUSES.holder,
    CAUSES.reference,
    ...(model ? [CAUSES.model] : []),
  ];
}
