// The echoes between the horns and the sheet come later than the sheet's own response has died away. So the trace is fitted as
// a sum of delayed waves, and the late ones are taken out. Unlike a gate, that leaves the band's edges and the noise as they are.
import { type Complex, ONE, add, complex, conj, mul, polar, sub } from "../../numerics/complex.js";
import { type Delays, overDelays, timeResponse } from "../../numerics/delays.js";
import { entry, solveDense, tabulate } from "../../numerics/matrix.js";
import { largest, lowest, median, quantile } from "../../numerics/statistics.js";

/** What was taken out of a trace: its time response at those delays, in seconds. Plain data. */
export type Echoes = { delay: number; magnitude: number }[];

/** Delays in one resolution of the sweep, which is one over its span; and in half of the window's lobe. */
const [DENSITY, LOBE] = [2, 6];
/** The most delays that are looked at, and that are fitted. */
const [MOST_DELAYS, MOST_WAVES] = [2000, 300];
/** A wave stands out by this factor from the noise, which passes that once in a million, and an echo from what comes before it. */
const STANDS_OUT = 4;

/** `bounce` is the longest time in seconds that a wave may take through the sheet and back. */
export function withoutEchoes(
  frequencies: readonly number[],
  values: readonly Complex[],
  bounce: number,
): { values: readonly Complex[]; echoes: Echoes } {
  const span = frequencies[frequencies.length - 1] - frequencies[0];
  const step = 1 / (DENSITY * span);
  const period = Math.floor(1 / median(frequencies.slice(1).map((f, i) => f - frequencies[i])) / step);
  const gap = Math.ceil(bounce / step) + LOBE;
  const delays: Delays = { first: -gap - LOBE, count: Math.min(period, MOST_DELAYS), step };
  if (!(delays.count > 6 * gap)) return { values, echoes: [] };
  const sizes = timeResponse(frequencies, values, delays);
  // The lowest quarter of Rayleigh's distribution lies under 0.54 of its root mean square.
  const noise = quantile(sizes, 0.25) / 0.54;
  const before = (k: number): number => largest(sizes.slice(k - LOBE - gap, k - LOBE));
  // Each of the sheet's own bounces, from the second on, is weaker than the last.
  const rise = sizes.findIndex(
    (size, k) => k > 2 * gap - delays.first && size > STANDS_OUT * Math.max(noise, before(k)),
  );
  if (rise < 0) return { values, echoes: [] };
  const split = lowest([...sizes.keys()].slice(rise - LOBE - gap / 2, rise), (k) =>
    largest(sizes.slice(k - DENSITY, k + DENSITY)),
  );

  // Least squares with a normal prior on each wave, as large as the time response is there.
  const waves = [...sizes.keys()]
    .filter((k) => sizes[k] > STANDS_OUT * noise)
    .sort((a, b) => sizes[b] - sizes[a])
    .slice(0, MOST_WAVES);
  const offsets = frequencies.map((frequency) => frequency - frequencies[0]);
  const lags = overDelays(
    offsets,
    values.map(() => ONE),
    { ...delays, first: 0 },
  );
  // The window passes the noise of 1.73 resolutions.
  const [sums, variance] = [overDelays(offsets, values, delays), (noise ** 2 * values.length) / 1.73];
  const normal = tabulate(waves.length, waves.length, (a, b) => {
    const lag = entry(lags, Math.abs(waves[a] - waves[b]));
    return a === b ? add(lag, complex(variance / sizes[waves[a]] ** 2)) : waves[a] > waves[b] ? lag : conj(lag);
  });
  const amplitudes = solveDense(
    normal,
    tabulate(waves.length, 1, (a) => entry(sums, waves[a])),
  );
  const late = waves.flatMap((k, a) =>
    k >= split ? { k, delay: (delays.first + k) * step, amplitude: entry(amplitudes, a) } : [],
  );
  const cleaned = values.map((value, i) =>
    late.reduce(
      (rest, { delay, amplitude }) => sub(rest, mul(amplitude, polar(1, -2 * Math.PI * offsets[i] * delay))),
      value,
    ),
  );
  return {
    values: cleaned,
    echoes: late.sort((a, b) => a.k - b.k).map(({ k, delay }) => ({ delay, magnitude: sizes[k] })),
  };
}
