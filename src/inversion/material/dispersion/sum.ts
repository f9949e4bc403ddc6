import { type Complex, ONE, add, complex, scale } from "../../../numerics/complex.js";
import { type Dispersion, type ModelParameter, unbounded } from "./model.js";
import type { Sum } from "./separable.js";
import { findStart } from "./start.js";
import { LEVEL, type Term, familyOf } from "./terms.js";

const parametersOf = (term: Term): ModelParameter[] => [term.strength, ...term.parameters];

/** The terms' parameters in a row. Where several terms have a shape, each one's parameters carry its number. */
function numberedParameters(terms: readonly Term[]): ModelParameter[] {
  const shaped = terms.filter((term) => term.parameters.length > 0).length;
  let number = 0;
  return terms.flatMap((term) => {
    const suffix = shaped > 1 && term.parameters.length > 0 ? `_${++number}` : "";
    return parametersOf(term).map(({ name, unit, lower, upper }) => ({ name: name + suffix, unit, lower, upper }));
  });
}

/** Each member's strength, and then its shape's parameters. */
export const inOrder = ({ members, amplitudes }: Sum): number[] =>
  members.flatMap(({ values }, m) => [...amplitudes[m], ...values]);

/** A real constant plus terms. Its parameters are the constant, then each term's strength and shape. */
export function sumOfTerms(
  name: string,
  terms: readonly Term[],
): Dispersion & { ordered: (values: number[]) => number[] } {
  const dispersive = terms.some((term) => term.parameters.length > 0);
  const parameters = [unbounded(dispersive ? "infinity" : "real"), ...numberedParameters(terms)];
  const places = terms.map((_, i) => 1 + terms.slice(0, i).flatMap(parametersOf).length);
  const valuesOf = (values: ArrayLike<number>, i: number): number[] =>
    parametersOf(terms[i]).map((_, k) => values[places[i] + k]);

  const at: Dispersion["at"] = (values, frequency) => {
    let value = complex(values[0]);
    const gradient: Complex[] = [ONE];
    terms.forEach((term, i) => {
      const [strength, ...rest] = valuesOf(values, i);
      const [shape, ...derivatives] = term.shape(frequency, ...rest);
      value = add(value, scale(shape, strength));
      gradient.push(shape, ...rest.map((_, k) => scale(derivatives[k], strength)));
    });
    return { value, gradient };
  };

  /** Terms of one kind can trade places, so they are put in order. */
  const ordered = (values: number[]): number[] => {
    const blocks = terms.map((term, i) => ({ term, values: valuesOf(values, i) }));
    blocks.sort((a, b) => (a.values.at(1) ?? 0) - (b.values.at(1) ?? 0));
    const takeFirst = (term: Term): number[] => {
      const place = blocks.findIndex((block) => block.term === term);
      return blocks.splice(place, 1)[0].values;
    };
    return [values[0], ...terms.flatMap(takeFirst)];
  };

  const families = [LEVEL, ...terms].map((term) => familyOf(term));
  const start: Dispersion["start"] = (samples) => ordered(findStart({ parameters, at }, families, inOrder, samples));
  return { name, parameters, at, start, ordered };
}
