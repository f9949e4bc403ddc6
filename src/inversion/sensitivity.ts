// How far the result moves for a small error in the sample's length or gap.
import { abs } from "../numerics/complex.js";
import { curveThrough } from "./branch/follow.js";
import {
  extending,
  faceRadius,
  lengthening,
  lengtheningBothWays,
  resizingAny,
  sampleSection,
} from "./geometry/dimensions.js";
import type { Variation } from "./geometry/variation.js";
import { pairs } from "./point-fit.js";
import type { FittedMeasurement } from "./result.js";
import { type Solution, stack } from "./solution.js";
import { median, spread } from "../numerics/statistics.js";
import { heldCovariance, respond } from "./uncertainty.js";

/** Metres. */
const ERROR = 10e-6;

export interface Sensitivity extends Readonly<FittedMeasurement["sensitivity"]> {
  /** Whether the unknowns take up a wrong length entirely, so that it leaves no residual. */
  readonly usesUpData: boolean;
}

/** With the dimensions held. The gap is the one at the bore, where the field is strongest, or a disc's outer one. */
export function sensitivityOf({ forward, layout, amounts, terms: all, model }: Solution, dataset: number): Sensitivity {
  const count = model?.values.length ?? 0;
  const own = all.filter(({ fit }) => fit.cost < Infinity);
  const terms = spread(own.length > 0 ? own : all, Math.max(7, 5 * count));
  const noise = { variance: 1, excess: terms.map(() => 1) };
  const covariance = heldCovariance(stack(terms, layout, amounts, noise).jacobian, count);
  const effect = (variation: Variation | undefined, amount: number): [Sensitivity["gap"], readonly number[]] => {
    if (!variation) return [{}, []];
    const { points, unabsorbed } = respond(forward, terms, covariance, noise, variation);
    const relative = (k: number): number[] =>
      terms.map(({ fit }, i) => (amount * abs(pairs(points[i])[k])) / abs(fit.values[k]));
    return [Object.fromEntries(forward.unknowns.names.map((name, k) => [name, median(relative(k)) || 0])), unabsorbed];
  };
  const { cell } = forward.solvers[dataset];
  const face = faceRadius(cell.sections[sampleSection(cell)], "bore") > 0 ? "bore" : "diameter";
  const isPlaced = layout.adjustments.some((each) => each.dataset === dataset && each.dimension === "position");
  const [centred, unabsorbed] = effect(lengtheningBothWays(cell, dataset), ERROR);
  const [length] = isPlaced ? [centred] : effect(lengthening(cell, dataset), ERROR);
  const [gap] = effect(resizingAny(forward, dataset, face, curveThrough(terms.map(({ fit }) => fit))), 2 * ERROR);
  // A model sees where the faces are, but ε and μ can still scale with a length that moves the planes too.
  const mayScale = model && forward.unknowns.names.length > 1;
  const left = mayScale ? effect(extending(cell, dataset, sampleSection(cell)), ERROR)[1] : unabsorbed;
  return { length, gap, usesUpData: median(left) < 1e-4 };
}
