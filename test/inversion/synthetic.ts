// Simulated measurements of known samples.
import assert from "node:assert";
import { parseCell } from "../../src/cell/parse.js";
import { tensorAt } from "../../src/cell/material.js";
import { addNoise } from "../../src/measurement/noise.js";
import { PARAMETERS } from "../../src/measurement/measurement.js";
import { abs } from "../../src/numerics/complex.js";
import { largest, quantile } from "../../src/numerics/statistics.js";
import { simulate } from "../../src/scattering/simulate.js";

export const linear = (from: number, to: number, count: number) =>
  Array.from({ length: count }, (_, i) => from + ((to - from) * i) / Math.max(1, count - 1));

export const air = (length: number | string = 0) => ({ diameters: [3.04, 7], layers: ["air"], length });

/** A ring in the 7 mm line. Lengths are in mm, and so are the radial gaps. */
export function ring(length: number | string, innerGap = 0, outerGap = 0) {
  return {
    diameters: [3.04, ...(innerGap ? [3.04 + 2 * innerGap] : []), ...(outerGap ? [7 - 2 * outerGap] : []), 7],
    layers: [...(innerGap ? ["air"] : []), "sample", ...(outerGap ? ["air"] : [])],
    length,
  };
}

export const disc = (length: number) => ({ diameters: [0, 7], layers: ["sample"], length });

export const cellOf = (sections: object[], rest = {}) =>
  parseCell({ version: 1, unit: "mm", reference: "line", exact: true, sections, ...rest });

export const measurementOf = (points, name = "simulated.s2p") => ({
  version: 1 as const,
  warnings: [],
  files: [name],
  format: "simulated",
  reference: 50,
  references: [50, 50] as [number, number],
  parameters: PARAMETERS.filter((parameter) => points.some((point) => point[parameter])),
  points,
});

/** An experiment whose cell does not know the sample, with the noise-free points and the sample's true tensor. */
export async function experimentOf(sections: object[], sample: object, frequencies: number[], options = {}) {
  const { noise = 5e-4, seed = 1, accuracy = 1e-5, ...rest } = options;
  const filled = await cellOf(sections, { ...rest, materials: { ...rest.materials, sample } });
  const exact = simulate(filled, frequencies, { accuracy }).points;
  return {
    cell: await cellOf(sections, rest),
    measurement: measurementOf(addNoise(exact, noise, seed)),
    exact,
    truth: (frequency: number) => tensorAt(filled.materials.get("sample"), frequency),
  };
}

export const componentOf = (unknown: string) => (unknown.includes("_") ? unknown : `${unknown}_s`);

/** Each part's error over its standard uncertainty, for every solved unknown at these points. */
export const errorsInU = (result, truth, points = result.points): number[] =>
  points.flatMap((point) =>
    result.solved.map(componentOf).flatMap((name) => {
      const [got, right] = [point[name], truth(point.frequency)[name]];
      return [Math.abs(got.re - right.re) / got.u_re, Math.abs(got.im - right.im) / got.u_im];
    }),
  );

/** The standard uncertainty over the true value that `share` of the points stay below, for the worst unknown. */
export const relativeU = (result, truth, points = result.points, share = 0.5): number =>
  largest(
    result.solved.map(componentOf).map((name) =>
      quantile(
        points.map((point) => Math.max(point[name].u_re, point[name].u_im) / abs(truth(point.frequency)[name])),
        share,
      ),
    ),
  );

/** `errorsInU`, from a result that has not earned them by a large uncertainty: its `relativeU` is under `widest`. */
export function scores(result, truth, points = result.points, { widest = 0.006, share = 0.5 } = {}): number[] {
  const u = relativeU(result, truth, points, share);
  assert(u < widest, `The uncertainty is ${u} of the value, over ${widest}.`);
  return errorsInU(result, truth, points);
}
