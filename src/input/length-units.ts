/** Spellings of each unit, with its size in metres. */
const LENGTH_UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(m|met(re|er)s?)$/i, 1],
  [/^(cm|centimet(re|er)s?)$/i, 1e-2],
  [/^(mm|millimet(re|er)s?)$/i, 1e-3],
  [/^([uµμ]m|microns?|micromet(re|er)s?)$/i, 1e-6],
  [/^(nm|nanomet(re|er)s?)$/i, 1e-9],
  [/^(in\.?|inch(es)?|["″”])$/i, 0.0254],
  [/^(mils?|thou)$/i, 25.4e-6],
];

/** Metres in a unit of length, in any letter case; undefined if the text is none. */
export const metresIn = (unit: string): number | undefined => LENGTH_UNITS.find(([name]) => name.test(unit))?.[1];
