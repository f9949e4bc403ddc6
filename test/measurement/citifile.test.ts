import { expect, it } from "vitest";
import { CITIFILE } from "./forms.js";
import { read, warningsOf } from "./sample.js";

const [TEXT] = CITIFILE["a list of frequencies"];

it("takes a port's reference from PORTZ, and skips arrays that are not S-parameters", () => {
  const array = (row) => `BEGIN\n${`${row}\n`.repeat(5)}END\n`;
  const text =
    TEXT.replace("VAR_LIST_BEGIN", "DATA a1/a2 RI\nDATA PORTZ[2] RI\nDATA PORTZ[1] RI\n$&") +
    ["1,2", "75,0", "60,0"].map(array).join("");
  expect(read(text)).toEqual({ ...read(TEXT), reference: 60, references: [60, 75] });
});

it("warns of an array that is declared and missing", () => {
  expect(warningsOf(read(TEXT.slice(0, TEXT.lastIndexOf("BEGIN"))))).toMatch(
    /"S\[1,1\]" is declared but has no values/,
  );
});

it.each([
  [TEXT.replace("MAG 5", "MAG 6"), /line 9: .* 5 points, but VAR declares 6/],
  [TEXT.replace(/\nBEGIN\n.*\n/, "\nBEGIN\n"), /line 17: .* 4 points, but VAR declares 5/],
  [TEXT.replace(/\nBEGIN\n.*\n/, "\nBEGIN\n0.1\n"), /line 18: expected 2 numbers/],
  [TEXT.replace(/VAR_LIST_BEGIN[^]*VAR_LIST_END/, ""), /lists no frequencies/],
  [TEXT.replace("VAR FREQ", "VAR Vbias MAG 3\n$&"), /swept over "VBIAS"/],
  [TEXT.replaceAll("DATA S", "DATA E"), /holds no S-parameter/],
])("refuses a faulty file (%#)", (text, message) => expect(() => read(text)).toThrow(message));
