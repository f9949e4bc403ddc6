import { expect, test } from "vitest";
import { InputError } from "../../src/input/error.js";
import { caveat, findingsOf, note, remarksOf, restated } from "../../src/input/finding.js";
import { option, remedy, say } from "../../src/input/message.js";

const gap = caveat(
  "gap",
  say`There is a gap of ${25} µm. Use ${remedy({ bore: "3.09", short: true })},
    or ${option("filled")}.`,
  { gap: 25e-6 },
);

test("a finding has its words, its figures and its remedy, and survives JSON", () => {
  expect(JSON.parse(JSON.stringify(gap))).toEqual(gap);
  expect(gap).toMatchObject({
    code: "gap",
    harm: "caveat",
    text: "There is a gap of 25 µm. Use --bore 3.09 --short, or --filled.",
    figures: { gap: 25e-6 },
    remedy: { bore: "3.09", short: true },
  });
});

test("an example is no remedy, and a user's text names no option", () => {
  expect(note("a", say`Give it, as in ${option("length", "2mm")}.`).remedy).toBeUndefined();
  expect(note("a", say`${"--bore\n 3.s2p"} is odd.`)).toEqual({
    code: "a",
    harm: "note",
    text: "--bore\n 3.s2p is odd.",
  });
});

test("a longer sentence keeps the code and the remedy", () => {
  const named = restated(gap, (sentence) => say`a.s2p: ${sentence}`);
  expect(named).toMatchObject({ code: "gap", text: `a.s2p: ${gap.text}`, remedy: gap.remedy, figures: gap.figures });
  const refused = new InputError(say`Use ${remedy({ standard: ["air=a", "short=b"] })}.`, "exchanged");
  const passedOn = InputError.from(structuredClone(refused.restated((sentence) => ["Row 2: ", sentence]).refusal));
  expect(passedOn.message).toBe("Row 2: Use --standard air=a --standard short=b.");
  expect(passedOn.refusal).toMatchObject({ code: "exchanged", remedy: { standard: ["air=a", "short=b"] } });
});

test("a document says each sentence once, and one without findings still has its sentences", () => {
  const { findings, ...sentences } = remarksOf([gap, note("b", "So."), gap]);
  expect(sentences).toEqual({ warnings: [gap.text], notes: ["So."] });
  expect(findingsOf(sentences).map(({ harm, text }) => [harm, text])).toEqual(findings.map((f) => [f.harm, f.text]));
});
