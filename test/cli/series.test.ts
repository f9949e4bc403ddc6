import { readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { workspace } from "./command.js";
import { example, filledLine, touchstone } from "./samples.js";

const rowsOf = (text: string) => Papa.parse(text.trim(), { header: true, dynamicTyping: true }).data;
const ring = await touchstone(4, { eps: "4-0.04j" });
const CELL = "--cell c.json --exact";

test("a series over temperature goes from its sheet to the activation energy, and an interrupted one goes on", () => {
  const names = ["sheet.csv", "cell.yaml", ...[10, 20, 30, 40, 50, 60, 70].map((celsius) => `resin-${celsius}.s2p`)];
  const files = Object.fromEntries(names.map((name) => [`in/${name}`, example(`measurements/resin-series/${name}`)]));
  const { succeed, run, json, read, path } = workspace(files);
  const fit = "fit --sheet in/sheet.csv --cell in/cell.yaml --model debye --at 1GHz --at 5GHz --out out";
  expect(succeed(fit)).toMatch(/T \(°C\).*ε′, 1 GHz[^]*ε′, 5 GHz[^]*τ \(ps\) +static ε[^]*nearest to 1 GHz, 5 GHz/);
  const summary = read("out/summary.csv");
  const [first] = rowsOf(summary);
  expect(first).toMatchObject({
    "T (°C)": 10,
    eps_static: expect.closeTo(16, 0),
    eps_real_at_5GHz: expect.closeTo(5.465, 1),
  });
  const energy = json("trend out --of tau --against t --law arrhenius").parameters[1];
  expect(Math.abs(energy.value - 25e3)).toBeLessThan(3 * energy.u);
  expect(energy.u).toBeLessThan(250);
  for (const [options, words] of [
    ["--against T --of tau", /τ[^]*\(ps\)/],
    ["--colour T", /T \(°C\):/],
    ["--log none", /resin-70/],
  ]) {
    succeed(`plot out ${options} --out a.svg`);
    expect(read("a.svg")).toMatch(words);
  }

  const written = (name: string) => statSync(path(`out/${name}/result.json`)).mtimeMs;
  const before = ["resin-10", "resin-20"].map(written);
  for (const name of ["resin-70", "summary.csv"]) rmSync(path(`out/${name}`), { recursive: true });
  writeFileSync(path("in/resin-20.s2p"), `! again\n${files["in/resin-20.s2p"]}`);
  expect(run(fit).stderr).toMatch(/5 of 7 results lay in out already/);
  expect([written("resin-10") === before[0], written("resin-20") === before[1]]).toEqual([true, false]);
  expect(read("out/summary.csv")).toBe(summary);
});

test("repeats give one result whose uncertainty includes their scatter, and a bad row stops no other", async () => {
  const [low, high] = await Promise.all(
    [
      [4, 3.9],
      [5, 4.1],
    ].map(([length, eps]) => touchstone(length, { eps: `${eps}-0.04j` })),
  );
  const sheet = "name,file,length,holder,T\nA,low.s2p,4,9,-5\nB,a.s2p,x,9,0\nA,high.s2p,5,10,-5\n=C,a.s2p,4,9,+7\n";
  const { run, read } = workspace({
    "low.s2p": low,
    "high.s2p": high,
    "a.s2p": ring,
    "c.json": filledLine(2),
    "s.csv": sheet,
  });
  const { status, stderr } = run(`fit --sheet s.csv ${CELL} --out out`);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/error: s\.csv, row 3: In "length"/)]);
  expect(rowsOf(read("out/summary.csv"))).toMatchObject([
    {
      name: "A",
      T: -5,
      status: "ok",
      eps_real: expect.closeTo(4, 2),
      u_eps_real: expect.closeTo(0.1, 2),
      values: "medians over the sweep",
    },
    { name: "B", status: "failed" },
    { name: "'=C", T: 7, eps_real: expect.closeTo(4, 2) },
  ]);
  expect(read("out/A/report.html")).toMatch(/<dt>Name<\/dt><dd>A<[^]*\(k = 2\)[^]*scatter between the repeats/);
});

test("the exit status says whether the limits hold", () => {
  const { run, refusal } = workspace({ "a.s2p": ring, "b.s2p": ring, "c.json": filledLine(4) });
  const statusOf = (options: string) => run(`fit a.s2p ${CELL} ${options}`).status;
  const cases = [
    "--require usable --require eps_real=3.9:4.1",
    "--require eps_real=4:5",
    "b.s2p --require eps_loss=:0.01",
  ];
  expect(cases.map(statusOf)).toEqual([0, 2, 2]);
  expect(refusal(`fit a.s2p ${CELL} --require mu_real=0:2`)).toMatch(/gives no "mu_real"/);
  expect(refusal(`fit a.s2p ${CELL} --band 2GHz:4GHz --at 5GHz`)).toMatch(
    /--at 5 GHz is outside the sweep, 2 GHz to 4 GHz/,
  );
});

test("a result is made again from its own cell, and what has changed is named", () => {
  const { succeed, json, read, path, refusal } = workspace({ "lab/a.s2p": ring, "lab/c.json": filledLine(4) });
  succeed("fit lab/a.s2p --cell lab/c.json --exact --band 2GHz:6GHz --out out");
  const earlier = JSON.parse(read("out/result.json"));
  expect(earlier.provenance.files.map(({ name, role }) => [name, role])).toEqual([
    ["lab/a.s2p", "measurement"],
    ["lab/c.json", "cell"],
  ]);
  expect(json("fit --again out")).toEqual(earlier);
  expect(json("fit --again out --model constant").model.name).toBe("constant");

  writeFileSync(path("lab/c.json"), filledLine(5));
  writeFileSync(path("lab/a.s2p"), `${ring}! changed\n`);
  const later = json("fit --again out/result.json");
  expect(later.points).toEqual(earlier.points);
  expect(later.warnings).toEqual([
    expect.stringMatching(/^lab\/a\.s2p has changed/),
    expect.stringMatching(/^lab\/c\.json has changed/),
  ]);
  writeFileSync(path("old.json"), JSON.stringify({ ...earlier, provenance: undefined }));
  expect(refusal("fit --again old.json")).toMatch(/does not say how it was made/);
});

test("what was derived from a folder's result is set aside by a new one, and kept by the same one", async () => {
  const { succeed, path } = workspace({
    "a.s2p": ring,
    "b.s2p": await touchstone(4, { eps: 5 }),
    "c.json": filledLine(4),
    "out/mine.svg": "",
  });
  const current = () => readdirSync(path("out")).filter((name) => !name.includes("outdated"));
  for (const line of [`fit a.s2p ${CELL}`, "derive out --thickness 2", `fit a.s2p ${CELL}`])
    succeed(`${line} --out out`);
  expect(current()).toContain("derived.html");
  succeed(`fit b.s2p ${CELL} --out out`);
  expect(current()).toEqual(["mine.svg", "report.html", "result.csv", "result.json"]);
});
