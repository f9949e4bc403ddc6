import { option, say } from "../input/message.js";
import { hertz } from "../input/wording.js";
import { sweptOver } from "./quantities.js";
import type { Source } from "./source.js";

/** Hz in each unit. Letter case is never trusted, so "mhz" is MHz. */
export const FREQUENCY_UNITS = new Map([
  ["hz", 1],
  ["khz", 1e3],
  ["mhz", 1e6],
  ["ghz", 1e9],
  ["thz", 1e12],
]);

/** Where a file gives no unit: the only one in which a sweep that ends in this range is plausible. */
const PLAUSIBLE_UNITS = [
  { name: "GHz", hertz: 1e9, from: 0, to: 50 },
  { name: "MHz", hertz: 1e6, from: 330, to: 330e3 },
  { name: "Hz", hertz: 1, from: 1e6, to: Infinity },
];

/** Hz. A sweep that ends outside this range probably has the wrong unit. */
const USUAL_ENDS = { from: 330e3, to: 2e12 };
/** Hz. A frequency above this is certainly wrong. */
const HIGHEST = 1e14;

/** The unit in Hz that a format has by default, unless no analyser reaches the frequencies that it would give. */
export const unlessImplausible = (unit: number, values: Float64Array): number | undefined =>
  values.some((value) => value * unit > USUAL_ENDS.to) ? undefined : unit;

/** A frequency column in Hz. `unit` is in Hz, or undefined to infer it; `lineOf` gives the line of a row. */
export function toHertz(
  source: Source,
  values: Float64Array,
  unit: number | undefined,
  lineOf: (row: number) => number,
): Float64Array {
  const negative = values.findIndex((value) => value < 0);
  if (negative >= 0)
    throw source.error(
      `the frequency ${values[negative]} is negative, as in a sweep over time or power.`,
      lineOf(negative),
    );
  const top = values.reduce((highest, value) => (value > highest && value < Infinity ? value : highest), 0);
  const scale = unit ?? inferUnit(source, top);
  if (top * scale > HIGHEST) {
    const message = `the frequency ${(top * scale).toExponential(1)} Hz is beyond any analyser. Check the row and the unit.`;
    throw source.error(message, lineOf(values.indexOf(top)));
  }
  // An analyser starts a sweep over time at 0 s, and none over frequency at 0 Hz.
  if (values[0] === 0 && top > 0 && top * scale < USUAL_ENDS.from)
    throw source.error(`the sweep runs from 0 to ${top}, so it seems that ${sweptOver("time")}`);
  if (top > 0 && (top * scale < USUAL_ENDS.from || top * scale > USUAL_ENDS.to))
    source.warn("frequency-unit", `the sweep ends at ${hertz(top * scale)}. Check the unit.`);
  return scale === 1 ? values : values.map((value) => tidyHertz(value * scale));
}

/** Rounds to 15 digits, which makes 1.1 GHz the same double as 1100000000 Hz. Most are whole, and spared the text. */
function tidyHertz(frequency: number): number {
  const whole = Math.round(frequency);
  return Math.abs(frequency - whole) <= 4e-16 * whole ? whole : Number(frequency.toPrecision(15));
}

function inferUnit(source: Source, top: number): number {
  const unit = PLAUSIBLE_UNITS.find(({ from, to }) => top >= from && top <= to);
  if (!unit) {
    throw source.error(
      say`the frequencies have no unit, and a sweep that ends at ${top} is plausible in more than one. Name it in
        ${option("columns")}, as frequency.ghz, frequency.mhz, frequency.khz or frequency.hz.`,
    );
  }
  // From here on, even kHz would put the sweep past any coaxial line.
  source[top >= 330e6 ? "note" : "warn"](
    "frequency-unit",
    `the frequencies have no unit. They are read as ${unit.name}, so the sweep ends at ${hertz(top * unit.hertz)}.`,
  );
  return unit.hertz;
}
