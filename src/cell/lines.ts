import { InputError } from "../input/error.js";
import { quote, rounded } from "../input/wording.js";
import { complex } from "../numerics/complex.js";
import { type Cell, SAMPLE, type Section } from "./cell.js";
import { withEccentricity } from "./eccentricity.js";
import { BUILT_IN_MATERIALS } from "./material.js";
import { sectionOf } from "./parse-sections.js";
import { STANDARD_GUIDES, type StandardGuide } from "./standard-guides.js";
import { MM, type StatedLength, halved, plainMinus, stated, tidy } from "./units.js";

/** Diameters of the standard air lines' outer and inner conductors, in metres. */
export const STANDARD_LINES = {
  "14mm": { outer: 14.2875e-3, inner: 6.204e-3 },
  "7mm": { outer: 7e-3, inner: 3.04e-3 },
  N: { outer: 7e-3, inner: 3.04e-3 },
  "3.5mm": { outer: 3.5e-3, inner: 1.52e-3 },
  "2.92mm": { outer: 2.92e-3, inner: 1.268e-3 },
  "2.4mm": { outer: 2.4e-3, inner: 1.0423e-3 },
  "1.85mm": { outer: 1.85e-3, inner: 0.8036e-3 },
  "1-5/8": { outer: 38.786e-3, inner: 16.866e-3 },
} as const;

/** A sample in a standard line or guide. Each dimension is in metres, alone or with its standard uncertainty. */
export interface LineDimensions {
  /** A coaxial line such as `7mm`, or a rectangular guide such as `WR90`. */
  readonly line: string;
  /** Of the sample. */
  readonly length: number | StatedLength;
  /** Between the calibration planes, or from plane 1 to the short; by default `offset` plus `length`. */
  readonly holder?: number | StatedLength;
  /** From plane 1 to the sample; 0 by default. */
  readonly offset?: number | StatedLength;
  /** The sample's inner diameter; by default it touches the centre conductor. */
  readonly bore?: number | StatedLength;
  /** The sample's outer diameter; by default it touches the outer conductor. */
  readonly diameter?: number | StatedLength;
  /** From the ring's axis to the line's; `resting` is the smaller radial gap. */
  readonly eccentricity?: number | StatedLength | "resting";
  /** In a rectangular guide, the sample's height, with the gap above it; by default it fills the guide. */
  readonly height?: number | StatedLength;
  /** Whether the sample is a disc with no bore, at which the centre conductor stops. */
  readonly disc?: boolean;
  /** A solid piece at each face of a powder or a liquid. `offset` is then the distance to the first. */
  readonly washers?: { readonly length: number | StatedLength; readonly eps: number };
  /** Whether metal closes the holder's far end, which makes a one-port. */
  readonly short?: boolean;
}

/** Metres by which a sample may reach past a calibration plane, as a fitted position can. */
const OVERHANG = 0.5e-3;

const mm = (metres: number): string => `${rounded(metres / MM, 10)} mm`;

function demand(holds: boolean, option: keyof LineDimensions, problem: string): void {
  if (!holds) throw new InputError(problem, "impossible-dimension").about({ option });
}

/** Diameters in metres. */
interface CoaxialLine {
  readonly outer: number;
  readonly inner: number;
}

/** Finds a coaxial line or a rectangular guide by any usual spelling of its name: "APC-7", "3.5 mm", "WR-90", "R100". */
export function standardLine(name: string): CoaxialLine | StandardGuide {
  const key = (text: string): string => text.toLowerCase().replace(/\s|mm|type-?|apc-?/g, "");
  const asGuide = plainMinus(name)
    .toUpperCase()
    .replace(/[\s_-]/g, "");
  const found =
    Object.entries(STANDARD_LINES).find(([known]) => key(known) === key(name))?.[1] ??
    Object.values(STANDARD_GUIDES).find(({ names }) => names.includes(asGuide));
  if (found) return found;
  const [lines, guides] = [STANDARD_LINES, STANDARD_GUIDES].map((table) => Object.keys(table).join(", "));
  const choices = /^(W?R|WG)/.test(asGuide) ? guides : `${lines}, a rectangular guide such as WR90`;
  throw new InputError(`The line ${quote(name)} is not known. Use one of ${choices}, or describe it in a cell file.`);
}

/** The empty line's boundaries, and the sample's section. */
interface CrossSections {
  readonly empty: readonly StatedLength[];
  readonly filled: Section;
}

const tidied = (given: number | StatedLength): StatedLength => ({ ...stated(given), value: tidy(stated(given).value) });

function ringIn({ inner, outer }: CoaxialLine, dimensions: LineDimensions, length: StatedLength): CrossSections {
  demand(
    dimensions.height === undefined,
    "height",
    `A height suits a rectangular guide, but ${quote(dimensions.line)} is coaxial. Give the ring's bore and diameter instead.`,
  );
  const { disc = false } = dimensions;
  demand(!disc || dimensions.bore === undefined, "bore", "A disc has no bore. Leave out one of the two.");
  const [bore, diameter] = [disc ? 0 : (dimensions.bore ?? inner), dimensions.diameter ?? outer].map(tidied);
  demand(
    disc || bore.value >= inner,
    "bore",
    `The bore of ${mm(bore.value)} is smaller than the centre conductor, ${mm(inner)}.`,
  );
  demand(
    diameter.value <= outer,
    "diameter",
    `The diameter of ${mm(diameter.value)} is larger than the line's, ${mm(outer)}.`,
  );
  demand(
    bore.value < diameter.value,
    "bore",
    `The bore of ${mm(bore.value)} must be under the diameter, ${mm(diameter.value)}.`,
  );

  const [innerGap, outerGap] = [bore.value > inner, diameter.value < outer];
  const diameters = [...(innerGap ? [stated(inner)] : []), bore, diameter, ...(outerGap ? [stated(outer)] : [])];
  const layers = [...(innerGap ? ["air"] : []), SAMPLE, ...(outerGap ? ["air"] : [])];
  const ring = sectionOf(diameters.map(halved), layers, length);
  const empty = [inner, outer].map(stated).map(halved);
  if (dimensions.eccentricity === undefined) return { empty, filled: ring };
  const eccentricity = dimensions.eccentricity === "resting" ? "resting" : stated(dimensions.eccentricity);
  // A sample that fills the line is centred, so to say so is no mistake.
  const isEvident = layers.length === 1 && eccentricity !== "resting" && eccentricity.value === 0;
  return { empty, filled: isEvident ? ring : withEccentricity(ring, eccentricity) };
}

function blockIn(guide: StandardGuide, dimensions: LineDimensions, length: StatedLength): CrossSections {
  for (const key of ["bore", "diameter", "eccentricity", "disc"] as const) {
    demand(
      dimensions[key] === undefined || dimensions[key] === false,
      key,
      `${guide.names[0]} is a rectangular guide, so its sample has no ${key}. Give the sample's height if it leaves a gap.`,
    );
  }
  const [floor, top, height] = [0, guide.height, dimensions.height ?? guide.height].map(tidied);
  demand(height.value > 0, "height", `The sample's height is ${mm(height.value)}. It must be above 0.`);
  demand(
    height.value <= top.value,
    "height",
    `The height of ${mm(height.value)} is more than the guide's, ${mm(top.value)}. Measure it along the narrow wall.`,
  );
  const filled =
    height.value < top.value
      ? sectionOf([floor, height, top], [SAMPLE, "air"], length)
      : sectionOf([floor, height], [SAMPLE], length);
  return { empty: [floor, top], filled };
}

/** The cell for a sample in a standard air line or guide, with an air gap wherever it does not touch a conductor. */
export function lineCell(dimensions: LineDimensions): Cell {
  const line = standardLine(dimensions.line);
  const { short = false, washers } = dimensions;
  const length = stated(dimensions.length);
  const offset = stated(dimensions.offset ?? 0);
  const washer = washers && stated(washers.length);
  const taken = offset.value + length.value + 2 * (washer?.value ?? 0);
  const holder = stated(dimensions.holder ?? taken);
  const rest = Number((holder.value - taken).toFixed(15)) + 0;

  demand(
    length.value > 0 && length.value < Infinity,
    "length",
    `The sample's length is ${mm(length.value)}. It must be above 0.`,
  );
  demand(
    offset.value >= -OVERHANG,
    "offset",
    `The offset is ${mm(offset.value)}. Measure it from plane 1 toward port 2.`,
  );
  demand(
    rest >= (short ? 0 : -OVERHANG) && rest < Infinity,
    "holder",
    `The holder of ${mm(holder.value)} is shorter than the offset plus the sample's length${washers ? " and the washers" : ""}, ${mm(taken)}.`,
  );
  demand(
    dimensions.holder === undefined || holder.value >= length.value,
    "holder",
    `The holder of ${mm(holder.value)} is shorter than the sample's length, ${mm(length.value)}.`,
  );

  demand(
    !washers || (washer!.value > 0 && washers.eps >= 1),
    "washers",
    "A washer has a length above 0, and an ε of 1 or more.",
  );

  const { empty, filled } = "width" in line ? blockIn(line, dimensions, length) : ringIn(line, dimensions, length);
  const holding = washer ? [sectionOf(empty, ["washer"], washer)] : [];
  const behind = short && rest === 0 && !holder.u ? [] : [sectionOf(empty, ["air"], { value: rest, u: holder.u })];
  return {
    ...("width" in line ? { kind: "rectangular", width: line.width } : { kind: "round" }),
    sections: [sectionOf(empty, ["air"], offset), ...holding, filled, ...holding, ...behind],
    materials: washers
      ? new Map([...BUILT_IN_MATERIALS, ["washer", { eps: complex(washers.eps) }]])
      : BUILT_IN_MATERIALS,
    excitation: "TEM",
    walls: { inner: "electric", outer: "electric" },
    termination: short ? "short" : "port",
    ...(dimensions.holder !== undefined && { holderIsStated: true }),
  };
}
