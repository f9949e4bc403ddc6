// Published spectra of the reference liquids. Every figure is at second hand, and was not checked against the paper.
// docs/calibration.md names the programs that quote them.
import { type Complex, ONE, add, complex, pow, scale } from "../numerics/complex.js";
import { interpolate } from "../numerics/interpolate.js";
import { EPS0 } from "./constants.js";

/** ε = infinity + Σ step/(1 + (jωτ)^(1 − spread))^skew − jσ/(ωε₀) − j·slope·f. The first relaxation is the main one. */
export interface Spectrum {
  readonly infinity: number;
  /** Each one's step in ε, and its time τ in s. */
  readonly relaxations: readonly (readonly [step: number, time: number])[];
  readonly spread?: number;
  readonly skew?: number;
  /** S/m. */
  readonly conductivity?: number;
  /** 1/Hz: the foot of a relaxation that lies above the band. */
  readonly slope?: number;
}

export function permittivity(spectrum: Spectrum, frequency: number): Complex {
  const { infinity, relaxations, spread = 0, skew = 1, conductivity = 0, slope = 0 } = spectrum;
  const omega = 2 * Math.PI * frequency;
  return relaxations.reduce(
    (sum, [step, time]) => add(sum, scale(pow(add(ONE, pow(complex(0, omega * time), 1 - spread)), -skew), step)),
    complex(infinity, -conductivity / (omega * EPS0) - slope * frequency),
  );
}

export const staticValue = ({ infinity, relaxations }: Spectrum): number =>
  relaxations.reduce((sum, [step]) => sum + step, infinity);

const debye = (still: number, infinity: number, time: number): Spectrum => ({
  infinity,
  relaxations: [[still - infinity, time]],
});

const waterTime = (celsius: number): number =>
  3.745e-15 * (1 + 7e-5 * (celsius - 27.5) ** 2) * Math.exp(2295.7 / (celsius + 273.15));

/** Kaatze's formula misses his own table of τ in ps by up to 1.2 %, so it only interpolates that. */
const WATER_CELSIUS = [0, 5, 10, 15, 20, 25, 30, 35, 40, 50, 60];
const WATER_TIME_RATIOS = [17.67, 14.91, 12.68, 10.83, 9.36, 8.27, 7.28, 6.5, 5.82, 4.75, 4.01].map(
  (picoseconds, i) => (picoseconds * 1e-12) / waterTime(WATER_CELSIUS[i]),
);

/** Kaatze (1989). */
export const water = (celsius: number): Spectrum =>
  debye(
    10 ** (1.94404 - 0.001991 * celsius),
    5.77 - 0.0274 * celsius,
    waterTime(celsius) * interpolate(WATER_CELSIUS, WATER_TIME_RATIOS, celsius),
  );

/**
 * S/m for c mol/L of NaCl at t °C. At 25 °C the molar conductivity is Onsager's, Λ = 126.45 − 89.2·√c/(1 + B·√c) in
 * S·cm²/mol, and B = 1.3 meets tables to 0.1 mol/L and Peyman's formula from 0.5. It follows t as in Klein and Swift (1977).
 */
function saltConductivity(c: number, t: number): number {
  const [molar, cooler] = [126.45 - (89.2 * Math.sqrt(c)) / (1 + 1.3 * Math.sqrt(c)), 25 - t];
  return 0.1 * c * molar * Math.exp(-cooler * (2.033e-2 + 1.266e-4 * cooler + 2.464e-6 * cooler ** 2));
}

/** Peyman, Gabriel and Grant (2007), for c up to 1 mol/L of NaCl at t °C. */
export function saline(c: number, t: number): Spectrum {
  const pure = water(t);
  const still =
    staticValue(pure) * (1 - 3.742e-4 * t * c + 0.034 * c * c - 0.178 * c + 1.515e-4 * t - 4.929e-6 * t * t);
  const slowing = 1.012 - 5.282e-3 * t * c + 0.032 * c * c - 0.01 * c - 1.724e-3 * t + 3.766e-5 * t * t;
  return {
    ...debye(still, pure.infinity, pure.relaxations[0][1] * slowing),
    spread: c * (0.09 - 6.348e-4 * t - 0.051 * c),
    conductivity: saltConductivity(c, t),
  };
}

/**
 * Static ε, ε above the main relaxation, its frequency in GHz; then Γ in 1/GHz, a second step and its frequency, and
 * Davidson and Cole's β.
 */
type Row = readonly [
  still: number,
  high: number,
  gigahertz: number,
  gamma?: number,
  step?: number,
  second?: number,
  skew?: number,
];

/** A table of Gregory and Clarke (2012), with a row every 5 K. Relaxation times are interpolated by their logarithm. */
function table(firstCelsius: number, rows: readonly Row[]): (celsius: number) => Spectrum {
  const time = (gigahertz: number): number => 1 / (2e9 * Math.PI * gigahertz);
  return (celsius) => {
    const place = (celsius - firstCelsius) / 5;
    const below = Math.max(0, Math.min(rows.length - 2, Math.floor(place)));
    const [a, b, share] = [rows[below], rows[below + 1], place - below];
    const [still, high, , gamma, step, , skew] = [0, 1, 2, 3, 4, 5, 6].map(
      (i) => (a[i] ?? 0) * (1 - share) + (b[i] ?? 0) * share,
    );
    const relaxations: [number, number][] = [[still - high, time(a[2] * (b[2] / a[2]) ** share)]];
    if (a[5]) relaxations.push([step, time(a[5] * ((b[5] ?? a[5]) / a[5]) ** share)]);
    return { infinity: high - step, relaxations, slope: gamma / 1e9, skew: skew || 1 };
  };
}

/** The static ε is Gregory and Clarke's. The relaxation, 3.3 ps down to 1.9, is Wei and Sridhar's (1989) at 25 °C. */
export const acetone = table(
  5,
  [22.8, 22.21, 21.65, 21.13, 20.59, 20.1, 19.6, 19.12].map((still) => [still, 1.9, 1 / (2 * Math.PI * 3.3e-3)]),
);

export const ethanediol = table(10, [
  [44.31, 4.543, 0.599, 0, 0, 0, 0.833],
  [43.08, 4.568, 0.764, 0, 0, 0, 0.841],
  [41.89, 4.745, 0.962, 0, 0, 0, 0.856],
  [40.75, 4.7, 1.19, 0, 0, 0, 0.859],
  [39.66, 4.712, 1.451, 0, 0, 0, 0.864],
  [38.6, 4.739, 1.756, 0, 0, 0, 0.871],
  [37.63, 4.84, 2.101, 0, 0, 0, 0.879],
  [36.63, 4.782, 2.484, 0, 0, 0, 0.88],
  [35.71, 4.856, 2.912, 0, 0, 0, 0.885],
]);

export const methanol = table(10, [
  [35.74, 5.818, 2.262],
  [34.68, 5.698, 2.532],
  [33.64, 5.654, 2.822],
  [32.66, 5.563, 3.141],
  [31.69, 5.45, 3.49],
  [30.78, 5.388, 3.862],
  [29.85, 5.251, 4.283],
  [28.95, 5.107, 4.738],
  [28.19, 5.224, 5.175],
]);

export const ethanol = table(10, [
  [26.79, 4.624, 0.596, 0.075],
  [25.95, 4.59, 0.7, 0.071],
  [25.16, 4.531, 0.829, 0.059],
  [24.43, 4.505, 0.964, 0.056],
  [23.65, 4.471, 1.124, 0.054],
  [22.88, 4.439, 1.303, 0.053],
  [22.16, 4.41, 1.511, 0.05],
  [21.45, 4.394, 1.745, 0.049],
  [20.78, 4.378, 2.01, 0.044],
]);

export const isopropanol = table(10, [
  [21.73, 3.573, 0.217, 0, 0.528, 5.037],
  [20.89, 3.566, 0.277, 0, 0.531, 5.545],
  [20.11, 3.557, 0.351, 0, 0.5, 5.721],
  [19.3, 3.551, 0.443, 0, 0.486, 5.999],
  [18.37, 3.466, 0.565, 0.052],
  [17.65, 3.462, 0.702, 0.047],
  [16.93, 3.458, 0.87, 0.042],
  [16.21, 3.454, 1.072, 0.038],
  [15.5, 3.451, 1.315, 0.035],
]);

export const dmso = table(20, [
  [47.13, 6.802, 7.555],
  [46.49, 6.501, 8.323],
  [45.86, 6.357, 9.077],
  [45.19, 5.984, 9.924],
  [44.53, 5.828, 10.733],
  [43.86, 5.637, 11.588],
  [43.19, 5.41, 12.477],
]);

/** Three relaxations, from the plateaus of ε that they join and their times in ps. */
const triple = (plateaus: readonly number[], picoseconds: readonly number[]): Spectrum => ({
  infinity: plateaus[3],
  relaxations: picoseconds.map((time, i) => [plateaus[i] - plateaus[i + 1], time * 1e-12]),
});

/** Barthel and others (1990), at 25 °C. */
export const WIDE_BAND = {
  methanol: triple([32.5, 5.91, 4.9, 2.79], [51.5, 7.09, 1.12]),
  ethanol: triple([24.32, 4.49, 3.82, 2.69], [163, 8.97, 1.81]),
  isopropanol: triple([19.4, 3.47, 3.04, 2.42], [359, 14.5, 1.96]),
} as const;
