import { InputError } from "../input/error.js";
import { metres } from "../input/wording.js";
import { complex } from "../numerics/complex.js";
import { type ResonatorCell, SAMPLE, type Section, innerRadius, outerRadius } from "./cell.js";
import { BUILT_IN_MATERIALS } from "./material.js";
import { sectionOf } from "./parse-sections.js";
import { type StatedLength, halved, stated, tidy } from "./units.js";

/** A split cylinder with a sheet between its halves. Each is in metres, alone or with its standard uncertainty. */
export interface SplitCylinderDimensions {
  readonly diameter: number | StatedLength;
  /** The depth of each half. */
  readonly halfLength: number | StatedLength;
  /** The sheet's thickness. */
  readonly length: number | StatedLength;
}

/** Of a laboratory's air. It lowers a resonance by 0.03 %, which a thin sheet would be blamed for. */
const AIR = complex(1.00055);
/** The sheet's diameter over the cylinder's. TE01 fields have died out between the flanges long before that. */
const OVERHANG = 70 / 38.1;

/** The cell for a sheet that is clamped between the halves of a TE01 resonator. */
export function splitCylinderCell(dimensions: SplitCylinderDimensions): ResonatorCell {
  const [diameter, half, length] = [dimensions.diameter, dimensions.halfLength, dimensions.length].map(stated);
  if (![diameter, half, length].every(({ value }) => value > 0 && value < Infinity)) {
    throw new InputError(
      `The split cylinder is ${metres(diameter.value)} wide, with halves of ${metres(half.value)} and a sheet of ` +
        `${metres(length.value)}. Each must be above 0.`,
    );
  }
  const cylinder = sectionOf([stated(0), halved(diameter)], ["air"], half);
  const rim = stated(tidy(Number((OVERHANG * diameter.value).toPrecision(2)) / 2));
  return {
    kind: "resonator",
    sections: [cylinder, sectionOf([stated(0), rim], [SAMPLE], length), cylinder],
    materials: new Map([...BUILT_IN_MATERIALS, ["air", { eps: AIR }]]),
    excitation: "TE01",
    walls: { inner: "electric", outer: "electric" },
    termination: "closed",
  };
}

/** Whether a section is a sheet of the sample that is wider than both its neighbours, which clamp it. */
export function isClamped(sections: readonly Section[], index: number): boolean {
  const section = sections[index];
  const isWider = (other: Section | undefined): boolean => !!other && outerRadius(section) > outerRadius(other);
  return section.layers.includes(SAMPLE) && isWider(sections[index - 1]) && isWider(sections[index + 1]);
}

/** The resonator with no sheet between its halves. */
export const shut = (cell: ResonatorCell): ResonatorCell => ({
  ...cell,
  sections: cell.sections.map((section, i, all) => (isClamped(all, i) ? { ...section, length: 0 } : section)),
});

/** The section of air beside the sample that gives way as that grows. A clamped sheet parts the halves instead. */
export function slackOf({ sections }: Pick<ResonatorCell, "sections">, at: number): number | undefined {
  const isSlack = (i: number): boolean =>
    sections[i]?.layers.join() === "air" && innerRadius(sections[i]) === innerRadius(sections[at]);
  return isClamped(sections, at) ? undefined : [at + 1, at - 1].find(isSlack);
}
