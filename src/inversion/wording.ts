// Numbers and lists as they appear in warnings and refusals.

export const rounded = (value: number, digits = 2): string => String(Number(value.toPrecision(digits)));
export const percent = (share: number): string => `${rounded(100 * share)} %`;

export function hertz(frequency: number): string {
  const power = Math.min(Math.max(Math.floor(Math.log10(frequency) / 3), 0), 3);
  return `${rounded(frequency / 1000 ** power, 4)} ${["Hz", "kHz", "MHz", "GHz"][power]}`;
}

export const metres = (length: number): string =>
  Math.abs(length) < 1e-4 ? `${rounded(length * 1e6)} µm` : `${rounded(length * 1e3, 4)} mm`;

/** "a", "a and b", "a, b and c". */
export const listed = (items: readonly string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items[items.length - 1]}` : items.join("");

/** "2 GHz", or "12 points from 2 GHz to 3 GHz", for items in rising frequency. */
export function span(items: readonly { readonly frequency: number }[]): string {
  if (items.length === 0) return "no point";
  const [first, last] = [items[0], items[items.length - 1]].map(({ frequency }) => hertz(frequency));
  return items.length === 1 ? first : `${items.length} points from ${first} to ${last}`;
}
