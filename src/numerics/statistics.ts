/** The value that `share` of the values lie below, leaving out NaN; NaN if none remain. */
export function quantile(values: ArrayLike<number>, share: number): number {
  // Sorting puts NaN last.
  const sorted = new Float64Array(values).sort();
  const last = sorted.findLastIndex((x) => !Number.isNaN(x));
  return last >= 0 ? sorted[Math.round(share * last)] : NaN;
}

export const median = (values: ArrayLike<number>): number => quantile(values, 0.5);
export const sum = (values: readonly number[]): number => values.reduce((total, x) => total + x, 0);
export const mean = (values: readonly number[]): number => sum(values) / values.length;
export const largest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);

/** The share of the items for which a test holds. */
export const shareOf = <T>(items: readonly T[], test: (item: T, index: number) => boolean): number =>
  items.filter(test).length / items.length;

/** The item with the lowest score; the first of equals. */
export function lowest<T>(items: readonly T[], score: (item: T) => number): T {
  const scores = items.map(score);
  return items[scores.reduce((best, x, i) => (x < scores[best] || Number.isNaN(scores[best]) ? i : best), 0)];
}

/** At most `count` items, evenly spread, with the first and the last. */
export function subsample<T>(items: readonly T[], count: number): readonly T[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / Math.max(1, count - 1))]);
}

/** How often one test may raise a false alarm on a whole sweep. With five such tests, a clean fit warns once in 1000. */
export const FALSE_ALARM = 2e-4;

/** The normal deviate that is exceeded with a probability of 0.5 or less (Abramowitz and Stegun 26.2.22, to 0.003). */
export function normalDeviate(probability: number): number {
  const t = Math.sqrt(-2 * Math.log(probability));
  return t - (2.30753 + 0.27061 * t) / (1 + 0.99229 * t + 0.04481 * t * t);
}

/** The χ² that is exceeded with a probability of 0.5 or less (Wilson and Hilferty; a little high far in the tail). */
export function chiSquareLimit(degreesOfFreedom: number, probability: number): number {
  const variance = 2 / (9 * degreesOfFreedom);
  return degreesOfFreedom * (1 - variance + normalDeviate(probability) * Math.sqrt(variance)) ** 3;
}

/** The mean and the variance of a standard normal variable that is known to lie above a limit. */
export function truncatedNormal(limit: number): { mean: number; variance: number } {
  const density = Math.exp(-(limit * limit) / 2) / Math.sqrt(2 * Math.PI);
  // The tail over the density: Abramowitz and Stegun 26.2.17 near the middle, and Laplace's continued fraction beyond.
  const [x, t] = [Math.abs(limit), 1 / (1 + 0.2316419 * Math.abs(limit))];
  const ratio =
    x < 2
      ? [1.330274429, -1.821255978, 1.781477937, -0.356563782, 0.31938153].reduce((total, b) => (total + b) * t, 0)
      : 1 / Array.from({ length: 60 }, (_, i) => 60 - i).reduce((rest, n) => x + n / rest, x);
  const mean = limit >= 0 ? 1 / ratio : density / (1 - density * ratio);
  return { mean, variance: limit < 1e3 ? 1 - mean * (mean - limit) : 1 / limit ** 2 };
}
