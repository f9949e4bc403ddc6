// From a trace to the frequency and the unloaded Q of each resonance in it.
import type { MeasuredPoint, Measurement, Parameter as Trace } from "../../measurement/measurement.js";
import { type Complex, abs, abs2, complex } from "../../numerics/complex.js";
import { lowest, mean, median } from "../../numerics/statistics.js";
import { type Circle, blocksOf, fitCircles, meanOf } from "./circle.js";
import { type Loading, type Port, loadingOf } from "./coupling.js";

/** A resonance as it was measured. Frequencies are in Hz. */
export interface Peak {
  readonly frequency: number;
  /** f/Q of the resonator alone. */
  readonly width: number;
  /** From the trace's fit: the standard uncertainty of the frequency, and of half the width. */
  readonly u: number;
  readonly loading: Loading;
  /** The circle's diameter in S, and the trace around it with its fit. Absent where f and Q were typed. */
  readonly trace?: {
    readonly parameter: Trace;
    readonly diameter: number;
    readonly rms: number;
    readonly points: readonly { frequency: number; measured: Complex; fitted: Complex }[];
  };
}

interface Sample {
  readonly frequency: number;
  readonly value: Complex;
}

interface Bump {
  readonly frequency: number;
  readonly width: number;
}

/** Standard deviations by which a peak stands out. White noise spans about eight over 20,000 points. */
const PROMINENT = 10;
/** It stands out by this share of |S| too, in transmission and in reflection. Less is a ripple of the cables. */
const [LEAST_RISE, LEAST_DIP] = [0.1, 0.005];
/** Points that are averaged, so that a peak is found however many points its noise is spread over. */
const AVERAGED = [1, 4, 16, 64];
/** The fewest from which noise is estimated, and to which a circle is fitted. */
const [FOR_NOISE, FOR_CIRCLE] = [50, 12];
/** More peaks than these, the least prominent, are left out. */
const MOST_PEAKS = 40;

/** For each height, the lowest on the way back to a greater one. */
function floorsOf(heights: readonly number[]): number[] {
  const [floors, tops]: number[][] = [[], []];
  heights.forEach((height, i) => {
    let floor = height;
    while (tops.length > 0 && heights[tops[tops.length - 1]] <= height) floor = Math.min(floor, floors[tops.pop()!]);
    floors.push(floor);
    tops.push(i);
  });
  return floors;
}

/** The peaks of |S|, or the dips of a reflection, with their rough widths. */
function bumpsOf(samples: readonly Sample[], isReflection: boolean): Bump[] {
  const heights = samples.map(({ value }) => (isReflection ? -1 : 1) * abs(value));
  const frequencies = samples.map(({ frequency }) => frequency);
  const levels = AVERAGED.filter((size) => size === 1 || samples.length >= size * FOR_NOISE).map((size) => {
    const [y, f] = [heights, frequencies].map((all) => (size > 1 ? blocksOf(all, size).map(mean) : all));
    // The median of |y₋ − 2y + y₊| is 0.6745·√6 standard deviations.
    const noise = median(y.slice(2).map((value, i) => Math.abs(value - 2 * y[i + 1] + y[i]))) / 1.652;
    return { size, y, f, noise };
  });
  const found: (Bump & { prominence: number })[] = [];
  // The averages come first, as they give a noisy peak's width better.
  for (const [level, { size, y, f, noise }] of [...levels.entries()].reverse()) {
    // Smoothing in the analyser hides noise from the differences of neighbours.
    const deviation = Math.max(noise, 2 * (levels.at(level + 1)?.noise ?? 0));
    const [before, after] = [floorsOf(y), floorsOf(y.toReversed()).reverse()];
    y.forEach((top, i) => {
      const prominence = top - Math.max(before[i], after[i]);
      if (!(prominence > PROMINENT * deviation && prominence > (isReflection ? LEAST_DIP : LEAST_RISE) * Math.abs(top)))
        return;
      const half = (Math.sign(top) * Math.hypot(top, top - prominence)) / Math.SQRT2;
      const reaches = [-1, 1].map((step) => {
        let k = i + step;
        while (y[k] > half) k += step;
        return k;
      });
      if (size > 1 && reaches[1] - reaches[0] < 5) return;
      const width = 2 * Math.min(...reaches.map((k) => Math.abs(f[k] - f[i])));
      if (found.every((other) => Math.abs(other.frequency - f[i]) > other.width / 2))
        found.push({ frequency: f[i], width, prominence });
    });
  }
  return found.sort((a, b) => b.prominence - a.prominence).slice(0, MOST_PEAKS);
}

/** Widths to each side of a peak that are fitted, and the most points that they are averaged down to. */
const [REACH, MOST_POINTS] = [5, 200];
/** Other peaks that are fitted along with one. Those further off pass for leakage. */
const MOST_NEIGHBOURS = 3;

/** A resonance of one trace, with its pole in Hz. */
type Loaded = Circle & Required<Pick<Peak, "trace">>;

function circlesOf(points: readonly MeasuredPoint[], parameter: Trace, isPower: boolean): Loaded[] {
  const samples = points.flatMap(({ frequency, [parameter]: value }) => (value ? { frequency, value } : []));
  const bumps = bumpsOf(samples, parameter === "s11" || parameter === "s22");
  // Each fit starts from what those of taller peaks have found.
  const poles = bumps.map(({ frequency, width }) => complex(frequency, width / 2));
  let delay: number | undefined;
  const fits = bumps.map((bump, index): Loaded[] => {
    const scaled = (frequency: number): number => (frequency - bump.frequency) / bump.width;
    const inside = samples.filter(({ frequency }) => Math.abs(scaled(frequency)) <= REACH);
    if (inside.length < FOR_CIRCLE) return [];
    const blocks = blocksOf(inside, Math.ceil(inside.length / MOST_POINTS));
    const frequencies = blocks.map((block) => mean(block.map(({ frequency }) => frequency)));
    const blur = blocks.map((block, i) =>
      mean(block.map(({ frequency }) => ((frequency - frequencies[i]) / bump.width) ** 2)),
    );
    const s = blocks.map((block) => meanOf(block.map(({ value }) => (isPower ? complex(abs2(value)) : value))));
    const distanceOf = (k: number): number =>
      k === index ? -Infinity : Math.abs(scaled(poles[k].re)) - (4 * poles[k].im) / bump.width;
    const near = [...poles.keys()]
      .filter((k) => distanceOf(k) < REACH)
      .sort((a, b) => distanceOf(a) - distanceOf(b))
      .slice(0, Math.min(1 + MOST_NEIGHBOURS, inside.length / FOR_CIRCLE));
    const starts = near.map((k) => complex(scaled(poles[k].re), poles[k].im / bump.width));
    const { circles, fitted, rms, ...fit } = fitCircles(
      { x: frequencies.map(scaled), blur, s, isPower },
      starts,
      delay && delay * bump.width,
    );
    const inHertz = ({ re, im }: Complex): Complex => complex(bump.frequency + re * bump.width, im * bump.width);
    delay ??= fit.delay / bump.width;
    near.forEach((k, i) => circles[i].pole.im > 5 * circles[i].u && (poles[k] = inHertz(circles[i].pole)));
    const shown = (value: Complex): Complex => (isPower ? complex(Math.sqrt(Math.max(0, value.re))) : value);
    const trace = {
      parameter,
      rms,
      points: frequencies.map((frequency, i) => ({ frequency, measured: shown(s[i]), fitted: shown(fitted[i]) })),
    };
    const [from, to] = [frequencies[0], frequencies[frequencies.length - 1]].map(scaled);
    // A circle is a resonance if its top lies in the stretch, its width is known, and it is not lost beside the largest.
    const isResonance = ({ pole, u, diameter }: Circle, k: number): boolean =>
      (k === 0 || (k >= starts.length && diameter > LEAST_RISE * circles[0].diameter)) &&
      pole.re > from &&
      pole.re < to &&
      pole.im > 5 * u &&
      2 * pole.im < to - from;
    return circles.filter(isResonance).map(({ pole, u, diameter, baseline }) => ({
      pole: inHertz(pole),
      ...{ u: u * bump.width, diameter, baseline, trace: { ...trace, diameter } },
    }));
  });
  // A hidden resonance may turn up in several stretches. The fit that knows it best stands.
  const all = fits.flat().sort((a, b) => a.u - b.u);
  return all.filter(
    (one, i) => !all.slice(0, i).some((other) => other.trace.points !== one.trace.points && isSame(one, other)),
  );
}

const REFLECTIONS = ["s11", "s22"] as const;

const isSame = (a: Circle, b: Circle): boolean => Math.abs(a.pole.re - b.pole.re) < Math.min(a.pole.im, b.pole.im);

/**
 * The resonances of a measurement, in rising frequency. Each port's reflection has a circle whose diameter, over its
 * baseline, is twice that port's share of the loaded width. `cableLoss` is as in `loadingOf`.
 */
export function peaksOf(
  { points, magnitudeOnly }: Pick<Measurement, "points" | "magnitudeOnly">,
  traces: readonly Trace[],
  cableLoss: number,
): Peak[] {
  const circlesIn = (trace: Trace): Loaded[] =>
    traces.includes(trace) ? circlesOf(points, trace, magnitudeOnly === true) : [];
  const reflections = REFLECTIONS.map(circlesIn);
  const through = traces.find((trace) => trace === "s21" || trace === "s12");
  const passing = through ? circlesIn(through) : [];
  const circles = passing.length > 0 ? passing : lowest(reflections, ({ length }) => -length);
  const peaks = circles.map((circle): Peak => {
    const { pole, u, diameter, trace } = circle;
    const near = points.filter(({ frequency }) => Math.abs(frequency - pole.re) <= 2 * REACH * pole.im);
    const ports = REFLECTIONS.map((name, k): Port => {
      const dip = reflections[k].find((each) => isSame(each, circle));
      if (dip) return { level: dip.baseline, share: dip.diameter / dip.baseline / 2 };
      const sizes = traces.includes(name) ? near.flatMap(({ [name]: value }) => (value ? abs(value) : [])) : [];
      return sizes.length > 0 ? { level: median(sizes) } : {};
    });
    const loading = loadingOf(2 * pole.im, passing.length > 0 ? diameter : 0, ports, cableLoss);
    return { frequency: pole.re, width: 2 * pole.im - loading.value, u, loading, trace };
  });
  return peaks.filter(({ width }) => width > 0).sort((a, b) => a.frequency - b.frequency);
}
