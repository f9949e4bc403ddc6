import { InputError } from "../input/error.js";
import { type Complex, complex, equal } from "../numerics/complex.js";
import { type Cell, SAMPLE, type Section, type Wall } from "./cell.js";
import { MU0 } from "./constants.js";
import { COMPONENTS, type Tensor, tensorAt } from "./material.js";
import { atDensity } from "./unevenness.js";

/** A wall at one frequency: perfect, or its surface impedance in Ω. */
export type Boundary = "electric" | "magnetic" | Complex;

/** A section's cross-section at one frequency: all that its modes depend on. */
export interface Guide {
  /** Hz. */
  readonly frequency: number;
  /** Metres, from the inside out; a first value of 0 makes a circular guide, and `inner` is then unused. */
  readonly radii: readonly number[];
  readonly layers: readonly Tensor[];
  readonly inner: Boundary;
  readonly outer: Boundary;
  /** Of a rectangular guide only, in metres. `radii` are then heights, `inner` is the floor and `outer` the top. */
  readonly width?: number;
}

/** A metal has Zs = (1 + j)·√(ωμ₀/2σ). */
export function boundaryAt(wall: Wall, frequency: number): Boundary {
  if (typeof wall === "string") return wall;
  if ("impedance" in wall) return wall.impedance;
  const resistance = Math.sqrt((Math.PI * frequency * MU0) / wall.conductivity);
  return complex(resistance, resistance);
}

/** A named material of the cell at one frequency. `sample`, where given, replaces the cell's own. */
export function materialAt(cell: Cell, name: string, frequency: number, sample?: Tensor): Tensor {
  if (sample && name === SAMPLE) return sample;
  const material = cell.materials.get(name);
  if (!material) {
    throw new InputError(
      `The material "${name}" has no values. Give them in the cell file, as in materials: { ${name}: { eps: 2.5 } }.`,
    );
  }
  return tensorAt(material, frequency);
}

export function guideAt(cell: Cell, section: Section, frequency: number, sample?: Tensor): Guide {
  const { radii, density } = section;
  const layers = section.layers.map((name) => materialAt(cell, name, frequency, sample));
  return {
    frequency,
    radii,
    layers: density === undefined ? layers : layers.map((tensor) => atDensity(tensor, density)),
    inner: boundaryAt(cell.walls.inner, frequency),
    outer: boundaryAt(cell.walls.outer, frequency),
    ...(cell.kind === "rectangular" && { width: cell.width }),
  };
}

export const sameTensor = (a: Tensor, b: Tensor): boolean => COMPONENTS.every((name) => equal(a[name], b[name]));

export const isHomogeneous = (guide: Guide): boolean =>
  guide.layers.every((layer) => sameTensor(layer, guide.layers[0]));
