import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { projectPath } from "../reference-tables.js";

const folder = mkdtempSync(join(tmpdir(), "coaxfit-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

export const scratchPath = (name: string) => join(folder, name);

let cells = 0;

export function savedCell(cellFile) {
  const path = scratchPath(`cell-${++cells}.json`);
  writeFileSync(path, JSON.stringify(cellFile));
  return path;
}

const PEAK_MEMORY = scratchPath("peak-memory.cjs");
writeFileSync(PEAK_MEMORY, 'process.on("exit", () => console.error(`peak ${process.resourceUsage().maxRSS}`));');

/** Runs the built command once: the whole process's seconds and peak megabytes, and its JSON documents unless it writes files. */
export function runCommand(...args) {
  const json = args.includes("--out") ? [] : ["--json"];
  const command = ["--require", PEAK_MEMORY, projectPath("dist/cli/coaxfit.js"), ...args.map(String), ...json];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: "utf8", maxBuffer: 1e9 });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(stderr);
  const megabytes = Number([...stderr.matchAll(/^peak (\d+)/gm)].at(-1)[1]) / 1024;
  const documents = json.flatMap(() =>
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  );
  return { seconds, megabytes, documents, ...documents[0] };
}

/** The fastest run of each. They take turns, so that a machine whose speed drifts does not skew their ratios. */
export function fastestOfEach(...runs) {
  const rounds = [1, 2, 3].map(() => runs.map((run) => run()));
  return runs.map((_, i) => rounds.map((round) => round[i]).sort((a, b) => a?.seconds - b?.seconds)[0]);
}

export const fastestOfThree = (...args) => fastestOfEach(() => runCommand(...args))[0];

/** Finite elements on the coarsest mesh that reaches 1e-4; undefined without Python and SciPy. */
export function baseline(cell, frequencies = [1e9, 5e9, 9e9, 13e9, 18e9], accuracy = 1e-4) {
  const input = JSON.stringify({ cell, frequencies, accuracy });
  const { status, stdout } = spawnSync("python3", [projectPath("fixtures/baseline.py")], { input, encoding: "utf8" });
  return status === 0 ? JSON.parse(stdout) : undefined;
}

/** Does `work` with all threads on one core, since V8 otherwise compiles and collects on another. Needs Linux's taskset. */
export function onOneCore<T>(work: () => T) {
  const taskset = (...args: string[]) => spawnSync("taskset", ["-pc", ...args, `${process.pid}`], { encoding: "utf8" });
  const cores = taskset().stdout?.match(/[\d,-]+$/m)?.[0];
  if (!cores || taskset(`${parseInt(cores)}`).status !== 0) return undefined;
  const result = work();
  taskset(cores);
  return result;
}
