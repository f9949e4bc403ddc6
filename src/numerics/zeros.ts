import { type Complex, ONE, abs, add, complex, distance, log, mul, scale, sub } from "./complex.js";
import { muller } from "./muller.js";
import { type LogFunction, winding } from "./winding.js";

export interface Box {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

/** An entire function whose zeros run off to the left. */
export interface ZeroProblem {
  readonly logF: LogFunction;
  /** A box that holds every zero to the right of `left`. */
  readonly enclose: (left: number) => Box;
  /** The usual distance between zeros near z. */
  readonly spacing: (z: Complex) => number;
  /** A distance over which f changes appreciably near the origin. */
  readonly unit: number;
  /** Zeros are found relative to their own size plus this. */
  readonly floor: number;
}

/** A box, with the number of zeros in it and roughly their sum. */
interface Census {
  readonly box: Box;
  readonly count: number;
  readonly sum: Complex;
}

/** Relative distance within which Muller's method is taken to have found the same zero again. */
const SAME = 1e-10;
/** Relative size of a box too small to be cut by a contour. */
const UNCUTTABLE = 3e-6;
/** Where a cut is tried. Never in the middle, where symmetry puts zeros. */
const CUTS = [0.46, 0.57, 0.35, 0.68, 0.23];
/** Known zeros divided out of f while the next is sought. */
const DEFLATED = 6;
const MAX_WIDENINGS = 60;

const holds = (box: Box, z: Complex): boolean =>
  z.re > box.left && z.re <= box.right && z.im > box.bottom && z.im <= box.top;

/** Falling real part; of a conjugate pair, the lower one first. */
export const byFallingRealPart = (a: Complex, b: Complex): number =>
  Math.abs(a.re - b.re) > 1e-12 * Math.abs(a.im - b.im) + 1e-12 * Math.abs(a.re) ? b.re - a.re : a.im - b.im;

/**
 * The `count` zeros with the largest real parts, in falling order, or undefined if they cannot be told apart.
 *
 * Muller's method runs from each guess, and the winding number then says how many zeros there really are. Boxes that
 * hold more than are known are cut until the missing ones turn up, so guesses change the time but not the answer.
 */
export function rightmostZeros(problem: ZeroProblem, guesses: Complex[], count: number): Complex[] | undefined {
  const search = new ZeroSearch(problem, count);
  for (const guess of guesses) search.polish(guess, 0.2 * problem.spacing(guess));
  let left = search.edgeBeyondWanted() ?? Math.min(...guesses.map((guess) => guess.re));
  for (let widening = 0; widening < MAX_WIDENINGS; widening++) {
    const census = search.census(problem.enclose(left));
    if (census && census.count >= count) return search.complete(census) ? search.zeros.slice(0, count) : undefined;
    left -= problem.spacing(complex(left)) * (census ? count - census.count + 0.3 : 0.13) * 1.3 ** widening;
  }
  return undefined;
}

class ZeroSearch {
  /** Those found so far, in falling real part. */
  readonly zeros: Complex[] = [];

  constructor(
    private readonly problem: ZeroProblem,
    private readonly wanted: number,
  ) {}

  /** Runs Muller's method with the nearest known zeros divided out, and keeps the result if it is new. */
  polish(start: Complex, spread: number): boolean {
    const zero = this.deflatedMuller(start, spread);
    if (!zero) return false;
    const same = SAME * (abs(zero) + this.problem.floor);
    if (this.zeros.some((known) => distance(known, zero) < same)) return false;
    this.keep(zero);
    return true;
  }

  /** A real part that lies well between two known zeros and has the wanted number to its right. */
  edgeBeyondWanted(): number | undefined {
    for (let i = this.wanted; i < this.zeros.length; i++) {
      const gap = this.zeros[i - 1].re - this.zeros[i].re;
      const clear = 0.1 * this.problem.spacing(this.zeros[i]);
      if (gap > clear) return this.zeros[i - 1].re - Math.min(gap / 2, 5 * clear);
    }
    return undefined;
  }

  census(box: Box): Census | undefined {
    const { left, right, bottom, top } = box;
    const corners = [complex(left, bottom), complex(right, bottom), complex(right, top), complex(left, top)];
    const result = winding(this.problem.logF, [...corners, corners[0]], this.problem.unit);
    return result && { box, count: Math.round(result.turns), sum: result.moment };
  }

  /** Finds the wanted zeros that a box still hides. False if the count and the zeros cannot be reconciled. */
  complete(census: Census): boolean {
    const { box, count, sum } = census;
    if (this.zeros.length >= this.wanted && box.right < this.zeros[this.wanted - 1].re) return true;
    const known = this.zeros.filter((zero) => holds(box, zero));
    const missing = count - known.length;
    if (missing <= 0) return missing === 0;

    const centroid = scale(known.reduce(sub, sum), 1 / missing);
    const centre = complex((box.left + box.right) / 2, (box.bottom + box.top) / 2);
    const start = holds(box, centroid) ? centroid : centre;
    const size = Math.max(box.right - box.left, box.top - box.bottom);
    if (this.polish(start, 0.2 * Math.min(size, this.problem.spacing(start)))) return this.complete(census);
    if (size < UNCUTTABLE * (abs(centre) + this.problem.unit)) {
      // A multiple zero, as far as doubles can tell.
      const zero = this.deflatedMuller(start, size);
      if (!zero || !holds(box, zero)) return false;
      this.keep(zero);
      return this.complete(census);
    }
    for (const fraction of CUTS) {
      const [first, second] = this.cut(box, known, fraction);
      const part = this.census(first);
      if (!part || part.count < 0 || part.count > count) continue;
      return this.complete(part) && this.complete({ box: second, count: count - part.count, sum: sub(sum, part.sum) });
    }
    return false;
  }

  /** Two halves, the right one first: between the known zeros where they form a row, or else across the longer side. */
  private cut(box: Box, known: readonly Complex[], fraction: number): [Box, Box] {
    // Evenly on a logarithmic scale far from the origin, since a box may span many decades.
    const { unit } = this.problem;
    const between = (low: number, high: number): number =>
      unit * Math.sinh((1 - fraction) * Math.asinh(low / unit) + fraction * Math.asinh(high / unit));
    const middle = Math.floor(known.length * fraction);
    const [after, before] = [known.at(middle), known.at(middle + 1)];
    const inRow = after && before && after.re - before.re > 1e-3 * this.problem.spacing(after);
    if (inRow || box.right - box.left > box.top - box.bottom) {
      const at = inRow ? between(before.re, after.re) : between(box.left, box.right);
      return [
        { ...box, left: at },
        { ...box, right: at },
      ];
    }
    const at = between(box.bottom, box.top);
    return [
      { ...box, bottom: at },
      { ...box, top: at },
    ];
  }

  private deflatedMuller(start: Complex, spread: number): Complex | undefined {
    const after = this.place(start);
    const nearest = this.zeros
      .slice(Math.max(0, after - 2 * DEFLATED), after + 2 * DEFLATED)
      .sort((a, b) => distance(a, start) - distance(b, start))
      .slice(0, DEFLATED);
    const deflated: LogFunction = (z) =>
      sub(this.problem.logF(z), log(nearest.reduce((product, zero) => mul(product, sub(z, zero)), ONE)));
    // Starting exactly on a known zero would divide 0 by 0.
    const onKnown = nearest.length > 0 && distance(nearest[0], start) < 1e-3 * spread;
    return muller(deflated, onKnown ? add(start, complex(0, spread / 2)) : start, spread, this.problem.floor);
  }

  private place(z: Complex): number {
    return this.zeros.findLastIndex((known) => byFallingRealPart(known, z) <= 0) + 1;
  }

  private keep(zero: Complex): void {
    this.zeros.splice(this.place(zero), 0, zero);
  }
}
