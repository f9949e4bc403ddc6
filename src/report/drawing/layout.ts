// Where a cell's parts go in its drawing. Thin layers are enlarged and long lines shortened, so that all can be seen.
import type { Cell, Section } from "../../cell/cell.js";

/** Pixels: the largest radius, the least that a layer is drawn with, and the limits of a section's length. */
const RADIUS = 84;
const THINNEST = 6;
const SHORTEST = 64;
const LONGEST = 200;

interface PlacedSection {
  readonly section: Section;
  readonly left: number;
  readonly right: number;
}

export interface Layout {
  /** Every radius of the cell, rising, without 0. */
  readonly radii: readonly number[];
  /** Pixels from the axis, for one of the cell's radii. */
  readonly height: (radius: number) => number;
  readonly isEnlarged: (thickness: number) => boolean;
  readonly sections: readonly PlacedSection[];
  readonly lengthsToScale: boolean;
}

/** Centres the cell between `left` and `right`. */
export function layOut(cell: Cell, left: number, right: number): Layout {
  const radii = [...new Set(cell.sections.flatMap((section) => section.radii))].filter(Boolean).sort((a, b) => a - b);
  const scale = RADIUS / radii[radii.length - 1];
  const thinnest = Math.min(THINNEST, RADIUS / radii.length);
  const heights = new Map([[0, 0]]);
  radii.forEach((radius, i) => {
    const below = radii[i - 1] ?? 0;
    heights.set(radius, heights.get(below)! + Math.max(thinnest, scale * (radius - below)));
  });

  const wanted = cell.sections.map(({ length }) =>
    length > 0 ? Math.min(LONGEST, Math.max(SHORTEST, scale * length)) : 0,
  );
  const total = wanted.reduce((sum, width) => sum + width);
  const shrink = Math.min(1, (right - left) / total);
  let x = (left + right - shrink * total) / 2;
  const sections = cell.sections.map((section, i) => ({ section, left: x, right: (x += shrink * wanted[i]) }));
  return {
    radii,
    height: (radius) => heights.get(radius)!,
    isEnlarged: (thickness) => scale * thickness < thinnest,
    sections,
    lengthsToScale: sections.every((one) => Math.abs(one.right - one.left - scale * one.section.length) < 1),
  };
}
