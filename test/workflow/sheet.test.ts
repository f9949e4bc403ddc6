import { expect, test } from "vitest";
import { flagsOf } from "../../src/workflow/options/entry.js";
import { FIT } from "../../src/workflow/options/fit.js";
import { prepare } from "../../src/workflow/sample.js";
import { readSheet } from "../../src/workflow/sheet.js";
import { workbook } from "../workbook.js";

const read = (data, common = {}) =>
  readSheet({ name: "lab/sheet.csv", data: typeof data === "string" ? Buffer.from(data) : data }, common);
const flagsIn = ({ setups }) => flagsOf(FIT, setups[0].options);

test("a sheet that is given as a measurement is named as one", async () => {
  const given = (text: string) =>
    prepare([{ files: ["s.csv"], options: {} }], (name) => ({ name, data: Buffer.from(text) }), "0");
  await expect(given("file,length\na.s2p,2.5\nb.s2p,3\n")).rejects.toThrow(/s.csv is a sheet.*--sheet/);
  await expect(given("some,words\nand,more\n")).rejects.toThrow(/no rows of numbers/);
});

test.each([
  ["commas", "file,length,T (°C)\na.s2p,2.5,-5.5\n"],
  [
    "semicolons, a title and empty rows",
    "Rings, March;;\r\n;;\r\nFile;LENGTH (mm);T (°C)\r\n;;\r\na.s2p;2,5;-5,5\r\n;;\r\n",
  ],
  ["a row of units", "file,length,T\n,[cm],°C\na.s2p,0.25,−5.5"],
  ["full-width brackets", "file,length（cm）,T (°C)\na.s2p,0.25,-5.5"],
  ["a separator's line", "sep=;\nFilename;Length [µm];T (°C)\na.s2p;2500;-5,5"],
  ["quoted decimal commas", 'file,length_cm,T (°C)\na.s2p,"0,25","-5,5"'],
  ["tabs in UTF-16", Buffer.from("\ufeffFile name\tSample's length / mm\tT (°C)\na.s2p\t2.5\t-5.5", "utf16le")],
  ["Windows-1252", Buffer.from("file;length (m);T (°C)\na.s2p;2,5 mm;-5.5", "latin1")],
  [
    "a workbook",
    workbook({ Notes: [["none"]], Rings: [["Title"], ["File", "Length (mm)", "T (°C)"], ["a.s2p", 2.5, -5.5]] }),
  ],
])("a sheet with %s is read", async (_, data) => {
  const { samples, findings } = await read(data);
  expect([samples.length, findings, samples[0].setups[0].files]).toEqual([1, [], ["lab/a.s2p"]]);
  expect(flagsIn(samples[0])).toEqual({ length: { value: 2.5e-3 }, record: [["T (°C)", "-5.5"]] });
});

test("a row's options lie over the command's, and its files beside the sheet", async () => {
  const text = "file,cell,empty,filled,band (GHz),standard\na,c.yaml,/e.s2p,no,2:8,air=x; short=y\nb,,,,,\n";
  const [own, plain] = (await read(text, { line: "7mm", filled: true, length: "3" })).samples.map(flagsIn);
  expect(own).toEqual({
    ...{ cell: "lab/c.yaml", empty: "/e.s2p", length: { value: 3e-3 }, band: [[2e9, 8e9]] },
    standard: [
      { name: "air", file: "lab/x" },
      { name: "short", file: "lab/y" },
    ],
  });
  expect(plain).toEqual({ line: "7mm", filled: true, length: { value: 3e-3 } });
});

test("a column of temperatures is the sample's, and one that looks like an option is pointed out", async () => {
  const { samples, findings } = await read("file,Temperature (°C),Reference,Lenght,Thickness\na,80,12,2,2", {
    temperature: "25",
  });
  expect(flagsIn(samples[0])).toMatchObject({ temperature: 25 });
  expect(Object.keys(samples[0].setups[0].options).sort()).toEqual(["record", "temperature"]);
  expect(findings.map(({ text }) => text).join("\n")).toMatch(
    /"Reference".*--reference.*\n.*"length"\?\n.*"length"\?$/,
  );
});

test("rows of one name are one sample, and a bad row spoils only its own", async () => {
  const rows = ["A,a,2,", ",b,2,5,1", 'C,c,"1,250",', "A,d,3,", "E,,2,", "F,f,2,yes", "F,g,2,", "H,h,2,maybe"];
  const { samples } = await read(`name,file,length (um),filled\n${rows.join("\n")}`, { sheet: "s" });
  expect(samples[0].setups.map(({ options }) => options)).toMatchObject([
    { length: "2 um", joint: true },
    { length: "3 um" },
  ]);
  expect(samples.slice(1).map(({ place, refusal }) => `${place}: ${refusal.text}`)).toEqual([
    expect.stringMatching(/row 3: It has more cells/),
    expect.stringMatching(/row 4: In "length \(um\)".*decimal point/),
    expect.stringMatching(/row 6: It names no file/),
    expect.stringMatching(/rows 7 and 8: .*agree in filled/),
    expect.stringMatching(/row 9: .*neither yes nor no/),
  ]);
});

test.each([
  ["length\n2", /no column named "file"/],
  ["file,length\n", /no row below/],
  ["file,length,Length (in)\na,1,2", /two columns for "length"/],
  [`file\n${"a\n".repeat(10_001)}`, /limit of 10000 rows/],
])("sheet %# is refused", (text, message) => expect(read(text)).rejects.toThrow(message));
