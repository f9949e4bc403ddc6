import fc from "fast-check";
import { all, create } from "mathjs";
import { describe, expect, test } from "vitest";
import { derive } from "../../src/derived/derive.js";
import { MIXING_RULES, parseFraction } from "../../src/derived/mixing.js";
import { parseResult } from "../../src/derived/saved-result.js";
import { parseThicknesses } from "../../src/derived/thicknesses.js";
import { caveat, note, remarksOf } from "../../src/input/finding.js";
import { complex } from "../../src/numerics/complex.js";
import { mean } from "../../src/numerics/statistics.js";
import { ABSORBER, flagged, linear, normals, resultOf } from "./results.js";

const math = create(all);
const big = ({ re, im }) => math.complex(re, im);
const range = (min, max) => fc.double({ min, max, noNaN: true });
const passive = (most) => fc.tuple(range(1, most), range(0, most)).map(([re, loss]) => complex(re, -loss));
const at = (f, eps, mu?, share?) => resultOf([f], { eps: () => eps, mu: mu && (() => mu), share });
const deviation = (values) => Math.sqrt(mean(values.map((x) => x * x)) - mean(values) ** 2);

describe("a plane wave", () => {
  // The layer as a length of transmission line, by its ABCD matrix.
  const textbook = math.compile(`z = sqrt(mu / eps); g = i * 2 pi f / 299792458 * z * eps * d
    backed = z * tanh(g); s21 = 2 / (2 cosh(g) + (z + 1 / z) * sinh(g)); s11 = (z - 1 / z) * sinh(g) * s21 / 2
    [20 log10(abs((backed - 1) / (backed + 1))), abs(backed), -20 log10(abs(s21)), -10 log10(1 - abs(s11)^2)]`);

  test("on a layer follows the transmission line's formulas", () => {
    fc.assert(
      fc.property(passive(50), passive(8), range(1e8, 2e10), range(1e-4, 5e-3), (eps, mu, f, d) => {
        const [point] = derive(at(f, eps, mu), { thicknesses: [d] }).layers[0].points;
        const wanted = textbook
          .evaluate({ eps: big(eps), mu: big(mu), f, d })
          .entries.at(-1)
          .toArray();
        const got = [point.reflection_loss, point.impedance_match, point.shielding, point.shielding_reflection];
        got.forEach((value, i) => expect(value).toBeCloseTo(wanted[i], 6));
        expect(point.shielding_reflection + point.shielding_absorption).toBeCloseTo(point.shielding, 9);
      }),
    );
  });

  test("in copper has its skin depth, and a thick sheet has Schelkunoff's shielding", () => {
    const [f, sigma, d] = [1e9, 5.8e7, 5e-3];
    const { points, layers } = derive(at(f, complex(1, -sigma / (2 * Math.PI * f * 8.8541878e-12))), {
      thicknesses: [d],
    });
    const depth = 1 / Math.sqrt(Math.PI * f * 4e-7 * Math.PI * sigma);
    expect(points[0].skin_depth / depth).toBeCloseTo(1, 6);
    expect(points[0].conductivity / sigma).toBeCloseTo(1, 6);
    const surface = Math.SQRT2 / (sigma * depth);
    expect(points[0].impedance * 376.7303).toBeCloseTo(surface, 7);
    expect(layers[0].points[0].shielding).toBeCloseTo(
      (8.6858896 * d) / depth + 20 * Math.log10(376.73 / 4 / surface),
      2,
    );
  });

  test("decays in a material of negative μ′, on whichever side of zero noise puts its loss", () => {
    const [below, above] = [-1e-4, 1e-4].map((im) => derive(at(1e9, complex(4), complex(-9, im))).points[0]);
    for (const { attenuation } of [below, above]) expect(attenuation).toBeCloseTo(6 * 20.958, 1);
  });

  test("has no skin depth where the loss is negative", () => {
    const [point] = derive(at(1e9, complex(2, 1e-4))).points;
    expect([point.attenuation < 0, point.skin_depth]).toEqual([true, NaN]);
  });
});

describe("uncertainties", () => {
  test("match Monte Carlo for correlated ε and μ and an uncertain fraction", () => {
    // The rows of a factor L of the correlation matrix L·Lᵀ.
    const factor = [
      [1, 0, 0, 0],
      [0.6, 0.8, 0, 0],
      [-0.8, 0, 0.6, 0],
      [0.5, -0.5, 0.5, 0.5],
    ];
    const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);
    const [eps, mu] = [
      { re: 16, im: -2.5, u_re: 0.08, u_im: 0.02 },
      { re: 1.3, im: -0.9, u_re: 0.004, u_im: 0.01 },
    ];
    const result = at(8e9, eps, mu);
    const point = {
      ...result.points[0],
      eps_s: eps,
      mu_s: mu,
      correlation: factor.map((a) => factor.map((b) => dot(a, b))),
    };
    const quantities = (one, fraction, u_fraction?) => {
      const options = { thicknesses: [1.7e-3], mixture: { rule: "bruggeman", fraction, u_fraction } };
      const { points, layers } = derive({ ...result, points: [one] }, options);
      const { eps, mu } = points[0].filler;
      return { ...points[0], ...layers[0].points[0], ...eps, mu: mu.im, u_mu: mu.u_im };
    };
    const noise = normals(3 * 3000).flatMap(({ re, im }) => [re, im]);
    const trials = Array.from({ length: 3000 }, (_, i) => {
      const [a, b, c, d] = factor.map((row) => dot(row, noise.slice(6 * i)));
      const moved = (value, x, y) => ({ ...value, re: value.re + x * value.u_re, im: value.im + y * value.u_im });
      return quantities({ ...point, eps_s: moved(eps, a, b), mu_s: moved(mu, c, d) }, 0.6 + 0.002 * noise[6 * i + 4]);
    });
    const stated = quantities(point, 0.6, 0.002);
    const names = Object.keys(stated).filter((name) => `u_${name}` in stated);
    expect(names).toHaveLength(12);
    // 3000 trials fix a deviation to 1.3 %.
    for (const name of names) {
      expect(Math.abs(stated[`u_${name}`] / deviation(trials.map((trial) => trial[name])) - 1), name).toBeLessThan(
        0.05,
      );
    }
  });

  test("cover a film whose loss may be many times what was measured, and are not vast", () => {
    // A sheet of conductance G shields by 20·log(1 + η₀G/2). The true one gives 32 dB, and lies one u away.
    const [f, d] = [1e9, 1e-6];
    const lossFor = (decibels) => (2 * (10 ** (decibels / 20) - 1)) / 376.7303 / d / (2 * Math.PI * f * 8.8541878e-12);
    const eps = { re: 1, im: -lossFor(1.3), u_re: 1, u_im: lossFor(32) - lossFor(1.3) };
    const result = at(f, eps);
    result.points[0].eps_s = eps;
    const [{ shielding, u_shielding }] = derive(result, { thicknesses: [d] }).layers[0].points;
    expect([shielding, u_shielding]).toEqual([expect.closeTo(1.3, 2), expect.closeTo(30.7, 1)]);
  });

  test("of a band cover an error that the whole sweep shares, however many points there are", () => {
    const layer = (count, more = {}) =>
      derive(resultOf(linear(2e9, 18e9, count), { ...ABSORBER, share: 3e-3, ...more }), { thicknesses: [2e-3] })
        .layers[0];
    const [few, many] = [layer(81), layer(3201)];
    expect(many.u_bandwidth / few.u_bandwidth).toBeCloseTo(1, 1);
    const widths = normals(400).flatMap((a, i, list) => {
      const off =
        (of, { re, im }) =>
        (f) => {
          const size = 3e-3 * Math.hypot(of(f).re, of(f).im);
          return complex(of(f).re + size * re, of(f).im + size * im);
        };
      return i % 2 ? [] : layer(81, { eps: off(ABSORBER.eps, a), mu: off(ABSORBER.mu, list[i + 1]) }).bandwidth;
    });
    expect(few.u_bandwidth / deviation(widths)).toBeGreaterThan(1);
    expect(few.u_bandwidth / deviation(widths)).toBeLessThan(2);
  });
});

describe("an absorber's band", () => {
  // With ε = μ the face does not reflect, so the reflection loss is −2·8.686·k₀·ε″·d, which falls evenly.
  const matched = resultOf(linear(1e9, 18e9, 171), { eps: () => complex(3, -1), mu: () => complex(3, -1) });
  const edge = (d) => ((Math.LN10 / 4) * 299792458) / (2 * Math.PI * d);

  test("starts where the closed form says, and is cut by the sweep", () => {
    const { layers, best } = derive(matched, { thicknesses: [1e-3, 2e-3, 4e-3] });
    expect(layers.map(({ bands }) => bands.length)).toEqual([0, 1, 1]);
    expect(layers[2].bands[0]).toMatchObject({ stop: 18e9, cut: true });
    expect(layers[2].bandwidth / (18e9 - edge(4e-3))).toBeCloseTo(1, 4);
    expect(best).toEqual({ widest: 4e-3, deepest: 4e-3 });
  });

  test.each(["ambiguous-branch", "a-later-flag"])("does not rest on points flagged %s", (flag) => {
    const { layers, warnings } = derive(
      flagged(matched, flag, ({ frequency }) => frequency > 15.05e9),
      { thicknesses: [4e-3] },
    );
    expect([layers[0].peak.frequency, layers[0].bands[0].stop]).toEqual([15e9, 15e9]);
    expect(layers[0].points.at(-1).flags).toEqual([flag]);
    expect(warnings.join()).toContain(`30 points from 15.1 GHz to 18 GHz (${flag})`);
  });

  test("has no peak that may be an error, and names the flags under it", () => {
    const result = flagged(matched, "weak", (_, i) => i === 170);
    result.points[170].eps_s = { re: 3, im: -1, u_re: 3, u_im: 3 };
    const [{ peak, bands }] = derive(result, { thicknesses: [4e-3] }).layers;
    expect([peak.frequency, bands[0].flags]).toEqual([17.9e9, ["weak"]]);
    expect(peak.assured).toBeGreaterThan(peak.reflection_loss);
  });

  test("is not called the best where its uncertainty could undo it", () => {
    const vague = resultOf([17e9, 18e9], { eps: () => complex(3, -1), mu: () => complex(3, -1), share: 0.3 });
    const { layers, best } = derive(vague, { thicknesses: [1.8e-3, 2e-3] });
    expect([layers[1].bandwidth, layers[1].u_bandwidth, best]).toEqual([1e9, 1e9, {}]);
  });

  test("comes with the fit's warnings and their codes, but not its notes", () => {
    const [gap, assumed] = [caveat("gap", "Mind the gap."), note("metal", "Perfect metal.")];
    const { findings } = derive(parseResult(JSON.stringify({ ...matched, ...remarksOf([gap, assumed]) })));
    expect(findings).toEqual([gap]);
  });

  test("is never called the best if the result is not to be used", () => {
    const { best, verdict, warnings } = derive({ ...matched, verdict: "unusable", warnings: ["Mind the gap."] });
    expect({ best, verdict, warnings }).toEqual({
      best: {},
      verdict: "unusable",
      warnings: [expect.stringContaining("not to be used"), "Mind the gap."],
    });
  });
});

describe("a filler", () => {
  const mixed = {
    "maxwell-garnett": "h + 3 f h * (e - h) / (e + 2 h - f * (e - h))",
    bruggeman: "(b + sqrt(b^2 + 8 e * h)) / 4",
    looyenga: "(f * e^(1/3) + (1 - f) * h^(1/3))^3",
    lichtenecker: "e^f * h^(1 - f)",
    crim: "(f * sqrt(e) + (1 - f) * sqrt(h))^2",
  };

  test.each(Object.keys(MIXING_RULES))("comes back from its mixture by %s", (rule) => {
    const mix = (e, h, f) =>
      math.evaluate(`b = (3 f - 1) * e + (2 - 3 f) * h; ${mixed[rule]}`, { e: big(e), h: big(h), f }).entries[0];
    fc.assert(
      fc.property(passive(40), passive(6), passive(3), range(0.05, 1), (eps, mu, host, fraction) => {
        const result = at(1e9, mix(eps, host, fraction), mix(mu, complex(1), fraction));
        const { filler } = derive(result, { thicknesses: [], mixture: { rule, fraction, host } }).points[0];
        const errors = [filler.eps.re - eps.re, filler.eps.im - eps.im, filler.mu.re - mu.re, filler.mu.im - mu.im];
        expect([Math.hypot(...errors) < 1e-8, filler.plausible]).toEqual([true, true]);
      }),
      { numRuns: 30 },
    );
  });

  test.each([
    ["maxwell-garnett", 20, 1],
    ["bruggeman", 20, 1],
    ["crim", 1.2, 9],
  ])("is called implausible where %s cannot give an ε of %d", (rule, eps, host) => {
    const { points, warnings } = derive(at(1e9, complex(eps, -0.01)), {
      mixture: { rule, fraction: 0.2, host: complex(host) },
    });
    expect(points[0].filler.plausible).toBe(false);
    expect(warnings.join()).toContain("no ordinary filler");
  });
});

test("thicknesses and fractions are read as people type them", () => {
  expect(parseThicknesses("1.5, 2mm,500 um 3")).toEqual([1.5e-3, 2e-3, 5e-4, 3e-3]);
  expect(parseThicknesses("1:2:3")).toEqual([1e-3, 1.5e-3, 2e-3]);
  expect(["0.6", "60 %", "60 +- 1%"].map(parseFraction)).toEqual([0, 0, 0.01].map((u) => ({ value: 0.6, u })));
  for (const text of ["", "1:2", "2:1:3", "1:2:1e9", "2+-0.1", "thick"])
    expect(() => parseThicknesses(text)).toThrow(/\.$/);
  for (const text of ["", "0,6", "half", "0.6+-"]) expect(() => parseFraction(text)).toThrow("not a fraction");
});

test("options past their limits are refused", () => {
  const result = resultOf(linear(1e9, 2e9, 2000), ABSORBER);
  expect(() => derive(result, { thicknesses: [0] })).toThrow("above 0");
  expect(() => derive(result, { thicknesses: linear(1e-3, 2e-3, 501) })).toThrow("at most 498 thicknesses");
  expect(() => derive(result, { mixture: { rule: "crim", fraction: 60 } })).toThrow("at most 1");
  expect(() => derive(result, { mixture: { rule: "toString", fraction: 0.5 } })).toThrow("not a mixing rule");
  expect(() => derive(result, { mixture: { rule: "crim", fraction: 0.5, host: complex(2, 0.1) } })).toThrow(
    "minus sign",
  );
});
