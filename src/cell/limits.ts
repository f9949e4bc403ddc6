/** The largest input that is accepted. Each is far above real use. */
export const CELL_LIMITS = {
  /** Bytes in a cell file. */
  size: 100_000,
  sections: 200,
  /** In one section. */
  layers: 50,
  /** Of either kind. The thinnest part then has a tenth of the mean density. */
  unevenness: 0.9,
  /** Levels of YAML lists and maps. */
  nesting: 20,
  /** YAML aliases, counted as they expand. */
  aliases: 1000,
  /** Characters in a formula. */
  formula: 500,
  /** Frequencies in one simulation. */
  frequencies: 200_000,
} as const;
