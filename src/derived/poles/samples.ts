// One component's sweep as the weighted rows that a pole model is fitted to.
import type { Data } from "../../inversion/material/dispersion/separable.js";
import type { ComponentValue } from "../../inversion/result.js";
import { abs } from "../../numerics/complex.js";
import { mean, sum } from "../../numerics/statistics.js";

export interface Sample extends ComponentValue {
  /** Hz. */
  readonly frequency: number;
}

/** Each row is of a group of points. A curve's mean over it is about that of one standard deviation below and above its centre. */
export interface Rows extends Data {
  /** Each group's mean frequency in Hz. */
  readonly centres: readonly number[];
  /** The weighted sum of squares of a model that is out by the tolerance everywhere. */
  readonly tolerable: number;
}

/** No solver needs a value closer than this share of its size, nor a loss closer than this share of itself. */
const TOLERANCE = { value: 5e-4, loss: 0.01 };
/** The loss tangent below which a coaxial measurement sees nothing. */
const LEAST_TAN_DELTA = 1e-5;

/** How closely a model needs to follow each part of a value, however well that is known. */
export function toleranceOf(value: ComponentValue): [re: number, im: number] {
  const size = abs(value) || 1;
  return [
    TOLERANCE.value * size,
    Math.min(TOLERANCE.value * size, TOLERANCE.loss * Math.abs(value.im) + LEAST_TAN_DELTA * size),
  ];
}

/** A group of neighbours spans at most this share of the points, and of the sweep on a logarithmic scale. */
const GROUP_SHARE = 1 / 200;

function groupsOf(samples: readonly Sample[]): Sample[][] {
  const ratio = (samples[samples.length - 1].frequency / samples[0].frequency) ** GROUP_SHARE;
  const groups: Sample[][] = [];
  for (const sample of samples) {
    const last = groups.at(-1);
    if (last && last.length + 1 <= GROUP_SHARE * samples.length && sample.frequency <= ratio * last[0].frequency) {
      last.push(sample);
    } else groups.push([sample]);
  }
  return groups;
}

/** Close neighbours share a row, with the sum of their weights. That only saves time: no uncertainty comes from it. `floor` is taken off the real parts. */
export function rowsOf(samples: readonly Sample[], floor: number): Rows {
  const groups = groupsOf(samples);
  const rows = (["re", "im"] as const).flatMap((part, k) =>
    groups.map((group) => {
      const tolerance = mean(group.map((sample) => toleranceOf(sample)[k]));
      const variance = mean(group.map((sample) => (sample[`u_${part}`] ?? 0) ** 2)) + tolerance ** 2;
      const weight = Math.sqrt(group.length / variance) || 0;
      return { value: mean(group.map((sample) => sample[part])) - (part === "re" ? floor : 0), weight, tolerance };
    }),
  );
  const centres = groups.map((group) => mean(group.map(({ frequency }) => frequency)));
  const widths = groups.map((group, i) => Math.sqrt(mean(group.map(({ frequency }) => (frequency - centres[i]) ** 2))));
  return {
    centres,
    frequencies: centres.flatMap((centre, i) => [centre - widths[i], centre + widths[i]]),
    target: rows.map(({ value, weight }) => value * weight),
    whiten: (values) =>
      rows.map(({ weight }, i) => {
        const [below, above] = [values[(2 * i) % values.length], values[(2 * i + 1) % values.length]];
        return (weight * (i < centres.length ? below.re + above.re : below.im + above.im)) / 2;
      }),
    tolerable: sum(rows.map(({ weight, tolerance }) => (weight * tolerance) ** 2)),
  };
}
