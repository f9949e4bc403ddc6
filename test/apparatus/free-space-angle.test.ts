import { describe, expect, it } from "vitest";
import { DEGREE } from "../../src/cell/constants.js";
import { formatCell } from "../../src/cell/format.js";
import { fit, freeSpaceCell, parseCell, plan, simulate, withMaterial } from "../../src/index.js";
import type { Cell, FitOptions, FitResult, Measurement, SheetDimensions } from "../../src/index.js";
import type { Forecast, Geometry } from "../../src/inversion/result.js";
import { addNoise } from "../../src/measurement/noise.js";
import { complex } from "../../src/numerics/complex.js";
import { median } from "../../src/numerics/statistics.js";
import { geometryDetail } from "../../src/report/details.js";
import { plainLabel } from "../../src/report/markup.js";
import { DEGREES } from "../../src/workflow/options/kinds.js";

type Sheet = Partial<SheetDimensions>;

const EPS = complex(4.4, -0.08);
const FREQUENCIES = Array.from({ length: 71 }, (_, i) => 26e9 + 0.2e9 * i);
const TM: Sheet = { angle: 45, polarisation: "tm" };
const TE: Sheet = { angle: 30, polarisation: "te" };
const MICROMETER = { value: 3e-3, u: 2e-6 };

const sheet = (dimensions: Sheet): Cell => freeSpaceCell({ length: 3e-3, ...dimensions });
const filled = (dimensions: Sheet): Cell => withMaterial(sheet(dimensions), "sample", { eps: EPS });

function fitted(truth: Sheet, typed: Sheet, options?: FitOptions): Promise<FitResult> {
  const measurement: Measurement = {
    ...{ version: 1, warnings: [], files: ["simulated"], format: "simulated", reference: 50, references: [50, 50] },
    parameters: truth.short ? ["s11"] : ["s11", "s21", "s12", "s22"],
    points: addNoise(simulate(filled(truth), FREQUENCIES).points, 2e-3, 1),
  };
  return fit({ measurement, cell: sheet(typed) }, options);
}

const uOf = ({ points }: Forecast): number => median(points.map(({ eps_s }) => eps_s.u_re!));
const errorOf = ({ points }: Forecast): number => Math.abs(median(points.map(({ eps_s }) => eps_s.re)) - EPS.re);
const sourcesOf = ({ budget }: Forecast): string[] => budget.map(({ source }) => source);

describe("the angle of incidence", () => {
  it.each<[string, Sheet, Sheet, FitOptions, number]>([
    ["1° out", TM, { ...TM, angle: 44 }, {}, 0.06],
    ["0.5° out", TM, { ...TM, angle: 44.5 }, {}, 0.06],
    ["1° out under a model", TM, { ...TM, angle: 44 }, { model: "constant" }, 0.06],
    ["1° out for TE", TE, { ...TE, angle: 29 }, {}, 0.045],
    ["1° out beside a close thickness", TM, { ...TM, angle: 44, length: MICROMETER }, {}, 0.008],
    ["stated closely", TM, { ...TM, angle: { value: 44.9, u: 0.1 } }, {}, 0.02],
    ["tilted by 5° for TE", { ...TE, angle: 5 }, {}, {}, 0.013],
    ["tilted by 5° for TM", { ...TM, angle: 5 }, {}, {}, 0.013],
  ])("is covered when it is %s", async (_, truth, typed, options, most) => {
    const result = await fitted(truth, typed, options);
    expect(result.verdict).toBe("sound");
    expect(errorOf(result)).toBeLessThan(2.5 * uOf(result));
    expect(uOf(result)).toBeLessThan(most);
    expect(sourcesOf(result)).toContain("tolerance of angle");
  });

  it("is reported where the data exclude the stated one", async () => {
    const geometry = (await fitted(TM, { ...TM, angle: 44, length: MICROMETER })).geometry as Geometry;
    expect(Math.abs(geometry.angle!.value - 45 * DEGREE)).toBeLessThan(2.5 * geometry.angle!.u);
    expect(geometry.angle!.u).toBeLessThan(0.06 * DEGREE);
    expect(plainLabel(geometryDetail(geometry).rows.at(-1)![1])).toMatch(/^\(4[45]\.\d+ ± 0\.0\d+\)°$/);
    expect((await fitted(TM, TM)).geometry).not.toHaveProperty("angle");
  });

  it("is exact where the user says so", async () => {
    for (const result of [
      await fitted(TM, { ...TM, angle: { value: 45, u: 0 } }),
      await fitted(TM, TM, { exact: true }),
    ]) {
      expect(sourcesOf(result)).not.toContain("tolerance of angle");
      expect(uOf(result)).toBeLessThan(0.005);
    }
  });

  it.each([TM, {}])("is foreseen by a plan, for %o", async (truth) => {
    const planned = plan(filled(truth), FREQUENCIES, { noise: 2e-3 });
    expect(sourcesOf(planned)).toContain("tolerance of angle");
    expect(Math.abs(uOf(planned) / uOf(await fitted(truth, truth)) - 1)).toBeLessThan(0.25);
  });

  it("takes a tolerance in the option and in a cell file", async () => {
    const cellAt = (angle: string): Promise<Cell> =>
      parseCell({ angle, polarisation: "tm", sections: [{ slab: "sample", length: 3 }] });
    expect(["45+-1", "45° ± 1 deg"].map((text) => DEGREES.read(text))).toEqual(Array(2).fill({ value: 45, u: 1 }));
    for (const text of ["45 ± 1", "0 ± 1"]) {
      const cell = await cellAt(text);
      expect(cell).toMatchObject({ angleUncertainty: DEGREE });
      expect(await parseCell(formatCell(cell))).toEqual(cell);
    }
    for (const text of ["45 ±", "45 ± -1", "45 ± 40", "45 mm", "1 ± 1 ± 1", "90 ± 1"])
      await expect(cellAt(text)).rejects.toThrow(/angle/);
  });
});

describe("a mistake in free space", () => {
  it("is named as both a thickness and a forgotten angle, with no remedy that would hide the other", async () => {
    const { verdict, warnings, findings } = await fitted(TE, {});
    expect(verdict).toBe("unusable");
    expect(warnings[0]).toMatch(/wrong thickness, which the data put at 2\.[56]/);
    expect(warnings[0]).toMatch(/wrong angle of incidence, which the data put at (30|29\.9|30\.1)° for TE/);
    expect(findings[0].remedy).toBeUndefined();
  });

  it("is named as a forgotten angle for TM", async () =>
    expect((await fitted(TM, {})).warnings[0]).toMatch(/put at (45|44\.9|45\.1)° for TM/));

  it("is not hidden by an adjusted thickness, until the angle is vouched for", async () => {
    expect((await fitted(TE, {}, { adjust: ["length"] })).warnings[0]).toMatch(/wrong angle/);
    const vouched = await fitted({}, { length: 3.3e-3, angle: { value: 0, u: 0 } }, { adjust: ["length"] });
    expect(vouched.verdict).toBe("sound");
    expect(errorOf(vouched)).toBeLessThan(0.01);
  });

  it("is not to be used where the thickness and the angle share it", async () => {
    const { verdict, warnings } = await fitted(TM, { ...TM, length: 3.3e-3 });
    expect(verdict).toBe("unusable");
    expect(warnings[0]).toMatch(/--length.*--angle|thickness.*angle/s);
  });

  it("is named as a short that is left out", async () =>
    expect((await fitted({ short: true }, {})).findings[0].remedy).toEqual({ short: true }));
});
