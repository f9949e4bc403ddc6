// The median error of the classic methods and of the full fit, on the simulated samples that have air gaps.
//   npx tsx test/bench/classic.ts
import { fit } from "../../src/inversion/fit.js";
import { median } from "../../src/numerics/statistics.js";
import { abs, distance } from "../../src/numerics/complex.js";
import { simulatedCase } from "../simulated-cases.js";

const rows = {};
for (const name of ["alumina-gap", "absorber-gap", "high-k-gap"]) {
  const { experiments, truth } = await simulatedCase(name);
  const solve = truth.solve.split(",");
  const result = await fit(experiments[0], { solve, compare: true });
  const full = result.points.map(({ frequency, eps_s, mu_s }) => ({ frequency, eps: eps_s, mu: mu_s }));
  const methods = result.classic
    .filter(({ method }) => method === "nrw" || !solve.includes("mu"))
    .map(({ method, gapCorrected, points }) => [method.toUpperCase() + (gapCorrected ? ", corrected" : ""), points]);
  for (const unknown of solve) {
    const error = ({ frequency, [unknown]: value }) => {
      const right = truth.points.find((point) => Math.abs(point.frequency / frequency - 1) < 1e-6)[unknown];
      return distance(value, right) / abs(right);
    };
    rows[`${name}, ${unknown}`] = Object.fromEntries(
      [["full fit", full], ...methods].map(([label, points]) => [
        label,
        `${(100 * median(points.map(error))).toPrecision(2)} %`,
      ]),
    );
  }
}
console.table(rows);
