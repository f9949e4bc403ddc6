import Papa from "papaparse";
import { expect, test } from "vitest";
import { derive } from "../../src/derived/derive.js";
import { fitPoles } from "../../src/derived/poles/model.js";
import { batchOverview } from "../../src/report/batch-overview.js";
import { derivedReport } from "../../src/report/derived-report.js";
import { exportResult } from "../../src/report/export/export.js";
import { fitReport } from "../../src/report/fit-report.js";
import { summarise } from "../../src/report/summary.js";
import { batchCsv, batchText } from "../../src/report/text/batch.js";
import { resultCsv } from "../../src/report/text/csv.js";
import { derivedText } from "../../src/report/text/derived.js";
import { fitText } from "../../src/report/text/fit.js";
import { polesText } from "../../src/report/text/poles.js";
import { flagged } from "../derived/results.js";
import { fitted, readable } from "./fitted.js";

const { result, origin } = await fitted("absorber-gap", {}, 8);
const judged = (verdict, ...warnings: string[]) => ({ ...result, verdict, warnings, notes: ["A mere note."] });
const [sound, caveats, unusable] = [
  judged("sound"),
  judged("caveats", "Mind the gap."),
  judged("unusable", "The holder is wrong.", "Mind the gap."),
];
const rowsOf = (text: string) => Papa.parse(text.trim(), { dynamicTyping: true }).data;

test.each([
  [sound, "Sound The fit found nothing wrong"],
  [caveats, "Sound with caveats Read the warning"],
  [unusable, "Not to be used .* The holder is wrong"],
  [judged(undefined), "No verdict"],
])("every text and report opens with the verdict (%#)", (one, opening) => {
  const derived = derive(one, { thicknesses: [2e-3] });
  for (const text of [fitText(one, origin.cells), derivedText(derived), polesText(fitPoles(one, { poles: 1 }))])
    expect(readable(text).replaceAll(".", "")).toMatch(new RegExp(`^Verdict ${opening}`, "i"));
  for (const html of [fitReport(one, origin), derivedReport(one, derived, "a")])
    expect(readable(html.split("</h1>")[1])).toMatch(new RegExp(`^${opening}`));
});

test("a result that is not to be used has no headline, and its curves say so", () => {
  const headline = /(At \S+ GHz|Median) +ε′ =/;
  for (const [one, isShown] of [
    [caveats, true],
    [unusable, false],
  ]) {
    const html = fitReport(one, origin);
    expect(headline.test(fitText(one, origin.cells))).toBe(isShown);
    expect([headline.test(readable(html)), html.includes("<strong>")]).toEqual([isShown, isShown]);
    expect(readable(html).includes("ε′ (not to be used)")).toBe(!isShown);
  }
});

test("warnings keep their order, apart from the notes", () => {
  const [box, rest] = fitReport(unusable, origin).split("</ol>");
  expect(readable(box)).toMatch(/The holder is wrong\. Mind the gap\.$/);
  expect([box, rest].map((part) => part.includes("A mere note."))).toEqual([false, true]);
});

test("result.csv keeps its columns, and ends with the conductivity and the verdict", () => {
  const [head, row] = rowsOf(resultCsv(unusable));
  expect(head.slice(-5)).toEqual([
    "residual",
    "flags",
    "eps_conductivity_s_per_m",
    "u_eps_conductivity_s_per_m",
    "verdict",
  ]);
  const { frequency, eps_s } = result.points[0];
  const perLoss = 2 * Math.PI * frequency * 8.854188e-12;
  expect(row.slice(-3)).toEqual([
    expect.closeTo(-eps_s.im * perLoss, 6),
    expect.closeTo(eps_s.u_im * perLoss, 6),
    "unusable",
  ]);
});

test("a batch counts its verdicts first, and shows no value that is not to be used", () => {
  const entries = Object.entries({ sound, caveats, unusable }).map(([name, one]) => ({
    name: `${name}.s2p`,
    result: one,
  }));
  const summaries = [
    ...entries.map((one) => summarise({ file: one.name }, one.result)),
    { file: "bad", warnings: [], error: "Empty." },
  ];
  const html = batchOverview(
    summaries.map((summary, i) => ({ ...summary, result: entries[i]?.result })),
    "1.2.3",
  );
  const tally = "Of 4 samples, 1 is sound, 1 is sound with caveats, 1 is not to be used and 1 could not be fitted.";
  for (const text of [batchText(summaries), html.split("</h1>")[1]].map(readable)) {
    expect(text.replace("Verdict ", "").startsWith(tally)).toBe(true);
    expect(text).toMatch(/caveats\.s2p sound with caveats (\S+ GHz )?1\d\.\d/i);
    expect(text).toMatch(/unusable\.s2p not to be used( [-–]){5} /i);
  }
  const curves = html.slice(html.indexOf("<figure"), html.lastIndexOf("</figure>"));
  expect(["caveats.s2p", "unusable.s2p"].map((name) => curves.includes(name))).toEqual([true, false]);
  const verdicts = rowsOf(batchCsv(summaries, [..."abcd"])).map((row) => row.at(-2));
  expect(verdicts).toEqual(["verdict", "sound", "caveats", "unusable", "unusable"]);
  const { status, eps_real } = Papa.parse(batchCsv(summaries, [..."abcd"]), { header: true }).data[2];
  expect([status, eps_real]).toEqual(["unusable", ""]);
});

test("a corrupt point is not exported, but a guide's second mode is no fault", () => {
  const frequencies = (flag: string) => {
    const { files, warnings } = exportResult(
      flagged(sound, flag, (_, i) => i === 1),
      "table",
    );
    return [rowsOf(files[0].text).some(([frequency]) => frequency === result.points[1].frequency), warnings.length];
  };
  expect([frequencies("poor-fit"), frequencies("higher-mode-in-sample")]).toEqual([
    [false, 1],
    [true, 0],
  ]);
});
