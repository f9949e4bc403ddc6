import { spawnSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { subfolderNames } from "../../src/workflow/names.js";
import { COMMAND, workspace } from "./command.js";
import { filledLine, touchstone } from "./samples.js";

test("a bad file does not stop the rest, and files of one name get a folder each", async () => {
  const files = {
    "x/a.s2p": await touchstone(4, { eps: 3 }),
    "bad.s2p": "",
    "y/a.s2p": await touchstone(4, { eps: 5 }),
    "=1+1.s2p": await touchstone(4, { eps: 7 }),
  };
  const { run, read, path } = workspace({ ...files, "c.json": filledLine(4) });
  const { status, stdout, stderr } = run("fit --cell c.json --out out", ...Object.keys(files));
  expect(status).toBe(1);
  expect(stderr).toMatch(/error: bad\.s2p is empty[^]*1 of 4 files could not be fitted/);
  expect(stdout).toMatch(/bad\.s2p +FAILED\ny\/a\.s2p +sound +(5\.00|4\.99)/);

  expect(readdirSync(path("out"))).toEqual(["=1+1", "a", "a-2", "report.html", "summary.csv"]);
  expect(Papa.parse(read("out/summary.csv").trim(), { header: true, dynamicTyping: true }).data).toMatchObject([
    { file: "x/a.s2p", folder: "a", eps_real: expect.closeTo(3, 2), points: 31 },
    { file: "bad.s2p", status: "failed", eps_real: null, messages: "bad.s2p is empty." },
    { file: "y/a.s2p", folder: "a-2", eps_real: expect.closeTo(5, 2) },
    { file: "'=1+1.s2p", folder: "'=1+1", eps_real: expect.closeTo(7, 2) },
  ]);
  expect(JSON.parse(read("out/a-2/result.json")).points.at(-1).eps_s.re).toBeCloseTo(5, 2);
  expect(read("out/report.html")).toContain('href="a-2/report.html"');
});

test("a batch prints a document a line, the same on any number of threads", async () => {
  const names = [..."abcdef"].map((name) => `${name}.s2p`);
  const files = await Promise.all(names.map(async (name, i) => [name, await touchstone(4, { eps: 2 + i }, 101)]));
  const { succeed } = workspace({ ...Object.fromEntries(files), "c.json": filledLine(4) });
  const alone = succeed("fit *.s2p --cell c.json --json --jobs 1");
  expect(succeed("fit *.s2p --cell c.json --json --jobs 2") === alone).toBe(true);
  const documents = alone
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(documents.map(({ file, points }) => [file, Math.round(points[0].eps_s.re)])).toEqual(
    names.map((name, i) => [name, 2 + i]),
  );
});

test.each(["fit --cell c.json", "read"])("%s --json gives a failed file its line too", async (command) => {
  const { run } = workspace({ "a.s2p": await touchstone(4, { eps: 3 }), "bad.s2p": "", "c.json": filledLine(4) });
  const { status, stdout } = run(`${command} bad.s2p a.s2p --json`);
  const [failed, good] = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(status).toBe(1);
  expect(failed).toEqual({ file: "bad.s2p", version: 1, warnings: [], error: "bad.s2p is empty." });
  expect([good.file, good.error, good.points.length]).toEqual(["a.s2p", undefined, 31]);
});

test("a faulty cell file is reported once", () => {
  const message = workspace({ "c.yaml": "unit: mm" }).refusal("fit a.s2p b.s2p --cell c.yaml");
  expect(message.match(/c\.yaml/g)).toHaveLength(1);
});

test("subfolders stay inside the folder, and are distinct and valid on Windows", () => {
  const files = ["C:\\data\\Ring.s2p", "ring.csv", "ring-2.csv", "...csv", "summary.csv.txt", "aux.s2p", "a?b.s2p"];
  expect(subfolderNames(files)).toEqual(["Ring", "ring-2", "ring-2-2", "sample", "summary.csv-2", "aux_", "a_b"]);
});

test("an earlier result is set aside when its file fails, and none is ever lost", async () => {
  const { run, succeed, read, path } = workspace({ "a.s2p": await touchstone(4, { eps: 3 }), "c.json": filledLine(4) });
  const earlier = ["", "-2"].map(() => {
    succeed("fit a.s2p --cell c.json --out out");
    const result = read("out/result.json");
    expect(run("fit absent.s2p --cell c.json --out out").stderr).toMatch(/no longer current[^]*absent\.s2p is missing/);
    return result;
  });
  expect(readdirSync(path("out")).filter((name) => !name.includes("outdated"))).toEqual([]);
  expect([read("out/result.outdated.json"), read("out/result.outdated-2.json")]).toEqual(earlier);
});

test("an earlier summary is kept in place while it is true, and aside once it is not", async () => {
  const text = await touchstone(4, { eps: 3 });
  const { run, succeed, read, path } = workspace({ "a.s2p": text, "b.s2p": text, "c.json": filledLine(4) });
  const batch = "fit a.s2p b.s2p --cell c.json --out out";
  for (let again = 0; again < 2; again++) succeed(batch);
  const summary = read("out/summary.csv");
  expect(run("fit x.s2p y.s2p --cell c.json --out out").stderr).toMatch(/Nothing in out was changed/);
  expect([readdirSync(path("out")), read("out/summary.csv")]).toEqual([
    ["a", "b", "report.html", "summary.csv"],
    summary,
  ]);

  for (const name of ["a.s2p", "b.s2p"]) writeFileSync(path(name), "");
  expect(run(batch).status).toBe(1);
  expect(read("out/summary.outdated.csv")).toBe(summary);
  expect(read("out/summary.csv").match(/,failed,/g)).toHaveLength(2);
  expect(readdirSync(path("out/b"))).toEqual(["report.outdated.html", "result.outdated.csv", "result.outdated.json"]);
});

test.skipIf(process.platform === "win32").each(["a.s2p", "a.s2p b.s2p"])(
  "Ctrl-C while %s is written ends the command, and leaves whole files only",
  async (files) => {
    const text = await touchstone(4, { eps: 3 });
    // The signal comes as the first file is staged.
    const interrupt = `const fs = require("fs"), open = fs.openSync;
      fs.openSync = (name, ...rest) => { if (/out.*partial$/.test(name)) process.kill(process.pid, "SIGINT"); return open(name, ...rest); };`;
    const { path } = workspace({ "a.s2p": text, "b.s2p": text, "c.json": filledLine(4), "interrupt.cjs": interrupt });
    const args = ["-r", "./interrupt.cjs", COMMAND, ...`fit ${files} --cell c.json --out out`.split(" ")];
    expect(spawnSync(process.execPath, args, { cwd: path(".") }).signal).toBe("SIGINT");
    const written = readdirSync(path("out"), { recursive: true }).map((name) => name.replace(/^a\/?/, ""));
    expect(written.filter(Boolean).sort()).toEqual(["report.html", "result.csv", "result.json"]);
  },
);

test("a batch and a single result that share a folder set each other aside", async () => {
  const text = await touchstone(4, { eps: 3 });
  const { succeed, path } = workspace({ "a.s2p": text, "b.s2p": text, "c.json": filledLine(4) });
  const currentAfter = (files: string) => {
    succeed(`fit ${files} --cell c.json --out out`);
    return readdirSync(path("out")).filter((name) => /^\w+\.\w+$/.test(name));
  };
  const single = ["report.html", "result.csv", "result.json"];
  expect(["a.s2p", "a.s2p b.s2p", "a.s2p"].map(currentAfter)).toEqual([single, ["report.html", "summary.csv"], single]);
  expect(readdirSync(path("out")).filter((name) => name.includes("outdated"))).toHaveLength(5);
});
