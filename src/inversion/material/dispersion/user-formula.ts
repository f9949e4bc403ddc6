import { compileFormula } from "../../../cell/formula.js";
import { plainMinus } from "../../../cell/units.js";
import { listed, quote } from "../../../input/wording.js";
import { InputError } from "../../../input/error.js";
import { type Complex, abs, add, distance, scale, sub } from "../../../numerics/complex.js";
import type { Vector } from "../../../numerics/least-squares.js";
import { type Dispersion, type Trials, cornerFrequencies, relaxationTimes, unbounded } from "./model.js";
import type { Sum } from "./separable.js";
import { type Tried, findStart } from "./start.js";

const MAX_PARAMETERS = 20;

type Evaluate = (values: readonly number[], frequency: number) => Complex;

/** A formula does not say what its parameters are, so each is tried as a number, a frequency and a time. */
const anyKind: Trials = (frequencies) => [
  ...[1, 0.5, 0.1, 0.8, 0.01, 0.03, 0.3, 2, 3, 5, 10, 30, 100, 1000, -0.1, -0.5, -1],
  ...cornerFrequencies(frequencies),
  ...cornerFrequencies(frequencies).map((frequency) => frequency ** 2),
  ...frequencies.filter((_, i) => i % 2 === 0),
  ...relaxationTimes(frequencies),
];

/** Whether the formula runs straight when the chosen parameters move together, whatever the scale of `f`. */
function isLinearIn(evaluate: Evaluate, chosen: readonly boolean[]): boolean {
  return [1.3, 1.3e3, 1.3e6, 1.3e9].every((frequency) => {
    const [below, middle, above] = [0.6, 1, 1.4].map((factor) => {
      const values = chosen.map((moves, k) => (0.7 + 0.037 * k) * (moves ? 1 + (factor - 1) / Math.sqrt(k + 1) : 1));
      return evaluate(values, frequency);
    });
    return distance(add(below, above), scale(middle, 2)) <= 1e-12 * (abs(below) + abs(above));
  });
}

/** By central differences. The step is relative, and grows where a value near 0 would make it drown in rounding. */
function derivative(evaluate: Evaluate, values: readonly number[], k: number, frequency: number): Complex {
  for (let step = 1e-6 * Math.abs(values[k]) || 1e-20; ; step *= 100) {
    const [below, above] = [-step, step].map((shift) => evaluate(values.with(k, values[k] + shift), frequency));
    const drowned = distance(above, below) < 1e-9 * abs(above);
    if (!drowned || step > 1e-6 * Math.max(Math.abs(values[k]), 0.1)) return scale(sub(above, below), 0.5 / step);
  }
}

/** The starting values in ", f0=2e9, b=10". */
function startsOf(items: readonly string[], names: readonly string[]): Map<string, number> {
  return new Map(
    items.map((item) => {
      const [name, text] = item.split("=").map((part) => part.trim());
      if (!names.includes(name)) {
        throw new InputError(`${quote(name)} has a starting value, but the formula's parameters are ${listed(names)}.`);
      }
      const value = Number(plainMinus(text) || NaN);
      if (Number.isFinite(value)) return [name, value];
      throw new InputError(`The starting value of ${name}, ${quote(text)}, is not a plain number such as 2.5e9.`);
    }),
  );
}

/** A model from a formula in `f`, in which every other name is a real parameter. Starting values may follow it. */
export async function userFormula(given: string): Promise<Dispersion> {
  const [text, ...stated] = given.split(/\s*,(?=\s*[\p{L}\d_]+\s*=)/u);
  const formula = await compileFormula(text, { parameters: true });
  const { names } = formula;
  const starts = startsOf(stated, names);
  if (names.length === 0) {
    throw new InputError(`The model ${quote(text)} has nothing to fit. Name its parameters, as in a+b/(1+j*f/f0).`);
  }
  if (names.length > MAX_PARAMETERS) {
    throw new InputError(`The model has ${names.length} parameters; the limit is ${MAX_PARAMETERS}.`);
  }
  const evaluate: Evaluate = (values, frequency) => {
    const scope: Record<string, number> = { f: frequency };
    names.forEach((name, k) => (scope[name] = values[k]));
    return formula.evaluate(scope);
  };
  const linear = names.map(() => false);
  names.forEach((_, k) => (linear[k] = isLinearIn(evaluate, linear.with(k, true))));

  /** Exact for a linear parameter. The step is vast so that it shows whatever the parameter's scale. */
  const slope = (values: readonly number[], k: number, frequency: number, value: Complex): Complex => {
    const step = 2 ** 100;
    return scale(sub(evaluate(values.with(k, values[k] + step), frequency), value), 1 / step);
  };
  const at: Dispersion["at"] = (given, frequency) => {
    const values = Array.from(given);
    const value = evaluate(values, frequency);
    const gradient = linear.map((straight, k) =>
      straight ? slope(values, k, frequency, value) : derivative(evaluate, values, k, frequency),
    );
    return { value, gradient };
  };
  const [amplitudes, others] = [true, false].map((straight) => [...names.keys()].filter((k) => linear[k] === straight));
  const merged = (ofOthers: Vector, ofAmplitudes: Vector = []): number[] =>
    names.map((_, k) => ofOthers[others.indexOf(k)] ?? ofAmplitudes[amplitudes.indexOf(k)] ?? 0);
  const parameters = names.map((name) => unbounded(name));
  const family: Tried = {
    parameters: others.map((k) => ({
      ...parameters[k],
      trials: starts.has(names[k]) ? () => [starts.get(names[k])!] : anyKind,
    })),
    amplitudes: ["one", ...amplitudes.map(() => "any" as const)],
    shapes(frequency, ofOthers) {
      const values = merged(ofOthers);
      const value = evaluate(values, frequency);
      return [value, ...amplitudes.map((k) => slope(values, k, frequency, value))];
    },
  };
  const valuesOf = (sum: Sum): number[] => merged(sum.members[0].values, sum.amplitudes[0].slice(1));
  return {
    name: given,
    parameters,
    at,
    start: (samples) => findStart({ parameters, at }, [family], valuesOf, samples),
  };
}
