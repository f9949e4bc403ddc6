import { type Complex, ZERO, abs, add, complex, distance, mul, scale, sub } from "./complex.js";

/** An analytic function given by its logarithm, on any branch, so that its size cannot overflow. */
export type LogFunction = (z: Complex) => Complex;

export interface Winding {
  /** (1/2πj)·∫ f′/f dz. Around a closed contour, the zeros less the poles. */
  readonly turns: number;
  /** (1/2πj)·∫ z·f′/f dz, roughly. Around a closed contour, the sum of the zeros less that of the poles. */
  readonly moment: Complex;
}

interface Sample {
  readonly z: Complex;
  readonly log: Complex;
  /** f′/f. */
  readonly slope: Complex;
}

/** The relative step of the difference that gives f′/f. A zero much closer than this to the path is on it. */
const STEP = 1e-8;
const MAX_SAMPLES = 100_000;

/** The same logarithm on the branch with its imaginary part within ±π. */
const principal = (a: Complex): Complex => complex(a.re, a.im - 2 * Math.PI * Math.round(a.im / (2 * Math.PI)));

/** Six times the mean of a function from its values at the ends and the middle. */
const simpson = (start: Complex, middle: Complex, end: Complex): Complex => add(add(start, end), scale(middle, 4));

/**
 * The winding of f along a polygonal path, or undefined if the path runs through a zero. Repeat the first corner to
 * close it. `unit` is a distance over which f changes appreciably near the origin.
 *
 * Each side is halved until f′/f is nearly straight along a piece and its integral agrees with the change in log f.
 * The integral then only picks the branch of that change, so a closed contour gives an integer to rounding.
 */
export function winding(logF: LogFunction, corners: readonly Complex[], unit: number): Winding | undefined {
  let samples = 0;
  let phase = 0;
  let moment = ZERO;

  function sample(z: Complex): Sample {
    samples++;
    const log = logF(z);
    const step = STEP * (abs(z) + unit);
    return { z, log, slope: scale(principal(sub(logF(complex(z.re + step, z.im)), log)), 1 / step) };
  }

  function follow(start: Sample, end: Sample): boolean {
    const middle = sample(scale(add(start.z, end.z), 0.5));
    const sixth = scale(sub(end.z, start.z), 1 / 6);
    const bend = distance(add(start.slope, end.slope), scale(middle.slope, 2)) * 6 * abs(sixth);
    const integral = mul(simpson(start.slope, middle.slope, end.slope), sixth);
    const misfit = principal(sub(sub(end.log, start.log), integral));
    if (bend < 1.5 && abs(misfit) < 0.1) {
      phase += integral.im + misfit.im;
      const weighted = simpson(mul(start.z, start.slope), mul(middle.z, middle.slope), mul(end.z, end.slope));
      moment = add(moment, add(mul(weighted, sixth), mul(middle.z, misfit)));
      return true;
    }
    if (samples > MAX_SAMPLES || abs(sixth) < STEP * (abs(middle.z) + unit)) return false;
    return follow(start, middle) && follow(middle, end);
  }

  const ends = corners.map(sample);
  if (!ends.slice(1).every((end, side) => follow(ends[side], end))) return undefined;
  return { turns: phase / (2 * Math.PI), moment: mul(moment, complex(0, -1 / (2 * Math.PI))) };
}
