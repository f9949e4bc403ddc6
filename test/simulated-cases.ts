import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { parseCell } from "../src/cell/parse.js";
import { readMeasurement } from "../src/measurement/read.js";
import { distance } from "../src/numerics/complex.js";
import { componentOf } from "./inversion/synthetic.js";
import { projectPath } from "./reference-tables.js";

export const measurementIn = (file: string, options = {}) =>
  readMeasurement([{ name: file, data: readFileSync(file) }], options);

/**
 * A case of a folder of fixtures, with its truth and any empty holder and adapters. Those that serve as examples keep
 * their data in measurements/.
 */
export async function simulatedCase(name: string, group = "simulated") {
  const fixture = projectPath(`fixtures/${group}/${name}`);
  const folder = readdirSync(fixture).length > 1 ? fixture : projectPath(`measurements/${name}`);
  const paths = (pattern: RegExp) =>
    readdirSync(folder)
      .filter((file) => pattern.test(file))
      .sort()
      .map((file) => join(folder, file));
  const [files, cellFiles] = [paths(/^(?!empty).*\.csv$/), paths(/^cell/)];
  const [[empty], adapters] = [/^empty/, /^adapter/].map((pattern) =>
    paths(pattern).map((file) => measurementIn(file)),
  );
  const experiments = await Promise.all(
    files.map(async (file, i) => ({
      measurement: measurementIn(file),
      cell: { ...(await parseCell(readFileSync(cellFiles[i]), cellFiles[i])), exact: true as const },
      ...(empty && { empty }),
      ...(adapters.length > 0 && { adapters }),
    })),
  );
  return { experiments, files, cellFiles, truth: JSON.parse(readFileSync(join(fixture, "truth.json"), "utf8")) };
}

/** The cell with its rings stated to be centred, as those of the simulated cases are. */
export const centred = (cell) => ({
  ...cell,
  sections: cell.sections.map((section) => (section.layers.length > 2 ? { ...section, eccentricity: 0 } : section)),
});

/** The median modulus of complex noise, in standard deviations of one part. */
export const RAYLEIGH_MEDIAN = Math.sqrt(2 * Math.LN2);

/** The error and the stated uncertainty of each solved value, in units of its Cramér–Rao bound. */
export function overBound({ points, solved }, truth) {
  const rows = points.flatMap((point) => {
    const right = truth.points.find(({ frequency }) => Math.abs(frequency / point.frequency - 1) < 1e-9);
    return solved.map((unknown) => [point[componentOf(unknown)], right[unknown]]);
  });
  return {
    errors: rows.map(([got, right]) => distance(got, right) / right.bound),
    stated: rows.map(([got, right]) => got.u_re / right.bound),
  };
}
