// A disc between the ends of two centre conductors, which may stop short of its faces. That air is in series with ε_z.
import { type Cell, type Section, innerRadius, outerRadius } from "../../cell/cell.js";
import { option, say } from "../../input/message.js";
import type { Bench } from "../bench.js";
import { ORDINARY_DOUBT, doubt } from "../doubts.js";
import { ADDED_GAP, THINNEST_GAP, THIN_GAP, UNOPENED, type Variation, dimension, stretching } from "../variation.js";
import { holdsSample } from "./parts.js";

/** The sections whose centre conductor ends at the sample, each with the side on which the sample lies. */
const contactsOf = ({ sections }: Cell): { at: number; side: 1 | -1 }[] =>
  sections.flatMap((section, at) =>
    ([1, -1] as const).flatMap((side) => {
      const next = at + side >= 0 ? sections.at(at + side) : undefined;
      const isDisc = next && (holdsSample(next) || next.isContactGap) && innerRadius(next) === 0;
      return isDisc && innerRadius(section) > 0 ? { at, side } : [];
    }),
  );

const priorOf = (bench: Bench): Variation["prior"] =>
  doubt(bench, undefined, bench.filled ? 0 : ORDINARY_DOUBT.contactGap, 1);

/** The cell with each such conductor a little shorter, in an opened bench. */
export function withContactGaps(bench: Bench, cell: Cell): Cell {
  if (!bench.isOpened || !priorOf(bench).u) return cell;
  const contacts = contactsOf(cell);
  const sections = cell.sections.flatMap((section, i): Section[] => {
    const gap: Section = { radii: [0, outerRadius(section)], layers: ["air"], length: ADDED_GAP, isContactGap: true };
    const [before, after] = [-1, 1].map((way) =>
      contacts.filter(({ at, side }) => at === i && side === way).map(() => gap),
    );
    return [...before, { ...section, length: section.length - ADDED_GAP * (before.length + after.length) }, ...after];
  });
  return { ...cell, sections };
}

export function contactVariations(bench: Bench): Variation[] {
  const { cell, index } = bench;
  const prior = priorOf(bench);
  return (prior.u ? contactsOf(cell) : []).map(({ at, side }, k) => {
    const isOpen = cell.sections[at + side].isContactGap;
    return {
      ...dimension(`contact gap ${k + 1}`, String(index), isOpen ? ADDED_GAP : 0, false, prior),
      ...(isOpen ? stretching(cell.sections.map((_, i) => (i === at + side ? 1 : i === at ? -1 : 0))) : UNOPENED),
      ...(!isOpen && { opening: THIN_GAP }),
      stated: 0,
      lower: isOpen ? THINNEST_GAP : 0,
      extent: (value) => Math.max(value, ADDED_GAP),
      source: "contact gap",
      group: "faces",
      isGap: true,
      isCostly: true,
      unsaid: {
        what: "an air gap between the disc and the ends of the centre conductors",
        remedy: say`Press the conductors onto the disc, or plate it there, and say ${option("filled")}. A gap that is known is a section of the cell file`,
      },
    };
  });
}
