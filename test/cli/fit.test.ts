import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { workspace } from "./command.js";
import { example, filledLine, measuredPoints, touchstone } from "./samples.js";

const QUICK = "--line 7mm --length 4 --offset 2 --holder 9";
const ring = await touchstone(4, { eps: "4-0.04j" });
const expectEps = (result, re: number) => expect(result.points.at(-1).eps_s.re).toBeCloseTo(re, 2);

test("the uniaxial example shows both components, and writes its three files", () => {
  const data = example("measurements/sapphire-disc/simulated.csv");
  const { succeed, read, path } = workspace({
    "a.csv": data,
    "c.yaml": example("measurements/sapphire-disc/cell.yaml"),
  });
  const text = succeed("fit a.csv --cell c.yaml --solve eps_s,eps_z --out new/folder --verbose");
  expect(text).toMatch(/f \(GHz\) +ε′s +ε″s +tan δs +ε′z +ε″z +tan δz +residual/);
  expect(text).toMatch(/Median +ε′s = 9\.(39|40).*\n +ε′z = 11\.(59|60)/);
  expect(text).toMatch(/Assumed +μ_s = 1, μ_z = .* \(not measured\)/);
  expect(text).toMatch(/2 mm of sample; diameters 0, 7 mm/);

  expect(readdirSync(path("new/folder"))).toEqual(["report.html", "result.csv", "result.json"]);
  const { points } = JSON.parse(read("new/folder/result.json"));
  const rows = Papa.parse(read("new/folder/result.csv").trim(), { header: true, dynamicTyping: true }).data;
  expect(rows).toMatchObject(
    points.map(({ frequency, eps_z }) => ({
      frequency_hz: frequency,
      eps_z_loss: -eps_z.im,
      u_eps_z_real: eps_z.u_re,
    })),
  );
  expect(rows).toHaveLength(69);
  expect(read("new/folder/report.html")).toContain(createHash("sha256").update(data).digest("hex"));
});

test("a wrong holder gives a result that opens by saying that it is not to be used", () => {
  const { run, read, json } = workspace({ "a.s2p": ring });
  const { status, stdout, stderr } = run("fit a.s2p --line 7mm --length 4 --offset 2 --holder 30 --out out");
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Verdict +NOT TO BE USED\.[^]*\nFault +.*holder/);
  expect(stdout).not.toMatch(/^(At|Median|To improve) /m);
  expect(stderr).toMatch(/^warning: .*holder/);
  expect(run("fit a.s2p --line 7mm --length 4 --offset 2 --holder 30 --verbose").stderr).toMatch(
    /\nThe result is NOT TO BE USED\..*\n$/,
  );
  expect(read("out/result.json")).toMatch(/^\{"version":1,"verdict":"unusable",/);
  expect(Object.entries(json(`fit a.s2p ${QUICK} --filled`))[1]).toEqual(["verdict", "sound"]);
  for (const command of ["derive out --thickness 2", "export out --to hfss", "export out --to poles --poles 0"])
    expect(run(command).stderr).toMatch(/^warning: .*not to be used/m);
});

test("the quick flags give what the cell file gives", () => {
  const { json } = workspace({ "a.s2p": ring, "c.json": filledLine(4) });
  const result = json(`fit a.s2p ${QUICK} --exact`);
  expect({ ...result, provenance: 0 }).toEqual({ ...json("fit a.s2p --cell c.json --exact"), provenance: 0 });
  expectEps(result, 4);
});

test("each option reaches the fit", () => {
  const options =
    "--solve EPS --solve mu --model constant --adjust none --noise 1e-4 --reference 50ohm --accuracy 1e-3";
  const result = workspace({ "a.s2p": ring }).json(
    `fit a.s2p ${QUICK} ${options} --band 2GHz:5GHz --use s11,S21 --compare`,
  );
  expect(result.options).toMatchObject({
    ...{ solve: ["eps", "mu"], model: "constant", adjust: [], noise: 1e-4, reference: 50, accuracy: 1e-3 },
    ...{ band: [2e9, 5e9], use: ["s11", "s21"], compare: true },
  });
  expect(result.points).toHaveLength(10);
});

const columns = (points, ...parameters: string[]) =>
  points
    .map((point) => [point.frequency, ...parameters.flatMap((s) => [point[s].re, point[s].im])].join("\t"))
    .join("\n");

test("parts with unnamed columns are merged", async () => {
  const points = await measuredPoints(4, { eps: 4 });
  const { json } = workspace({ "r.txt": columns(points, "s11"), "t.txt": columns(points, "s21") });
  const result = json(
    `fit r.txt t.txt --merge --columns frequency,s11.re,s11.im --columns frequency,s21.re,s21.im ${QUICK}`,
  );
  expect(result.measurements[0].parameters).toEqual(["s11", "s21"]);
  expectEps(result, 4);
});

test("a header's dimensions stand in for missing flags, and a flag overrides them", async () => {
  const header = "Sample holder length = 9 mm\nSample thickness = 4 mm\nDistance to sample = 2 mm\n";
  const table = `Frequency (Hz)\tS11 real\tS11 imag\tS21 real\tS21 imag\n${columns(await measuredPoints(4, { eps: 4 }), "s11", "s21")}`;
  const { json } = workspace({ "a.txt": header + table, "wrong.txt": header.replace("4 mm", "5 mm") + table });
  const result = json("fit a.txt --line 7mm");
  expect(result.notes[0]).toBe("Taken from the header of a.txt: --length 4mm --holder 9mm --offset 2mm.");
  expect(json("fit wrong.txt --line 7mm --length 4").points).toEqual(result.points);
  expectEps(result, 4);
});

test("a header's bore stands in for --bore, unless the sample is said to fill the line", () => {
  const { json } = workspace({ "a.s2p": `! Sample inner diameter: 3.1 mm\n${ring}`, "plain.s2p": ring });
  const result = json(`fit a.s2p ${QUICK} --eccentricity 0`);
  expect(result.notes[0]).toBe("Taken from the header of a.s2p: --bore 3.1mm.");
  expect(result.points).toEqual(json(`fit plain.s2p ${QUICK} --eccentricity 0 --bore 3.1`).points);
  expectEps(json(`fit a.s2p ${QUICK} --filled`), 4);
});

test("a joint fit takes a length for each file", async () => {
  const { succeed } = workspace({ "a.s2p": ring, "b.s2p": await touchstone(7, { eps: "4-0.04j" }) });
  const text = succeed("fit a.s2p b.s2p --joint --line 7mm --offset 2 --length 4 --length 7 --holder 9 --holder 12");
  expect(text).toMatch(/Fitted +a\.s2p and b\.s2p/);
  expect(text).toMatch(/Median +ε′ = (4\.00|3\.99)/);
});

test("a joint fit refuses a copy of a measurement, which would shrink the uncertainty", () => {
  const { refusal } = workspace({ "a.s2p": ring, "b.s2p": ring });
  expect(refusal("fit a.s2p b.s2p --joint --line 7mm --length 4")).toMatch(/a\.s2p and b\.s2p hold the same data/);
});

test("the empty holder corrects a wrong holder length", async () => {
  const { json } = workspace({ "a.s2p": ring, "empty.s2p": await touchstone(4, { eps: 1 }) });
  const result = json("fit a.s2p --line 7mm --length 4 --offset 2 --holder 9.1 --empty empty.s2p");
  expect(result.measurements[0].empty.length.value).toBeCloseTo(9e-3, 5);
  expectEps(result, 4);
});

test.each([
  ["fit a.s2p", /--cell FILE or .* --line/],
  ["fit a.s2p --line 7mm", /--length 2mm: a\.s2p does not state it/],
  ["fit a.s2p --cell c.json --line 7mm", /--line cannot be used with --cell/],
  ["fit a.s2p --probe 0.6,1.6 --filling 2.1 --length 0.8 --short", /sheet on metal, give --cell .*slab: sample/],
  ["fit a.s2p --cell c.json --cell c.json", /--cell is given 2 times for 1 measurement/],
  ["fit a.s2p --cell c.json --solve epsilon", /--solve.*"epsilon" is not one of eps, mu/],
  ["fit a.s2p --cell c.json --solve eps_s,eps_z", /eps_z/],
  ["fit a.s2p --cell c.json --noise 0", /--noise.*above 0/],
  ["fit a.s2p --cell c.json --noise 1e-3 --noise 2e-3", /--noise is given 2 times for 1 measurement/],
  ["fit a.s2p --cell c.json --accuracy 1e-3 --accuracy 1e-4", /--accuracy is given 2 times\. Give it once/],
  ["fit a.s2p --cell c.json --model debye --model constant", /two models/],
  ["fit a.s2p --filling 2.1", /--probe is missing/],
  ["fit a.s2p --standard air=a.s2p --temperature 25", /--probe 0\.6,1\.6 --filling 2\.1/],
  ["fit b.s2p --cell c.json", /b\.s2p is missing/],
  ["fit . --cell c.json", /is a folder/],
  ["fit a.s2p --cell c.json --out a.s2p", /a part of its path is a file/],
  ["fit result.csv --cell c.json --out .", /would overwrite the input result\.csv/],
])("%s is refused", (line, message) => {
  const { refusal, path } = workspace({ "a.s2p": ring, "c.json": filledLine(4), "result.csv": ring });
  expect(refusal(line)).toMatch(message);
  expect(readdirSync(path("."))).toHaveLength(3);
});
