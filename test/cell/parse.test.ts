import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatCell } from "../../src/cell/format.js";
import { tensorAt } from "../../src/cell/material.js";
import { parseCell } from "../../src/cell/parse.js";
import { cellWarnings } from "../../src/cell/warnings.js";
import { InputError } from "../../src/input/error.js";

const FILE = `version: 1
unit: mm
wall: { conductivity: 5.8e7 }
materials:
  ptfe: { eps: 2.05-0.0005j }
sections:
  - { diameters: [3.04, 7], layers: [air], length: 20 }
  - diameters: [3.04, 3090 µm ± 2, 6.97, 7]
    layers: [air, sample, ptfe]
    length: 6 ± 0.005
  - { radii: [1.52, 3.5], layers: [air] }
`;
const edited = (from: string, to: string) => parseCell(FILE.replace(from, to), "cell.yaml");
const line = { radii: [1, 2], layers: ["air"] };

test("a cell file is read into SI units", async () => {
  expect(await parseCell(FILE)).toEqual({
    excitation: "TEM",
    kind: "round",
    wallIsStated: true,
    termination: "port",
    walls: { inner: { conductivity: 5.8e7 }, outer: { conductivity: 5.8e7 } },
    materials: new Map(Object.entries({ air: {}, vacuum: {}, ptfe: { eps: { re: 2.05, im: -0.0005 } } })),
    sections: [
      { radii: [1.52e-3, 3.5e-3], layers: ["air"], length: 0.02 },
      {
        radii: [1.52e-3, 1.545e-3, 3.485e-3, 3.5e-3],
        radiusUncertainties: [undefined, 1e-6, undefined, undefined],
        layers: ["air", "sample", "ptfe"],
        length: 6e-3,
        lengthUncertainty: 5e-6,
      },
      { radii: [1.52e-3, 3.5e-3], layers: ["air"], length: 0 },
    ],
  });
});

test.each([
  ["a byte-order mark", Buffer.from(`\ufeff${FILE}`)],
  ["UTF-16", Buffer.from(`\ufeff${FILE}`, "utf16le")],
  ["Windows-1252", Buffer.from(FILE, "latin1")],
  ["CRLF", FILE.replaceAll("\n", "\r\n")],
  ["CR", FILE.replaceAll("\n", "\r")],
  ["no-break spaces", FILE.replaceAll(" ", "\u00a0")],
  ["curly quotes", FILE.replace("unit: mm", "unit: “mm”")],
  ["a quoted version", FILE.replace("version: 1", 'version: "1"')],
  ["i for j", FILE.replace("0.0005j", "0.0005i")],
  ["another letter case", FILE.replace("unit: mm", "unit: MM\nexcitation: tem\ntermination: Port")],
  ["an alias", FILE.replace("- { diam", "- &port { diam").replace(/\{ radii.*/, "{ <<: *port, length: 0 }")],
])("%s changes nothing", async (_, source) => expect(await parseCell(source)).toEqual(await parseCell(FILE)));

test("a material may be a formula in f, and air may be redefined", async () => {
  const materials = { air: { eps: 1.00059 }, sample: { eps: "2 + 3/(1 + j*f/1e9)", mu_z: "1/(f - 2e9)" } };
  const cell = await parseCell({ materials, sections: [line] });
  expect(tensorAt(cell.materials.get("air")!, 1e9).eps_z.re).toBe(1.00059);
  expect(tensorAt(cell.materials.get("sample")!, 1e9).eps_z).toEqual({ re: 3.5, im: -1.5 });
  expect(() => tensorAt(cell.materials.get("sample")!, 2e9)).toThrow(
    /"sample", mu_z: .* no finite value at 2000000000/,
  );
});

test.each([
  ["Magnetic", "magnetic", "magnetic"],
  [{ impedance: "0.1+0.2j ohm" }, { impedance: { re: 0.1, im: 0.2 } }, { impedance: { re: 0.1, im: 0.2 } }],
  [{ inner: "magnetic" }, "magnetic", "electric"],
  [{ conductivity: "1e7 S/m", outer: { conductivity: 2e7 } }, { conductivity: 1e7 }, { conductivity: 2e7 }],
])("the wall %j", async (wall, inner, outer) => {
  expect((await parseCell({ wall, sections: [line] })).walls).toEqual({ inner, outer });
});

test("an accent matches in either of its Unicode forms", async () => {
  const text = "materials: { c\u00e9ramique: { eps: 9 } }\nsections: [{ radii: [1, 2], layers: [ce\u0301ramique] }]";
  expect((await parseCell(text)).sections[0].layers).toEqual(["céramique"]);
});

test("a material may be named by a number, and air and sample in any letter case", async () => {
  const cell = await parseCell(`
materials: { 5880: { eps: 2.2 }, 03003: { eps: 3 }, Sample: { eps: 9 } }
sections: [{ radii: [1, 2, 3, 4, 5], layers: [5880, 03003, AIR, sample] }]`);
  expect(cell.sections[0].layers).toEqual(["5880", "03003", "air", "sample"]);
  expect(cell.materials.get("sample")).toEqual({ eps: { re: 9, im: 0 } });
  expect(await parseCell(formatCell(cell))).toEqual(cell);
});

test("an iris has no length, and a port's may be negative", async () => {
  const sections = [{ ...line, length: -0.2 }, { radii: [1, 1.5], layers: ["air"], length: 0 }, line];
  expect((await parseCell({ sections })).sections.map(({ length }) => length)).toEqual([-2e-4, 0, 0]);
});

test("a loss written with a plus is warned of", async () => {
  expect(cellWarnings(await edited("2.05-", "2.05+"), [1e9])).toEqual([expect.stringMatching(/"ptfe".*gain/)]);
  expect(cellWarnings(await parseCell(FILE), [1e9])).toEqual([]);
});

describe("a fault is named with its file, line, place and remedy", () => {
  test.each([
    ["length: 6", "lenght: 6", /line 10: section 2: Unknown key "lenght". Did you mean "length"\?/],
    ["unit:", "units:", /line 2: Unknown key "units". Did you mean "unit"\?/],
    ["{ eps:", "{ epsilon:", /line 5: material "ptfe": Unknown key "epsilon". .*eps, eps_s/],
    ["conductivity", "conductivty", /line 3: wall: Unknown key "conductivty". Did you mean/],
    ["{ conductivity: 5.8e7 }", "copper", /line 3: wall: It must be electric, magnetic, /],
    ["{ conductivity: 5.8e7 }", "{ inner: gold }", /line 3: wall, inner: It must be electric, magnetic, /],
    ["5.8e7", "-1", /line 3: wall, conductivity: .* above 0/],
    ["5.8e7", "5.8e7, impedance: 1", /line 3: wall: Give either/],
    ["sample, ptfe", "sample, PTFE", /line 9: section 2, layers, item 3: .*"PTFE" is not defined. Did you mean "ptfe"/],
    ["sample, ptfe", "sample", /line 9: section 2, layers: 4 diameters bound 3 layers, but the list names 2/],
    ["    layers: [air, sample, ptfe]\n", "", /line 8: section 2, layers: Missing. It must list/],
    ["6.97, 7]", "7, 6.97]", /line 8: section 2, diameters: They must increase .* 6.97 mm follows 7 mm/],
    ["6.97, 7]", "7, 7]", /line 8: .*layer of no thickness/],
    ["    length: 6 ± 0.005\n", "", /line 8: section 2: It has no "length"/],
    ["length: 6", "length: -6", /line 10: section 2, length: It is negative/],
    ["length: 20", "length: 20,5", /line 7: section 1: .*decimal point/],
    ["length: 20", "length:20", /line 7: section 1: .*space after the colon/],
    ["length: 20", "length: .inf", /line 7: section 1, length: It must be a length/],
    ["length: 20", "length: 20 yd", /line 7: section 1, length: "yd" is not a unit/],
    ["radii:", "diameters: [1, 2], radii:", /line 11: section 3: Give either/],
    ["[1.52, 3.5]", "[3.6, 7]", /line 11: section 3: It shares no opening with section 2/],
    ["unit: mm", "termination: short", /line 11: section 3: It has no "length"/],
    ["unit: mm", "excitation: TE21", /line 2: excitation: It must be one of TEM, TM01, TE01, TE11/],
    ["unit: mm", "reference: -50", /line 2: reference: .*not a reference/],
    ["unit: mm", "version: 1", /line 2: A key is given twice/],
    ["version: 1", "version: 2", /line 1: version: .*newer coaxfit/],
    ["2.05-0.0005j", "2 + tau", /line 5: material "ptfe", eps: .*unknown name "tau"/],
    ["2.05-0.0005j", "0", /line 5: material "ptfe", eps: It cannot be 0/],
    ["{ eps: 2.05-0.0005j }", "2.05", /line 5: material "ptfe": It must hold keys and values, as in \{ eps/],
    ["  ptfe:", "\tptfe:", /line 5: A tab is used to indent/],
    ["[3.04, 7]", "[3.04, 7", /line 7: This is not valid YAML or JSON/],
  ])("%j as %j", async (from, to, message) => {
    const error = await edited(from, to).catch((caught) => caught);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/^cell\.yaml, line/);
    expect(error.message).toMatch(message);
  });

  test.each([
    ["", /cell is empty/],
    ["# nothing\n", /cell is empty/],
    ["1e9,0.1,0.2\n", /A cell file must hold keys and values/],
    ["!CSV A.01.01\nFreq,S11(REAL)\n", /not a cell file.*measurement/],
    ["unit: mm", /sections: Missing/],
    ["sections: [{ diameters: [0.00304, 0.007], layers: [air] }]", /unit: m/],
  ])("%j", (text, message) => expect(parseCell(text)).rejects.toThrow(message));
});

test.each([
  ["size", `${FILE}#${"x".repeat(100_000)}`],
  ["sections", { sections: Array(201).fill({ ...line, length: 1 }) }],
  ["layers", { sections: [{ radii: [...Array(52).keys()], layers: Array(51).fill("air") }] }],
  ["brackets", "[".repeat(50_000)],
  ["dashes", "- ".repeat(20_000)],
  ["indentation", Array.from({ length: 100 }, (_, depth) => `${" ".repeat(depth)}a:`).join("\n")],
  [
    "aliases",
    `a: &a [x, x]\n${[..."bcdefghijklmnop"].map((n, i) => `${n}: &${n} [*${"abcdefghijklmno"[i]}, *${"abcdefghijklmno"[i]}]`).join("\n")}`,
  ],
  [
    "merges",
    `a: &a { x: 1 }\n${[...Array(40).keys()].map((n) => `k${n}: &k${n} { <<: [*${n ? `k${n - 1}` : "a"}, *${n ? `k${n - 1}` : "a"}] }`).join("\n")}`,
  ],
  ["a dimension", { sections: [{ ...line, length: "1e9 m" }] }],
])("there is a limit on %s", (_, source) => expect(parseCell(source)).rejects.toThrow(/limit/));

test("a cell at the limits is read", async () => {
  const sections = Array(200).fill("  - radii:\n      - 1\n      - 2\n    layers: [air]\n    length: 1\n");
  expect((await parseCell(`sections:\n${sections.join("")}`)).sections).toHaveLength(200);
});

test("formatCell writes what parses back to the same cell", async () => {
  const decimal = fc.integer({ min: 1, max: 99_999 }).map((n) => n / 1000);
  const value = fc.oneof(
    decimal,
    fc.tuple(decimal, decimal).map(([re, im]) => `${re}-${im}e-9j`),
  );
  const wall = fc.oneof(
    fc.constantFrom("electric", "magnetic"),
    fc.record({ conductivity: decimal }),
    fc.record({ impedance: value }),
  );
  const name = fc.oneof(fc.constantFrom("air", "sample", "true", "1e3", "a: b", "#é\"'"), fc.string({ minLength: 1 }));
  const file = name
    .filter((text) => text !== "__proto__" && text !== "<<")
    .chain((material) =>
      fc.record({
        unit: fc.constantFrom("mm", "in", "um"),
        excitation: fc.constantFrom("TEM", "TE11"),
        termination: fc.constantFrom("port", "short"),
        reference: fc.constantFrom(undefined, "line", 75),
        wall: fc.record({ inner: wall, outer: wall }),
        materials: fc.record({ eps_s: value, mu: value, sigma_z: decimal }).map((values) => ({ [material]: values })),
        sections: fc.array(
          fc.tuple(decimal, decimal, decimal).map(([radius, length, u]) => ({
            radii: [0, `${radius} ± ${u}`, 100],
            layers: [material, "vacuum"],
            length: `${length} ± ${u}`,
          })),
          { minLength: 1, maxLength: 3 },
        ),
      }),
    );
  await fc.assert(
    fc.asyncProperty(file, async (data) => {
      const cell = await parseCell(data);
      expect(await parseCell(formatCell(cell))).toEqual(cell);
    }),
  );
});

test("a damaged file gives a cell or a refusal, never a crash", async () => {
  const damage = fc.tuple(
    fc.nat(FILE.length),
    fc.nat(6),
    fc.constantFrom("", ..."[]{}:,-*&!|>?#'\"\n\t 0e.", "*a", "<<: "),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(damage, { minLength: 1, maxLength: 3 }), async (edits) => {
      const text = edits.reduce((so, [at, cut, put]) => so.slice(0, at) + put + so.slice(at + cut), FILE);
      const outcome = await parseCell(text).catch((error) => error);
      expect(outcome instanceof InputError || outcome.sections?.length > 0, String(outcome)).toBe(true);
    }),
    { numRuns: 600 },
  );
});
