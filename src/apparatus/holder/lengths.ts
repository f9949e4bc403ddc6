// The lengths of a closed cell as parameters.
import { type Cell, widthOf } from "../../cell/cell.js";
import { InputError } from "../../input/error.js";
import type { Bench, Freed } from "../bench.js";
import { ORDINARY_DOUBT, doubt, lengthDoubt } from "../doubts.js";
import { FIXED, type Prior, normal } from "../parameter.js";
import { type Change, type Variation, dimension, radian, stretching } from "../variation.js";
import { faceRadius, facesOf, isPort, lengthOf, sampleIndex, sampleSection, slackSections } from "./parts.js";

export const frees = ({ adjust }: Bench, name: Freed): boolean => adjust?.includes(name) ?? false;

/** Samples with the same stated dimensions are one piece, unless the user says otherwise. */
export function pieceOf({ cell, isSeparate, index }: Bench): string {
  const section = sampleSection(cell);
  return String(isSeparate ? index : [section.length, ...facesOf(cell).map((face) => faceRadius(section, face))]);
}

/** So are holders of the same line and length. */
export const fixtureOf = ({ cell }: Bench): string =>
  String([cell.termination, widthOf(cell), cell.sections[0].radii, lengthOf(cell.sections).toFixed(9)]);

/** Sections that grow at these rates, by their index. */
const growing = ({ sections }: Cell, ...rates: (readonly [number, number])[]): Change =>
  stretching(sections.map((_, i) => rates.reduce((total, [index, rate]) => total + (index === i ? rate : 0), 0)));

/** How far a section can shrink. A port's length may become negative. */
const room = (cell: Cell, index: number): number => (isPort(cell, index) ? Infinity : cell.sections[index].length);

/** The port that takes up a change of the holder's length: the last, or the only one. */
const holderSection = (cell: Cell): number => (cell.termination === "port" ? cell.sections.length - 1 : 0);

/**
 * Whether the tolerance of the distance before the sample is that of its position in a holder of known length. It is,
 * unless the distance beyond has one too. An empty holder gives the length whatever is stated.
 */
function statesPosition({ cell, empty }: Bench): boolean {
  const { before, after } = slackSections(cell);
  if (after === undefined) return false;
  return empty === undefined
    ? cell.sections[after].lengthUncertainty === undefined
    : before !== holderSection(cell) || after === holderSection(cell);
}

/** A shift toward port 2. A sample that lies against a short has none. */
function position(bench: Bench): Variation[] {
  const { cell, traces, index } = bench;
  const { before, after } = slackSections(cell);
  if (after === undefined) {
    if (!frees(bench, "position")) return [];
    throw new InputError("Cannot adjust position: the sample lies against the short. Adjust its length instead.");
  }
  // Unknown error boxes take up where the first sample lies. Only the others' distance from it shows.
  const isDefault =
    !bench.adjust &&
    cell.sections[before].lengthUncertainty !== 0 &&
    traces.includes("s11") &&
    traces.includes("s22") &&
    !(bench.isUncalibrated && index === 0);
  const isAdjusted = isDefault || frees(bench, "position");
  const tolerance = cell.sections[before].lengthUncertainty;
  const held = doubt(bench, statesPosition(bench) || tolerance === undefined ? tolerance : 0, ORDINARY_DOUBT.position);
  return [
    {
      ...dimension(
        "position",
        String(index),
        0,
        isAdjusted,
        isAdjusted ? normal(statesPosition(bench) ? tolerance : 0) : held,
      ),
      ...growing(cell, [before, 1], [after, -1]),
      ...(isDefault && { otherwise: held }),
      lower: -room(cell, before),
      upper: room(cell, after),
    },
  ];
}

/**
 * The sample's length: between the same planes, about its middle, and with the planes moving as it grows. A tolerance on it
 * may mean the first or the last. Each gets half of the variance, unless the distance between the planes has a prior of its own.
 */
function sampleLengths(bench: Bench, piece: string): Variation[] {
  const { cell } = bench;
  const { length, lengthUncertainty } = sampleSection(cell);
  const { before, after = before } = slackSections(cell);
  const own = [sampleIndex(cell), 1] as const;
  const isAdjusted = frees(bench, "length");
  const isHeld =
    !bench.isExact ||
    cell.holderIsStated ||
    bench.empty !== undefined ||
    cell.sections[after].lengthUncertainty !== undefined;
  const half = !isAdjusted && !isHeld && lengthUncertainty ? lengthUncertainty * Math.SQRT1_2 : undefined;
  const sized = (name: string, isFree: boolean, prior: Prior): Omit<Variation, keyof Change> => ({
    ...dimension(name, piece, length, isFree, prior),
    ...(!isFree && { source: "tolerance of length" }),
    lower: length / 10,
    // A fifth of the length is as good as seen by eye.
    identifiabilityLimit: Math.min(length / 5, 3e-3),
    extent: (value, frequency) => Math.min(value / 2, radian(frequency)),
  });
  return [
    {
      ...sized("length", isAdjusted, doubt(bench, half ?? lengthUncertainty, lengthDoubt(length))),
      ...growing(cell, own, [after, -1]),
      upper: length + room(cell, after),
    },
    { ...sized("centred length", false, FIXED), ...growing(cell, own, [before, -0.5], [after, -0.5]) },
    { ...sized("stretch", frees(bench, "stretch"), normal(frees(bench, "stretch") ? 0 : half)), ...growing(cell, own) },
  ];
}

/** The sections on both sides of the sample, alike. Where no air lies beside outer ones, the planes move. */
function washers(bench: Bench): Variation[] {
  const name = (["outer washers", "inner washers"] as const).find((each) => frees(bench, each));
  if (!name) return [];
  const { cell } = bench;
  const [own, { before, after = before }] = [sampleIndex(cell), slackSections(cell)];
  const airs = [before, after].map((i) => [i, cell.sections[i].length > 0 ? -1 : 0] as const);
  const { length } = cell.sections[own - 1];
  return [
    {
      ...dimension(name, String(bench.index), length, true, FIXED),
      ...growing(cell, [own - 1, 1], [own + 1, 1], ...(name === "outer washers" ? airs : [[own, -2] as const])),
      lower: length / 10,
      upper: length + sampleSection(cell).length / 3,
    },
  ];
}

/** The distance between the calibration planes, or from the plane to the short. */
function holder(bench: Bench): Variation {
  const { cell, empty } = bench;
  const index = holderSection(cell);
  const isAdjusted = empty !== undefined || frees(bench, "holder");
  const tolerance = cell.sections[index].lengthUncertainty;
  // Unless it is adjusted, a tolerance of this section is that of the section alone.
  const prior = isAdjusted
    ? normal(empty === undefined ? tolerance : 0)
    : doubt(bench, tolerance === undefined ? undefined : 0, ORDINARY_DOUBT.holder);
  return {
    ...dimension("holder", String(empty ?? fixtureOf(bench)), lengthOf(cell.sections), isAdjusted, prior),
    ...growing(cell, [index, 1]),
    ...(empty !== undefined && { source: "length of the empty holder", identifiabilityLimit: Infinity }),
    ofFixture: true,
  };
}

/** `stated` is the bench before any gap was opened in it. */
export function lengthVariations(bench: Bench, stated: Bench): Variation[] {
  const { cell } = bench;
  const ofHolder = holder(bench);
  const { before, after = before } = slackSections(cell);
  const covered = [
    sampleIndex(cell),
    ...(statesPosition(bench) ? [before] : []),
    ...(ofHolder.isAdjusted ? [holderSection(cell)] : []),
  ];
  const others = cell.sections.flatMap((section, i): Variation[] => {
    if (covered.includes(i) || section.isContactGap) return [];
    // A solid piece, such as a washer or a substrate, takes its room from the air beside it.
    const isPiece = section.lengthUncertainty === undefined && i > before && i < after;
    const prior = doubt(bench, section.lengthUncertainty, isPiece ? lengthDoubt(section.length) : 0);
    const number = cell.sections.slice(0, i + 1).filter(({ isContactGap }) => !isContactGap).length;
    const parameter = dimension(`length of section ${number}`, fixtureOf(bench), 0, false, prior);
    return prior.u ? [{ ...parameter, ...growing(cell, [i, 1], [after, isPiece ? -1 : 0]), ofFixture: true }] : [];
  });
  return [...position(bench), ...sampleLengths(bench, pieceOf(stated)), ofHolder, ...washers(bench), ...others];
}
