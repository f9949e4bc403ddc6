import { metresIn } from "../../input/length-units.js";
import { quote } from "../../input/wording.js";
import { FREQUENCY_UNITS } from "../frequency.js";
import type { Measurement } from "../measurement.js";
import { parseLoneNumber } from "../numbers.js";
import { type Source } from "../source.js";
import type { PortPair } from "../trace.js";
import type { TextLine } from "./blocks.js";
import { readLabel } from "./vocabulary.js";

/** What the name-and-value lines above a table say of its columns. */
export interface Settings {
  /** Of the frequency, in Hz. */
  unit?: number;
  /** The parameter of each trace. */
  parameters: (PortPair | undefined)[];
  /** The format or unit of each trace, in the words of a header. */
  formats: string[];
}

/** The value in the last line that starts with a name, as in "Meas Type,S21" and "FREQ UNIT Hz". */
function valueOf(lines: readonly TextLine[], name: RegExp): string | undefined {
  const pattern = new RegExp(`^(?:${name.source})(?![a-z])[\\s:=,;]*(.*)$`, "i");
  for (const { text } of lines.toReversed()) {
    const value = pattern.exec(text.slice(0, 500).replaceAll('"', "").trim())?.[1];
    if (value) return value;
  }
  return undefined;
}

const listIn = (value = ""): string[] =>
  value
    .split(/[,;\t]/)
    .map((item) => item.trim())
    .filter(Boolean);

export function readSettings(above: readonly TextLine[]): Settings {
  const unit = listIn(valueOf(above, /(?:freq(?:uency|uencies)?|stimulus)(?:[ _]?units?| in)/))[0];
  const parameters = listIn(valueOf(above, /meas(?:urement)?(?: type)?|(?:s-?)?parameters?/));
  // A display format with no unit is in the instrument's: degrees.
  const formats = listIn(valueOf(above, /data units?|(?:trace )?format/)).map((format) =>
    format.replace(/phase$/i, "deg"),
  );
  return {
    unit: FREQUENCY_UNITS.get(unit?.toLowerCase()),
    parameters: parameters.map((name) => (/^s\S{2,5}$/i.test(name) ? readLabel(name).ports : undefined)),
    formats,
  };
}

/** Splits "6.95e-3 meters" into its number and the word after it. */
function quantityIn(value: string): [number: number | undefined, unit: string] {
  const [, digits = "?", unit = ""] = /^([-+]?[.,]?\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)[\s,;]*(\p{L}*)/iu.exec(value) ?? [];
  return [parseLoneNumber(digits), unit.toLowerCase()];
}

/** The reference impedance in Ω that a line such as "Z0 = 75" states. */
export function statedReference(lines: readonly TextLine[]): number | undefined {
  const [value = NaN, unit] = quantityIn(
    valueOf(lines, /(?:(?:(?:reference|ref\.?|system|port) )?(?:impedance|z0)|zref)(?: ?[([](?:ohms?|Ω)[)\]])?/) ?? "",
  );
  // A field solver's "z0 = 5 mm" is a position.
  if (metresIn(unit)) return undefined;
  const ohms = /^k(?:ohms?|ω)$/.test(unit) ? 1000 * value : value;
  return ohms > 0 && ohms < Infinity ? ohms : undefined;
}

const HOLDER_LINES = { length: /sample holder length/, thickness: /sample thickness/, distance: /distance to sample/ };

/** The sample holder, as the header of Keysight's 85071 materials software describes it. */
export function readHolder(source: Source, lines: readonly TextLine[]): Measurement["holder"] {
  const [cutoff] = quantityIn(valueOf(lines, /sample holder fco/) ?? "");
  if (cutoff)
    source.warn("the header gives the holder a cutoff frequency, so it is a waveguide and not a coaxial line.");
  const lengths = Object.entries(HOLDER_LINES).flatMap(([key, name]): [string, number][] => {
    const text = valueOf(lines, name);
    if (text === undefined) return [];
    const [value = NaN, unit] = quantityIn(text);
    const metres = value * (metresIn(unit) ?? NaN);
    if (metres >= 0 && metres < Infinity) return [[key, Number(metres.toPrecision(15))]];
    source.warn(`the ${name.source}, ${quote(text)}, is not a length with a unit, and is ignored.`);
    return [];
  });
  return lengths.length > 0 ? Object.fromEntries(lengths) : undefined;
}
