import { describe, expect, it } from "vitest";
import { peaksOf } from "../../src/apparatus/resonator/peaks.js";
import type { Parameter } from "../../src/measurement/measurement.js";
import { addNoise } from "../../src/measurement/noise.js";
import { type Complex, ZERO, abs, add, complex, div, mul, polar, sub } from "../../src/numerics/complex.js";

const [F, Q] = [9e9, 5000];
const WIDTH = F / Q;

/** A resonator between two ports with the couplings β, behind 12 ns of cables that pass the share `passed` there and back. */
function trace({
  beta = [0.01, 0.01],
  passed = [1, 1],
  leakage = ZERO,
  neighbour = 0,
  noise = 1e-5,
  magnitudeOnly = false,
  seed = 1,
}) {
  const clean = Array.from({ length: 801 }, (_, i) => {
    const frequency = F + WIDTH * (i / 50 - 7);
    const circle = (size: number) =>
      div(complex(2 * size), complex(1 + beta[0] + beta[1], (2 * (frequency - F)) / WIDTH));
    const other = div(polar(0.01, 2), complex(1, (frequency - F - neighbour * WIDTH) / WIDTH));
    const cable = (s: Complex, loss = 1) => mul(s, polar(loss, -2 * Math.PI * frequency * 12e-9));
    const [s11, s22] = beta.map((each, k) => cable(sub(circle(each), complex(1)), passed[k]));
    return {
      frequency,
      s11,
      s22,
      s21: cable(
        add(add(circle(Math.sqrt(beta[0] * beta[1])), leakage), neighbour ? other : ZERO),
        Math.sqrt(passed[0] * passed[1]),
      ),
    };
  });
  const points = addNoise(clean, noise, seed);
  if (!magnitudeOnly) return { points };
  return {
    magnitudeOnly: true as const,
    points: points.map((p) => ({ ...p, s11: complex(abs(p.s11)), s21: complex(abs(p.s21)) })),
  };
}

describe("the peaks of a trace", () => {
  it.each<[string, Parameters<typeof trace>[0], Parameter[], number]>([
    ["a delay", {}, ["s21"], 1e-3],
    ["leakage of half the peak", { leakage: polar(0.01, 1) }, ["s21"], 1e-3],
    ["strong coupling", { beta: [0.5, 0.5] }, ["s21"], 1e-3],
    ["unlike ports, with both reflections", { beta: [0.6, 0.01], passed: [0.8, 0.5] }, ["s11", "s21", "s22"], 1e-3],
    ["unlike ports, with one reflection", { beta: [0.01, 0.6], passed: [0.8, 1] }, ["s11", "s21"], 1e-2],
    ["a neighbour", { neighbour: 3 }, ["s21"], 1e-3],
    ["a neighbour that makes no peak of its own", { neighbour: 0.7 }, ["s21"], 3e-3],
    ["S11 alone", { beta: [0.3, 0], passed: [0.8, 1] }, ["s11"], 1e-3],
    ["an over-coupled S11", { beta: [2.5, 0], passed: [0.8, 1] }, ["s11"], 1e-3],
    ["the magnitude of S21, with leakage", { magnitudeOnly: true, leakage: polar(0.004, 1) }, ["s21"], 4e-3],
    ["the magnitude of S11", { magnitudeOnly: true, beta: [0.3, 0], passed: [0.8, 1] }, ["s11"], 1e-3],
  ])("give f and the unloaded Q through %s", (_, bench, traces, within) => {
    const [peak, ...others] = peaksOf(trace(bench), traces, 0);
    expect(others).toHaveLength(bench.neighbour ? 1 : 0);
    expect(Math.abs(peak.frequency - F) / WIDTH).toBeLessThan(within);
    expect(Math.abs(peak.width / WIDTH - 1)).toBeLessThan(within);
  });

  it.each([false, true])("have a true uncertainty in heavy noise (magnitude alone: %s)", (magnitudeOnly) => {
    const peaks = Array.from({ length: 12 }, (_, seed) =>
      peaksOf(trace({ noise: 2e-3, magnitudeOnly, seed: seed + 1 }), ["s21"]),
    ).flat();
    const scores = peaks.flatMap(({ frequency, width, u }) => [(frequency - F) / u, (width - WIDTH) / (2 * u)]);
    expect(peaks).toHaveLength(12);
    expect(Math.hypot(...scores) / Math.sqrt(24)).toBeLessThan(1.4);
    expect(Math.max(...peaks.map(({ u }) => u)) / WIDTH).toBeLessThan(0.04);
  });

  it("are none in noise alone", () => {
    expect(peaksOf(trace({ beta: [0, 0], noise: 1e-3 }), ["s11", "s21"])).toEqual([]);
  });
});
