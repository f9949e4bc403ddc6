import fc from "fast-check";
import { expect, test } from "vitest";
import { whitened } from "../../src/numerics/generalised.js";
import { dot } from "../../src/numerics/least-squares.js";
import { minimumAlong } from "../../src/numerics/line-search.js";
import { sum, truncatedNormal } from "../../src/numerics/statistics.js";
import { drawsOf } from "../inversion/draws.js";

/** L⁻¹·y and ln det of a dense covariance L·Lᵀ. */
function byCholesky(covariance: number[][], y: number[]) {
  const lower = covariance.map((): number[] => []);
  const solved: number[] = [];
  covariance.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      const rest = row[j] - dot(lower[i], lower[j]);
      lower[i].push(i === j ? Math.sqrt(rest) : rest / lower[j][j]);
    }
    solved.push((y[i] - dot(solved, lower[i])) / lower[i][i]);
  });
  return { solved, logDeterminant: 2 * sum(lower.map((row, i) => Math.log(row[i]))) };
}

test("the Kalman filter gives the χ² and the determinant of the dense covariance", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const { uniform, oneOf } = drawsOf(seed);
      const draw = (count: number, from: number, to: number) =>
        Float64Array.from({ length: count }, () => uniform(from, to));
      const [rows, powers, scale] = [9, [uniform(0, 9), uniform(0, 9)], uniform(0.5, 5)];
      const steps = draw(rows, 0, 1).map((step, i) => (i === 0 ? Infinity : oneOf(0, step)));
      const [noise, weights, factors, y] = [
        draw(rows, 0.1, 1),
        draw(4 * rows, -1, 1),
        draw(rows, 0.5, 2),
        draw(2 * rows, -3, 3),
      ];
      const places = [...steps.keys()].map((i) => sum([...steps.slice(1, i + 1)]));
      // The real and the imaginary part of a datum, in those of each process.
      const partOf = (a: number) =>
        powers.flatMap((power, k) => {
          const [re, im] = weights.slice(4 * (a >> 1) + 2 * k).map((x) => x * factors[a >> 1] * Math.sqrt(power));
          return a % 2 ? [im, re] : [re, -im];
        });
      const covariance = [...y.keys()].map((a) =>
        [...y.keys()].map(
          (b) =>
            (a === b ? noise[a >> 1] : 0) +
            dot(partOf(a), partOf(b)) * Math.exp(-Math.abs(places[a >> 1] - places[b >> 1]) / scale),
        ),
      );
      const right = byCholesky(covariance, [...y]);
      const got = whitened({ steps, noise, weights, factors, powers, scale }, [y], []);
      expect(got.residuals[0] ** 2).toBeCloseTo(dot(right.solved, right.solved), 8);
      expect(got.logDeterminant).toBeCloseTo(right.logDeterminant, 8);
    }),
    { numRuns: 20 },
  );
});

test.each([-3, -0.5, 0, 1, 2.5, 6])("a normal variable above %f has the moments that a sum gives", (limit) => {
  const xs = Array.from({ length: 20_000 }, (_, i) => limit + (i + 0.5) / 2000);
  const moment = (order: number) => sum(xs.map((x) => x ** order * Math.exp(-(x * x) / 2)));
  const { mean, variance } = truncatedNormal(limit);
  expect(mean).toBeCloseTo(moment(1) / moment(0), 4);
  expect(variance).toBeCloseTo(moment(2) / moment(0) - (moment(1) / moment(0)) ** 2, 4);
});

test("a search along lines finds a minimum that lies many steps away", () => {
  const cost = ([x, y]) => 50 * (Math.exp(x - 7) - x) + (y + 3) ** 2;
  const { at } = minimumAlong(
    cost,
    [0, 0],
    [
      [1, 0],
      [0, 1],
    ],
    0.01,
  );
  expect(at[0]).toBeCloseTo(7, 1);
  expect(at[1]).toBeCloseTo(-3, 1);
});
