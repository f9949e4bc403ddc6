// The resonances of a closed cell in a band: those of its own family to a stated accuracy, and roughly all the others.
import { type ResonatorCell, materialsOf } from "../../cell/cell.js";
import { materialAt } from "../../cell/guide.js";
import { COMPONENTS, type Tensor } from "../../cell/material.js";
import { cellWarnings } from "../../cell/warnings.js";
import { InputError, unlessRefused } from "../../input/error.js";
import { option, say } from "../../input/message.js";
import { hertz } from "../../input/wording.js";
import { kindOf } from "../../modes/basis.js";
import {
  type Complex,
  ONE,
  ZERO,
  add,
  arg,
  complex,
  distance,
  div,
  isFiniteComplex,
  sub,
} from "../../numerics/complex.js";
import { largest } from "../../numerics/statistics.js";
import type { Resolution, State } from "../response.js";
import type { Resonance, SimulatedPoint, Simulation } from "../simulation.js";
import { DEFAULT_ACCURACY, checkResolution } from "../solver.js";
import { fieldOf, nameOf } from "./field.js";
import { Resonator } from "./resonator.js";

/** A resonance that has `rank` others of its kind below it. */
export interface Root {
  readonly rank: number;
  /** Hz: f·(1 + j/2Q). */
  readonly frequency: Complex;
  readonly sample?: Tensor;
}

/** The relative error allowed in a frequency, over the accuracy that is asked for in S. */
export const ERROR_SHARE = 0.1;
/** The tolerance of the first mesh, which places a resonance within 1e-4, and the factor from each to the next. */
const [FIRST_TOLERANCE, FINER] = [1e-3, 6];
/** Each has one degree more than the last, too. Beyond so many, rounding rules. */
const MOST_MESHES = 7;
/** Resonances that are relatively this close are told apart by their count on each mesh. */
const CROWDED = 2e-3;
/** The most that are listed at once, which takes some seconds. */
const MOST_RESONANCES = 200;

export const firstResonator = (cell: ResonatorCell, states: readonly State[], kind = kindOf(cell)): Resonator =>
  Resonator.create(cell, kind, FIRST_TOLERANCE, states);

/** The first mesh whose roots lie within the accuracy of those on the mesh before, with its roots and that distance. */
export function refined(
  first: Resonator,
  found: readonly Root[],
  accuracy = DEFAULT_ACCURACY,
): { resonator: Resonator; roots: readonly Root[]; errors: number[] } {
  const states = found.map(({ frequency, sample }) => ({ frequency: frequency.re, sample }));
  let best = { resonator: first, roots: found, errors: found.map(() => FIRST_TOLERANCE) };
  for (let level = 1; level < MOST_MESHES && largest(best.errors) > ERROR_SHARE * accuracy; level++) {
    const finer = unlessRefused(() =>
      Resonator.create(first.cell, first.kind, FIRST_TOLERANCE / FINER ** level, states, level),
    );
    if (!finer) break;
    const roots = best.roots.map(({ rank, frequency, sample }, _, all) => {
      const isCrowded = all.some(
        (other) => other.rank !== rank && Math.abs(other.frequency.re / frequency.re - 1) < CROWDED,
      );
      const near = isCrowded ? undefined : finer.polished({ frequency, sample });
      return { rank, sample, frequency: near ?? finer.ranked(rank, frequency.re, sample) };
    });
    const errors = roots.map(({ frequency }, i) => distance(frequency, best.roots[i].frequency) / frequency.re);
    if (!errors.every(Number.isFinite)) break;
    best = { resonator: finer, roots, errors };
  }
  return best;
}

/** The share by which loss may move a resonance: the square of the largest loss angle, and the metal's reactance. */
function marginOf(cell: ResonatorCell, frequency: number): number {
  const tensors = [...materialsOf(cell)].map((name) => materialAt(cell, name, frequency));
  return 0.005 + largest(tensors.flatMap((tensor) => COMPONENTS.map((name) => Math.min(1, arg(tensor[name]) ** 2))));
}

/** A Q above this is rounding. */
const LOSSLESS = 1e10;

/** The diameter of each circle in a simulated trace: the two ports' share of the loaded width. */
const COUPLING = 0.03;

/** What an analyser would show through two like ports that couple weakly to every resonance. */
function traceAt(frequency: number, resonances: readonly Resonance[]): SimulatedPoint {
  const s21 = resonances.reduce((total, { frequency: centre, q }) => {
    return q
      ? add(total, div(complex(COUPLING), complex(1, 2 * q * (1 - COUPLING) * (frequency / centre - 1))))
      : total;
  }, ZERO);
  const s11 = sub(s21, ONE);
  return { frequency, s11, s21, s12: s21, s22: s11, error: 0 };
}

/** Every resonance of the cell's own family between the lowest and the highest frequency, and a trace through them. */
export function simulateResonator(
  cell: ResonatorCell,
  frequencies: readonly number[],
  resolution: Resolution,
): Simulation {
  const { accuracy = DEFAULT_ACCURACY, modes, portModes } = resolution;
  if ((modes ?? portModes) !== undefined)
    throw new InputError(say`A resonator has no ports and no analytic modes to count. Use ${option("accuracy")}.`);
  const [low, high] = [-largest(frequencies.map((f) => -f)), largest(frequencies)];
  if (!(low > 0 && high > low && high < Infinity))
    throw new InputError("A resonator needs a lower and a higher frequency to look between, such as 8GHz,12GHz.");
  checkResolution({ accuracy });
  const [from, to] = [low / (1 + marginOf(cell, low)), high * (1 + marginOf(cell, high))];
  const first = firstResonator(cell, [{ frequency: to }]);
  const below = first.countBelow({ frequency: from });
  const lossless = first.roots((frequency) => ({ frequency }), from, to, MOST_RESONANCES + 1);
  if (lossless.length > MOST_RESONANCES)
    throw new InputError(`The cell has more than the limit of ${MOST_RESONANCES} resonances there. Narrow the range.`);
  const followed = lossless.map((frequency, i) => ({ rank: below + i, frequency: first.withLoss({ frequency }) }));
  const { roots, errors } = refined(
    first,
    followed.filter(({ frequency }) => isFiniteComplex(frequency)),
    accuracy,
  );
  const names = lossless.map((frequency) => nameOf(first, fieldOf(first, { frequency })));
  const resonances = roots
    .map(({ rank, frequency: { re, im } }, i): Resonance => {
      const name = names[rank - below];
      const primes = "′".repeat(names.slice(0, rank - below).filter((other) => other === name).length);
      return {
        name: name + primes,
        frequency: re,
        ...(re < LOSSLESS * Math.abs(im) && { q: re / (2 * im) }),
        error: errors[i],
      };
    })
    .filter(({ frequency }) => frequency >= low && frequency <= high)
    .sort((a, b) => a.frequency - b.frequency);
  const lost = lossless.filter((_, i) => !isFiniteComplex(followed[i].frequency));
  const worst = largest(resonances.map(({ error }) => error));
  const warnings = [
    ...cellWarnings(cell, [low, high]),
    ...lost.map(
      (frequency) =>
        `The resonance that would lie at ${hertz(frequency)} without loss is damped out, and is not listed.`,
    ),
    ...(worst > ERROR_SHARE * accuracy
      ? [
          `The accuracy was not reached: the estimated relative error of a frequency is up to ${worst.toExponential(1)}.`,
        ]
      : []),
  ];
  return { version: 1, warnings, resonances, points: frequencies.map((frequency) => traceAt(frequency, resonances)) };
}
