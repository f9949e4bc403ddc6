// The model `auto`: the few passive terms that a sweep's point-by-point values ask for.
import { abs } from "../../../numerics/complex.js";
import { subsample, sum } from "../../../numerics/statistics.js";
import { chooseTerms, relaxationStarts, resonanceStarts } from "./choose.js";
import type { Dispersion, PointValue } from "./model.js";
import { type Sum, memberOf } from "./separable.js";
import { dataOf, polished, usableOf, withoutSpikes } from "./start.js";
import { inOrder, sumOfTerms } from "./sum.js";
import { LEVEL, TERMS, type Term, familyOf } from "./terms.js";

/** Enough to show any shape but a very sharp resonance. */
const POINTS = 120;
const MOST_TERMS = 6;
/** A calibration's ripple leaves about twenty independent errors in a sweep, so chance lowers ln χ² by 0.05 a parameter. */
const PRICE = 0.12;
/** One crest of a ripple looks like a resonance. A real one must explain a third of the misfit besides. */
const RESONANCE_PRICE = 0.4;
/** No sweep is followed closer than this share of its values. */
const TOLERANCE = 2e-5;

type Chosen = Sum<ReturnType<typeof familyOf>>;

const nameOf = (term: Term): string => Object.entries(TERMS).find(([, each]) => each === term)![0];

/** Stands for the model until there are values to choose it. */
export const AUTO: Dispersion = sumOfTerms("auto", []);

/** A passive model of one unknown, which starts from the values that chose it. Only an ε `conducts`. */
export function chosenModel(given: readonly PointValue[], conducts: boolean, mayResonate = true): Dispersion {
  const samples = subsample(withoutSpikes(usableOf(given)), POINTS);
  const data = dataOf(samples);
  const tolerable = 2 * sum(samples.map(({ value, u }) => ((TOLERANCE * abs(value)) / u) ** 2));
  const sizeOf = ({ members }: Pick<Chosen, "members">): number => sum(members.map(({ values }) => 1 + values.length));
  const passive = (term: Term): ReturnType<typeof familyOf> => familyOf(term, true);
  const best = chooseTerms(data, {
    base: [memberOf(familyOf(LEVEL), [], data)],
    starts: [
      ...[TERMS.constant, ...(conducts ? [TERMS.conductivity] : [])].map((term) => [memberOf(passive(term), [], data)]),
      relaxationStarts(passive(TERMS.debye), data),
      relaxationStarts(passive(TERMS["cole-cole"]), data, 0.3),
      ...(mayResonate ? [resonanceStarts(passive(TERMS.lorentz), data)] : []),
    ],
    admits: (members) => members.length <= MOST_TERMS + 1 && sizeOf({ members }) <= samples.length,
    score: (each) =>
      Math.log(each.cost + tolerable) +
      sizeOf(each) * Math.max(PRICE, Math.log(data.target.length) / (data.target.length - sizeOf(each))) +
      RESONANCE_PRICE * each.members.filter(({ family }) => family.term === TERMS.lorentz).length,
    negligible: PRICE / 10,
  });
  // A loss that does not show still has an uncertainty, and so needs its parameter.
  const isLossless = best.members.length === 1;
  const terms: Term[] = isLossless ? [TERMS.constant] : best.members.slice(1).map(({ family }) => family.term);
  const { name, parameters, at, ordered } = sumOfTerms(terms.map(nameOf).join("+"), terms);
  const model = {
    name,
    at,
    parameters: parameters.map((each, k) => (k > 0 ? { ...each, lower: Math.max(each.lower, 0) } : each)),
  };
  return {
    ...model,
    chosen: { resonates: terms.includes(TERMS.lorentz) },
    start: (values) => ordered(polished(model, [...inOrder(best), ...(isLossless ? [0] : [])], values)),
  };
}
