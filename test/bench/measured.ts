// The fits of the real measurements in ../shared: npx tsx test/bench/measured.ts
import { fit } from "../../src/inversion/fit.js";
import { largest, median } from "../../src/numerics/statistics.js";
import { absorberErrors, measuredCase } from "../measured-cases.js";
import { sharedPath } from "../shared-data.js";

const folder = sharedPath("measured");
if (!folder) process.exit();

for (const name of ["rexolite", "serpentine"]) {
  const { points, rms } = await fit(await measuredCase(folder, name));
  const values = points.filter(({ frequency }) => frequency > 1e8).map(({ eps_s }) => eps_s);
  const range = (numbers) =>
    `${Math.min(...numbers).toFixed(4)} to ${largest(numbers).toFixed(4)}, median ${median(numbers).toFixed(4)}`;
  console.log(
    `${name} above 0.1 GHz: ε′ ${range(values.map(({ re }) => re))}; u(ε′) ${range(values.map(({ u_re }) => u_re))}; ` +
      `median ε″ ${median(values.map(({ im }) => -im)).toFixed(4)}; residual ${rms.toPrecision(2)}`,
  );
}

const { points, geometry } = await fit(await measuredCase(folder, "absorber"), { solve: ["eps", "mu"] });
const percent = absorberErrors(folder, points).map((error) => 100 * error);
console.log(
  `absorber: ${median(percent).toPrecision(2)} % from the published values in the median, ` +
    `${largest(percent).toPrecision(2)} % at worst; position ${(1e3 * geometry.position.value).toFixed(2)} mm`,
);
