import { expect, test } from "vitest";
import { chosenModel } from "../../../../src/inversion/material/dispersion/auto.js";
import { abs, add, complex, distance, inv, polar, pow, scale } from "../../../../src/numerics/complex.js";
import { median } from "../../../../src/numerics/statistics.js";
import { debye, linear, normals } from "../../../derived/results.js";

const conduction = (f) => complex(0, -0.02 / (2 * Math.PI * f * 8.8541878e-12));
const resin = (f) => add(complex(3), scale(inv(add(complex(1), pow(complex(0, f / 3e9), 0.8))), 4));
const peak = (f) => scale(inv(complex(1 - (f / 6e9) ** 2, f / 6e10)), 0.05);

test.each([
  ["a resin that conducts", (f) => add(resin(f), conduction(f)), /^(?=.*cole-cole)(?=.*conductivity)[^+]*\+[^+]*$/],
  ["a liquid", debye(5, 28, 3e9), /^debye$/],
  ["a weak resonance", (f) => add(debye(4, 2, 3e9)(f), peak(f)), /lorentz/],
  ["PTFE", () => complex(2.05, -5e-4), /^constant$/],
])("%s is followed through a calibration's ripple, three times as closely and with no gain", (_, eps, name) => {
  const noise = normals(201, 3);
  const samples = linear(5e8, 12e9, 201).map((frequency, i) => {
    const u = 0.005 * abs(eps(frequency));
    const echoes = [0.4e-9, -0.9e-9, 1.7e-9].map((delay, k) => polar(0.7 * u, 2 * Math.PI * frequency * delay + k));
    return { frequency, u, value: [eps(frequency), scale(noise[i], u / 4), ...echoes].reduce(add) };
  });
  const model = chosenModel(samples, true);
  expect(model.name).toMatch(name);
  const values = model.start(samples);
  const errorOf = (of) => median(samples.map((sample) => distance(of(sample), eps(sample.frequency)) / sample.u));
  expect(errorOf(({ value }) => value) / errorOf(({ frequency }) => model.at(values, frequency).value)).toBeGreaterThan(
    3,
  );
  for (const frequency of [1e3, 1e9, 6e9, 1e13]) expect(model.at(values, frequency).value.im).toBeLessThanOrEqual(0);
});
