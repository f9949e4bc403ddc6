// The thicknesses of the layers that `derive` works out.
import { parseLength, tidy } from "../cell/units.js";
import { InputError } from "../input/error.js";
import { decade, quote } from "../input/wording.js";
import type { MaterialPoint } from "../inversion/result.js";
import { abs } from "../numerics/complex.js";
import { lowest, median, subsample } from "../numerics/statistics.js";
import { waveIn } from "./plane-wave.js";

const MAX_THICKNESSES = 1000;

/** A layer takes 500 bytes of JSON at each frequency and the material twice that. JavaScript holds a text of 500 MB. */
const mostThicknesses = (frequencies: number): number => Math.max(0, Math.floor(1e6 / frequencies) - 2);

function checkCount(count: number): void {
  if (count <= MAX_THICKNESSES) return;
  throw new InputError(`${count} thicknesses are over the limit of ${MAX_THICKNESSES}. Ask for fewer.`);
}

export function checkThicknesses(thicknesses: readonly number[], frequencies: number): void {
  checkCount(thicknesses.length);
  if (!thicknesses.every((thickness) => thickness > 0 && thickness < Infinity)) {
    throw new InputError("Each thickness must be a length above 0.");
  }
  if (thicknesses.length <= mostThicknesses(frequencies)) return;
  throw new InputError(
    `${thicknesses.length} thicknesses at ${frequencies} frequencies are too many to hold. ` +
      `Ask for at most ${mostThicknesses(frequencies)} thicknesses.`,
  );
}

function parseThickness(text: string): number {
  const { value, u } = parseLength(text);
  if (u) throw new InputError(`${quote(text)} has a tolerance. List the thinnest and the thickest layer instead.`);
  return value;
}

/** Metres from a list (`1.5,2,80mil`), or evenly spaced from `start:stop:count`. Bare numbers are mm. */
export function parseThicknesses(text: string): number[] {
  // PowerShell turns a list's commas into spaces.
  if (!text.includes(":")) return text.split(/,|(?<=[\da-z])\s+(?=[\d.])/i).map(parseThickness);
  const parts = text.split(":");
  const count = Number(parts[2]);
  if (parts.length !== 3 || !Number.isInteger(count) || count < 2) {
    throw new InputError(`${quote(text)} is not a range. Write start:stop:count with a count from 2, as in 1:5:9.`);
  }
  checkCount(count);
  const [start, stop] = parts.slice(0, 2).map(parseThickness);
  if (start >= stop) throw new InputError(`${quote(text)} is not a range. Put the thinner end first.`);
  return Array.from({ length: count }, (_, i) => tidy(start + ((stop - start) * i) / (count - 1)));
}

const USUAL_COUNT = 6;

/** Round thicknesses up to about half a wavelength in mid-sweep, since a layer on metal absorbs best at a quarter. */
export function usualThicknesses(points: readonly MaterialPoint[]): number[] {
  const halfWaves = subsample(points, 101).map(
    ({ frequency, eps_s, mu_s }) => Math.PI / abs(waveIn({ eps: eps_s, mu: mu_s }, frequency).gamma),
  );
  const wanted = median(halfWaves) / USUAL_COUNT;
  if (!(wanted > 0 && wanted < Infinity)) return [];
  const round = [1, 2, 5, 10].map((digit) => digit * 10 ** decade(wanted));
  const step = lowest(round, (size) => Math.abs(Math.log(size / wanted)));
  const count = Math.min(USUAL_COUNT, mostThicknesses(points.length));
  return Array.from({ length: count }, (_, i) => tidy((i + 1) * step));
}
