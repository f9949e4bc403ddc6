import { option, say } from "../input/message.js";
import { listed } from "../input/wording.js";
import type { Series } from "./series.js";
import type { Source } from "./source.js";
import { type PortPair, type Trace, groupBy, portsName } from "./trace.js";

/** Noise and calibration error lift |S| of a passive sample a little above 1, but not to this. */
export const NOT_PASSIVE = 1.05;

/** Fewer points cannot tell a trend from their scatter. */
const LEAST_POINTS = 20;

/**
 * Whether a trace is one complex value and noise. Over a band, causality allows that only for a real value, so it was
 * taken at one frequency. The scatter about the mean, Σ|S − S̄|², of white noise is half of Σ|S[i] − S[i−1]|².
 */
function standsStill({ frequencies, re, im }: Series): boolean {
  const count = re.length;
  if (count < LEAST_POINTS || !(frequencies[count - 1] > 1.2 * frequencies[0])) return false;
  const [x, y] = [re, im].map((values) => values.reduce((total, value) => total + value) / count);
  let [scatter, steps] = [0, 0];
  for (let row = 1; row < count; row++) {
    scatter += (re[row] - x) ** 2 + (im[row] - y) ** 2;
    steps += (re[row] - re[row - 1]) ** 2 + (im[row] - im[row - 1]) ** 2;
  }
  // The imaginary part must stand well above both the noise and a calibration's error.
  return scatter < steps && Math.abs(y) > NOT_PASSIVE - 1 + 10 * Math.sqrt(scatter / count);
}

/** What betrays a file whose numbers are not what its header, or --columns, says. */
const SYMPTOMS: readonly [code: string, shows: (series: Series) => boolean, describe: (names: string) => string][] = [
  [
    "not-passive",
    ({ re, im }) => re.filter((value, row) => value ** 2 + im[row] ** 2 > NOT_PASSIVE ** 2).length > re.length / 2,
    (names) =>
      `the magnitude of ${names} exceeds ${NOT_PASSIVE} at most frequencies, as that of a passive sample cannot. ` +
      "Check the calibration, and that the columns hold what the header says.",
  ],
  [
    "no-phase",
    ({ re, im }) => im.length > 2 && im.every((value) => value === 0) && re.some((value) => value !== re[0]),
    (names) => `the phase of ${names} is zero throughout. If only a magnitude was saved, export the phase too.`,
  ],
  [
    "time-sweep",
    standsStill,
    (names) =>
      `${names} does not change with frequency, as in a sweep over time at one frequency. Measure a sweep over frequency.`,
  ],
];

export function warnOfImplausible(all: readonly Series[]): void {
  for (const [code, shows, describe] of SYMPTOMS) {
    for (const group of groupBy(all.filter(shows), ({ source }) => source)) {
      group[0].source.warn(code, describe([...new Set(group.map(({ ports }) => portsName(ports)))].join(", ")));
    }
  }
}

/** A one-path analyser, or its export, may fill in the reverse direction. A symmetric simulation rightly does. */
export function noteCopiedDirection(all: readonly Series[]): void {
  const named = (to: number, from: number): Series | undefined =>
    all.find(({ ports }) => ports[0] === to && ports[1] === from);
  const areEqual = (a?: Series, b?: Series): boolean =>
    a !== undefined &&
    a.re.length === b?.re.length &&
    a.re.every((re, row) => re === b.re[row] && a.im[row] === b.im[row]);
  const [first, second] = [...new Set(all.flatMap(({ ports }) => ports))].sort((a, b) => a - b);
  const reverse = named(second, second);
  if (!reverse || !areEqual(reverse, named(first, first))) return;
  const pairs: PortPair[] = areEqual(named(first, second), named(second, first))
    ? [reverse.ports, [first, second]]
    : [reverse.ports];
  const swapped = (port: number): number => first + second - port;
  const copies = pairs.map(
    ([to, from]) => `${portsName([to, from])} equals ${portsName([swapped(to), swapped(from)])}`,
  );
  reverse.source.note(
    "copied-direction",
    `${listed(copies)} in every row. Unless the data are simulated, the reverse direction is a copy and was not measured.`,
  );
}

/** Columns that agree in this many rows, spread over the sweep, are copies. */
const FINGERPRINT_ROWS = 64;

/**
 * Warns of columns that are equal, as after saving one trace under two names. The two directions of a symmetric cell
 * may rightly be equal; so may imaginary parts alone, as S21 = 1 + S11 for a thin sheet.
 */
export function warnOfCopies(traces: readonly Trace[]): void {
  const rowsOf = (values: Float64Array): number[] => {
    const count = Math.min(values.length, FINGERPRINT_ROWS);
    return Array.from({ length: count }, (_, i) => values[Math.floor((i * values.length) / count)]);
  };
  const varying = traces.filter(({ values, uncertainty }) => !uncertainty && new Set(rowsOf(values)).size > 2);
  for (const copies of groupBy(varying, ({ values }) => String(rowsOf(values)))) {
    const [reflection, transmission] = [true, false].map((isReflection) =>
      copies.find(({ ports: [to, from], part }) => (to === from) === isReflection && part !== "im"),
    );
    const [{ source, ports, part }] = copies;
    if (reflection && transmission) {
      transmission.source.warn(
        "copied-trace",
        say`${portsName(transmission.ports)} has the same numbers as ${portsName(reflection.ports)}, so one of
          them is a copy. Measure both, or leave the copy out with ${option("use")}.`,
      );
    } else if (copies.some((other) => portsName(other.ports) === portsName(ports) && other.part !== part)) {
      source.warn(
        "copied-column",
        `the two columns of ${portsName(ports)} have the same numbers, so one of them is a copy. Export it again.`,
      );
    }
  }
}

/** Rows above the last that must agree in form. */
const COMPARED_ROWS = 5;

/** A file that is cut inside its last number still has a whole row, but that number has lost its exponent. */
export function warnOfCutNumber(source: Source): void {
  const last = source.lineCount - 1;
  const form = (line: number): string =>
    (/\d[-+.\de]*$/i.exec(source.line(line).slice(-40).trimEnd())?.[0] ?? "").replace(/\d/g, "0").replaceAll("+", "-");
  if (last < COMPARED_ROWS || !form(last)) return;
  const usual = form(last - 1);
  const isUniform = Array.from({ length: COMPARED_ROWS }, (_, i) => form(last - 1 - i)).every((one) => one === usual);
  if (isUniform && /e/i.test(usual) && usual !== form(last) && usual.startsWith(form(last))) {
    source.warn(
      "cut-short",
      `the last number, in line ${last + 1}, is shorter than those above it. Is the file cut short?`,
    );
  }
}
