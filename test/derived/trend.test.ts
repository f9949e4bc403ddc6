import fc from "fast-check";
import { expect, test } from "vitest";
import { MIXING_RULES, MIXTURES } from "../../src/derived/mixing.js";
import { checkLimits, designStack, trend } from "../../src/index.js";
import { stackText } from "../../src/report/text/series.js";

/** A result of one ε and μ at each frequency, with an uncertainty that is all noise or all calibration. */
function resultOf(eps, { u = 0.01, source = "noise", mu = () => ({ re: 1, im: 0 }), frequencies = [1e9, 2e9] } = {}) {
  const points = frequencies.map((frequency) => {
    const value = { ...eps, u_re: u, u_im: u, u_tan_delta: u / eps.re };
    return { frequency, eps_s: value, eps_z: value, mu_s: mu(frequency), mu_z: mu(frequency), flags: [] };
  });
  const budget = [{ source, u: { eps: { re: u, im: u } } }];
  return { version: 1, verdict: "sound", warnings: [], solved: ["eps"], components: {}, points, budget };
}
const rowsOf = (xs, real, options?) => xs.map((x, i) => ({ x, result: resultOf({ re: real(x, i), im: -1 }, options) }));
const named = ({ parameters }) => Object.fromEntries(parameters.map((each) => [each.name, each]));
const centred = Array.from({ length: 25 }, (_, i) => i - 12);

test("noise averages away as the textbook says, and a shared error does not", () => {
  const line = (source) =>
    named(
      trend(
        rowsOf(centred, (x) => 5 + 0.1 * x, { source }),
        "x",
        { law: "line", of: ["eps_real"] },
      ),
    );
  const [noise, shared] = ["noise", "calibration"].map(line);
  expect([noise.intercept.value, noise.slope.value]).toEqual([expect.closeTo(5, 8), expect.closeTo(0.1, 8)]);
  expect([noise.intercept.u, noise.slope.u]).toEqual([
    expect.closeTo(0.01 / 5, 8),
    expect.closeTo(0.01 / Math.sqrt(1300), 8),
  ]);
  expect([shared.intercept.u, shared.slope.u]).toEqual([
    expect.closeTo(0.01, 8),
    expect.closeTo((0.01 * 156) / 1300, 8),
  ]);
});

test("samples that scatter about the law widen its uncertainty, with a warning", () => {
  const found = trend(
    rowsOf(centred, (_, i) => 5 + 0.1 * (-1) ** i),
    "x",
    { law: "line", of: ["eps_real"] },
  );
  expect(named(found).intercept.u).toBeCloseTo(0.1 / Math.sqrt(23), 4);
  expect(found.findings[0].code).toBe("poor-law");
});

test.each([
  ["T (°C)", (kelvin) => kelvin - 273.15],
  ["T [K]", Number],
  ["T (°F)", (kelvin) => 1.8 * kelvin - 459.67],
])("both laws of temperature are found from %s", (heading, shown) => {
  const fitted = (law, real) => {
    const rows = rowsOf([280, 290, 300, 315, 330, 350], real).map((row) => ({ ...row, x: shown(row.x) }));
    return named(trend(rows, heading, { law, of: ["eps_real"] }));
  };
  expect(fitted("arrhenius", (T) => 0.01 * Math.exp(2000 / T)).activation_energy.value).toBeCloseTo(
    2000 * 8.314462618,
    2,
  );
  const vogel = fitted("vft", (T) => 2 * Math.exp(300 / (T - 190)));
  expect([vogel.vogel_temperature.value, vogel.prefactor.value]).toEqual([
    expect.closeTo(190, 3),
    expect.closeTo(2, 4),
  ]);
});

test.each(Object.keys(MIXING_RULES))(
  "%s is the inverse of its rule for the filler, and a series gives both parts",
  (rule) => {
    const part = (most) =>
      fc.record({
        re: fc.double({ min: 1, max: most, noNaN: true }),
        im: fc.double({ min: -10 * most, max: 0, noNaN: true }),
      });
    fc.assert(
      fc.property(part(100), part(5), fc.double({ min: 0.05, max: 0.9, noNaN: true }), (filler, host, fraction) => {
        const mixture = MIXTURES[rule](filler, host, fraction);
        expect(mixture.im).toBeLessThan(1e-9);
        expect(MIXING_RULES[rule](mixture, host, fraction)).toEqual({
          re: expect.closeTo(filler.re, 5),
          im: expect.closeTo(filler.im, 5),
        });
      }),
    );
    const rows = [10, 20, 30, 45].map((x) => ({
      x,
      result: resultOf(MIXTURES[rule]({ re: 40, im: -8 }, { re: 2.9, im: -0.05 }, x / 100)),
    }));
    expect(trend(rows, "loading", { law: rule }).parameters.map(({ value }) => value)).toEqual(
      [40, 8, 2.9, 0.05].map((value) => expect.closeTo(value, 3)),
    );
  },
);

test.each([
  [{ re: -26, im: -3 }, { re: 2.9, im: -0.05 }, ["implausible-filler"]],
  [{ re: 12, im: 3 }, { re: 2.9, im: -0.5 }, ["implausible-filler"]],
  [{ re: 12, im: -3 }, { re: 2.9, im: 0.5 }, ["implausible-filler"]],
  [{ re: 12, im: -3 }, { re: 2.9, im: -0.05 }, []],
])("a filler of %j in a host of %j has the warnings %j", (filler, host, codes) => {
  const rows = [0, 10, 20, 30].map((x) => ({
    x,
    result: resultOf(MIXTURES["maxwell-garnett"](filler, host, x / 100)),
  }));
  const { parameters, findings } = trend(rows, "loading", { law: "maxwell-garnett" });
  expect(parameters[0].value).toBeCloseTo(filler.re, 2);
  expect(findings.filter(({ harm }) => harm !== "note").map(({ code }) => code)).toEqual(codes);
});

test.each([
  ["T", { law: "arrhenius", of: ["eps_real"] }, /no unit of temperature/],
  ["loading (wt%)", { law: "looyenga" }, /by weight/],
  ["x", { law: "line" }, /one quantity/],
  ["x", { law: "line", of: ["tau"] }, /has "tau"/],
  ["x", { law: "line", of: ["eps_real"], at: 9e9 }, /outside the sweep/],
  ["T (K)", { law: "vft", of: ["eps_real"] }, /3 different values/],
])("a trend against %s with %j is refused", (against, options, message) =>
  expect(() => trend(rowsOf([10, 20], Number), against, options)).toThrow(message),
);

test.each([
  ["eps_real=5.9:6.1", "holds"],
  ["eps_real=5.99:6.1", "cannot be told"],
  ["eps_real=6.01:", "cannot be told"],
  ["eps_real=6.03:7", "fails"],
  ["eps_tan_delta=:0.02", "holds"],
  ["u_eps_real=:0.005", "fails"],
  ["tau=0:1", "cannot be told"],
  ["usable", "holds"],
])("of 6 ± 0.01, %s %s", (limit, outcome) => {
  const result = resultOf({ re: 6, im: -0.06 });
  expect(checkLimits(result, [limit])[0].outcome).toBe(outcome);
  expect(checkLimits({ ...result, verdict: "unusable" }, [limit])[0].outcome).not.toBe("holds");
});

test("a stack finds Salisbury's screen: a sheet of 377 Ω a quarter wave before the metal", () => {
  const sweep = (step) => Array.from({ length: 18e9 / step + 1 }, (_, i) => 1e9 + i * step);
  const spacer = resultOf({ re: 1, im: 0 }, { u: 1e-4, frequencies: sweep(1e8) });
  const sheet = resultOf({ re: 1, im: 0 }, { u: 1e-4, frequencies: sweep(4e7) });
  for (const point of sheet.points) point.eps_s.im = -299792458 / (2 * Math.PI * point.frequency * 1e-6);
  const { stack, singles } = designStack([spacer, sheet], { thicknesses: [1e-6, 4e-3, 7.4948e-3, 15e-3] });
  expect(stack.thicknesses).toEqual([7.4948e-3, 1e-6]);
  // |Γ|² = 1/(1 + 4·tan² βd), which is below 0.1 where |tan βd| > 1.5.
  expect(stack.bandwidth / 1e10).toBeCloseTo(2 - (4 * Math.atan(1.5)) / Math.PI, 2);
  expect([stack.peak.frequency, singles.map(({ bandwidth }) => bandwidth)]).toEqual([1e10, [0, 0]]);
  expect(stack.u_bandwidth).toBeLessThan(1e7);
  expect(() => designStack([spacer])).toThrow(/two or three/);
});

test("a stack's bandwidth is the total of its bands, and is headed so", () => {
  const frequencies = Array.from({ length: 181 }, (_, i) => 1e9 + i * 1e8);
  const [spacer, sheet] = [0, 1].map(() => resultOf({ re: 1, im: 0 }, { u: 1e-4, frequencies }));
  for (const point of sheet.points) point.eps_s.im = -299792458 / (2 * Math.PI * point.frequency * 1e-6);
  // Salisbury's screen again, with a band about 5 GHz and another about 15 GHz.
  const design = designStack([spacer, sheet], { thicknesses: [1e-6, 14.9896e-3] });
  expect(design.stack.bands).toHaveLength(2);
  expect(design.stack.bandwidth / 1e10).toBeCloseTo(2 - (4 * Math.atan(1.5)) / Math.PI, 2);
  expect(stackText(design, ["spacer", "sheet"])).toMatch(/total width/);
});
