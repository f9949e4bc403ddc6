// A worker needs the built library, so these run it as a user's program does.
import { spawnSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { workspace } from "../cli/command.js";
import { filledLine, touchstone } from "../cli/samples.js";
import { projectPath } from "../reference-tables.js";

async function output(program: string) {
  const head = `import { readFileSync } from "node:fs";
    import { fit, parseCell, readMaterial, readMeasurement, withMaterial } from "${pathToFileURL(projectPath("dist/lib/index.js"))}";
    const measurement = readMeasurement([{ name: "a", data: readFileSync("a.s2p") }]);
    const cell = await parseCell(readFileSync("c.json"));`;
  const { path } = workspace({
    "a.s2p": await touchstone(4, { eps: "4-0.04j", mu: 1.5 }),
    "c.json": filledLine(4, { mu: "1.5 + 0*f ± 1%" }),
    "program.mjs": head + program,
  });
  const { stdout, stderr } = spawnSync(process.execPath, ["program.mjs"], { cwd: path("."), encoding: "utf8" });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

test("a fit with a signal gives the same result, with formulas and tables, and the same refusals", async () => {
  const { results, share, refusal } = await output(`
    const table = await readMaterial({ name: "t.csv", data: "frequency_hz,eps_real,eps_loss\\n1e9,1.01,0\\n1e10,1.02,0" });
    const experiment = { measurement, cell: withMaterial(cell, "board", table) };
    const { signal } = new AbortController();
    let share;
    const results = [await fit(experiment), await fit(experiment, { signal, onProgress: (done) => (share = done) })];
    const refusal = await fit(experiment, { signal, band: [2e10, 3e10] }).catch(({ name }) => name);
    console.log(JSON.stringify({ results, share, refusal }));`);
  expect(results[1]).toEqual(results[0]);
  expect(results[1].points.at(-1).eps_s.re).toBeCloseTo(4, 2);
  expect([share, refusal]).toEqual([1, "InputError"]);
});

test("a timer can stop a fit that is under way, and the program then ends", async () => {
  const reasons = await output(`
    const stop = new AbortController();
    const points = Array.from({ length: 20000 }, (_, i) => ({ ...measurement.points[i % 31], frequency: 1e9 + i * 4e5 }));
    const onProgress = () => setTimeout(() => stop.abort("enough"));
    const fits = [fit({ measurement: { ...measurement, points }, cell }, { signal: stop.signal, onProgress }),
      fit({ measurement, cell }, { signal: AbortSignal.abort("never") })];
    console.log(JSON.stringify((await Promise.allSettled(fits)).map(({ reason }) => reason)));`);
  expect(reasons).toEqual(["enough", "never"]);
});
