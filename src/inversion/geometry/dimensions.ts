// The sample's position, length, bore and diameter in a cell.
import { type Cell, SAMPLE, type Section, innerRadius, outerRadius } from "../../cell/cell.js";
import { type Curve, type Forward, resolve } from "../forward.js";

import { apparentMaterial } from "../static-gap.js";
import { lowest } from "../../numerics/statistics.js";

import { type Variation, holdsSample, stretching, widening } from "./variation.js";

/** The two curved faces of a sample. */
export type Face = "bore" | "diameter";

/** The radial gap in metres that is added where a cell has none. */
const ADDED_GAP = 5e-6;

/** The section that stands for the sample: its longest. */
export const sampleSection = ({ sections }: Cell): number =>
  lowest([...sections.keys()], (i) => (holdsSample(sections[i]) ? -sections[i].length : Infinity));

/** The sections on each side that give way when the sample moves: the nearest of air, or else the ports. */
export function slackSections({ sections, termination }: Cell): { before: number; after?: number } {
  const isAir = ({ layers }: Section): boolean => layers.every((name) => name === "air" || name === "vacuum");
  const [first, last] = [sections.findIndex(holdsSample), sections.findLastIndex(holdsSample)];
  const before = sections.findLastIndex((section, i) => i === 0 || (i < first && isAir(section) && section.length > 0));
  const isPort = (i: number): boolean => termination === "port" && i === sections.length - 1;
  const after = sections.findIndex((section, i) => isPort(i) || (i > last && isAir(section) && section.length > 0));
  return { before, after: after < 0 ? undefined : after };
}

const exchange = (cell: Cell, dataset: number, grows: number, shrinks: number): Variation =>
  stretching(
    dataset,
    cell.sections.map((_, i) => (i === grows ? 1 : i === shrinks ? -1 : 0)),
  );

/** One section made longer, and with it the distance between the calibration planes. */
export const extending = (cell: Cell, dataset: number, section: number): Variation =>
  stretching(
    dataset,
    cell.sections.map((_, i) => Number(i === section)),
  );

/** A shift toward port 2. A sample that lies against a short cannot move. */
export function shifting(cell: Cell, dataset: number): Variation | undefined {
  const { before, after } = slackSections(cell);
  return after === undefined ? undefined : exchange(cell, dataset, before, after);
}

/** A longer sample between the same calibration planes. */
export function lengthening(cell: Cell, dataset: number): Variation {
  const { before, after = before } = slackSections(cell);
  return exchange(cell, dataset, sampleSection(cell), after);
}

/** The same about the sample's middle, as far as it is free to move. */
export function lengtheningBothWays(cell: Cell, dataset: number): Variation {
  const shift = shifting(cell, dataset)?.rates;
  const { rates = [] } = lengthening(cell, dataset);
  return stretching(
    dataset,
    rates.map((rate, i) => rate - (shift?.[i] ?? 0) / 2),
  );
}

/** Where a face of the sample is among a section's radii. */
export const faceIndex = ({ layers }: Section, face: Face): number =>
  face === "bore" ? layers.indexOf(SAMPLE) : layers.lastIndexOf(SAMPLE) + 1;

export const faceRadius = (section: Section, face: Face): number => section.radii[faceIndex(section, face)];

/** The thickness of the layer beside a face: 0 where the sample touches metal, or has no bore. */
export function gapAt(section: Section, face: Face): number {
  const index = faceIndex(section, face);
  return Math.abs(section.radii[index] - section.radii[face === "bore" ? index - 1 : index + 1]) || 0;
}

/** Whether the sample is a ring that touches both conductors, so that a gap may have been left out. */
export function lacksGap(cell: Cell): boolean {
  const section = cell.sections[sampleSection(cell)];
  return innerRadius(section) > 0 && section.layers.length === 1;
}

/** The cell with a thin layer of air wherever this face of the sample touches metal. */
export function withGap(cell: Cell, face: Face): Cell {
  const opened = (section: Section): Section => {
    if (!holdsSample(section) || gapAt(section, face) > 0 || faceRadius(section, face) === 0) return section;
    const inside = face === "bore";
    const at = inside ? 1 : section.radii.length - 1;
    const { radii, layers, radiusUncertainties: u } = section;
    return {
      ...section,
      radii: radii.toSpliced(at, 0, faceRadius(section, face) + (inside ? ADDED_GAP : -ADDED_GAP)),
      layers: inside ? ["air", ...layers] : [...layers, "air"],
      radiusUncertainties: u?.toSpliced(inside ? 0 : at + 1, 0, 0),
    };
  };
  return { ...cell, sections: cell.sections.map(opened) };
}

/** A face that has a layer beside it, moved by an amount of diameter. */
export function resizing(cell: Cell, dataset: number, face: Face): Variation {
  const moves = (section: Section, i: number): boolean =>
    holdsSample(section) && i === faceIndex(section, face) && gapAt(section, face) > 0;
  // The step widens the gap, so that it is possible however thin the gap has become.
  const step = (face === "bore" ? 1 : -1) * 1e-6 * outerRadius(cell.sections[sampleSection(cell)]);
  return widening(dataset, moves, 0.5, step);
}

/** A face moved by an amount of diameter, whether or not the cell has a gap there. None for the bore of a disc. */
export function resizingAny(forward: Forward, dataset: number, face: Face, curve: Curve): Variation | undefined {
  const { cell } = forward.solvers[dataset];
  const section = cell.sections[sampleSection(cell)];
  if (faceRadius(section, face) === 0) return undefined;
  const variation = resizing(cell, dataset, face);
  if (gapAt(section, face) > 0) return variation;

  const [inner, outer] = [innerRadius(section), outerRadius(section)];
  if (cell.excitation === "TEM" && inner > 0 && inner === innerRadius(cell.sections[0])) {
    const equivalent: Variation["equivalent"] = (sample, amount) => {
      const gap = { inner, bore: inner, diameter: outer, outer, [face]: faceRadius(section, face) + amount / 2 };
      const { eps, mu } = apparentMaterial({ eps: sample.eps_s, mu: sample.mu_s }, gap);
      return { ...sample, eps_s: eps, mu_s: mu };
    };
    return { ...variation, equivalent };
  }
  const alone = { ...forward, datasets: [forward.datasets[dataset]] };
  return { ...variation, solver: resolve(alone, [withGap(cell, face)], { accuracy: 1e-2 }, curve).solvers[0] };
}
