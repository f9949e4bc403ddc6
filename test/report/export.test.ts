import Papa from "papaparse";
import { expect, test } from "vitest";
import { complex } from "../../src/numerics/complex.js";
import { exportResult } from "../../src/report/export/export.js";
import { flagged, resultOf } from "../derived/results.js";

const magnetic = resultOf([1e9, 2.5e9, 4e9], {
  eps: (f) => complex(8, f === 1e9 ? 0.004 : -0.4),
  mu: () => complex(2, -1),
});
const plain = resultOf([1e9], { eps: () => complex(4, -0.08) });
const uniaxial = { ...plain, solved: ["eps_s", "eps_z"], points: [{ ...plain.points[0], eps_z: complex(5, -0.5) }] };
const texts = ({ files }) => Object.fromEntries(files.map(({ name, text }) => [name, text]));

test("a table has no gain and no failed point, and its warnings say so", () => {
  const { files, warnings } = exportResult(
    flagged(magnetic, "not-converged", (_, i) => i === 2),
    "table",
  );
  expect(Papa.parse(files[0].text.trim(), { header: true, dynamicTyping: true }).data).toMatchObject([
    { frequency_hz: 1e9, eps_real: 8, eps_loss: 0, eps_tan_delta: 0 },
    { frequency_hz: 2.5e9, eps_real: 8, eps_loss: 0.4, eps_tan_delta: 0.05, mu_real: 2, mu_loss: 1, mu_tan_delta: 0.5 },
  ]);
  expect(warnings).toEqual([
    expect.stringMatching(/4 GHz \(not-converged\).*left out/),
    expect.stringMatching(/loss of ε is negative at 1 of 2 points, by up to 0.5 standard.*set to zero/),
  ]);
});

test("HFSS gets the Debye input, and a dataset for each property that the material has", () => {
  const exported = exportResult(magnetic, "hfss", "m");
  expect(texts(exported)).toMatchObject({
    "m.tab": "1000000000\t8\t0\n2500000000\t8\t0.05\n4000000000\t8\t0.05\n",
    "m_mu_tan_delta.tab": '"Freq [Hz]"\t"mu_tan_delta"\n1000000000\t0.5\n2500000000\t0.5\n4000000000\t0.5\n',
  });
  expect(exported.warnings.join()).toContain("also needs the datasets of mu");
  const names = (result) => Object.keys(texts(exportResult(result, "hfss", "m"))).join(" ");
  expect(names(plain)).toBe("m.tab m_eps_real.tab m_eps_tan_delta.tab");
  expect(names(uniaxial)).toContain("m_eps_s_tan_delta.tab m_eps_z_real.tab");
});

test("CST gets a macro in GHz with positive losses, and three directions where they differ", () => {
  const macro = (result) => exportResult(result, "cst").files[0].text;
  expect(macro(magnetic)).toContain('.AddDispersionFittingValueEps "2.5", "8", "0.4", "1"\n');
  expect(macro(magnetic)).toMatch(/"Frequency", "GHz"[^]*ValueMu "4", "2", "1", "1"\n *.UseGeneralDispersionMu "True"/);
  expect(macro(plain)).not.toContain("ValueMu");
  expect(macro(uniaxial)).toContain('ValueXYZEps "1", "4", "0.08", "4", "0.08", "5", "0.5", "1"');
});

test("a name or a warning cannot become a macro's code", () => {
  const { text } = exportResult({ ...plain, warnings: ["a\nKill x _"] }, "cst", 'b" : Kill x').files[0];
  expect(text).toMatch(/^' Warning: a\?Kill x\n/);
  expect(text).toContain('.Name "b____Kill_x"');
});

test.each(["table", "hfss", "cst"])("%s files say that their result is not to be used", (format) => {
  const { files } = exportResult({ ...plain, verdict: "unusable" }, format);
  expect(files.at(-1).text).toMatch(/not.to.be.used/);
});

test("the Debye input of a foam has no ε′ under 1", () => {
  const exported = exportResult(
    resultOf([1e9, 2e9], { eps: (f) => complex(f === 1e9 ? 0.983 : 1.02, -0.0102) }),
    "hfss",
    "m",
  );
  expect(texts(exported)["m.tab"]).toBe("1000000000\t1\t0.0102\n2000000000\t1.02\t0.01\n");
  expect(texts(exported)["m_eps_real.tab"]).toContain("0.983");
  expect(exported.warnings).toEqual([expect.stringMatching(/no ε′ under 1 .* at 1 GHz.* lowest was 0.983/)]);
});

test("a CST macro names its fitting scheme, and keeps names in any script apart", () => {
  const macro = (name) => exportResult(magnetic, "cst", name).files[0].text;
  expect(macro("m")).toMatch(/SchemeEps "Nth Order"[^]*SchemeMu "Nth Order"/);
  const names = ["样品", "对照", "Probe ä", "Probe ö"].map((name) => /\.Name "(\w+)"/.exec(macro(name))[1]);
  expect(new Set(names).size).toBe(4);
});

test("an export keeps the uncertainty: as columns of a table, and in words for a solver", () => {
  const [row] = Papa.parse(exportResult(plain, "table").files[0].text, { header: true, dynamicTyping: true }).data;
  expect([row.u_eps_real, row.u_mu_real]).toEqual([plain.points[0].eps_s.u_re, undefined]);
  expect(exportResult(plain, "cst").files[0].text).toMatch(/^' As a median .* eps has 0.004 in its real part/m);
});
