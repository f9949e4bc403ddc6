import type { Series } from "./series.js";
import { groupBy, portsName } from "./trace.js";

/** Noise and calibration error lift |S| of a passive sample a little above 1, but not to this. */
const NOT_PASSIVE = 1.05;

/** What betrays a file whose numbers are not what its header, or --columns, says. */
const SYMPTOMS: readonly [shows: (series: Series) => boolean, describe: (names: string) => string][] = [
  [
    ({ re, im }) => re.filter((value, row) => value ** 2 + im[row] ** 2 > NOT_PASSIVE ** 2).length > re.length / 2,
    (names) =>
      `the magnitude of ${names} exceeds ${NOT_PASSIVE} at most frequencies, as that of a passive sample cannot. ` +
      "Check the calibration, and that the columns hold what the header says.",
  ],
  [
    ({ re, im }) => im.length > 2 && im.every((value) => value === 0) && re.some((value) => value !== re[0]),
    (names) => `the phase of ${names} is zero throughout. If only a magnitude was saved, export the phase too.`,
  ],
];

export function warnOfImplausible(all: readonly Series[]): void {
  for (const [shows, describe] of SYMPTOMS) {
    for (const group of groupBy(all.filter(shows), ({ source }) => source)) {
      group[0].source.warn(describe([...new Set(group.map(({ ports }) => portsName(ports)))].join(", ")));
    }
  }
}
