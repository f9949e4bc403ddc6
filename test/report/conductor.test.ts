import { expect, test } from "vitest";
import { lineCell } from "../../src/cell/lines.js";
import { fit } from "../../src/inversion/fit.js";
import { readMeasurement } from "../../src/measurement/read.js";
import { reportBody } from "../../src/report/fit-report.js";
import { fitText } from "../../src/report/text/fit.js";
import { readable } from "./fitted.js";

test("a conducting film shows its conductivity and sheet resistance, and no loss tangent", async () => {
  // 100 Ω a square across a line: S21 = 1/(1 + η₀/2R) and S11 = S21 − 1, but for the film's own phase.
  const s21 = 1 / (1 + 376.730313 / 200);
  const rows = Array.from(
    { length: 21 },
    (_, i) => `${1 + i / 4} ${s21 - 1} ${1e-4 * Math.sin(i * i)} ${s21} ${1e-4 * Math.cos(i * i)}`,
  );
  const measurement = readMeasurement([{ name: "film", data: ["f_GHz s11r s11i s21r s21i", ...rows].join("\n") }]);
  const cell = lineCell({ line: "7mm", length: { value: 1e-7, u: 0 } });
  const result = await fit({ measurement, cell }, { exact: true, filled: true, reference: "line" });
  const origin = { version: "1", cells: [cell], inputs: [] };
  for (const text of [fitText(result, [cell]), readable(reportBody(result, origin).text)]) {
    expect(Number(/R_?sheet = ([\d.]+)/.exec(text)[1])).toBeCloseTo(100, 0);
    expect(text).toContain("σ (S/m)");
    expect(text).not.toContain("tan δ =");
  }
});
