import { InputError } from "../input/error.js";
import { metresIn } from "../input/length-units.js";
import { option, say } from "../input/message.js";
import { quote } from "../input/wording.js";
import { type Complex, complex } from "../numerics/complex.js";
import { CELL_LIMITS } from "./limits.js";

const UNSIGNED = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
const QUANTITY = new RegExp(String.raw`^([+-]?${UNSIGNED})\s*(\D*)$`, "i");

/** Spellings of each unit, with its size in Hz. */
const FREQUENCY_UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(hz)?$/i, 1],
  [/^k(hz)?$/i, 1e3],
  [/^m(hz)?$/i, 1e6],
  [/^g(hz)?$/i, 1e9],
  [/^thz$/i, 1e12],
];

/** Metres in a millimetre, the unit of a bare length unless another is stated. */
export const MM = 1e-3;

/** Drops the rounding of a unit conversion, so that 3.04 mm and 3040 µm are the same double. */
export const tidy = (value: number): number => Number(value.toPrecision(15));

/** Word processors turn a minus into a dash. */
export const plainMinus = (text: string): string => text.replace(/[−–‐‑]/g, "-");

function splitQuantity(text: string, kind: string, example: string): { value: number; unit: string } {
  const match = QUANTITY.exec(plainMinus(text).trim());
  if (match && Number.isFinite(Number(match[1]))) return { value: Number(match[1]), unit: match[2] };
  const remedy = /\d,\d/.test(text) ? "Use a decimal point, not a comma" : `Write it as ${example}`;
  throw new InputError(`${quote(text)} is not ${kind}. ${remedy}.`);
}

/** Metres in a unit of length. */
export function parseLengthUnit(unit: string): number {
  const size = metresIn(unit.trim());
  if (size) return size;
  throw new InputError(`${quote(unit)} is not a unit of length. Use m, cm, mm, um, nm, in or mil.`);
}

export const PLUS_MINUS = /±|\+\/?[-−]/;

/** A length and its standard uncertainty, in metres. */
export interface StatedLength {
  readonly value: number;
  /** Absent where none is stated, and 0 for a length that is exact. */
  readonly u?: number;
}

export const stated = (given: number | StatedLength): StatedLength =>
  typeof given === "number" ? { value: given } : given;

/** A diameter as a radius. */
export const halved = ({ value, u }: StatedLength): StatedLength => ({ value: value / 2, u: u && u / 2 });

/**
 * Reads `6`, `25 um`, `6 ± 0.005`, `6 mm +- 5 um` or `(0.118 ± 0.001) in`. A unit that is written once serves both
 * numbers; where there is none, they are in units of `bare` metres.
 */
export function parseLength(given: string | number, bare = MM): StatedLength {
  const text = String(given);
  const parts = text.replace(/^\s*\(([^()]*)\)/, "$1").split(PLUS_MINUS);
  const example = "6, 25 um or 6 mm ± 5 um";
  if (parts.length > 2 || parts.some((part) => !part.trim())) {
    throw new InputError(`${quote(text)} is not a length. Write it as ${example}.`);
  }
  const [length, spread = { value: 0, unit: "" }] = parts.map((part) => splitQuantity(part, "a length", example));
  const size = (unit: string): number => (unit ? parseLengthUnit(unit) : bare);
  if (spread.value < 0) throw new InputError(`${quote(text)} has a negative uncertainty. Leave out its sign.`);
  if (!length.unit && size(spread.unit) !== bare && length.value !== 0 && spread.value > Math.abs(length.value) / 4) {
    throw new InputError(`${quote(text)} is ambiguous. Give each number its unit, as in 6 mm ± 5 um.`);
  }
  return {
    value: tidy(length.value * size(length.unit || spread.unit)),
    ...(parts.length > 1 && { u: tidy(spread.value * size(spread.unit || length.unit)) }),
  };
}

/** An angle and its standard uncertainty, in degrees. */
export type StatedAngle = StatedLength;

/** Reads `45`, `45°` or `45 ± 0.5 deg`. */
export function parseAngle(given: string | number): StatedAngle {
  const [text, example] = [String(given), "45 or 45 ± 0.5, in degrees"];
  const parts = text
    .split(PLUS_MINUS)
    .map((part) => (part.trim() ? splitQuantity(part, "an angle", example) : undefined));
  const [angle, spread] = parts;
  if (!angle || parts.length > 2 || !parts.every((part) => part && /^(°|deg)?$/i.test(part.unit)))
    throw new InputError(`${quote(text)} is not an angle. Write it as ${example}.`);
  return { value: angle.value, ...(spread && { u: spread.value }) };
}

/** A frequency in Hz from `2.5GHz`, `300 khz` or a bare number of Hz. */
export function parseFrequency(text: string): number {
  const { value, unit } = splitQuantity(text, "a frequency", "2.5GHz or 2.5e9");
  const size = FREQUENCY_UNITS.find(([name]) => name.test(unit))?.[1];
  if (!size) throw new InputError(`${quote(unit)} is not a unit of frequency. Use Hz, kHz, MHz or GHz.`);
  if (value < 0 || !Number.isFinite(value * size)) throw new InputError(`${quote(text)} is not a frequency above 0.`);
  return tidy(value * size);
}

/** Both ends of `start:stop` in Hz. `1:18GHz` and `2:16` are refused, since a bare number means Hz. */
export function parseBand(text: string): [number, number] {
  const ends = text.split(":");
  if (ends.length > 2 && /[,;\s]/.test(ends[1].trim())) {
    throw new InputError(
      say`${quote(text)} is more than one band. Give one start:stop, and repeat ${option("band")} for each
        further one.`,
    );
  }
  if (ends.length !== 2) throw new InputError(`${quote(text)} is not a band. Write start:stop, as in 1GHz:18GHz.`);
  const band = parseEnds(ends);
  if (hasLostUnit(ends[1])) {
    throw new InputError(`${quote(text)} would mean Hz. Give each end its unit, as in ${band[0]}GHz:${band[1]}GHz.`);
  }
  return band;
}

function parseEnds(ends: readonly string[]): [number, number] {
  const [start, stop] = ends.map(parseFrequency);
  refuseLostUnit(ends);
  if (start > stop)
    throw new InputError(`${quote(ends.join(":"))} starts above its end. Put the lower frequency first.`);
  return [start, stop];
}

/** No analyser works below 1 kHz, so a bare number under that was meant in a larger unit. */
const hasLostUnit = (text: string): boolean => /[\d.]\s*$/.test(text) && Number(text) > 0 && Number(text) < 1000;

function refuseLostUnit(texts: readonly string[]): void {
  const lost = texts.find(hasLostUnit);
  if (lost && texts.some((text) => /[kmgt](hz)?\s*$/i.test(text))) {
    throw new InputError(`${quote(lost)} has no unit and would mean Hz. Give each frequency its unit, as in 1GHz.`);
  }
}

/** Frequencies in Hz from a list (`1e9,2.5GHz`), or evenly spaced from `start:stop:count`. */
export function parseFrequencies(text: string): number[] {
  const frequencies = text.includes(":") ? parseSweep(text) : parseList(text);
  if (frequencies.includes(0)) throw new InputError("A frequency of 0 Hz cannot be modelled. Start above it.");
  return frequencies;
}

/** A space separates too, unless a unit follows it: PowerShell turns commas into spaces. */
function parseList(text: string): number[] {
  const items = text.split(/[,;]/).flatMap((part) => part.trim().split(/\s(?=[\d.])/));
  checkCount(items.length);
  const frequencies = items.map(parseFrequency);
  refuseLostUnit(items);
  return frequencies;
}

function parseSweep(text: string): number[] {
  const parts = text.split(":");
  const count = Number(parts[2]);
  if (parts.length !== 3 || !Number.isInteger(count) || count < 1) {
    throw new InputError(`${quote(text)} is not a sweep. Write start:stop:count, as in 1GHz:18GHz:201.`);
  }
  checkCount(count);
  const [start, stop] = parseEnds(parts.slice(0, 2));
  if ((count === 1) !== (start === stop)) {
    throw new InputError(`${quote(text)} is not a sweep. It needs two different ends and at least 2 points.`);
  }
  return Array.from({ length: count }, (_, i) => (i === 0 ? start : tidy(start + ((stop - start) * i) / (count - 1))));
}

function checkCount(count: number): void {
  if (count <= CELL_LIMITS.frequencies) return;
  throw new InputError(`${count} frequencies are over the limit of ${CELL_LIMITS.frequencies}. Ask for fewer.`);
}

const IMAGINARY = String.raw`(?:(${UNSIGNED})\s*\*?\s*[ij]|[ij]\s*\*?\s*(${UNSIGNED})|[ij])`;
const COMPLEX = new RegExp(String.raw`^(?:([+-]?${UNSIGNED})\s*(?=[+-]|$))?(?:([+-]?)\s*(${IMAGINARY}))?$`, "i");

/** Reads `3.8`, `3.8-0.02j`, `3.8 - j0.02` or `(3.8-0.02i)`; undefined if the text is something else. */
export function parseComplex(text: string): Complex | undefined {
  const bare = plainMinus(text)
    .trim()
    .replace(/^\((.*)\)$/, "$1");
  const [, real, sign, imaginary, before, after] = COMPLEX.exec(bare.trim()) ?? [];
  if (!real && !imaginary) return undefined;
  const size = imaginary ? Number(before ?? after ?? 1) : 0;
  return complex(Number(real ?? 0), sign === "-" ? 0 - size : size);
}

/** What measured data refer to: `line`, or an impedance in Ω such as `50` or `75 ohm`. */
export function parseReference(given: string | number): "line" | number {
  const text = String(given).trim();
  if (text.toLowerCase() === "line") return "line";
  const ohms = Number(text.replace(/(ohms?|[ΩΩ])$/i, ""));
  if (ohms > 0 && Number.isFinite(ohms)) return ohms;
  throw new InputError(`${quote(text)} is not a reference. Give "line", or an impedance in ohms such as 50.`);
}
