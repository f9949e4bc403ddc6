import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { parseCell } from "../src/cell/parse.js";
import { readMeasurement } from "../src/measurement/read.js";
import { projectPath } from "./reference-tables.js";

/** A case of fixtures/simulated with its truth. Those that serve as examples keep their data in measurements/. */
export async function simulatedCase(name: string) {
  const fixture = projectPath(`fixtures/simulated/${name}`);
  const example = projectPath(`measurements/${name}`);
  const folder = existsSync(example) ? example : fixture;
  const paths = (pattern: RegExp) =>
    readdirSync(folder)
      .filter((file) => pattern.test(file))
      .sort()
      .map((file) => join(folder, file));
  const [files, cellFiles] = [paths(/\.csv$/), paths(/^cell/)];
  const experiments = await Promise.all(
    files.map(async (file, i) => ({
      measurement: readMeasurement([{ name: file, data: readFileSync(file) }]),
      cell: await parseCell(readFileSync(cellFiles[i]), cellFiles[i]),
    })),
  );
  return { experiments, files, cellFiles, truth: JSON.parse(readFileSync(join(fixture, "truth.json"), "utf8")) };
}
