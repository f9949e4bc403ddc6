import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { ABSORBER, linear, resultOf } from "../derived/results.js";
import { workspace } from "./command.js";
import { example } from "./samples.js";

const released = example("fixtures/version-1/result.json");
const doubtful = JSON.stringify({ ...JSON.parse(released), verdict: "unusable", warnings: ["Mind the gap."] });
const files = { "disc/result.json": released, "doubtful.json": doubtful, "batch/summary.csv": "" };

test("derive opens a folder that version 1.0 saved, and writes beside it", () => {
  const { succeed, read, path } = workspace(files);
  const text = succeed("derive disc --thickness 1:2:3 --fraction 100% --rule CRIM --out disc");
  expect(text).toMatch(/The filler alone[^]*4 +9\.397\(26\)[^]*No layer has an assured peak below -10 dB/);
  const { layers } = JSON.parse(read("disc/derived.json"));
  expect(layers.map(({ thickness }) => thickness)).toEqual([1e-3, 1.5e-3, 2e-3]);
  expect(read("disc/layers.csv").split("\n")[6]).toContain(`0.0015,4000000000,${layers[1].points[0].reflection_loss},`);
  expect(readdirSync(path("disc"))).toEqual(expect.arrayContaining(["derived.html", "reflection-map.svg"]));
});

test("export prints a table with its tabs, or writes all of its files", () => {
  const { succeed, read, json } = workspace(files);
  const printed = succeed("export disc --to hfss");
  succeed("export disc --to hfss --out solver/a.tab");
  expect([read("solver/a.tab"), printed.split("\t").length]).toEqual([printed, 11]);
  expect(read("solver/a_eps_z_real.tab")).toContain("4000000000\t11.60405502\n");
  expect(json("export disc --to poles").eps_z.misfit.worst).toBeLessThan(2e-3);
});

test("plot writes each format, and passes on the warnings under their result's name", () => {
  const { run, read } = workspace(files);
  for (const [name, start] of [
    ["a.svg", "<svg"],
    ["a.PNG", "PNG"],
    ["a.pdf", "%PDF"],
  ]) {
    expect(run(`plot disc doubtful.json --out ${name}`).stderr).toMatch(
      /doubtful\.json: .*not to be used.*\n.*Mind the gap/,
    );
    expect(read(name).slice(0, 5)).toContain(start);
  }
  expect(read("a.svg")).toContain("doubtful (not to be used), axial");
});

test.each([
  ["derive batch", "holds a whole batch"],
  ["derive disc --fraction 0.5", "both --fraction"],
  ["export disc --to table --out disc/result.json", "would overwrite the input"],
  ["plot disc --out a.jpg", "ends in .svg, .png or .pdf"],
  ["plot disc disc --label a --out a.svg", "one label for each result"],
])("%s is refused, and nothing is written", (line, words) => {
  const { refusal, path, read } = workspace(files);
  expect(refusal(line)).toContain(words);
  expect([readdirSync(path(".")).length, read("disc/result.json")]).toEqual([3, released]);
});

test("derive writes a long table only when asked, and leaves no old one to pass for it", () => {
  const { succeed, run, read, path, json } = workspace({
    "a.json": JSON.stringify(resultOf(linear(1e9, 18e9, 101), ABSORBER)),
  });
  const line = "derive a.json --thickness 0.5:0.95:200 --out out";
  expect(succeed(line, "--curves")).toMatch(/21 of 200 layers[^]*The list ends at 0.95 mm, so a thicker layer/);
  expect(read("out/layers.csv").match(/^\d/gm)).toHaveLength(20_200);
  const whole = JSON.parse(read("out/derived.json"));
  expect(json("derive a.json --thickness 0.95").layers[0]).toEqual(whole.layers[199]);
  expect(run(line).stderr).toMatch(/only with --curves. An earlier one is kept/);
  expect(readdirSync(path("out"))).not.toContain("layers.csv");
  expect(JSON.parse(read("out/derived.json")).layers[199]).toEqual({ ...whole.layers[199], points: undefined });
  expect(read("out/absorption.csv").split("\n")[200]).toContain(`0.00095,${whole.layers[199].peak.reflection_loss},`);
});
