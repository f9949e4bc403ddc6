import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/input/error.js";
import { parsePorts } from "../../src/measurement/ports.js";
import { readMeasurement } from "../../src/measurement/read.js";
import { sharedPath } from "../shared-data.js";

const load = (folder, names, options = {}) =>
  readMeasurement(
    names.map((name) => ({ name, data: readFileSync(join(folder, name)) })),
    options,
  );

const formats = sharedPath("formats");
const entries = formats ? JSON.parse(readFileSync(join(formats, "expected.json"), "utf8")) : [];

describe.skipIf(!formats)("published exports", () => {
  it.each(entries.filter((entry) => !entry.refuse))(
    "reads $files",
    ({ files, columns, ports, count, parameters, first, last }) => {
      const measurement = load(formats, files, { columns, ports: ports && parsePorts(ports) });
      expect(measurement.points).toHaveLength(count);
      expect(measurement.parameters).toEqual(parameters);
      for (const [point, expected] of [
        [measurement.points[0], first],
        [measurement.points.at(-1), last],
      ]) {
        expect(point.frequency).toBe(expected.frequency);
        for (const name of parameters) {
          expect(point[name]).toEqual({
            re: expect.closeTo(expected[name].re, 7),
            im: expect.closeTo(expected[name].im, 7),
          });
        }
      }
    },
  );

  it.each(entries.filter((entry) => entry.refuse))("refuses $files", ({ files, refuse }) => {
    expect(() => load(formats, files)).toThrow(InputError);
    expect(() => load(formats, files)).toThrow(refuse.includes("magnitude only") ? /needs the phase/ : /S-parameter/);
  });
});

const measured = sharedPath("measured");

describe.skipIf(!measured)("published measurements", () => {
  it("reads the uncertainties of a METAS table", () => {
    const { points, warnings } = load(measured, ["rexolite/rexolite_PAL.txt"]);
    expect(warnings).toEqual([]);
    expect(points.filter(({ u }) => u.s11 && u.s21 && u.s12 && u.s22)).toHaveLength(601);
    // The first row's S11 is smaller than its uncertainty, which is about 0.002 in every direction.
    expect(points[0].u.s11).toBeCloseTo(0.002, 4);
  });

  it("keeps a row whose uncertainties are NaN", () => {
    const { points } = load(measured, ["serpentine/serpentine_dry.txt"]);
    expect(points).toHaveLength(601);
    expect(Object.keys(points[0])).toEqual(["frequency", "s11", "s21", "s12", "s22"]);
  });

  it("reads the holder of an 85071 table", () => {
    const { points, holder } = load(measured, ["absorber/22-2.txt"]);
    expect(points).toHaveLength(221);
    expect(holder).toEqual({ length: 6.95e-3, thickness: 2e-3, distance: 0 });
  });
});
