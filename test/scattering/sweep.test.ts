import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { C0 } from "../../src/cell/constants.js";
import { VACUUM } from "../../src/cell/material.js";
import { ONE, abs, add, complex, distance, div, scale } from "../../src/numerics/complex.js";
import { createSolver } from "../../src/scattering/solver.js";
import { sweep } from "../../src/scattering/sweep.js";
import { AIR_LINE, cellOf, difference, metal, section } from "./cells.js";

const spaced = (from, to, count) => Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
const port = { ...AIR_LINE, length: 0.02 };
const ring = (length) => section([1.52, 1.545, 3.475, 3.5], ["air", "sample", "air"], length);
const dielectric = (eps) => ({ ...VACUUM, eps_s: eps, eps_z: eps });
const debye = (frequency) => dielectric(add(complex(5), div(complex(20), complex(1, frequency / 2e10))));
const TOLERANCE = 1e-6;

/** Sweeps, and compares each S with a solution of its own. */
function checked(cell, frequencies, options = {}) {
  const stateAt = (frequency) => ({ frequency, sample: options.sampleAt?.(frequency) });
  const solver = createSolver(cell, { accuracy: 1e-2 }, [stateAt(frequencies.at(-1))]);
  const result = sweep(solver, frequencies, { tolerance: TOLERANCE, ...options });
  const truths = frequencies.map((frequency) => solver.solve(stateAt(frequency), options.derivatives));
  const errors = result.responses.map(({ interpolationError = 0 }) => interpolationError);
  const excess = truths.map((truth, i) => difference(result.responses[i].s, truth.s) - errors[i]);
  expect(Math.max(...excess)).toBeLessThan(1e-7);
  expect(Math.max(...errors)).toBeLessThanOrEqual(TOLERANCE);
  return { ...result, truths, solver };
}

describe("a rational sweep", () => {
  const frequencies = spaced(1e8, 18e9, 301);
  const gapped = cellOf([port, ring(5), port]);

  it("gives S, its derivatives and the ports from a few solutions, and starts from their places the next time", () => {
    const derivatives = {
      components: ["eps_s", "mu_z"],
      lengths: true,
      boundaries: [0, 1].map((index) => ({ section: 1, index })),
    };
    const cell = { ...gapped, ...metal(5e7) };
    const { responses, truths, solves, nodes, solver } = checked(cell, frequencies, { sampleAt: debye, derivatives });
    expect(solves).toBeLessThan(40);
    truths.forEach((truth, i) => {
      const entries = ({ byComponent, byLength, byBoundary }) => [
        byComponent.eps_s,
        byComponent.mu_z,
        ...byLength,
        byBoundary[1],
      ];
      entries(truth).forEach((wanted, k) => {
        const size = abs(wanted.s11) + abs(wanted.s21) + abs(wanted.s22);
        expect(difference(entries(responses[i])[k], wanted)).toBeLessThanOrEqual(1e-4 * size);
      });
      expect(responses[i].byBoundary[0]).toBeUndefined();
      expect(responses[i].sample).toEqual(truth.sample);
      expect(distance(responses[i].ports[1].impedance, truth.ports[1].impedance)).toBeLessThan(50 * TOLERANCE);
    });
    const sampleAt = (frequency) => dielectric(scale(debye(frequency).eps_s, 1.01));
    const again = sweep(solver, frequencies, { tolerance: TOLERANCE, sampleAt, derivatives, nodes });
    expect(again.nodes).toEqual(expect.arrayContaining(nodes));
    expect(again.solves).toBeLessThan(solves + 4);
  });

  it("follows a sample that is many wavelengths long", () => {
    const cell = cellOf([port, ring(100), port], { sample: { eps: complex(10, -0.001) } });
    expect(checked(cell, spaced(1e9, 18e9, 1001)).solves).toBeLessThan(200);
  });

  it("crosses the cutoffs of a port's first two modes", () => {
    const tube = section([0, 10], ["air"], 5);
    const cell = cellOf(
      [tube, section([0, 6, 11], ["sample", "air"], 3), tube],
      { sample: { eps: complex(9) } },
      { excitation: "TM01" },
    );
    const { responses, solves } = checked(cell, spaced(8e9, 30e9, 1001));
    const cutoff = (2.404825557695773 * C0) / (2 * Math.PI * 0.01);
    expect(responses.every(({ frequency, ports: [{ gamma }] }) => gamma.re > gamma.im === frequency < cutoff)).toBe(
      true,
    );
    expect(solves).toBeLessThan(150);
  });

  it.each([
    ["a line at a single point", (f) => 10 + (f === frequencies[123] ? 1e-3 : 0), 60],
    ["a kink", (f) => 10 + Math.abs(f / 1e10 - 0.73), 100],
    ["a step", (f) => (f < 7.3e9 ? 10 : 11), 150],
    ["noise", (f) => 10 + 0.01 * Math.sin(f * f), 301],
  ])("follows a formula with %s", (_, value, most) => {
    const cell = cellOf([port, ring(5), port], { sample: { eps: { text: "", at: (f) => complex(value(f)) } } });
    expect(checked(cell, frequencies).solves).toBeLessThanOrEqual(most);
  });

  it("follows an open end over a sheet on metal", () => {
    const slabs = [{ material: "sample", length: 0.001 }];
    const cell = cellOf([port], { sample: { eps: complex(10, -0.01) } }, { termination: "open", slabs });
    expect(checked(cell, frequencies, { derivatives: { lengths: true } }).solves).toBeLessThan(40);
  });

  it("solves each point of a closed form and of a short sweep", () => {
    const filled = cellOf([port, section([1.52, 3.5], ["sample"], 5), port]);
    expect(checked(filled, frequencies, { sampleAt: debye }).solves).toBe(301);
    expect(checked(gapped, spaced(1e9, 2e9, 20), { sampleAt: debye }).solves).toBe(20);
  });

  it("takes frequencies that differ only by rounding", () => {
    const crowded = frequencies.flatMap((frequency) => [frequency, frequency * (1 + Number.EPSILON)]);
    checked(gapped, crowded, { sampleAt: debye });
  });

  it("gives NaN where the cell cannot be solved, and only there", () => {
    const sampleAt = (frequency) => (frequency === frequencies[77] ? dielectric(complex(NaN)) : debye(frequency));
    const solver = createSolver(gapped, { accuracy: 1e-2 }, [{ frequency: 18e9, sample: debye(18e9) }]);
    const { responses } = sweep(solver, frequencies, { tolerance: TOLERANCE, sampleAt });
    expect(responses.flatMap(({ s }, i) => (Number.isNaN(s.s11.re) ? i : []))).toEqual([77]);
  });
});

describe("a sharp resonance between the nodes", () => {
  const share = fc.integer({ min: 0, max: 1000 }).map((step) => step / 1000);

  it("is found in a lossless disc, deep in a tube below its cutoff", () => {
    fc.assert(
      fc.property(share, share, (depth, density) => {
        const tube = section([0, 3.5], ["air"], 6 + 8 * depth);
        const cell = cellOf(
          [AIR_LINE, tube, section([0, 3.5], ["sample"], 3)],
          { sample: { eps: complex(15 + 20 * density) } },
          { termination: "short" },
        );
        const frequencies = spaced(1e9, 12e9, 201);
        const solver = createSolver(cell, { accuracy: 1e-2 }, [{ frequency: 12e9 }]);
        // TM01 resonates where the disc on its short cancels the admittance of the tube.
        const [eps, cutoff] = [15 + 20 * density, 2.404825557695773 / 0.0035];
        const mismatch = (k) =>
          eps * Math.sqrt(cutoff ** 2 - k * k) -
          Math.sqrt(eps * k * k - cutoff ** 2) * Math.tan(0.003 * Math.sqrt(eps * k * k - cutoff ** 2));
        let [low, high] = [cutoff, Math.hypot(cutoff, Math.PI / 0.006)].map((k) => k / Math.sqrt(eps));
        for (let i = 0; i < 40; i++)
          [low, high] = mismatch((low + high) / 2) > 0 ? [(low + high) / 2, high] : [low, (low + high) / 2];
        // The model's own resonance lies near that, where its witness is largest.
        [low, high] = [0.99, 1.01].map((factor) => (factor * low * C0) / (2 * Math.PI));
        const strength = (frequency) => abs(solver.solve({ frequency }, { witnesses: true }).witnesses[0]);
        while (high - low > 1e3) {
          const [a, b] = [0.4, 0.6].map((part) => low + part * (high - low));
          [low, high] = strength(a) > strength(b) ? [low, b] : [a, high];
        }
        const at = frequencies.findIndex((frequency) => frequency > low);
        const { truths } = checked(cell, frequencies.with(at, low + 2e3));
        expect(
          difference(truths[at].s, solver.solve({ frequency: low + 2e6 }).s),
          "the point lies on it",
        ).toBeGreaterThan(100 * TOLERANCE);
      }),
      { numRuns: 8 },
    );
  });

  it("is found from the witnesses, however faint it is in S", () => {
    const frequencies = spaced(1e9, 2e9, 501);
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 499 }), share, (at, faintness) => {
        // S has an all-pass resonance with a Q of 1e6 to 1e11, centred on one point.
        const width = 1e3 * 1e-5 ** faintness;
        const sAt = (f) => div(complex(f - frequencies[at], width), complex(f - frequencies[at], -width));
        const solve = ({ frequency }) => {
          const background = div(complex(1e9), complex(frequency - 1.4e9, -3e8));
          const pole = div(complex(1e7), complex(frequency - frequencies[at], -width));
          return {
            frequency,
            s: { s11: add(background, sAt(frequency)), s21: complex(0), s22: complex(0) },
            ports: [{ gamma: complex(0, frequency / 1e8) }],
            witnesses: [add(add(ONE, background), pole)],
            byComponent: {},
            byLength: [],
            edgeField: 1,
          };
        };
        const { responses, solves } = sweep({ cell: cellOf([AIR_LINE]), solve }, frequencies, { tolerance: 1e-5 });
        const errors = responses.map((response) => difference(response.s, solve(response).s));
        expect(Math.max(...errors)).toBeLessThan(1e-5);
        expect(solves).toBeLessThan(20);
      }),
      { numRuns: 40 },
    );
  });
});
