// The parts of a closed cell: its sample, the sections that give way to it, and the faces that a gap can lie at.
import { type Cell, SAMPLE, type Section, innerRadius, outerRadius } from "../../cell/cell.js";
import { lowest, sum } from "../../numerics/statistics.js";
import { ADDED_GAP } from "../variation.js";

export const holdsSample = (section: Section): boolean => section.layers.includes(SAMPLE);

/** The section that stands for the sample: its longest. */
export const sampleIndex = ({ sections }: Cell): number =>
  lowest([...sections.keys()], (i) => (holdsSample(sections[i]) ? -sections[i].length : Infinity));
export const sampleSection = (cell: Cell): Section => cell.sections[sampleIndex(cell)];

export const lengthOf = (sections: readonly Section[]): number => sum(sections.map(({ length }) => length));

export const isPort = ({ sections, termination }: Cell, index: number): boolean =>
  index === 0 || (termination === "port" && index === sections.length - 1);

/** The sections on each side that give way when the sample moves: the nearest of air, or else the ports. */
export function slackSections(cell: Cell): { before: number; after?: number } {
  const { sections } = cell;
  const givesWay = ({ layers, length, isContactGap }: Section, i: number): boolean =>
    isPort(cell, i) || (!isContactGap && length > 0 && layers.every((name) => name === "air" || name === "vacuum"));
  const [first, last] = [sections.findIndex(holdsSample), sections.findLastIndex(holdsSample)];
  const after = sections.findIndex((section, i) => i > last && givesWay(section, i));
  return {
    before: sections.findLastIndex((section, i) => i < first && givesWay(section, i)),
    after: after < 0 ? undefined : after,
  };
}

/** A side of the sample that faces a conductor. */
export interface Face {
  readonly name: "bore" | "diameter" | "height";
  /** 1 if a larger dimension widens the gap, and −1 if it narrows it. */
  readonly opening: 1 | -1;
  /** The dimension over the radius. */
  readonly scale: 1 | 2;
}

const BORE: Face = { name: "bore", opening: 1, scale: 2 };
const DIAMETER: Face = { name: "diameter", opening: -1, scale: 2 };
const HEIGHT: Face = { name: "height", opening: -1, scale: 1 };

/** The one where the field is strongest comes first. A disc has no bore, and a block lies on the guide's floor. */
export function facesOf(cell: Cell): Face[] {
  if (cell.kind === "rectangular") return [HEIGHT];
  return faceRadius(sampleSection(cell), BORE) > 0 ? [BORE, DIAMETER] : [DIAMETER];
}

/** Where a face of the sample is among a section's radii. */
export const faceIndex = ({ layers }: Section, { opening }: Face): number =>
  opening > 0 ? layers.indexOf(SAMPLE) : layers.lastIndexOf(SAMPLE) + 1;

export const faceRadius = (section: Section, face: Face): number => section.radii[faceIndex(section, face)];

/** The thickness of the layer beside a face: 0 where the sample touches metal. */
export const gapAt = (section: Section, face: Face): number =>
  Math.abs(faceRadius(section, face) - section.radii[faceIndex(section, face) - face.opening]) || 0;

/** Metres at each face: what a lathe leaves when a ring has to slide into the line by hand. */
export const MACHINING_GAP = 30e-6;

/** The cell with a thin layer of air wherever this face of the sample touches metal. */
export function withGap(cell: Cell, face: Face): Cell {
  const opened = (section: Section): Section => {
    if (!holdsSample(section) || gapAt(section, face) > 0 || faceRadius(section, face) === 0) return section;
    const inside = face.opening > 0;
    const at = inside ? 1 : section.radii.length - 1;
    const { radii, layers, radiusUncertainties: u } = section;
    return {
      ...section,
      radii: radii.toSpliced(at, 0, faceRadius(section, face) + face.opening * ADDED_GAP),
      layers: inside ? ["air", ...layers] : [...layers, "air"],
      radiusUncertainties: u?.toSpliced(inside ? 0 : at + 1, 0, undefined),
    };
  };
  return { ...cell, sections: cell.sections.map(opened) };
}

/** Whether the sample lies between the conductors of an unchanged coaxial line or rectangular guide. */
export function isInSeries(cell: Cell): boolean {
  const [line, section] = [cell.sections[0], sampleSection(cell)];
  const hasConductors = cell.kind === "rectangular" || (cell.excitation === "TEM" && innerRadius(line) > 0);
  return hasConductors && innerRadius(section) === innerRadius(line) && outerRadius(section) === outerRadius(line);
}

/** The sample's share of such a line's inductance, with these further gaps below and above it. */
export function fillingOf(cell: Cell, below = 0, above = 0): number {
  const section = sampleSection(cell);
  const extent = (from: number, to: number): number => (cell.kind !== "rectangular" ? Math.log(to / from) : to - from);
  const [from, to] = [faceRadius(section, BORE) + below, faceRadius(section, DIAMETER) - above];
  return extent(from, to) / extent(innerRadius(section), outerRadius(section));
}
