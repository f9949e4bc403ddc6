// A cell with another sample in it, so that one cell file serves all the samples of a holder.
import { InputError } from "../input/error.js";
import { option, say } from "../input/message.js";
import { metres } from "../input/wording.js";
import { sum } from "../numerics/statistics.js";
import { type Cell, SAMPLE, type Section, type Slab, slabsOf } from "./cell.js";
import { slackOf } from "./resonator.js";
import { type StatedLength, halved, tidy } from "./units.js";

export type Dimensions = Partial<Record<"length" | "holder" | "offset" | "bore" | "diameter" | "height", StatedLength>>;

function refuse(name: keyof Dimensions, problem: string): never {
  throw new InputError(say`${option(name)} does not suit this cell file: ${problem}.`, "impossible-dimension");
}

const withLength = <Part extends Section | Slab>(part: Part, { value, u }: StatedLength): Part => ({
  ...part,
  length: value,
  lengthUncertainty: u,
});

/** Moves the sample's inner or outer face. Air opens where it leaves the metal, and closes where it reaches it. */
function withFace(section: Section, name: keyof Dimensions, isInner: boolean, { value, u }: StatedLength): Section {
  const [radii, layers] = [[...section.radii], [...section.layers]];
  const deviations = radii.map((_, i) => section.radiusUncertainties?.[i]);
  let face = isInner ? layers.indexOf(SAMPLE) : layers.lastIndexOf(SAMPLE) + 1;
  if (face === (isInner ? 0 : layers.length)) {
    layers.splice(face, 0, "air");
    radii.splice(face, 0, radii[face]);
    deviations.splice(face, 0, deviations[face]);
    if (isInner) face++;
  }
  [radii[face], deviations[face]] = [tidy(value), u];
  const beyond = isInner ? face - 1 : face + 1;
  if (radii[beyond] === radii[face]) {
    layers.splice(Math.min(face, beyond), 1);
    for (const list of [radii, deviations]) list.splice(beyond, 1);
  }
  if (radii.some((radius, i) => radius <= radii[i - 1]))
    refuse(name, "the sample would reach into what lies beside it");
  return { ...section, radii, layers, radiusUncertainties: deviations };
}

function withFaces(cell: Cell, section: Section, { bore, diameter, height }: Dimensions): Section {
  const isRound = cell.kind !== "rectangular";
  if (isRound ? height : (bore ?? diameter))
    refuse(isRound ? "height" : bore ? "bore" : "diameter", `its cell is ${isRound ? "round" : "rectangular"}`);
  if (bore && section.radii[0] === 0 && section.layers[0] === SAMPLE) refuse("bore", "its sample is a disc");
  const bored = bore ? withFace(section, "bore", true, halved(bore)) : section;
  if (diameter) return withFace(bored, "diameter", false, halved(diameter));
  const floor = section.radii[section.layers.indexOf(SAMPLE)];
  return height ? withFace(bored, "height", false, { ...height, value: floor + height.value }) : bored;
}

const isEmpty = (section: Section): boolean => section.layers.every((name) => /^(air|vacuum)$/i.test(name));

/**
 * The sections around a sample that has grown by `growth`. The holder keeps its length, so the air at its far end gives
 * way, or else that at its near end. With no air at either, the planes are at the sample's faces and move with them.
 */
function placed(
  sections: readonly Section[],
  index: number,
  growth: number,
  { holder, offset }: Dimensions,
): Section[] {
  const next = [...sections];
  const lengthOf = (some: readonly Section[]): number => sum(some.map(({ length }) => length));
  const ends = [next.length - 1, 0].filter((end) => end !== index && isEmpty(next[end]));
  const grow = (end: number, by: number, name: keyof Dimensions, u = next[end].lengthUncertainty): void => {
    const value = Number((next[end].length + by).toFixed(15)) + 0;
    if (value < 0) refuse(name, `the sample would reach ${metres(-value)} out of its holder`);
    next[end] = withLength(next[end], { value, u });
  };
  const total = lengthOf(next) - growth;
  const slack = ends.find((end) => (end > 0 || !offset) && next[end].length > 0);
  if (offset && !ends.includes(0)) refuse("offset", "it has no air before the sample");
  if (offset) grow(0, offset.value - lengthOf(next.slice(0, index)), "offset", offset.u);
  if (holder) {
    const end =
      slack ?? ends.find((each) => each > 0 || !offset) ?? refuse("holder", "it has no air that could give way");
    grow(end, holder.value - lengthOf(next), "holder", holder.u);
  } else if (slack !== undefined) grow(slack, total - lengthOf(next), offset ? "offset" : "length");
  return next;
}

export function resized(cell: Cell, dimensions: Dimensions): Cell {
  const { length, holder, offset, bore, diameter, height } = dimensions;
  const given = Object.entries({ length, holder, offset, bore, diameter, height }).flatMap(([name, value]) =>
    value ? (name as keyof Dimensions) : [],
  );
  if (given.length === 0) return cell;
  if (length && !(length.value > 0)) refuse("length", "a length must be above 0");
  const slabs = slabsOf(cell);
  const places = (
    slabs.length > 0 ? slabs.map(({ material }) => [material]) : cell.sections.map(({ layers }) => layers)
  ).flatMap((names, i) => (names.includes(SAMPLE) ? i : []));
  if (places.length !== 1) refuse(given[0], `it has the sample in ${places.length} sections, and not in one`);
  const [index] = places;
  const only = (...names: (keyof Dimensions)[]): void =>
    given.forEach((name) => names.includes(name) || refuse(name, "its kind of cell has no such dimension"));
  const withSection = (): Section[] =>
    cell.sections.map((section, i) =>
      i === index ? withFaces(cell, length ? withLength(section, length) : section, dimensions) : section,
    );
  switch (cell.kind) {
    case "probe":
    case "free-space":
      only("length");
      if (slabs[index].length === Infinity) refuse("length", "its sample is a half-space");
      return { ...cell, slabs: slabs.with(index, withLength(slabs[index], length!)) };
    case "resonator": {
      only("length", "bore", "diameter");
      const [sections, slack] = [withSection(), slackOf(cell, index)];
      if (slack === undefined) return { ...cell, sections };
      const left = tidy(sections[slack].length + cell.sections[index].length - sections[index].length);
      if (!(left > 0)) refuse("length", "the sample would leave no air beside it");
      return { ...cell, sections: sections.with(slack, { ...sections[slack], length: left }) };
    }
    case "round":
    case "rectangular": {
      const growth = length ? length.value - cell.sections[index].length : 0;
      return {
        ...cell,
        sections: placed(withSection(), index, growth, dimensions),
        ...(holder && { holderIsStated: true }),
      };
    }
  }
}
