import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { C0 } from "../../src/cell/constants.js";
import { COMPONENTS, tensorAt } from "../../src/cell/material.js";
import { parseCell } from "../../src/cell/parse.js";
import { readMeasurement } from "../../src/measurement/read.js";
import { coaxialCutoff } from "../../src/modes/te-cutoff.js";
import { abs, abs2, add, complex, distance } from "../../src/numerics/complex.js";
import { createOffsetModel, createRoughOffsetModel, ringIn } from "../../src/scattering/off-centre/discretise.js";
import { canLieOffCentre } from "../../src/scattering/off-centre/loose-ring.js";
import { te11Resonances } from "../../src/scattering/off-centre/resonances.js";
import { ordersAt } from "../../src/scattering/off-centre/waves.js";
import { simulate } from "../../src/scattering/simulate.js";
import { createSolver } from "../../src/scattering/solver.js";
import { addTwoPorts, largestDifference } from "../../src/scattering/two-port.js";
import { projectPath, referenceNames, referenceTable } from "../reference-tables.js";
import { AIR_LINE, cellOf, difference, filledWith, metal, quotient, section, size, withSection } from "./cells.js";

const GAPS = ["air", "sample", "air"];
/** A ring in the 7 mm line, with gaps of 60 and 40 µm. */
const ring = (eccentricity, length = 3) => ({ ...section([1.52, 1.58, 3.46, 3.5], GAPS, length), eccentricity });

/** Its solve is the centred solver's plus the model's change, without the cost of a checking model. */
function unchecked(cell, probes) {
  const centred = createSolver(withSection(cell, 1, { eccentricity: 0 }), { accuracy: 5e-5 }, probes);
  const model = createOffsetModel(cell, 1e-4, probes);
  return { model, solve: (state) => addTwoPorts(centred.solve(state).s, model.change(state).s) };
}

describe("against finite elements in three dimensions", () => {
  const checked = ["off-centre/wide-gaps", "off-centre/steel-walls"];

  it.each(referenceNames("off-centre").filter((name) => !checked.includes(name)))("%s is within 1e-4", async (name) => {
    const { cell, points } = await referenceTable(name);
    const { solve } = unchecked(cell, points);
    for (const point of points) expect(difference(solve(point), point)).toBeLessThan(1e-4);
  });

  it.each(checked)("%s is within 1e-4, and simulate knows its error", async (name) => {
    const { cell, points } = await referenceTable(name);
    const simulation = simulate(
      cell,
      points.map(({ frequency }) => frequency),
    );
    expect(simulation.warnings).toEqual([]);
    simulation.points.forEach((point, i) => {
      expect(Math.max(point.error, difference(point, points[i]))).toBeLessThan(1e-4);
      expect(difference(point, points[i])).toBeLessThan(2 * point.error + points[i].error);
    });
  });

  it.each(["alumina-resting", "high-k-partly", "absorber-resting"])("leaves only noise of %s", async (name) => {
    const read = (file) => readFileSync(projectPath(`fixtures/off-centre/${name}/${file}`));
    const { points, eccentricity, noise } = JSON.parse(String(read("truth.json")));
    const measured = readMeasurement([{ name: "measurement.csv", data: read("measurement.csv") }]).points;
    const states = points.map(({ frequency, eps, mu }) => ({ frequency, sample: filledWith(eps, mu) }));
    const cell = withSection(await parseCell(read("cell.json")), 1, { eccentricity });
    const { solve } = unchecked(cell, [states[states.length >> 1], states.at(-1)]);
    const chiSquares = states.map((state, i) => {
      const s = solve(state);
      const misfits = Object.entries({ ...s, s12: s.s21 }).map(([key, value]) => distance(value, measured[i][key]));
      return misfits.reduce((sum, misfit) => sum + (misfit / noise) ** 2, 0);
    });
    // Each has 8 degrees of freedom, and exceeds 33 with a chance of 6e-5.
    expect(Math.max(...chiSquares)).toBeLessThan(33);
    expect(chiSquares.reduce((a, b) => a + b) / (8 * states.length)).toBeCloseTo(1, 0.8);
  });
});

describe("against closed forms", () => {
  it("a ring of air changes nothing, wherever it lies", () => {
    const cell = cellOf([AIR_LINE, { ...section([1.52, 1.8, 3.2, 3.5], GAPS, 3), eccentricity: "resting" }, AIR_LINE]);
    const probes = [3e9, 17e9].map((frequency) => ({ frequency, sample: filledWith(complex(1)) }));
    const model = createOffsetModel(cell, 1e-4, probes);
    for (const probe of probes) expect(size(model.change(probe).s)).toBeLessThan(3e-5);
  });

  it("a conducting ring at low frequency has the capacitance of two eccentric gaps", () => {
    const [a, b, c, d, e, length] = [1.52e-3, 1.53e-3, 3.488e-3, 3.5e-3, 6e-6, 0.02];
    const long = { radii: [a, b, c, d], layers: GAPS, length, eccentricity: e };
    const state = { frequency: 3e5, sample: filledWith(complex(1e6)) };
    const gap = (r, R, offset) => Math.acosh((r * r + R * R - offset * offset) / (2 * r * R));
    const eps = (offset) => Math.log(d / a) / (gap(a, b, offset) + gap(c, d, offset) + Math.log(c / b) / 1e6);
    // A shunt capacitance adds −jk₀·L·Δε/2. The fringes at the faces add about a gap to the length.
    const wanted = (-Math.PI * state.frequency * length * (eps(e) - eps(0))) / C0;
    const { s11 } = createOffsetModel(cellOf([AIR_LINE, long, AIR_LINE]), 1e-4, [state]).change(state).s;
    expect(s11.im / wanted).toBeCloseTo(1, 2);
  });

  it("finds the published TE11 cutoff of the 7 mm line, and the limit of a thin line", () => {
    expect((coaxialCutoff(1, 1.52e-3, 3.5e-3) * C0) / (2e9 * Math.PI)).toBeCloseTo(19.4, 1);
    expect(coaxialCutoff(2, 0.999, 1.001)).toBeCloseTo(2, 5);
    expect(coaxialCutoff(2, 0.002, 1)).toBeCloseTo(3.0542, 3);
  });
});

describe("a lossy uniaxial ring", () => {
  const sample = { eps_s: complex(9, -0.3), eps_z: complex(6, -0.1), mu_s: complex(1.4, -0.2), mu_z: complex(1.1) };
  const state = { frequency: 9e9, sample };
  const port = { ...AIR_LINE, length: 5e-3 };
  const cells = {
    "between two ports": cellOf([port, ring(30e-6), AIR_LINE], {}, metal(1e7)),
    "before a short": cellOf([port, ring(30e-6), port], {}, { termination: "short" }),
    "on a disc": cellOf([port, ring(30e-6), section([1.52, 3.5], ["disc"], 1), port], { disc: { eps: complex(2) } }),
  };

  it.each(Object.entries(cells))("has exact derivatives and reshapes smoothly %s", (_, cell) => {
    const solver = createSolver(cell, { accuracy: 3e-3 }, [state]);
    const response = solver.solve(state, { components: COMPONENTS, lengths: true, offset: true });
    const agrees = (exact, at, step) => {
      const differenced = quotient(at(step), at(-step), 2 * step);
      expect(largestDifference(exact, differenced)).toBeLessThan(1e-5 * size(differenced));
    };
    const reshaped = (place, change) => solver.reshaped(withSection(cell, place, change)).solve(state).s;
    for (const name of COMPONENTS) {
      const at = (by) => solver.solve({ ...state, sample: { ...sample, [name]: add(sample[name], complex(by)) } }).s;
      // The centred cell does not feel μ_z, so that derivative is all the offset's.
      agrees(response.byComponent[name], at, 1e-4);
    }
    cell.sections.forEach(({ length }, place) => {
      agrees(response.byLength[place], (by) => reshaped(place, { length: length + by }), 1e-7);
    });
    agrees(response.byOffsetSquared, (by) => reshaped(1, { eccentricity: Math.sqrt(9e-10 + by) }), 1e-12);
    const bored = (by) => reshaped(1, { radii: cell.sections[1].radii.with(1, 1.58e-3 + by) });
    agrees(quotient(bored(5e-8), bored(-5e-8), 1e-7), bored, 3e-9);
  });

  it("gives the derivative by the offset's square while centred, and a rough one quickly", () => {
    const cell = cellOf([port, ring(undefined), AIR_LINE]);
    const solver = createSolver(cell, {}, [state]);
    const { s, byOffsetSquared } = solver.solve(state, { offset: true });
    const moved = solver.reshaped(withSection(cell, 1, { eccentricity: 1e-6 })).solve(state).s;
    expect(largestDifference(byOffsetSquared, quotient(moved, s, 1e-12))).toBeLessThan(1e-3 * size(byOffsetSquared));
    const rough = createRoughOffsetModel(cell, [state]).change(state, { offset: true });
    expect(largestDifference(rough.byOffsetSquared, byOffsetSquared)).toBeLessThan(0.05 * size(byOffsetSquared));
    expect(size(rough.s)).toBe(0);
  });

  it("gives NaN for a state that cannot be solved, and goes on working", () => {
    const model = createOffsetModel(cells["before a short"], 1e-3, [state]);
    const before = model.change(state).s;
    for (const eps of [complex(0), complex(NaN)]) {
      expect(model.change({ frequency: 8e9, sample: filledWith(eps) }).s.s11.re).toBeNaN();
    }
    expect(model.change({ frequency: 60e9, sample }).s.s11.re).toBeNaN();
    expect(model.change(state).s).toEqual(before);
  });
});

it("a lossless ring loses no power, at any offset and far from the probe", () => {
  const cell = cellOf([AIR_LINE, ring("resting"), AIR_LINE], { sample: { eps: complex(8) } });
  const solver = createSolver(cell, { accuracy: 1e-3 }, [{ frequency: 14e9 }]);
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(between(0, 40e-6), between(5, 10.15), between(2, 10), (eccentricity, digits, eps) => {
    const moved = solver.reshaped(withSection(cell, 1, { eccentricity }));
    const { s } = moved.solve({ frequency: 10 ** digits, sample: tensorAt({ eps: complex(eps) }, 1) });
    expect(Math.abs(abs2(s.s11) + abs2(s.s21) - 1)).toBeLessThan(2e-3 * abs(s.s11) + 1e-6);
  });
  fc.assert(property, { numRuns: 20 });
});

it("the model starts afresh when its basis is full, and gives the same again", () => {
  const cell = cellOf([AIR_LINE, ring("resting"), AIR_LINE], { sample: { eps: complex(8, -0.1) } });
  const model = createOffsetModel(cell, 1e-4, [{ frequency: 12e9 }]);
  const other = model.reshaped(withSection(cell, 1, { eccentricity: 20e-6 }));
  const solved = () => [model, other].map((one) => one.change({ frequency: 7e9 }).s);
  const before = solved();
  for (const { space } of model["posed"].parts) space.restart();
  solved().forEach((s, i) => expect(largestDifference(s, before[i])).toBeLessThan(1e-4));
  expect(size(before[1])).toBeGreaterThan(1e-3);
});

it("a checking mesh has more orders than the one it checks, so that it can see a resonance that was left out", () => {
  const property = fc.property(fc.integer({ min: 1, max: 2000 }), fc.integer({ min: 6, max: 12 }), (eps, halves) => {
    const cell = cellOf([AIR_LINE, ring("resting"), AIR_LINE], { sample: { eps: complex(eps) } });
    const [working, checking] = [halves, halves + 1].map((n) =>
      ordersAt(cell, ringIn(cell), { frequency: 5e9 }, n / 2),
    );
    expect(working).toBeGreaterThanOrEqual(1);
    expect(checking).toBeGreaterThan(working);
  });
  fc.assert(property);
});

describe("TE11 resonances", () => {
  it("are the spikes of a low-loss ring's finite-element sweep", async () => {
    const { cell } = await referenceTable("off-centre/alumina-resting");
    const found = te11Resonances(createOffsetModel(cell, 1e-3, [{ frequency: 14e9 }]), [1e9, 14e9]);
    expect(found.map((frequency) => frequency / 1e9)).toEqual([8.375, 12.925].map((at) => expect.closeTo(at, 1.5)));
  });

  it("are damped away in an absorber", () => {
    const sample = filledWith(complex(15, -6), complex(2, -1.5));
    const model = createRoughOffsetModel(cellOf([AIR_LINE, ring(0), AIR_LINE]), [{ frequency: 12e9, sample }]);
    expect(te11Resonances(model, [1e9, 12e9], () => sample)).toEqual([]);
  });
});

describe("refusals", () => {
  const sample = { sample: { eps: complex(5) } };
  const loose = (rest = {}) => cellOf([AIR_LINE, ring("resting"), AIR_LINE], sample, rest);
  const chain = (...inner) => cellOf([AIR_LINE, ...inner, AIR_LINE], sample);

  it.each([
    [chain(ring("resting"), section([1.52, 4], ["air"], 1)), /steps to another diameter in section 3/],
    [chain(ring("resting"), ring(0)), /sections 2 and 3 each have layers/],
    [chain({ ...section([0, 3.4, 3.5], ["sample", "air"], 1), eccentricity: "resting" }), /2 has no centre conductor/],
    [cellOf([ring("resting"), AIR_LINE], sample), /sample reaches into the port in section 1/],
    [loose({ excitation: "TE11" }), /fed with TE11/],
    [loose({ kind: "probe", termination: "open", slabs: [{ material: "air", length: Infinity }] }), /open end/],
  ])("name what is in the way: %#", (cell, reason) => {
    expect(canLieOffCentre(cell)).toMatch(reason);
    expect(() => simulate(cell, [1e9])).toThrow(reason);
  });

  it("name options and sizes that the model cannot take", () => {
    expect(canLieOffCentre(loose())).toBe(true);
    expect(() => simulate(loose(), [1e9], { modes: 20 })).toThrow(/--modes/);
    expect(() => simulate(loose(), [1e9], { portModes: 2 })).toThrow(/--port-modes/);
    expect(() => simulate(loose(), [1e9, 40e9])).toThrow(/at 40 GHz the line carries TE21/);
    expect(() => simulate(chain(ring("resting", 3000)), [1e10])).toThrow(/too many wavelengths/);
  });

  it("a ring with one gap stays centred unless an offset is stated", () => {
    const tight = section([1.52, 1.6, 3.5], ["air", "sample"], 2);
    expect(canLieOffCentre(chain(tight))).toMatch(/touches a conductor all round/);
    expect(canLieOffCentre(chain({ ...tight, eccentricity: 1e-5 }))).toBe(true);
    expect(canLieOffCentre(chain(section([1.52, 3.5], ["sample"], 2)))).toMatch(/no section has a ring/);
  });
});
