import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { wavenumber } from "../../src/cell/constants.js";
import { formatCell } from "../../src/cell/format.js";
import { COMPONENTS } from "../../src/cell/material.js";
import { parseCell } from "../../src/cell/parse.js";
import { readMeasurement } from "../../src/measurement/read.js";
import { ONE, ZERO, abs2, add, complex, distance, div, mul, scale, sqrt, sub } from "../../src/numerics/complex.js";
import { simulate } from "../../src/scattering/simulate.js";
import { createSolver } from "../../src/scattering/solver.js";
import { largestDifference } from "../../src/scattering/two-port.js";
import { unevenSlopes } from "../../src/scattering/uneven-slopes.js";
import { projectPath, referenceNames, referenceTable } from "../reference-tables.js";
import {
  AIR_LINE,
  WR90,
  WR90_AIR,
  cellOf,
  difference,
  filledWith,
  metal,
  quotient,
  section,
  size,
  withSection,
} from "./cells.js";

const FILLED = section([1.52, 3.5], ["sample"], 3);
const GAPPED = section([1.52, 1.55, 3.47, 3.5], ["air", "sample", "air"], 3);
const BLOCK = section([0, 10.1, 10.16], ["sample", "air"], 2);
const PORT = { ...AIR_LINE, length: 5e-3 };
const uneven = (cell, unevenness) => withSection(cell, 1, { unevenness });

/** S of a line whose Z and Y are linear in z, from the power series of V and I. `cutoff` is that of a guide with μ = 1. */
function linearLine(frequency, length, eps, mu, along, cutoff = 0) {
  const k = wavenumber(frequency);
  const linear = (value, less) => {
    const excess = sub(value, ONE);
    const parts = [add(complex(1 - less), scale(excess, 1 - along)), scale(excess, 2 * along)];
    return parts.map((part) => mul(part, complex(0, -k * length)));
  };
  const [z, y] = [linear(mu, 0), linear(eps, (cutoff / k) ** 2)];
  const atEnd = (v0, i0) => {
    const [v, i] = [
      [ZERO, v0],
      [ZERO, i0],
    ];
    for (let n = 1; n < 80; n++) {
      v.push(scale(add(mul(z[0], i[n]), mul(z[1], i[n - 1])), 1 / n));
      i.push(scale(add(mul(y[0], v[n]), mul(y[1], v[n - 1])), 1 / n));
    }
    return [v, i].map((terms) => terms.reduce(add));
  };
  const port = sqrt(complex(1 - (cutoff / k) ** 2));
  const [[a, c], [b, d]] = [atEnd(ONE, ZERO), atEnd(ZERO, port)].map(([v, i]) => [v, div(i, port)]);
  const whole = sub(add(a, d), add(b, c));
  return {
    s11: div(sub(add(c, d), add(a, b)), whole),
    s21: div(complex(2), whole),
    s22: div(sub(add(a, c), add(b, d)), whole),
  };
}

describe("along the axis", () => {
  it("agrees with the power series in a filled line, and knows its error", () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const property = fc.property(
      between(-0.9, 0.9),
      between(1, 20),
      between(1, 3),
      between(0.1, 12),
      (along, e, m, f) => {
        const [eps, mu] = [complex(e, -0.1 * e), complex(m, 0.5 * (1 - m))];
        const [point] = simulate(
          cellOf([AIR_LINE, { ...FILLED, unevenness: { along } }, AIR_LINE], { sample: { eps, mu } }),
          [f * 1e9],
        ).points;
        expect(point.error).toBeLessThan(1e-4);
        expect(difference(point, linearLine(f * 1e9, 3e-3, eps, mu, along))).toBeLessThan(point.error);
      },
    );
    fc.assert(property);
  });

  it("agrees with it in a guide", () => {
    const eps = complex(7, -0.2);
    const block = { ...section([0, 10.16], ["sample"], 12), unevenness: { along: 0.3 } };
    for (const point of simulate(cellOf([WR90_AIR, block, WR90_AIR], { sample: { eps } }, WR90), [8.2e9, 10e9, 12.4e9])
      .points)
      expect(difference(point, linearLine(point.frequency, 12e-3, eps, ONE, 0.3, Math.PI / WR90.width))).toBeLessThan(
        3e-5,
      );
  });

  it.each([
    ["a gapped ring", AIR_LINE, GAPPED, {}],
    ["a gapped block", WR90_AIR, BLOCK, WR90],
    ["a disc", AIR_LINE, section([0, 3.5], ["sample"], 1), {}],
  ])("is the limit of a staircase for %s", (_, port, middle, rest) => {
    const [eps, mu, along] = [complex(10, -1), complex(2, -0.6), 0.2];
    const staircase = (count) => {
      const densities = Array.from({ length: count }, (_, i) => 1 + along * ((2 * i + 1) / count - 1));
      const at = (value, density) => add(ONE, scale(sub(value, ONE), density));
      const materials = Object.fromEntries(densities.map((d, i) => [`step ${i}`, { eps: at(eps, d), mu: at(mu, d) }]));
      const steps = densities.map((_, i) => ({
        ...middle,
        layers: middle.layers.map((name) => name.replace("sample", `step ${i}`)),
        length: middle.length / count,
      }));
      return simulate(cellOf([port, ...steps, port], materials, rest), [1e10], { accuracy: 5e-5 }).points[0];
    };
    const [point] = simulate(
      cellOf([port, { ...middle, unevenness: { along } }, port], { sample: { eps, mu } }, rest),
      [1e10],
    ).points;
    expect(Math.max(point.error, difference(point, staircase(32)))).toBeLessThan(1e-4);
    expect(distance(point.s11, point.s22)).toBeGreaterThan(0.01);
  });
});

describe("around the axis", () => {
  it.each(referenceNames("uneven"))(
    "%s is within 1e-4 of finite elements, and simulate knows its error",
    async (name) => {
      const { cell, points } = await referenceTable(name);
      simulate(
        cell,
        points.map(({ frequency }) => frequency),
      ).points.forEach((point, i) => {
        expect(Math.max(point.error, difference(point, points[i]))).toBeLessThan(1e-4);
        expect(difference(point, points[i])).toBeLessThan(2 * point.error + points[i].error);
      });
    },
  );

  it.each(["absorber", "dielectric"])("leaves only noise of the simulated %s", async (name) => {
    const read = (file) => readFileSync(projectPath(`fixtures/uneven/${name}/${file}`));
    const { points, around } = JSON.parse(String(read("truth.json")));
    const measured = readMeasurement([{ name: "measurement.csv", data: read("measurement.csv") }]).points;
    const states = points.map(({ frequency, eps, mu }) => ({ frequency, sample: filledWith(eps, mu) }));
    const solver = createSolver(uneven(await parseCell(read("cell.json")), { around }), {}, [states.at(-1)]);
    const squares = states.flatMap((state, i) =>
      Object.entries(solver.solve(state).s).map(([key, value]) => (distance(value, measured[i][key]) / 5e-4) ** 2 / 2),
    );
    expect(squares.reduce((a, b) => a + b) / squares.length).toBeCloseTo(1, 0.6);
  });

  it("loses no power in a lossless ring, and is even in the amount", () => {
    const cell = cellOf([AIR_LINE, FILLED, AIR_LINE], { sample: { eps: complex(8), mu: complex(1.5) } });
    const solver = createSolver(uneven(cell, { around: 0.2 }), {}, [{ frequency: 14e9 }]);
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const property = fc.property(between(1e-6, 0.25), between(5, 10.14), (around, digits) => {
      const [one, other] = [around, -around].map(
        (amount) => solver.reshaped(uneven(cell, { around: amount })).solve({ frequency: 10 ** digits }).s,
      );
      expect(Math.abs(abs2(one.s11) + abs2(one.s21) - 1)).toBeLessThan(2e-4);
      expect(largestDifference(one, other)).toBeLessThan(1e-4);
    });
    fc.assert(property, { numRuns: 20 });
  });
});

describe("derivatives", () => {
  const sample = { eps_s: complex(9, -0.6), eps_z: complex(6, -0.1), mu_s: complex(1.4, -0.2), mu_z: complex(1.1) };
  const state = { frequency: 9e9, sample };

  it.each([
    ["a filled line", FILLED, { along: 0.2 }],
    ["a gapped ring", GAPPED, { along: 0.2 }],
    ["a lopsided ring", FILLED, { around: 0.2 }],
    ["a ring with everything", { ...GAPPED, eccentricity: 2e-5 }, { along: 0.1, around: -0.15 }],
  ])("are exact for %s", (_, middle, unevenness) => {
    const cell = cellOf([PORT, { ...middle, unevenness }, AIR_LINE], {}, metal(1e7));
    const solver = createSolver(cell, { accuracy: 3e-3 }, [state]);
    const response = solver.solve(state, { components: COMPONENTS, lengths: true, around: true });
    const agrees = (exact, at, step, allowed = 1e-5) => {
      const differenced = quotient(at(step), at(-step), 2 * step);
      expect(largestDifference(exact, differenced)).toBeLessThan(allowed * size(differenced) + 1e-15 / step);
    };
    const reshaped = (place, change) => solver.reshaped(withSection(cell, place, change)).solve(state).s;
    for (const name of COMPONENTS) {
      const at = (by) => solver.solve({ ...state, sample: { ...sample, [name]: add(sample[name], complex(by)) } }).s;
      agrees(response.byComponent[name], at, 1e-4);
    }
    cell.sections.forEach(({ length }, place) =>
      agrees(response.byLength[place], (by) => reshaped(place, { length: length + by }), 1e-7),
    );
    // The series in the density is made anew for each amount, which its derivative leaves out.
    if (unevenness.around)
      agrees(
        response.byAround,
        (by) => reshaped(1, { unevenness: { ...unevenness, around: unevenness.around + by } }),
        1e-4,
        2e-3,
      );
  });

  it.each([
    ["a filled line", cellOf([PORT, FILLED, AIR_LINE], {}, metal(1e7)), 1e-3, 0.03],
    ["a ring before a short", cellOf([PORT, FILLED, PORT], {}, { termination: "short" }), 1e-3, 0.03],
    [
      "a ring on a washer",
      cellOf([PORT, FILLED, section([1.52, 3.5], ["ptfe"], 1), PORT], { ptfe: { eps: complex(2) } }),
      1e-3,
      0.03,
    ],
    ["a gapped ring", cellOf([PORT, GAPPED, AIR_LINE]), 0.05, 0.15],
    ["a gapped block", cellOf([WR90_AIR, BLOCK, WR90_AIR], {}, WR90), 0.05],
  ])("at an even sample come in closed form for %s", (_, cell, ofAlong, ofAround) => {
    const { byAlong, byAroundSquared } = unevenSlopes(cell, 1);
    const states = (ofAround ? [1e9, 6e9, 9e9, 13e9] : [9e9, 12e9]).map((frequency) => ({ frequency, sample }));
    const between = (from, to, step, closed, allowed) => {
      const solver = createSolver(uneven(cell, to), { accuracy: 3e-5 }, states);
      const other = solver.reshaped(uneven(cell, from));
      const differenced = states.map((at) => quotient(solver.solve(at).s, other.solve(at).s, step));
      const errors = states.map((at, i) => largestDifference(closed(at), differenced[i]));
      expect(Math.max(...errors)).toBeLessThan(allowed * Math.max(...differenced.map(size)));
    };
    between({ along: -0.03 }, { along: 0.03 }, 0.06, byAlong, ofAlong);
    if (ofAround) between({ around: 0.01 }, { around: 0.02 }, 3e-4, byAroundSquared, ofAround);
    else expect(byAroundSquared).toBeUndefined();
  });

  it("have no closed form where a conductor steps", () => {
    expect(unevenSlopes(cellOf([AIR_LINE, section([0, 3.5], ["sample"], 1), AIR_LINE]), 1)).toBeUndefined();
  });
});

it("a solver that is reshaped into another kind of unevenness does not leave it out", () => {
  const cell = cellOf([AIR_LINE, FILLED, AIR_LINE], { sample: { eps: complex(9, -0.3) } });
  const state = { frequency: 9e9 };
  let solver = createSolver(cell, {}, [state]);
  for (const unevenness of [{ along: 0.2 }, { around: 0.2 }, { along: 0.2, around: 0.2 }, {}]) {
    solver = solver.reshaped(uneven(cell, unevenness));
    expect(difference(solver.solve(state).s, simulate(uneven(cell, unevenness), [9e9]).points[0])).toBeLessThan(2e-4);
  }
});

describe("the cell file", () => {
  const air = { diameters: [3.04, 7], layers: ["air"] };
  const fileWith = (unevenness, rest = {}) => ({
    materials: { sample: { eps: 4 } },
    sections: [air, { ...air, layers: ["sample"], length: 2, unevenness, ...rest }, air],
  });

  it("keeps the unevenness when it is written again", async () => {
    const cell = await parseCell(fileWith({ along: -0.08, around: 0 }));
    expect((await parseCell(formatCell(cell))).sections[1].unevenness).toEqual({ along: -0.08, around: 0 });
  });

  const guide = { width: 22.86, heights: [0, 10.16], layers: ["air"] };
  it.each([
    [fileWith({ along: 20 }), /along: It must be a number from −0.9 to 0.9, such as 0.1 for 10 %/],
    [fileWith(0.2), /must hold keys and values, as in \{ around: 0.1 \}/],
    [fileWith({ round: 0.2 }), /Did you mean "around"/],
    [{ sections: [{ ...air, unevenness: { along: 0.1 } }, air] }, /A port is even/],
    [{ sections: [guide, { ...guide, length: 1, unevenness: { around: 0.1 } }, guide] }, /Only "along" applies/],
    [{ sections: [...fileWith({ along: 0.1 }).sections.slice(0, 2), { slab: "air" }] }, /A probe's line is even/],
  ])("refuses what has no meaning: %#", async (file, reason) => {
    await expect(parseCell(file)).rejects.toThrow(reason);
  });

  it("names what keeps a lopsided sample from being modelled", async () => {
    const disc = await parseCell(fileWith({ around: 0.1 }, { diameters: [0, 7] }));
    expect(() => simulate(disc, [1e9])).toThrow(
      /denser on one side cannot be modelled here, because section 2 has no centre/,
    );
  });
});
