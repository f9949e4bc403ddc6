import { spawnSync } from "node:child_process";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { COMMAND, workspace } from "./command.js";
import { example, filledLine, touchstone } from "./samples.js";

const LINE = "sections: [{ diameters: [3.04, 7], layers: [air] }]";

test("modes lists the 7 mm line's TE11 with its published cutoff", () => {
  const text = workspace({ "c.yaml": LINE }).succeed("modes c.yaml --freq 10GHz:30GHz:2 --order 1 --count 2");
  expect(text.match(/^TE11 +TE .* 19\.40\d*$/gm)).toHaveLength(2);
});

test("modes chooses by attenuation, and writes fields and plots", () => {
  const { json, read, refusal } = workspace({ "c.yaml": LINE });
  // TM01 decays by 13.5 dB in a millimetre, and TM02 by twice that.
  const { modes } = json(
    "modes c.yaml --freq 1GHz --family tm --attenuation 20 --distance 1 --fields f.csv --plot p.html",
  );
  expect(modes.map(({ name }) => name)).toEqual(["TEM", "TM01"]);
  const rows = Papa.parse<Record<string, number>>(read("f.csv").trim(), { header: true, dynamicTyping: true }).data;
  expect([rows[0].mode, rows[0].radius_m]).toEqual(["TEM", 1.52e-3]);
  expect(rows[0].e_rho_re / rows[0].h_phi_re).toBeCloseTo(376.73, 2);
  expect(read("p.html")).toMatch(/<svg/);
  expect(refusal("modes c.yaml --freq 1GHz --attenuation 20")).toMatch(/--distance/);
});

test("plan's uncertainties follow the noise", () => {
  const { json, succeed, read } = workspace({ "c.yaml": example("examples/ptfe-in-copper.yaml") });
  const u = (noise: number) => json(`plan c.yaml --freq 5GHz --noise ${noise} --exact`).points[0].eps_s.u_re;
  expect(u(0.02) / u(0.01)).toBeCloseTo(2, 2);
  expect(succeed("plan c.yaml --freq 1GHz:5GHz:5 --plot p.svg")).toMatch(/\n +5 +2\.050*\(\d+\)/);
  expect(read("p.svg")).toMatch(/<svg/);
});

test("read shows each file, and goes on after a bad one", async () => {
  const { run, json } = workspace({ "a.s2p": await touchstone(4, { eps: 2 }), "b\u001b[2J.bin": new Uint8Array(99) });
  const { status, stdout, stderr } = run("read b\u001b[2J.bin a.s2p");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: b\ufffd\[2J\.bin is a binary file/)]);
  expect(stdout).toMatch(/Sweep +31 points, 1 GHz to 10 GHz\nMeasured +S11 S21 S12 S22\nReference +50 Ω/);
  expect(json("read a.s2p --ports 2,1").points[0].s11).toEqual(json("read a.s2p").points[0].s22);
});

test("page writes the built page", () => {
  const { succeed, read } = workspace();
  succeed("page");
  expect(read("coaxfit.html") === example("dist/page/coaxfit.html")).toBe(true);
});

test("the version is the package's", () => {
  expect(workspace().succeed("--version").trim()).toBe(JSON.parse(example("package.json")).version);
});

test("on a terminal, a long step says what it is doing, and that is wiped before the result", () => {
  const { path, run } = workspace({ "c.yaml": LINE, "terminal.cjs": "process.stderr.isTTY = true;" });
  const args = ["-r", "./terminal.cjs", COMMAND, "modes", "c.yaml", "--freq", "1GHz"];
  const { stderr } = spawnSync(process.execPath, args, { cwd: path("."), encoding: "utf8" });
  expect([stderr, run("modes c.yaml --freq 1GHz").stderr]).toEqual(["Finding the modes…\r\x1b[K", ""]);
});

test("plan --eps keeps the cell file's μ, and --mu its ε", () => {
  const { json } = workspace({ "c.json": filledLine(4, { eps: 4, mu: 2 }) });
  const planned = (options: string) => json(`plan c.json --freq 2GHz --solve eps,mu ${options}`).points[0];
  expect(planned("--eps 9")).toMatchObject({ eps_s: { re: 9 }, mu_s: { re: 2 } });
  expect(planned("--mu 3")).toMatchObject({ eps_s: { re: 4 }, mu_s: { re: 3 } });
});
