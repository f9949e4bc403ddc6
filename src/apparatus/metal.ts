// The fixture's own surfaces and the loss of its walls, as parameters.
import { type Cell, type Wall, widthOf } from "../cell/cell.js";
import { metres } from "../input/wording.js";
import type { Bench } from "./bench.js";
import { type Estimate, PLAIN } from "./parameter.js";
import { type Variation, changingCell, dimension, widening } from "./variation.js";

/** Each radius that has a tolerance, but for those in `except`. One that several sections share is one surface. */
export function surfaceVariations(cell: Cell, except: readonly number[] = []): Variation[] {
  const [{ sections }, width] = [cell, widthOf(cell)];
  const places = sections.flatMap(({ radii, radiusUncertainties }, section) =>
    radii.map((radius, index) => ({ section, index, radius, u: radiusUncertainties?.[index] ?? 0, rate: 1 })),
  );
  const radii = new Set(
    places.flatMap(({ radius, u }) => (u > 0 && radius > 0 && !except.includes(radius) ? radius : [])),
  );
  return [...radii].map((radius) => {
    const sharing = places.filter((place) => place.radius === radius);
    const name = width === undefined ? `diameter ${metres(2 * radius)}` : `height ${metres(radius)}`;
    const u = Math.max(...sharing.map((place) => place.u));
    return { ...dimension(name, String(radius), 0, false, u), ...widening(sharing, 1e-7 * radius), ofFixture: true };
  });
}

/** The walls' loss is fitted as √(COPPER/σ), to which it is proportional. S/m. */
const COPPER = 5.8e7;

const lossOf = (wall: Wall): number =>
  wall === "electric"
    ? 0
    : typeof wall !== "string" && "conductivity" in wall
      ? Math.sqrt(COPPER / wall.conductivity)
      : NaN;

/** In S/m, from the loss. */
export const conductivityOf = ({ value, u }: Estimate): Estimate => ({
  value: COPPER / value ** 2,
  u: (2 * COPPER * u) / value ** 3,
});

/** The loss of walls that are all of one metal. An empty holder may show it. */
export function wallVariations({ cell: { walls }, empty, adjust }: Bench): Variation[] {
  const origin = lossOf(walls.inner);
  const isFreed = adjust?.includes("wall");
  if (origin !== lossOf(walls.outer)) return [];
  const apply = changingCell((cell, change) => {
    const loss = origin + change;
    const wall = loss > 0 ? { conductivity: COPPER / loss ** 2 } : "electric";
    return { ...cell, walls: { inner: wall, outer: wall } };
  });
  return [
    {
      ...PLAIN,
      id: `wall ${empty}`,
      name: "wall",
      role: isFreed ? "fitted" : empty === undefined ? "fixed" : "suspected",
      source: "tolerance of wall conductivity",
      origin,
      start: origin,
      stated: origin,
      lower: 0,
      // No metal has a thousandth of copper's conductivity.
      upper: 30,
      ofFixture: true,
      step: 1e-3,
      apply,
    },
  ];
}
