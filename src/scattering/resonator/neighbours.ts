// The modes of a closed cell that are not of its own family. They are found without loss, which is enough to tell peaks apart.
import { type ResonatorCell, outerRadius } from "../../cell/cell.js";
import type { Tensor } from "../../cell/material.js";
import { isClamped } from "../../cell/resonator.js";
import { unlessRefused } from "../../input/error.js";
import { kindOf } from "../../modes/basis.js";
import type { ModeKind } from "../../modes/kind.js";
import type { State } from "../response.js";
import { fieldOf, nameOf } from "./field.js";
import { firstResonator } from "./resonances.js";
import type { Resonator } from "./resonator.js";

export interface Neighbour {
  /** Hz. */
  readonly frequency: number;
  /** It takes as long as finding the frequency, so it waits until it is asked for. */
  readonly name: () => string;
}

/** What other modes send between the flanges does not come back from a clamped sheet's rim, so the sheet is cut at the wall. */
function cutAtWall(cell: ResonatorCell): ResonatorCell {
  const sections = cell.sections.map((section, i, all) => {
    if (!isClamped(all, i)) return section;
    const wall = Math.max(outerRadius(all[i - 1]), outerRadius(all[i + 1]));
    const radii = [...section.radii.filter((radius) => radius < wall), wall];
    return { ...section, radii, layers: section.layers.slice(0, radii.length - 1) };
  });
  return { ...cell, sections };
}

/** Gives the other modes in a band, in rising frequency, for frequencies and samples up to those of `top`. */
export function neighbourhood(
  cell: ResonatorCell,
  top: State,
): (low: number, high: number, sample?: Tensor) => Neighbour[] {
  const [own, cut] = [kindOf(cell), cutAtWall(cell)];
  const resonatorOf = (kind: ModeKind): Resonator | undefined => unlessRefused(() => firstResonator(cut, [top], kind));
  const all = (["TE", "TM"] as const).flatMap((family) => resonatorOf({ order: 0, family }) ?? []);
  // The lowest resonance rises with the order.
  for (let order = 1, next; (next = resonatorOf({ order, family: "hybrid" }))?.countBelow(top); order++) all.push(next);
  const others = all.filter(({ kind }) => kind.order !== own.order || kind.family !== own.family);
  return (low, high, sample) =>
    others
      .flatMap((resonator) =>
        resonator
          .roots((frequency) => ({ frequency, sample }), low, high)
          .map((frequency) => ({
            frequency,
            name: () => nameOf(resonator, fieldOf(resonator, { frequency, sample })),
          })),
      )
      .sort((a, b) => a.frequency - b.frequency);
}
