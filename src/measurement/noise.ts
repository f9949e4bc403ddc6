import { InputError } from "../input/error.js";
import { add, polar } from "../numerics/complex.js";
import { PARAMETERS, type MeasuredPoint } from "./measurement.js";

/** Copies of the points with Gaussian noise of that standard deviation on each real and imaginary part. */
export function addNoise<Point extends MeasuredPoint>(
  points: readonly Point[],
  deviation: number,
  seed: number,
): Point[] {
  if (!(deviation >= 0 && deviation < Infinity)) throw new InputError(`The noise must be 0 or more, not ${deviation}.`);
  if (!Number.isSafeInteger(seed)) throw new InputError(`The seed must be a whole number, not ${seed}.`);
  const uniform = uniformGenerator(seed);
  return points.map((point) => {
    const noisy: Partial<MeasuredPoint> = {};
    for (const name of PARAMETERS) {
      const value = point[name];
      // Box and Muller: this modulus at a uniform angle has independent normal parts.
      if (value)
        noisy[name] = add(value, polar(deviation * Math.sqrt(-2 * Math.log(uniform())), 2 * Math.PI * uniform()));
    }
    return { ...point, ...noisy };
  });
}

/** Numbers between 0 and 1, exclusive: a counter, hashed. The seed is hashed too, so that near seeds are unrelated. */
function uniformGenerator(seed: number): () => number {
  let counter = mix(seed ^ mix(Math.floor(seed / 2 ** 32)));
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    return (mix(counter) + 0.5) / 2 ** 32;
  };
}

/** The finaliser of MurmurHash3, in which each bit of the input flips each bit of the output half of the time. */
function mix(bits: number): number {
  const first = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return (second ^ (second >>> 16)) >>> 0;
}
