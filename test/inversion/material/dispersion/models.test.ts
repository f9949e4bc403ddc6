import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseModel } from "../../../../src/inversion/material/dispersion/parse.js";
import { add, complex, distance, inv, scale, sub } from "../../../../src/numerics/complex.js";

const one = async (text) => (await parseModel(text, ["eps"]))[0];
const names = (model) => model.parameters.map(({ name }) => name);
const sweep = Array.from({ length: 201 }, (_, i) => 1e8 + i * 9e7);
const tau = 1 / (2 * Math.PI * 1e9);

/** The model's values with repeatable noise of standard deviation `u`. */
function sampled(model, values, u, frequencies = sweep) {
  let state = 7;
  const noise = () => ((state = (state * 16807) % 2147483647) / 2147483647 - 0.5) * Math.sqrt(12) * u;
  return frequencies.map((frequency) => {
    return { frequency, u, value: add(model.at(values, frequency).value, complex(noise(), noise())) };
  });
}

const chiSquare = (model, values, samples) =>
  samples.reduce(
    (sum, { frequency, value, u }) => sum + (distance(model.at(values, frequency).value, value) / u) ** 2,
    0,
  );

const CASES = [
  ["constant", [9.8, 0.002]],
  ["debye", [5.6, 27, 5e-11]],
  ["debye2", [3, 20, 8e-12, 40, 3e-10]],
  ["cole-cole", [4, 30, 1e-10, 0.25]],
  ["havriliak-negami", [3, 40, 2e-10, 0.15, 0.6]],
  ["lorentz", [2, 1.5, 7.3e9, 2e8]],
  ["lorentz2", [2, 1.5, 4e9, 5e8, 0.4, 13e9, 3e8]],
  ["debye+conductivity", [5, 73, 8.3e-12, 1.5]],
  ["debye+lorentz+conductivity", [3, 6, 1e-10, 0.5, 11e9, 1e9, 0.05]],
  ["debye+conductivity+electrode", [5, 73, 8.3e-12, 15, 2e-5, 0.85]],
  ["a+b/(1+j*f/f0)", [5.6, 27, 3.1e9]],
  ["a+b/(1+(j*2*pi*f*tau)^n)-j*s/f", [4, 30, 1e-10, 0.75, 2e8]],
  ["1+chi/(1-(f/fr)^2+j*f/fd)", [4, 5e9, 9e9]],
  ["1-p/(f^2-j*f*g)", [4e18, 2e9]],
  ["a*(f/1e9)^n*(1-j*t)", [4.4, -0.013, 0.02]],
] as const;

describe("values", () => {
  // At ωτ = 1 and at resonance each model has a closed form.
  test.each([
    ["constant", [4, 0.1], 4, -0.1],
    ["debye", [2, 6, tau], 5, -3],
    ["cole-cole", [2, 6, tau, 0.5], 5, -3 * Math.tan(Math.PI / 8)],
    ["havriliak-negami", [0, 2 ** 0.25, tau, 0, 0.5], Math.cos(Math.PI / 8), -Math.sin(Math.PI / 8)],
    ["lorentz", [2, 3, 1e9, 1e8], 2, -30],
    ["conductivity", [2, 1], 2, -17.975103585],
    ["a + tau*j*f", [2, -1e-9], 2, -1],
  ])("%s at 1 GHz", async (text, values, re, im) => {
    expect(distance((await one(text)).at(values, 1e9).value, complex(re, im))).toBeLessThan(1e-8);
  });

  test.each(CASES)("the gradient of %s matches differences", async (text, values) => {
    const model = await one(text);
    model.at(values, 4.2e9).gradient.forEach((slope, k) => {
      const [below, above] = [0.99999, 1.00001].map(
        (factor) => model.at(values.with(k, values[k] * factor), 4.2e9).value,
      );
      expect(distance(scale(slope, values[k]), scale(sub(above, below), 5e4))).toBeLessThan(1e-5);
    });
  });

  test("a formula's gradient survives a parameter near zero", async () => {
    const { gradient } = (await one("4*(f/1e9)^n")).at([1e-13], 5e9);
    expect(gradient[0].re).toBeCloseTo(4 * Math.log(5), 5);
  });
});

describe("starting values", () => {
  test.each(CASES)("%s comes back unaided", async (text, values) => {
    const model = await one(text);
    model.start(sampled(model, values, 1e-4)).forEach((value, k) => expect(value / values[k]).toBeCloseTo(1, 1));
  });

  test("an electrode is a layer in series, and is found where it makes ε′ climb a thousandfold", async () => {
    // 1.5 S/m behind a capacitor that is as large as a permittivity of 1e5.
    const [model, values] = [await one("electrode"), [78, 1.5, 1e-5, 1]];
    const bulk = complex(78, -1.5 / (2e6 * Math.PI * 8.8541878128e-12));
    expect(distance(model.at(values, 1e6).value, inv(add(inv(bulk), complex(1e-5))))).toBeLessThan(1e-3);
    const low = Array.from({ length: 101 }, (_, i) => 1e5 * 1.1 ** i);
    const wanted = values.with(3, 0.8);
    model.start(sampled(model, wanted, 0.1, low)).forEach((value, k) => expect(value / wanted[k]).toBeCloseTo(1, 2));
  });

  test("a formula's own lead to a minimum that no search would find", async () => {
    const [model, values] = [await one("a + b*cos(f/p - q), p=1.001e8, q=0.2"), [3, 0.5, 1e8, 0.3]];
    model.start(sampled(model, values, 1e-4)).forEach((value, k) => expect(value / values[k]).toBeCloseTo(1, 2));
    const models = await parseModel("eps=a+b/(1+j*f/f0), f0=2e9, mu=debye", ["eps", "mu"]);
    expect(models.map(({ name }) => name)).toEqual(["a+b/(1+j*f/f0), f0=2e9", "debye"]);
  });

  test("wild and missing points do not move them", async () => {
    const model = await one("debye");
    const samples = sampled(model, [5.6, 27, 5e-11], 0.01).map((sample, i) => {
      if (i === 9) return { ...sample, value: complex(NaN, NaN) };
      return i % 17 === 0 || (i > 120 && i < 130) ? { ...sample, value: complex(300, 40) } : sample;
    });
    model.start(samples).forEach((value, k) => expect(value / [5.6, 27, 5e-11][k]).toBeCloseTo(1, 2));
  });

  test("random materials fit as well as their true parameters do", async () => {
    const logUniform = (low, high) => fc.integer({ min: 0, max: 1000 }).map((n) => low * (high / low) ** (n / 1000));
    const [strength, time] = [logUniform(0.3, 60), logUniform(3e-12, 2e-9)];
    const materials = fc.oneof(
      fc.tuple(fc.constant("debye2"), strength, time, strength, time),
      fc.tuple(fc.constant("havriliak-negami"), strength, time, logUniform(0.02, 0.6), logUniform(0.3, 1)),
      fc.tuple(fc.constant("lorentz+conductivity"), strength, logUniform(5e8, 3e10), logUniform(1e8, 2e10), strength),
    );
    const property = fc.asyncProperty(fc.noBias(materials), async ([text, ...rest]) => {
      const [model, values] = [await one(text), [3, ...rest]];
      const samples = sampled(model, values, 0.01);
      expect(chiSquare(model, model.start(samples), samples)).toBeLessThan(chiSquare(model, values, samples) + 10);
    });
    await fc.assert(property, { numRuns: 12, endOnFailure: true });
  });

  test("are refused where there is nothing to start from", async () => {
    const samples = [{ frequency: 1e9, value: complex(2), u: 0.1 }];
    const [constant, overflowing] = [await one("constant"), await one("a*exp(f)")];
    expect(constant.start(samples)[0]).toBeCloseTo(2, 10);
    expect(() => constant.start([])).toThrow(/No frequency/);
    expect(() => overflowing.start(samples)).toThrow(/no finite value/);
  });
});

describe("parsing", () => {
  test("names take any case and dash, and poles are numbered", async () => {
    expect((await one(" Cole–Cole + Conductivity")).name).toBe("cole-cole+conductivity");
    expect(names(await one("debye2"))).toEqual(["infinity", "delta_1", "tau_1", "delta_2", "tau_2"]);
    expect(names(await one("constant"))).toEqual(["real", "loss"]);
  });

  test("unknowns can have different models", async () => {
    const chosen = async (text) => (await parseModel(text, ["eps_s", "eps_z", "mu"])).map(({ name }) => name);
    expect(await chosen("eps=debye;mu=lorentz")).toEqual(["debye", "debye", "lorentz"]);
    expect(await chosen("constant, eps_z = a-j*b")).toEqual(["constant", "a-j*b", "constant"]);
    expect(await chosen("debye+conductivity")).toEqual(["debye+conductivity", "debye+conductivity", "debye"]);
  });

  test.each([
    ["debey", /"debey" is not known/],
    ["debye+sigma", /"sigma" is not known/],
    ["cole-coal", /is not known/],
    ["debye+a/f", /is not known/],
    ["debye0", /at least one pole/],
    ["debye999999999999", /limit/],
    ["constant+constant", /repeats/],
    ["eps=debye", /no model for mu/],
    ["", /no model for eps/],
    ["debye;lorentz", /two models/],
    ["debye;mu_z=debye", /Check --solve/],
    ["debye;mu=debye+conductivity", /cannot have a conductivity/],
    ["a*f, b=2", /"b" has a starting value, but/],
    ["a*f, a=2GHz", /not a plain number/],
    ["2.5*f", /nothing to fit/],
    ["a*import(f)", /import/],
  ])("%j is refused", async (text, message) => {
    await expect(parseModel(text, ["eps", "mu"])).rejects.toThrow(message);
  });
});
