// Numbers, lists and users' text as they appear in messages and reports.

/** Text as a message quotes it: short, and without characters that could steer a terminal. */
export function quote(text: string): string {
  const shown = text.trim().slice(0, 61).replace(/\t/g, " ").replace(/\p{C}/gu, "?");
  return `"${shown.length > 60 ? `${shown.slice(0, 59)}…` : shown}"`;
}

/** "1 row", "3 rows". */
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** "a", "a and b", "a, b and c". */
export const listed = (items: readonly (string | number)[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items[items.length - 1]}` : items.join("");

export const rounded = (value: number, digits = 2): string => String(Number(value.toPrecision(digits)));
export const percent = (share: number): string => `${rounded(100 * share)} %`;

/** The power of ten of a number's first digit. */
export const decade = (value: number): number => Math.floor(Math.log10(Math.abs(value)) + 1e-12);

const PREFIXES: Record<string, Record<number, string>> = {
  Hz: { 0: "", 3: "k", 6: "M", 9: "G", 12: "T" },
  m: { [-9]: "n", [-6]: "µ", [-3]: "m", 0: "" },
  s: { [-15]: "f", [-12]: "p", [-9]: "n", [-6]: "µ", [-3]: "m", 0: "" },
  "S/m": { [-6]: "µ", [-3]: "m", 0: "", 3: "k", 6: "M" },
};

/** The unit in which a value of this size lies between 1 and 1000, and that unit's size. */
export function engineeringUnit(size: number, unit: string): { unit: string; factor: number } {
  const power = 3 * Math.floor(decade(size) / 3);
  const prefix = PREFIXES[unit]?.[power];
  return prefix === undefined ? { unit, factor: 1 } : { unit: prefix + unit, factor: 10 ** power };
}

/** Such as "2.45 GHz". */
export function hertz(frequency: number, digits = 4): string {
  const { unit, factor } = engineeringUnit(frequency, "Hz");
  return `${rounded(frequency / factor, digits)} ${unit}`;
}

/** As a micrometer is read: in mm, and in µm below 0.1 mm. */
export const metres = (length: number, digits = 4): string =>
  Math.abs(length) < 1e-4 ? `${rounded(length * 1e6, digits)} µm` : `${rounded(length * 1e3, digits)} mm`;

/** "2 GHz", or "12 points from 2 GHz to 3 GHz", for items in rising frequency. */
export function span(items: readonly { readonly frequency: number }[]): string {
  if (items.length === 0) return "no point";
  const [first, last] = [items[0], items[items.length - 1]].map(({ frequency }) => hertz(frequency));
  return items.length === 1 ? first : `${items.length} points from ${first} to ${last}`;
}
