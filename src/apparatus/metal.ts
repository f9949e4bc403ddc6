// The fixture's own surfaces and the loss of its walls, as parameters.
import { type Cell, type Wall, widthOf } from "../cell/cell.js";
import { option, say } from "../input/message.js";
import { metres } from "../input/wording.js";
import type { Bench } from "./bench.js";
import { ORDINARY_DOUBT, doubt } from "./doubts.js";
import { type Estimate, FLAT, PLAIN, normal } from "./parameter.js";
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
    const parameter = dimension(name, String(radius), 0, false, normal(u));
    return { ...parameter, ...widening(sharing, 3e-4 * radius), group: "faces", ofFixture: true, isCostly: true };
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

/** The loss of walls that are all of one metal, in the `fixture` of this name. An empty holder gives it, whatever is stated. */
export function wallVariations(bench: Bench, fixture: string): Variation[] {
  const { cell, empty, adjust } = bench;
  const { walls } = cell;
  const origin = lossOf(walls.inner);
  const isAdjusted = adjust?.includes("wall");
  const ordinary = lossOf({ conductivity: ORDINARY_DOUBT.conductivity });
  const isStated = cell.wallIsStated ?? origin > 0;
  // No metal has a thousandth of copper's conductivity.
  const upper = 30;
  const prior = empty !== undefined ? normal(upper / 3) : doubt(bench, isStated ? 0 : undefined, ordinary, 1);
  if (origin !== lossOf(walls.outer)) return [];
  const apply = changingCell((cell, change) => {
    const loss = origin + change;
    const wall = loss > 0 ? { conductivity: COPPER / loss ** 2 } : "electric";
    return { ...cell, walls: { inner: wall, outer: wall } };
  });
  return [
    {
      ...PLAIN,
      id: `wall ${empty ?? [fixture, origin].join()}`,
      name: "wall",
      source: "tolerance of wall conductivity",
      origin,
      start: origin,
      stated: origin,
      prior: isAdjusted ? FLAT : prior,
      isAdjusted,
      group: "wall",
      lower: 0,
      upper,
      identifiabilityLimit: ordinary,
      ofFixture: true,
      isCostly: true,
      unsaid: prior.isOrdinary
        ? {
            what: "the loss of the metal walls",
            remedy: say`Measure the empty holder for ${option("empty")}, or give the metal's conductivity with ${option("wall")}`,
          }
        : undefined,
      // S is linear in it, and a long step stands clear of the error of a sweep.
      step: 0.5,
      apply,
    },
  ];
}
