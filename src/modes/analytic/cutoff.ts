import type { Boundary } from "../../cell/guide.js";
import { InputError } from "../../input/error.js";
import { type Complex, ZERO, abs, complex, log, scale, sub } from "../../numerics/complex.js";
import { type ZeroProblem, rightmostZeros } from "../../numerics/zeros.js";
import { shoot } from "./radial.js";
import { type PerfectWall, type Wave, wallFields } from "./stack.js";

/** A lossless guide at kz = 0, where the TM and TE waves keep apart at every order. */
export interface CutoffProblem {
  readonly order: number;
  readonly wave: Wave;
  /** Radii in any one unit. For TM, `axial` is ε_z and `dual` is μ_s; for TE they are μ_z and ε_s. */
  readonly layers: readonly { from: number; to: number; axial: number; dual: number }[];
  readonly inner: PerfectWall | undefined;
  readonly outer: PerfectWall;
}

/** Whether both walls short the wave's axial field at order 0, which allows a mode with no cutoff. */
export function hasLineMode(order: number, wave: Wave, inner: Boundary | undefined, outer: Boundary): boolean {
  const shorts = (wall: Boundary): boolean => (wall === "magnetic") === (wave === "TE");
  return order === 0 && inner !== undefined && shorts(inner) && shorts(outer);
}

// A sweep asks for the same cutoffs at every frequency.
const remembered = new Map<string, number[]>();
const REMEMBERED = 64;

/** The lowest `count` non-zero values of k₀ at cutoff, rising, in the inverse of the radii's unit. */
export function cutoffWavenumbers(problem: CutoffProblem, count: number): number[] {
  const key = JSON.stringify([problem, count]);
  const known = remembered.get(key);
  if (known) return known;
  const found = solve(problem, count);
  if (remembered.size >= REMEMBERED) remembered.clear();
  remembered.set(key, found);
  return found;
}

/** The unknown is t = −k₀², so that the zeros run to the left as those in λ do. */
function solve({ order, wave, layers, inner, outer }: CutoffProblem, count: number): number[] {
  const [start, end] = [wallFields(inner ?? "electric", wave, 1, "inner"), wallFields(outer, wave, 1, "outer")];
  // A constant axial field solves the equation at k₀ = 0 if no wall shorts it, but is no mode.
  const hasConstant = order === 0 && abs(end[1]) === 0 && (!inner || abs(start[1]) === 0);
  const indices = layers.map(({ axial, dual }) => Math.sqrt(axial * dual));
  const step = Math.PI / layers.reduce((sum, { from, to }, i) => sum + (to - from) * indices[i], 0);
  const unit = 1 / (layers[layers.length - 1].to * Math.max(...indices)) ** 2;
  const problem: ZeroProblem = {
    logF: (at: Complex) => {
      const t = abs(at) === 0 ? complex(1e-20 * unit) : at;
      const shells = layers.map(({ from, to, axial, dual }) => ({
        from,
        to,
        kappaSquared: scale(t, -axial * dual),
        weight: complex(1 / dual),
      }));
      return sub(shoot(order, shells, start, end), hasConstant ? log(t) : ZERO);
    },
    enclose: (left) => ({ left, right: unit - left, bottom: left - unit, top: unit - left }),
    spacing: (t) => step * (2 * Math.sqrt(abs(t)) + step),
    unit,
    floor: 0,
  };
  const guesses = Array.from({ length: count + 2 }, (_, m) => complex(-((step * (m + 0.7)) ** 2) - unit * order ** 2));
  const zeros = rightmostZeros(problem, guesses, count);
  if (!zeros) throw new InputError("The cutoffs of this guide could not be separated. Check its radii and materials.");
  return zeros.map((t) => Math.sqrt(-t.re));
}
