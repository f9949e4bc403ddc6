// The lengths of a closed cell as parameters.
import { type Cell, widthOf } from "../../cell/cell.js";
import { InputError } from "../../input/error.js";
import type { Bench, Freed } from "../bench.js";
import { type Change, type Variation, dimension, radian, stretching } from "../variation.js";
import { faceRadius, facesOf, isPort, lengthOf, sampleIndex, sampleSection, slackSections } from "./parts.js";

export const frees = ({ adjust }: Bench, name: Freed): boolean => adjust?.includes(name) ?? false;

/** Samples with the same stated dimensions are one piece, unless the user says otherwise. */
export function pieceOf({ cell, isSeparate, index }: Bench): string {
  const section = sampleSection(cell);
  return String(isSeparate ? index : [section.length, ...facesOf(cell).map((face) => faceRadius(section, face))]);
}

/** So are holders of the same line and length. */
const fixtureOf = ({ cell }: Bench): string =>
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
    ? !cell.sections[after].lengthUncertainty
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
    !bench.adjust && traces.includes("s11") && traces.includes("s22") && !(bench.isUncalibrated && index === 0);
  const isAdjusted = isDefault || frees(bench, "position");
  const tolerance = isAdjusted || statesPosition(bench) ? cell.sections[before].lengthUncertainty : undefined;
  return [
    {
      ...dimension("position", String(index), 0, isAdjusted, tolerance),
      ...growing(cell, [before, 1], [after, -1]),
      ...(isDefault && { role: "optional" }),
      lower: -room(cell, before),
      upper: room(cell, after),
    },
  ];
}

/**
 * The sample's length: between the same planes, about its middle, and with the planes moving as it grows. A tolerance on it
 * may mean the first or the last. Each gets half of the variance, unless the distance between the planes is stated by itself.
 */
function sampleLengths(bench: Bench): Variation[] {
  const { cell } = bench;
  const { length, lengthUncertainty } = sampleSection(cell);
  const { before, after = before } = slackSections(cell);
  const own = [sampleIndex(cell), 1] as const;
  const isAdjusted = frees(bench, "length");
  const isHeld =
    cell.holderIsStated ?? (bench.empty !== undefined || cell.sections[after].lengthUncertainty !== undefined);
  const half = !isAdjusted && !isHeld && lengthUncertainty ? lengthUncertainty * Math.SQRT1_2 : undefined;
  const sized = (name: string, isFree: boolean, tolerance?: number): Omit<Variation, keyof Change> => ({
    ...dimension(name, pieceOf(bench), length, isFree, tolerance),
    ...(!isFree && { source: "tolerance of length" }),
    lower: length / 10,
    // A fifth of the length is as good as seen by eye.
    useless: Math.min(length / 5, 3e-3),
    extent: (value, frequency) => Math.min(value / 2, radian(frequency)),
  });
  return [
    {
      ...sized("length", isAdjusted, half ?? lengthUncertainty),
      ...growing(cell, own, [after, -1]),
      upper: length + room(cell, after),
    },
    { ...sized("centred length", false), ...growing(cell, own, [before, -0.5], [after, -0.5]) },
    { ...sized("stretch", frees(bench, "stretch"), frees(bench, "stretch") ? undefined : half), ...growing(cell, own) },
  ];
}

/** The distance between the calibration planes, or from the plane to the short. */
function holder(bench: Bench): Variation {
  const { cell, empty } = bench;
  const index = holderSection(cell);
  const isAdjusted = empty !== undefined || frees(bench, "holder");
  const tolerance = isAdjusted && empty === undefined ? cell.sections[index].lengthUncertainty : undefined;
  return {
    ...dimension("holder", String(empty ?? fixtureOf(bench)), lengthOf(cell.sections), isAdjusted, tolerance),
    ...growing(cell, [index, 1]),
    ...(empty !== undefined && { source: `tolerance of length of section ${index + 1}`, useless: Infinity }),
    ofFixture: true,
  };
}

/** A cable's change of length since the calibration, in this measurement alone. */
const drift = (bench: Bench): Variation => ({
  ...dimension("drift", String(bench.index), 0, false, undefined),
  ...growing(bench.cell, [holderSection(bench.cell), 1]),
  role: "watched",
  source: "calibration",
});

export function lengthVariations(bench: Bench): Variation[] {
  const { cell } = bench;
  const ofHolder = holder(bench);
  const covered = [
    sampleIndex(cell),
    ...(statesPosition(bench) ? [slackSections(cell).before] : []),
    ...(ofHolder.role === "fixed" ? [] : [holderSection(cell)]),
  ];
  const others = cell.sections.flatMap(({ lengthUncertainty }, i): Variation[] => {
    if (!lengthUncertainty || covered.includes(i)) return [];
    const parameter = dimension(`length of section ${i + 1}`, fixtureOf(bench), 0, false, lengthUncertainty);
    return [{ ...parameter, ...growing(cell, [i, 1]), ofFixture: true }];
  });
  return [...position(bench), ...sampleLengths(bench), ofHolder, drift(bench), ...others];
}
