// The scatter between repeats of one sample, as one more source of its uncertainty.
import { COMPONENTS } from "../cell/material.js";
import type { Unknown } from "../inversion/options.js";
import type { ComponentValue, FitPoint, FitResult } from "../inversion/result.js";
import { bracket } from "../numerics/interpolate.js";
import { mean, median, sum } from "../numerics/statistics.js";
import { componentOf } from "./components.js";
import { flagsIn, isUsable } from "./trust.js";

const PARTS = ["re", "im"] as const;

/** Frequencies this close, relatively, are one to a material. A resonator's moves by less from one mounting to the next. */
const NEAR = 0.02;

/** Gives a result's point at a frequency, or near it. */
function finderIn({ points }: FitResult): (frequency: number) => FitPoint | undefined {
  const frequencies = points.map(({ frequency }) => frequency);
  return (frequency) => {
    const { below, above, share } = bracket(frequencies, frequency);
    const point = points[share < 0.5 ? below : above];
    return Math.abs(point.frequency / frequency - 1) < NEAR ? point : undefined;
  };
}

/** Whether any two of the results have a frequency in common, at which they could scatter. */
export const overlap = (singles: readonly FitResult[]): boolean =>
  singles.some(({ points }, i) =>
    singles
      .slice(0, i)
      .map(finderIn)
      .some((find) => points.some(({ frequency }) => find(frequency))),
  );

/** The variance of the values' mean by their scatter, s²/n, less the part that is `expected` and so counted already. */
function excessVariance(values: readonly number[], expected: number): number {
  if (values.length < 2) return 0;
  const centre = mean(values);
  const scatter = sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1);
  return Math.max(0, scatter - expected) / values.length;
}

/** The correlations once each variance has grown by an independent part. `kept` is each old u over the new one. */
const diluted = (correlation: number[][], kept: readonly number[]): number[][] =>
  correlation.map((row, i) => row.map((r, j) => (i === j ? r : r * kept[i] * kept[j])));

/**
 * `singles` are the fits of each measurement by itself. In cells that `areAlike`, all errors but the noise are the same
 * in each and cannot explain any scatter. In different cells the whole of u can.
 */
export function withScatter(joint: FitResult, singles: readonly FitResult[], areAlike: boolean): FitResult {
  const { solved } = joint;
  const finders = singles.map(finderIn);
  const noises = singles.map(({ budget }) => budget.find(({ source }) => source === "noise")?.u);
  const addedAt = (frequency: number, unknown: Unknown, part: "re" | "im"): number => {
    const values = finders
      .flatMap((find) => find(frequency) ?? [])
      .filter(isUsable)
      .map((point) => point[componentOf(unknown)]);
    const own = areAlike
      ? noises.map((noise) => noise?.[unknown]?.[part] ?? 0)
      : values.map((value) => value[`u_${part}`]!);
    return values.length < 2
      ? NaN
      : Math.sqrt(
          excessVariance(
            values.map((value) => value[part]),
            mean(own.map((u) => u * u)),
          ),
        );
  };
  const measured = solved.flatMap((unknown) =>
    PARTS.map((part) => joint.points.map(({ frequency }) => addedAt(frequency, unknown, part))),
  );
  const typical = measured.map((sweep) => median(sweep) || 0);

  const points = joint.points.map((point, p): FitPoint => {
    const added = measured.map((sweep, k) => (Number.isNaN(sweep[p]) ? typical[k] : sweep[p]));
    const widened = (value: ComponentValue, k: number): ComponentValue => {
      const [{ re, im, u_re, u_im, u_tan_delta }, a, b] = [value, added[2 * k], added[2 * k + 1]];
      return {
        re,
        im,
        u_re: Math.hypot(u_re!, a),
        u_im: Math.hypot(u_im!, b),
        u_tan_delta: Math.hypot(u_tan_delta!, b / re, (a * im) / re ** 2),
      };
    };
    const next = { ...point };
    for (const component of COMPONENTS) {
      const k = solved.findIndex((unknown) => component.startsWith(unknown));
      if (k >= 0 && point[component].u_re !== undefined) next[component] = widened(point[component], k);
    }
    const kept = solved
      .map(componentOf)
      .flatMap((name) => PARTS.map((part) => point[name][`u_${part}`]! / next[name][`u_${part}`]!));
    return { ...next, correlation: point.correlation && diluted(point.correlation, kept) };
  });

  const u = Object.fromEntries(solved.map((unknown, k) => [unknown, { re: typical[2 * k], im: typical[2 * k + 1] }]));
  const result = { ...joint, points, budget: [...joint.budget, { source: "repeats", u }] };
  if (!joint.model) return result;
  const parameters = joint.model.parameters.map((parameter) => {
    const isSame = ({ name, unknown, undetermined }: typeof parameter): boolean =>
      name === parameter.name && unknown === parameter.unknown && !undetermined;
    const own = singles.flatMap(({ model }) => model?.parameters.find(isSame) ?? []);
    const expected = areAlike ? 0 : mean(own.map((each) => each.u ** 2));
    return {
      ...parameter,
      u: Math.sqrt(
        parameter.u ** 2 +
          excessVariance(
            own.map(({ value }) => value),
            expected,
          ),
      ),
    };
  });
  const kept = parameters.map((parameter, i) => joint.model!.parameters[i].u / parameter.u || 1);
  return { ...result, model: { ...joint.model, parameters, correlation: diluted(joint.model.correlation, kept) } };
}

/** Errors that the repeats share do not average away, so their mean is given the mean of their uncertainties. */
function meanOf<Item extends object>(items: readonly Item[]): Item {
  const entries = Object.entries(items[0]).map(([key, value]: [string, unknown]) => [
    key,
    typeof value === "number" ? mean(items.map((item) => item[key as keyof Item] as number)) : value,
  ]);
  return Object.fromEntries(entries) as Item;
}

/** The mean of the single fits, at the frequencies that they all have. Undefined if there is none. */
export function meanResult(singles: readonly FitResult[]): FitResult | undefined {
  const [first] = singles;
  const finders = singles.map(finderIn);
  const points = first.points.flatMap((point) => {
    const all = finders.flatMap((find) => find(point.frequency) ?? []);
    const components = COMPONENTS.map((name) => [name, meanOf(all.map((each) => each[name]))] as const);
    const residual = mean(all.map((each) => each.residual));
    return all.length < singles.length
      ? []
      : { ...point, ...Object.fromEntries(components), residual, flags: flagsIn(all) };
  });
  if (points.length === 0) return undefined;
  const models = singles.flatMap(({ model }) => model ?? []);
  // A model whose shape the data choose may have other parameters in each.
  const isOneModel = new Set(models.map(({ parameters }) => String(parameters.map(({ name }) => name)))).size === 1;
  const parameters = isOneModel
    ? models[0].parameters.map((_, k) => {
        const all = models.map((model) => model.parameters[k]);
        return { ...meanOf(all), ...all.find(({ undetermined }) => undetermined) };
      })
    : [];
  return {
    ...first,
    verdict: singles.every(({ verdict }) => verdict === "sound") ? "sound" : "caveats",
    findings: singles.flatMap(({ findings }) => findings),
    points,
    model: isOneModel ? { ...meanOf(models), parameters } : undefined,
    geometry: singles.flatMap(({ geometry }) => geometry),
    measurements: singles.flatMap(({ measurements }) => measurements),
    rms: mean(singles.map(({ rms }) => rms)),
    classic: undefined,
  };
}
