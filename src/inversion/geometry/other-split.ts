// The two radial gaps act alike on the TEM mode, and oppositely on TM01, whose effect on S is the square of their
// imbalance. So the same total gap, split the other way about the balance, is a second minimum.
import { innerRadius, outerRadius } from "../../cell/cell.js";
import { InputError } from "../../input/error.js";
import { type Vector, covarianceOf, dot } from "../least-squares.js";
import { assessNoise } from "../noise.js";
import { sigmaOf } from "../point.js";
import { type Solution, type Term, stack } from "../solution.js";
import { spread, sum } from "../../numerics/statistics.js";
import type { Task } from "../task.js";
import { cellsAt } from "./adjustments.js";
import { gapAt, sampleSection } from "./dimensions.js";

/** A second minimum whose χ² is within this of the first cannot be ruled out. */
const TIE = 12;
/** Points that show whether it comes anywhere near. */
const FEW_POINTS = 40;

/** The amounts with the gaps split the other way, where both of a cell's are adjusted. */
function mirrored({ layout, amounts }: Solution): Vector | undefined {
  const cells = cellsAt(layout, amounts);
  const others = layout.adjustments.map(({ dataset, dimension, lower, upper }, k) => {
    const faces = layout.adjustments.filter(
      (each) => each.dataset === dataset && ["bore", "diameter"].includes(each.dimension),
    );
    if (faces.length < 2 || (dimension !== "bore" && dimension !== "diameter")) return amounts[k];
    const section = cells[dataset].sections[sampleSection(cells[dataset])];
    const [a, b] = [innerRadius(section), outerRadius(section)];
    const [inner, outer] = [gapAt(section, "bore"), gapAt(section, "diameter")];
    // Each gap counts as its thickness over its radius, and TM01's voltage across it goes as the root of the radius.
    const total = inner / a + outer / b;
    const balance = Math.sqrt(b) / (Math.sqrt(a) + Math.sqrt(b));
    const imbalance = inner / a / total - balance;
    const share = Math.min(Math.max(balance - Math.sign(imbalance) * Math.max(Math.abs(imbalance), 0.1), 0.03), 0.97);
    const change = dimension === "bore" ? 2 * (share * total * a - inner) : -2 * ((1 - share) * total * b - outer);
    return a > 0 ? Math.min(Math.max(amounts[k] + change, lower), upper) : amounts[k];
  });
  return others.some((amount, k) => amount !== amounts[k]) ? others : undefined;
}

/** Solves the task, and again from the other split of the gaps if there is one. Keeps the better. */
export function tryingBothSplits(task: Task, solve: (task: Task) => Solution): Solution {
  const first = solve(task);
  const start = mirrored(first);
  if (!start) return first;
  const again = { ...task, layout: first.layout, start: { amounts: start, solution: first } };
  let second: Solution;
  try {
    const few = spread(first.terms, FEW_POINTS);
    const draft = solve({ ...again, points: few.map(({ fit }) => fit.point), isDraft: true });
    const costOf = (terms: readonly Term[]): number => sum(terms.map(({ fit }) => fit.cost));
    if (!(costOf(draft.terms) < 3 * costOf(few))) return first;
    second = solve({ ...again, start: { amounts: draft.amounts, solution: draft } });
  } catch (error) {
    if (error instanceof InputError) return first;
    throw error;
  }

  const variances = [first, second].map(
    ({ terms }) =>
      assessNoise(
        terms.map(({ fit }) => fit),
        terms[0].columns.length,
        task.stated,
      ).variance,
  );
  const noise = { variance: Math.min(...variances), excess: first.terms.map(() => 1) };
  const [best, other] = [first, second]
    .map((solution) => {
      const { residuals, jacobian } = stack(solution.terms, solution.layout, solution.amounts, noise);
      return { solution, jacobian, chiSquare: dot(residuals, residuals) / noise.variance };
    })
    .sort((a, b) => a.chiSquare - b.chiSquare);
  const { amounts, terms, modelErrors } = best.solution;
  const covariance = covarianceOf(best.jacobian);
  const offset = covariance.length - amounts.length;
  const differs = other.solution.amounts.some(
    (amount, k) => (amount - amounts[k]) ** 2 > 9 * noise.variance * covariance[offset + k][offset + k],
  );
  const fromModel = sum(terms.map(({ fit }, i) => (modelErrors[i] / sigmaOf(fit.point)) ** 2)) / noise.variance;
  const isTie = differs && other.chiSquare - best.chiSquare < TIE + fromModel;
  return { ...best.solution, rivalAmounts: isTie ? other.solution.amounts : undefined };
}
