import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync } from "node:fs";
import { expect, test } from "vitest";
import { readMeasurement } from "../../src/measurement/read.js";
import { abs, distance } from "../../src/numerics/complex.js";
import { referenceTable } from "../reference-tables.js";
import { COMMAND, workspace } from "./command.js";
import { example, filledLine } from "./samples.js";

const air = filledLine(4, { eps: 1 });

test("an example agrees with finite elements, and shows the power in higher modes", async () => {
  const { points } = await referenceTable("thesis/junction-5");
  const { json } = workspace({ "c.yaml": example("examples/thesis/junction-5.yaml") });
  const got = json(`simulate c.yaml --freq ${points.map(({ frequency }) => frequency).join(",")} --port-modes 2`);
  expect(got).toMatchObject({ version: 1, warnings: [] });
  points.forEach(({ s11 }, i) => expect(distance(got.points[i].s11, s11)).toBeLessThan(1e-4));
  expect(got.points[0].matrix.s).toHaveLength(4);
});

test("a long sweep is the same on any number of threads", async () => {
  const { cellFile } = await referenceTable("cells/gap-25um");
  const { succeed } = workspace({ "c.json": JSON.stringify(cellFile) });
  const sweep = (jobs: number) => succeed(`simulate c.json --freq 1GHz:18GHz:200 --modes 12 --json --jobs ${jobs}`);
  expect(sweep(2) === sweep(1)).toBe(true);
});

test("a file refers to the impedance asked for, in rising frequency; what is printed refers to the mode", () => {
  const { json, read } = workspace({ "c.json": air });
  // 9 mm of air is a quarter of a wavelength here.
  const quarterWave = 299792458 / 0.036;
  const printed = json(`simulate c.json --freq ${quarterWave},1GHz,1GHz --reference 75 --out a.s2p`);
  expect(abs(printed.points[0].s11)).toBeLessThan(1e-12);
  const { reference, points } = readMeasurement([{ name: "a.s2p", data: read("a.s2p") }]);
  const line = 59.9584916 * Math.log(7 / 3.04);
  expect([reference, points.length]).toEqual([75, 2]);
  expect(points[1].s11!.re).toBeCloseTo((line ** 2 - 75 ** 2) / (line ** 2 + 75 ** 2), 7);
});

test("noise follows its seed", () => {
  const { succeed, read } = workspace({ "c.json": air });
  const written = (seed: number) => {
    succeed(`simulate c.json --freq 1GHz:2GHz:200 --noise 0.01 --seed ${seed} --out a.csv --plot a.svg`);
    return readMeasurement([{ name: "a.csv", data: read("a.csv") }]).points;
  };
  const points = written(5);
  expect(written(5)).toEqual(points);
  expect(written(6)).not.toEqual(points);
  expect(Math.sqrt(points.reduce((sum, { s11 }) => sum + abs(s11!) ** 2, 0) / 400)).toBeCloseTo(0.01, 2);
  expect(read("a.svg")).toMatch(/<svg/);
});

test("a closed pipe is no failure", async () => {
  const { path } = workspace({ "c.json": air });
  const child = spawn(process.execPath, [COMMAND, "simulate", path("c.json"), "--freq", "1GHz:2GHz:5000", "--json"]);
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  child.stdout.once("data", () => child.stdout.destroy());
  expect([await once(child, "close"), stderr]).toEqual([[0, null], ""]);
});

test.runIf(existsSync("/dev/full"))("a full disk is one failure, however long the document", () => {
  const { path } = workspace({ "c.json": air });
  const args = [COMMAND, "simulate", path("c.json"), "--freq", "1GHz:2GHz:5000", "--json"];
  const full = openSync("/dev/full", "w");
  const { status, stderr } = spawnSync(process.execPath, args, { stdio: ["ignore", full, "pipe"], encoding: "utf8" });
  closeSync(full);
  expect([status, stderr.match(/ENOSPC/g)]).toEqual([1, ["ENOSPC"]]);
});

test.each([
  ["--freq 1:18GHz:5", /--freq.*would mean Hz/],
  ["--freq 1GHz --modes 5 --accuracy 1e-3", /cannot be used with/],
  ["--freq 1GHz --seed 2", /without --noise/],
  ["--freq 1GHz --out a.s1p", /\.s2p/],
  ["--freq 1GHz --plot a.png", /\.svg or \.html/],
  ["--freq 1GHz --jobs 1000", /limit/],
  ["--freq 1GHz:2GHz:5000 --port-modes 20", /limit/],
])("simulate %s is refused", (options, message) => {
  expect(workspace({ "c.json": air }).refusal(`simulate c.json ${options}`)).toMatch(message);
});
