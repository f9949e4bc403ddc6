import { expect, test } from "vitest";
import { workspace } from "./command.js";
import { example } from "./samples.js";

const linesOf = (text: string) => text.trimEnd().split("\n");
const inFolder = (folder: string, ...names: string[]) =>
  workspace(Object.fromEntries(names.map((name) => [name, example(`measurements/${folder}/${name}`)])));

test("a fit is one screen, in the order in which it is read, and --verbose has the rest", () => {
  const { run, succeed } = inFolder("alumina-gap", "simulated.csv");
  const fit =
    "fit simulated.csv --line 7mm --holder 50 --offset 20 --length 6+-0.005 --bore 3.09+-0.002 --diameter 6.97+-0.002";
  const { stdout, stderr } = run(`${fit} --compare --out out`);
  expect(linesOf(stdout + stderr).length).toBeLessThanOrEqual(30);
  expect(stdout).toMatch(
    /^Verdict[^]*\nAt 10\.04 GHz +ε′ = 9\.80[^]*\nf \(GHz\)[^]*from tolerance of bore[^]*\nTo improve +Measure the bore/,
  );
  expect(stdout).not.toMatch(/flag/i);
  expect(succeed(`${fit} --verbose`)).toMatch(/te11-in-sample[^]*\nBudget[^]*\nTo improve +Measure the bore/);
});

test("the screen says what was used in place of a stated length", () => {
  const { succeed } = inFolder("laminate-wr90", "simulated.s2p", "empty.s2p");
  const text = succeed(
    "fit simulated.s2p --line WR90 --holder 50 --offset 20 --length 5 --height 10.06 --empty empty.s2p",
  );
  expect(text).toMatch(/The empty holder is 49\.(79|80|8 mm)/);
  expect(linesOf(text).length).toBeLessThanOrEqual(30);
});

test("a plan names the ordinary doubt that rules it, with its remedy", () => {
  const { run } = workspace();
  const { stdout, stderr } = run("plan --line 7mm --length 6 --eps 1.6 --freq 1GHz:10GHz:101");
  expect(stdout).toMatch(/ε′ is from air gap[^]*\nTo improve +Measure the sample for --bore/);
  expect(linesOf(stdout + stderr).length).toBeLessThanOrEqual(30);
});
