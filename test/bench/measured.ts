// The fits of the real measurements in ../shared: npx tsx test/bench/measured.ts
import { readFileSync } from "node:fs";
import { freeSpaceCell, loadMeasurement, splitCylinderCell } from "../../src/index.js";
import { fit } from "../../src/inversion/fit.js";
import { largest, median, shareOf } from "../../src/numerics/statistics.js";
import { absorberErrors, measuredCase, methanolCase, methanolErrors, sheetCase } from "../measured-cases.js";
import { sharedPath } from "../shared-data.js";

const folder = sharedPath("measured");
if (!folder) process.exit();

const range = (numbers) =>
  `${Math.min(...numbers).toFixed(4)} to ${largest(numbers).toFixed(4)}, median ${median(numbers).toFixed(4)}`;

for (const name of ["rexolite", "serpentine"]) {
  const { points, rms } = await fit(await measuredCase(folder, name));
  const values = points.filter(({ frequency }) => frequency > 1e8).map(({ eps_s }) => eps_s);
  const middle = median(values.map(({ re }) => re));
  const inside = shareOf(values, ({ re, u_re }) => Math.abs(re - middle) <= 2.5 * u_re);
  console.log(
    `${name} above 0.1 GHz: ε′ ${range(values.map(({ re }) => re))}; u(ε′) ${range(values.map(({ u_re }) => u_re))}; ` +
      `median ε″ ${median(values.map(({ im }) => -im)).toFixed(4)}; residual ${rms.toPrecision(2)}; ${(100 * inside).toFixed(0)} % within 2.5 u of the median`,
  );
}

const { points, geometry } = await fit(await measuredCase(folder, "absorber"), { solve: ["eps", "mu"] });
const percent = absorberErrors(folder, points).map((error) => 100 * error);
console.log(
  `absorber: ${median(percent).toPrecision(2)} % from the published values in the median, ` +
    `${largest(percent).toPrecision(2)} % at worst; position ${(1e3 * geometry.position.value).toFixed(2)} mm`,
);

for (const name of ["probe-high", "probe-low"] as const) {
  const result = await fit(...methanolCase(folder, name));
  const errors = methanolErrors(result.points).map((error) => 100 * error);
  console.log(`methanol on ${name}: % from the published spectrum ${range(errors)}`, result.geometry);
}

const sheet = await fit(sheetCase(folder));
console.log(`FR4: ε′ ${range(sheet.points.map(({ eps_s }) => eps_s.re))}`, sheet.measurements[0].empty.length);

const load = (name: string) => loadMeasurement([{ name, data: readFileSync(`${folder}/${name}`) }]);

for (const [name, length, ...band] of [
  ["alumina", 0.647e-3],
  ["ptfe", 1.499e-3, 9.64e9, 9.69e9],
  ["ro3010", 0.639e-3, 8.305e9, 8.345e9],
] as const) {
  const [measurement, empty] = await Promise.all([name, "empty"].map((each) => load(`split-cylinder/${each}.mat`)));
  const cell = splitCylinderCell({ diameter: 38.15e-3, halfLength: 25.023e-3, length });
  const [{ eps_s }] = (await fit({ measurement, empty, cell }, { band: band.length === 2 ? band : undefined })).points;
  console.log(
    `${name} in a split cylinder: ε′ ${eps_s.re.toFixed(4)}, tan δ ${(-eps_s.im / eps_s.re).toExponential(2)}`,
  );
}

for (const name of ["Acrylic_19052022_1", "Concrete_19052022_2_3", "Asphalt_58421130CI_19052022_1"]) {
  const measurement = await load(`free-space/${name}.s2p`);
  const result = await fit(
    { measurement, cell: freeSpaceCell({ length: measurement.holder!.thickness! }) },
    { use: ["s21"] },
  );
  console.log(`${name} in free space: ε′ ${range(result.points.map(({ eps_s }) => eps_s.re))}`);
}
