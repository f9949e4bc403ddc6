import { type Cell, SAMPLE, innerRadius, outerRadius, slabsOf } from "../../cell/cell.js";
import { wavenumber } from "../../cell/constants.js";
import { materialAt } from "../../cell/guide.js";
import { InputError } from "../../input/error.js";
import { SAME_RADIUS } from "../../modes/basis.js";
import type { State } from "../response.js";
import type { Layer } from "./stack.js";

/** Of the inner radius to the outer. The nodes grow in number as either the conductor or the aperture gets thin. */
const RATIO_RANGE = [0.01, 0.98] as const;

export const ratioOf = ({ sections: [line] }: Cell): number => innerRadius(line) / outerRadius(line);

/** Refuses an open end that the model does not cover. */
export function checkProbe(cell: Cell): void {
  const demand = (holds: boolean, problem: string): void => {
    if (!holds) throw new InputError(problem);
  };
  const { sections, excitation, walls } = cell;
  const [first] = sections;
  demand(excitation === "TEM", `An open end cannot be fed with ${excitation}. Leave the excitation out.`);
  demand(
    walls.inner === "electric" && walls.outer === "electric",
    'An open end is modelled with perfect conductors only. Leave out "wall": a calibration at its face takes up the line\'s loss.',
  );
  sections.forEach(({ radii, layers }, i) => {
    const place = `Section ${i + 1} of the open end's line`;
    demand(layers.length === 1, `${place} has ${layers.length} layers, which is not modelled. Give it one insulator.`);
    demand(layers[0] !== SAMPLE, `${place} holds the sample, which is not modelled. Put the sample in a slab.`);
    demand(
      radii.every((radius, edge) => Math.abs(radius - first.radii[edge]) <= SAME_RADIUS * radius),
      `${place} has other diameters than section 1, which is not modelled. Give only the line at the probe's face.`,
    );
  });
  const [thinnest, thickest] = RATIO_RANGE;
  demand(
    ratioOf(cell) >= thinnest && ratioOf(cell) <= thickest,
    `An open end needs a centre conductor of ${thinnest} to ${thickest} times its outer diameter. Check the diameters.`,
  );
}

/** An open end in one state. Lengths are in outer radii, and both stacks run away from the aperture. */
export interface Stacks {
  readonly k0: number;
  /** Its last layer is the port, which is endless. */
  readonly feed: readonly Layer[];
  readonly slabs: readonly Layer[];
}

export function stacksAt(cell: Cell, { frequency, sample }: State): Stacks {
  const radius = outerRadius(cell.sections[0]);
  const layer = (name: string, length: number): Layer => ({
    material: materialAt(cell, name, frequency, sample),
    length: length / radius,
  });
  return {
    k0: wavenumber(frequency) * radius,
    feed: cell.sections.map(({ layers, length }, i) => layer(layers[0], i === 0 ? Infinity : length)).reverse(),
    slabs: slabsOf(cell).map(({ material, length }) => layer(material, length)),
  };
}
