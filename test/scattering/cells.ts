import fc from "fast-check";
import type { Cell, Excitation, Section } from "../../src/cell/cell.js";
import type { Material } from "../../src/cell/material.js";
import { complex, distance, neg, scale, sub } from "../../src/numerics/complex.js";
import { NO_CHANGE, combineTwoPorts, largestDifference } from "../../src/scattering/two-port.js";

/** A section from radii and a length in mm. */
export const section = (radii: number[], layers: string[], length = 0): Section => ({
  radii: radii.map((radius) => radius * 1e-3),
  layers,
  length: length * 1e-3,
});

export const cellOf = (
  sections: Section[],
  materials: Record<string, Material> = {},
  rest: Partial<Cell> = {},
): Cell => ({
  kind: rest.slabs ? "probe" : rest.width ? "rectangular" : "round",
  sections,
  materials: new Map(Object.entries({ air: {}, ...materials })),
  excitation: "TEM",
  walls: { inner: "electric", outer: "electric" },
  termination: "port",
  ...rest,
});

export const metal = (conductivity: number) => ({ walls: { inner: { conductivity }, outer: { conductivity } } });
export const AIR_LINE = section([1.52, 3.5], ["air"]);
export const WR90 = { width: 22.86e-3 };
export const WR90_AIR = section([0, 10.16], ["air"]);

export const withSection = (cell, place, change) => ({
  ...cell,
  sections: cell.sections.with(place, { ...cell.sections[place], ...change }),
});
export const size = (s) => largestDifference(s, NO_CHANGE);
export const quotient = (above, below, step) => combineTwoPorts(above, below, (a, b) => scale(sub(a, b), 1 / step));
export const filledWith = (eps, mu = complex(1)) => ({ eps_s: eps, eps_z: eps, mu_s: mu, mu_z: mu });

/** The largest difference between the S-parameters that `wanted` has. `anySign` lets s21 differ by its sign. */
export function difference(got, wanted, anySign = false) {
  const names = ["s11", "s21", "s22"].filter((name) => wanted[name]);
  const apart = (name) =>
    Math.min(
      distance(got[name], wanted[name]),
      anySign && name === "s21" ? distance(got[name], neg(wanted[name])) : Infinity,
    );
  return Math.max(...names.map(apart));
}

const between = (low: number, high: number) =>
  fc.integer({ min: 0, max: 1000 }).map((step) => low + ((high - low) * step) / 1000);

function materials(lossy: boolean) {
  const value = (high: number) =>
    fc.tuple(between(1, high), between(0, lossy ? 0.3 : 0)).map(([re, tangent]) => complex(re, -re * tangent));
  return fc.record({ eps_s: value(8), eps_z: value(8), mu_s: value(2), mu_z: value(2) });
}

/**
 * Cells of three or four sections with steps, partial overlaps and up to two layers each, and a frequency at which
 * their air-filled ports propagate.
 */
export function randomCells(excitation: Excitation, lossy = true) {
  const coaxial = excitation === "TEM";
  const port = fc
    .tuple(fc.constantFrom(...(coaxial ? [1, 1.5] : [0])), fc.constantFrom(4, 4.5), between(0, 5))
    .map(([inner, outer, length]) => section([inner, outer], ["air"], length));
  const inner = fc
    .tuple(
      fc.constantFrom(0, 1, 1.8),
      fc.option(fc.constantFrom(2.2, 3.2)),
      fc.constantFrom(3.5, 4, 5),
      fc.constantFrom("air", "other"),
      between(0.5, 4),
    )
    .map(([from, boundary, to, second, length]) =>
      boundary ? section([from, boundary, to], ["sample", second], length) : section([from, to], ["sample"], length),
    );
  const band = { TEM: [0.1, 25], TM01: [30, 36], TE01: [47, 52], TE11: [23, 28] }[excitation];
  return fc
    .tuple(
      port,
      fc.array(inner, { minLength: 1, maxLength: 2 }),
      port,
      materials(lossy),
      materials(lossy),
      between(band[0], band[1]),
    )
    .map(([first, middle, last, sample, other, gigahertz]) => ({
      cell: cellOf([first, ...middle, last], { sample, other }, { excitation }),
      frequency: gigahertz * 1e9,
    }));
}
