// Simulated measurements in the cells that the quick flags describe.
import { lineCell } from "../../src/cell/lines.js";
import { tensorAt } from "../../src/cell/material.js";
import { addNoise } from "../../src/measurement/noise.js";
import { complex } from "../../src/numerics/complex.js";
import { simulate } from "../../src/scattering/simulate.js";
import { seenThrough } from "./analyser.js";
import { air, cellOf, measurementOf } from "./synthetic.js";

/** `lineCell` with lengths in mm, alone or as [value, uncertainty], for data that refer to the line's own mode and a cell that is just as stated. */
export function holderOf(dimensions) {
  const inMetres = (given) =>
    Array.isArray(given)
      ? { value: given[0] / 1e3, u: given[1] / 1e3 }
      : typeof given === "number"
        ? given / 1e3
        : given;
  const entries = Object.entries(dimensions).map(([name, given]) => [name, inMetres(given)]);
  return {
    ...lineCell({ line: "7mm", ...Object.fromEntries(entries) }),
    reference: "line" as const,
    exact: true as const,
  };
}

/** The cell with its sample defined, as in a cell file's `materials`. */
export async function holding(cell, sample: object) {
  const { materials } = await cellOf([air(), air()], { materials: { sample } });
  return { ...cell, materials: new Map([...cell.materials, ["sample", materials.get("sample")]]) };
}

/** Noise-free points as the analyser saves them: through `boxes`, one for each port, and then with noise. */
export const recorded = (exact, { boxes, noise = 5e-4, seed = 1, name = `simulated-${seed}.s2p` } = {}) =>
  measurementOf(addNoise(boxes ? seenThrough(exact, ...boxes) : exact, noise, seed), name);

/** An experiment on a sample in `cell`, with the noise-free points and the sample's true tensor. */
export async function measure(cell, sample: object, frequencies: number[], bench = {}) {
  const filled = await holding(cell, sample);
  const exact = simulate(filled, frequencies, { accuracy: bench.accuracy ?? 2e-5 }).points;
  const truth = (frequency: number) => tensorAt(filled.materials.get("sample"), frequency);
  return { cell, measurement: recorded(exact, bench), exact, truth };
}

/** Water by Kaatze's formulas of 1989, as PyOECP's source quotes them. */
export function water(celsius: number) {
  const [still, infinity] = [10 ** (1.94404 - 0.001991 * celsius), 5.77 - 0.0274 * celsius];
  const tau = 3.745e-15 * (1 + 7e-5 * (celsius - 27.5) ** 2) * Math.exp(2295.7 / (celsius + 273.15));
  return { eps: `${infinity}+${still - infinity}/(1+j*f*${2 * Math.PI * tau})` };
}

/** A probe's standards: a short at its face, and each of `materials` by its name. */
export async function probeStandards(cell, materials: Record<string, object>, frequencies: number[], bench = {}) {
  const benchOf = (name: string, i: number) => ({ ...bench, name: `${name}.s1p`, seed: (bench.seed ?? 1) + 1e6 * i });
  const shorted = frequencies.map((frequency) => ({ frequency, s11: complex(-1) }));
  const others = Object.entries(materials).map(async ([name, material], i) => ({
    name,
    measurement: (await measure(cell, material, frequencies, benchOf(name, i + 2))).measurement,
  }));
  return [{ name: "short", measurement: recorded(shorted, benchOf("short", 1)) }, ...(await Promise.all(others))];
}
