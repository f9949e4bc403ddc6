// Where a cell's parts go in its side view. Thin layers are enlarged and long lines shortened, so that all can be seen.
import { scaleLinear } from "d3-scale";
import { type Cell, type Section, type Slab, slabsOf } from "../../cell/cell.js";

/** Pixels: the largest radius, a guide's height, the least that a layer is drawn with, and the limits of a length. */
const RADIUS = 84;
const GUIDE_HEIGHT = 110;
const THINNEST = 6;
const SHORTEST = 64;
const LONGEST = 200;
/** Pixels of a half-space. */
const DEEP = 120;

interface Place {
  readonly left: number;
  readonly right: number;
}

export interface Layout {
  /** Every radius of the cell, or height of a guide, rising, without 0. */
  readonly radii: readonly number[];
  /** Pixels from the axis, or from a guide's floor. */
  readonly height: (radius: number) => number;
  readonly isEnlarged: (thickness: number) => boolean;
  readonly sections: readonly (Place & { readonly section: Section })[];
  readonly slabs: readonly (Place & { readonly slab: Slab })[];
  readonly lengthsToScale: boolean;
}

/** Centres the cell between `left` and `right`. */
export function layOut(cell: Cell, left: number, right: number): Layout {
  const radii = [...new Set(cell.sections.flatMap((section) => section.radii))].filter(Boolean).sort((a, b) => a - b);
  const scale = (cell.kind !== "rectangular" ? RADIUS : GUIDE_HEIGHT) / radii[radii.length - 1];
  const thinnest = Math.min(THINNEST, RADIUS / radii.length);
  const heights = new Map([[0, 0]]);
  radii.forEach((radius, i) => {
    const below = radii[i - 1] ?? 0;
    heights.set(radius, heights.get(below)! + Math.max(thinnest, scale * (radius - below)));
  });

  const [{ sections }, slabs] = [cell, slabsOf(cell)];
  const within = (least: number, length: number): number =>
    length > 0 ? Math.min(LONGEST, Math.max(least, scale * length)) : 0;
  // A resonator's sheet stays thin, and its halves leave room for their labels around it.
  const leastOf = (length: number): number =>
    cell.kind !== "resonator" ? SHORTEST : scale * length < SHORTEST / 3 ? THINNEST : RADIUS;
  const wanted = [
    ...sections.map(({ length }) => within(leastOf(length), length)),
    ...slabs.map(({ length }) => (length < Infinity ? within(THINNEST, length) : DEEP)),
  ];
  const total = wanted.reduce((sum, width) => sum + width);
  const shrink = Math.min(1, (right - left) / total);
  let x = (left + right - shrink * total) / 2;
  const places = wanted.map((width) => ({ left: x, right: (x += shrink * width) }));
  return {
    radii,
    height: (radius) => heights.get(radius) ?? scaleLinear([...heights.keys()], [...heights.values()])(radius),
    isEnlarged: (thickness) => scale * thickness < thinnest,
    sections: sections.map((section, i) => ({ section, ...places[i] })),
    slabs: slabs.map((slab, i) => ({ slab, ...places[sections.length + i] })),
    lengthsToScale: [...sections, ...slabs].every(
      ({ length }, i) => length === Infinity || Math.abs(shrink * wanted[i] - scale * length) < 1,
    ),
  };
}
