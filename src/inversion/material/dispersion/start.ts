// Fits a model to point-by-point values with no starting guess. Each parameter of a shape is searched in turn over its
// trial values, with Levenberg–Marquardt to finish.
import { InputError } from "../../../input/error.js";
import { option, say } from "../../../input/message.js";
import { type Complex, complex, distance, isFiniteComplex, sub } from "../../../numerics/complex.js";
import { levenbergMarquardt } from "../../../numerics/levenberg-marquardt.js";
import { median, subsample } from "../../../numerics/statistics.js";
import type { Dispersion, ModelParameter, PointValue, Trials } from "./model.js";
import { type Data, type Family, type Sum, byCost, memberOf, project, refine } from "./separable.js";

/** The search looks at no more points than this, and the last refinement at ten times as many. */
const SEARCH_POINTS = 48;
const RANDOM_DRAWS = 100;
const RANDOM_STARTS = 3;
const SEARCH_ROUNDS = 3;

/** A family whose parameters have trial values. */
export interface Tried extends Family {
  readonly parameters: readonly (ModelParameter & { readonly trials: Trials })[];
}

/** Real and imaginary parts in turn, each over its point's uncertainty. */
export function dataOf(samples: readonly PointValue[]): Data {
  const whiten = (values: readonly Complex[]): number[] => {
    const parts: number[] = [];
    samples.forEach(({ u }, i) => parts.push(values[i].re / u, values[i].im / u));
    return parts;
  };
  return {
    frequencies: samples.map(({ frequency }) => frequency),
    target: whiten(samples.map(({ value }) => value)),
    whiten,
  };
}

/** Widens the uncertainty of each point that stands apart from its neighbours. */
export function withoutSpikes(samples: readonly PointValue[]): readonly PointValue[] {
  if (samples.length < 9) return samples;
  return samples.map((sample, i) => {
    const first = Math.max(0, Math.min(samples.length - 5, i - 2));
    const near = samples.slice(first, first + 5).map(({ value }) => value);
    const centre = complex(median(near.map(({ re }) => re)), median(near.map(({ im }) => im)));
    const scatter = median(near.map((value) => distance(value, centre)));
    const apart = distance(sample.value, centre);
    return apart > 5 * Math.max(scatter, sample.u) ? { ...sample, u: 10 * apart } : sample;
  });
}

function search(families: readonly Tried[], data: Data): Sum {
  const trials = families.map(({ parameters }) => parameters.map((parameter) => parameter.trials(data.frequencies)));
  const descend = (start: Sum): Sum => {
    let best = start;
    for (let round = 0; round < SEARCH_ROUNDS; round++) {
      const before = best;
      trials.forEach((lists, m) =>
        lists.forEach((list, k) => {
          const { members } = best;
          const tried = list.map((value) =>
            members.with(m, memberOf(families[m], members[m].values.with(k, value), data)),
          );
          [best] = [best, ...tried.map((each) => project(each, data))].sort(byCost);
        }),
      );
      if (round > 0 && best === before) break;
      best = refine(best.members, data, { maxEvaluations: 60, reductionTolerance: 1e-7 });
    }
    return best;
  };
  // Park and Miller's generator, with a fixed seed so that a fit is repeatable.
  let state = 1;
  const anyOf = (list: number[]): number => list[(state = (state * 48271) % 2147483647) % list.length];
  const drawn = (choose: (list: number[]) => number): Sum =>
    project(
      families.map((family, m) => memberOf(family, trials[m].map(choose), data)),
      data,
    );
  const ordinary = drawn((list) => list[0]);
  if (trials.flat().every((list) => list.length === 1)) return descend(ordinary);
  const draws = Array.from({ length: RANDOM_DRAWS }, () => drawn(anyOf)).sort(byCost);
  return [ordinary, ...draws.slice(0, RANDOM_STARTS)].map(descend).sort(byCost)[0];
}

type Model = Pick<Dispersion, "parameters" | "at">;

/** One pass over all the parameters, with Cauchy's weights: a point that is far from the model counts for little. */
function robustly(model: Model, start: number[], samples: readonly PointValue[]): number[] {
  const misfits = samples.map(({ frequency, value, u }) => distance(value, model.at(start, frequency).value) / u);
  const limit = 3 * Math.max(median(misfits), 1);
  const { whiten } = dataOf(
    samples.map((sample, i) => ({ ...sample, u: sample.u * Math.hypot(1, misfits[i] / limit) })),
  );
  return levenbergMarquardt(
    (values) => {
      const rows = samples.map(({ frequency }) => model.at(values, frequency));
      return {
        residuals: whiten(samples.map(({ value }, i) => sub(value, rows[i].value))),
        jacobian: values.map((_, k) => whiten(rows.map(({ gradient }) => gradient[k]))),
      };
    },
    start,
    {
      lower: model.parameters.map(({ lower }) => lower),
      upper: model.parameters.map(({ upper }) => upper),
      maxEvaluations: 100,
      reductionTolerance: 1e-7,
    },
  ).parameters;
}

/** The points that have a value, in rising frequency, and no more than a search needs. */
export function usableOf(given: readonly PointValue[]): readonly PointValue[] {
  const usable = given.filter(({ value, u }) => isFiniteComplex(value) && u > 0 && u < Infinity);
  if (usable.length > 0)
    return subsample(
      usable.sort((a, b) => a.frequency - b.frequency),
      10 * SEARCH_POINTS,
    );
  throw new InputError(
    say`No frequency gave a value to start the model from. Fit without ${option("model")} to see why.`,
  );
}

/** The model is a sum over the `families`, or near one, and `valuesOf` gives its parameters from such a sum. */
export function findStart(
  model: Model,
  families: readonly Tried[],
  valuesOf: (sum: Sum) => number[],
  given: readonly PointValue[],
): number[] {
  const samples = usableOf(given);
  const best = search(families, dataOf(subsample(withoutSpikes(samples), SEARCH_POINTS)));
  if (best.cost === Infinity) {
    throw new InputError("The model has no finite value over this sweep. Check its formula; f is in Hz.");
  }
  return polished(model, valuesOf(best), samples);
}

/** The nearest minimum, with wild points given little weight. */
export function polished(model: Model, start: number[], given: readonly PointValue[]): number[] {
  const samples = usableOf(given);
  let values = start;
  for (let pass = 0; pass < 4; pass++) values = robustly(model, values, samples);
  return values;
}
