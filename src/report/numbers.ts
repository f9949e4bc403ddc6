// Numbers as a reader wants them: a true minus sign, engineering prefixes, and no digits that mean nothing.
import { decade, engineeringUnit } from "../input/wording.js";
import { type Label, joinLabels } from "./markup.js";

export const withMinus = (text: string): string => text.replace(/^-(?=[0.]*$)/, "").replaceAll("-", "−");

export function extent(values: readonly number[]): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  return [least, most];
}

export const powerOfTen = (power: number): Label => ["10", { sup: withMinus(String(power)) }];

/** Whether a number of this size reads better with a power of ten. */
const needsPower = (size: number): boolean => size !== 0 && (decade(size) < -4 || decade(size) > 5);

export function formatNumber(value: number, digits = 3): Label {
  if (!Number.isFinite(value)) return "–";
  if (!needsPower(value)) {
    const rounded = Number(value.toPrecision(digits));
    return rounded === 0 ? "0" : withMinus(rounded.toFixed(Math.max(0, digits - 1 - decade(rounded))));
  }
  const [mantissa, power] = value.toExponential(digits - 1).split("e");
  return joinLabels(`${withMinus(mantissa)} × `, powerOfTen(Number(power)));
}

export const formatPercent = (share: number): Label => joinLabels(formatNumber(100 * share, 2), " %");

/** A value rounded to the second digit of its uncertainty, as in "9.8012 ± 0.0031" or "(50.1 ± 1.2) ps". */
export function formatEstimate(value: number, uncertainty: number | undefined, siUnit = ""): Label {
  const known = uncertainty !== undefined && uncertainty > 0 && Number.isFinite(uncertainty);
  const { unit, factor } = engineeringUnit(Math.max(Math.abs(value), known ? uncertainty : 0), siUnit);
  const suffix = unit && ` ${unit}`;
  if (!known || !Number.isFinite(value)) return joinLabels(formatNumber(value / factor, 5), suffix);
  const size = Math.max(Math.abs(value), uncertainty) / factor;
  const power = needsPower(size) ? decade(size) : 0;
  const [v, u] = [value, uncertainty].map((part) => part / factor / 10 ** power);
  const decimals = Math.min(10, Math.max(0, 1 - decade(Number(u.toPrecision(2)))));
  const pair = `${withMinus(v.toFixed(decimals))} ± ${u.toFixed(decimals)}`;
  if (power !== 0) return joinLabels(`(${pair}) × `, powerOfTen(power), suffix);
  return unit ? `(${pair})${suffix}` : pair;
}

export const decibels = (amplitude: number): number => 20 * Math.log10(amplitude);
