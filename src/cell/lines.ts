import { InputError } from "../input/error.js";
import { quote, rounded } from "../input/wording.js";
import { type Cell, SAMPLE } from "./cell.js";
import { BUILT_IN_MATERIALS } from "./material.js";
import { sectionOf } from "./parse-sections.js";
import { MM, type StatedLength, tidy } from "./units.js";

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

/** A ring of sample in a standard line. Each dimension is in metres, alone or with its standard uncertainty. */
export interface LineDimensions {
  /** One of the names of `STANDARD_LINES`. */
  readonly line: string;
  /** Of the sample. */
  readonly length: number | StatedLength;
  /** Between the calibration planes; by default `offset` plus `length`. */
  readonly holder?: number | StatedLength;
  /** From plane 1 to the sample; 0 by default. */
  readonly offset?: number | StatedLength;
  /** The sample's inner diameter; by default it touches the centre conductor. */
  readonly bore?: number | StatedLength;
  /** The sample's outer diameter; by default it touches the outer conductor. */
  readonly diameter?: number | StatedLength;
}

/** Metres by which a sample may reach past a calibration plane, as a fitted position can. */
const OVERHANG = 0.5e-3;

const stated = (given: number | StatedLength): StatedLength =>
  typeof given === "number" ? { value: given, u: 0 } : given;
const half = ({ value, u }: StatedLength): StatedLength => ({ value: value / 2, u: u / 2 });
const mm = (metres: number): string => `${rounded(metres / MM, 10)} mm`;

/** Finds a line by any usual spelling of its name, such as "APC-7" or "3.5 mm". */
export function standardLine(name: string): { outer: number; inner: number } {
  const key = (text: string): string => text.toLowerCase().replace(/\s|mm|type-?|apc-?/g, "");
  const found = Object.entries(STANDARD_LINES).find(([known]) => key(known) === key(name));
  if (found) return found[1];
  const names = Object.keys(STANDARD_LINES).join(", ");
  throw new InputError(`The line ${quote(name)} is not known. Use one of ${names}, or describe it in a cell file.`);
}

/** The cell for a sample in a standard air line, with an air gap wherever the sample does not touch a conductor. */
export function lineCell(dimensions: LineDimensions): Cell {
  const { inner, outer } = standardLine(dimensions.line);
  const length = stated(dimensions.length);
  const offset = stated(dimensions.offset ?? 0);
  const holder = stated(dimensions.holder ?? offset.value + length.value);
  const [bore, diameter] = [dimensions.bore ?? inner, dimensions.diameter ?? outer]
    .map(stated)
    .map(({ value, u }) => ({ value: tidy(value), u }));
  const rest = Number((holder.value - offset.value - length.value).toFixed(15)) + 0;

  const demand = (holds: boolean, problem: string): void => {
    if (!holds) throw new InputError(problem);
  };
  demand(
    length.value > 0 && length.value < Infinity,
    `The sample's length is ${mm(length.value)}. It must be above 0.`,
  );
  demand(offset.value >= -OVERHANG, `The offset is ${mm(offset.value)}. Measure it from plane 1 toward port 2.`);
  demand(
    rest >= -OVERHANG && rest < Infinity,
    `The holder of ${mm(holder.value)} is shorter than the offset plus the sample's length, ${mm(offset.value + length.value)}.`,
  );
  demand(
    dimensions.holder === undefined || holder.value >= length.value,
    `The holder of ${mm(holder.value)} is shorter than the sample's length, ${mm(length.value)}.`,
  );
  demand(bore.value >= inner, `The bore of ${mm(bore.value)} is smaller than the centre conductor, ${mm(inner)}.`);
  demand(diameter.value <= outer, `The diameter of ${mm(diameter.value)} is larger than the line's, ${mm(outer)}.`);
  demand(
    bore.value < diameter.value,
    `The bore of ${mm(bore.value)} must be under the diameter, ${mm(diameter.value)}.`,
  );

  const [innerGap, outerGap] = [bore.value > inner, diameter.value < outer];
  const diameters = [...(innerGap ? [stated(inner)] : []), bore, diameter, ...(outerGap ? [stated(outer)] : [])];
  const layers = [...(innerGap ? ["air"] : []), SAMPLE, ...(outerGap ? ["air"] : [])];
  const line = [inner, outer].map(stated).map(half);
  return {
    sections: [
      sectionOf(line, ["air"], offset),
      sectionOf(diameters.map(half), layers, length),
      sectionOf(line, ["air"], { value: rest, u: holder.u }),
    ],
    materials: BUILT_IN_MATERIALS,
    excitation: "TEM",
    walls: { inner: "electric", outer: "electric" },
    termination: "port",
  };
}
