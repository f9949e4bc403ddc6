// Finds a closed cell's resonances: each is counted and placed without loss, and then followed as the loss is turned on.
import { type ResonatorCell, outerRadius } from "../../cell/cell.js";
import { C0 } from "../../cell/constants.js";
import type { Tensor } from "../../cell/material.js";
import { breaksOf, demandsOf } from "../../modes/graded/demands.js";
import { type Mesh, gradedMesh, stretchMesh, unknownsOf } from "../../modes/graded/mesh.js";
import type { ModeKind } from "../../modes/kind.js";
import { type Complex, ONE, ZERO, abs, add, complex, distance, div, exp, scale, sub } from "../../numerics/complex.js";
import { largest, sum } from "../../numerics/statistics.js";
import { TooManyModes } from "../graded-solver.js";
import { MAX_GRADED_MODES } from "../limits.js";
import type { State } from "../response.js";
import { Matching, type Trial, chainOf, guideOf } from "./matching.js";

/** The lossless cell at one value of something that the count of resonances rises with. */
interface Count {
  readonly x: number;
  readonly count: number;
  /** ln |determinant|, whose sign alternates with the count. */
  readonly size: number;
}

/** The secant method converges superlinearly, so a relative step this small leaves an error of about 1e-9. */
const LAST_STEP = 1e-5;
/** The relative distance of its first two points, and the nearest that two roots are told apart. */
const NUDGE = 1e-7;
const MOST_STEPS = 12;
/** A root is the one that was followed if the first secant step came this near to it, as a share of the way. */
const STRAIGHT = 0.3;
/** The least share of the loss that is turned on at once. It parts resonances that are a thousandth of a width apart. */
const LEAST_STRIDE = 2 ** -10;

/** One kind of mode of a closed cell, on a fixed mesh. */
export class Resonator {
  private readonly matchings: Matching[] = [];
  private base?: number;

  constructor(
    readonly cell: ResonatorCell,
    readonly kind: ModeKind,
    private readonly mesh: Mesh,
  ) {
    if (unknownsOf(mesh) * (kind.family === "hybrid" ? 2 : 1) > MAX_GRADED_MODES) throw new TooManyModes();
  }

  /** On the mesh that `gradedMesh` gives for a tolerance at these states, with every degree `raised`. */
  static create(
    cell: ResonatorCell,
    kind: ModeKind,
    tolerance: number,
    states: readonly State[],
    raised = 0,
  ): Resonator {
    const shape = { ...chainOf(cell), kind };
    const guides = states.map(({ frequency, sample }) =>
      shape.sections.map((section) => guideOf(cell, section, { frequency: complex(frequency), sample })),
    );
    const mesh = gradedMesh(demandsOf(shape, guides, 1), tolerance);
    return new Resonator(
      cell,
      kind,
      mesh.map((element) => ({ ...element, degree: element.degree + raised })),
    );
  }

  /** The same discretisation for a cell whose dimensions differ a little. Undefined if it has other radii altogether. */
  reshaped(cell: ResonatorCell): Resonator | undefined {
    const [breaks, moved] = [this.cell, cell].map((each) => breaksOf(chainOf(each)));
    return breaks.length === moved.length
      ? new Resonator(cell, this.kind, stretchMesh(this.mesh, breaks, moved))
      : undefined;
  }

  /** The matching, factored at a trial. */
  at(trial: Trial): Matching {
    const matching = (this.matchings[Number(trial.loss === 0)] ??= new Matching(this.cell, this.kind, this.mesh));
    matching.factor(trial);
    return matching;
  }

  /** The number of the lossless cell's resonances below a frequency. */
  countBelow({ frequency, sample }: State): number {
    if (this.base === undefined) {
      const { sections } = this.cell;
      const size = sum(sections.map(({ length }) => length)) + largest(sections.map(outerRadius));
      const { lines } = this.at({ frequency: complex(frequency), sample, loss: 0 });
      const densest = largest(
        lines.flatMap(({ guide }) => guide.layers.map((each) => abs(each.eps_s) * abs(each.mu_s))),
      );
      // A gap's capacitance can bring a TM resonance far down. Hybrid modes stay high, and are ill-conditioned at low frequency.
      const lowest = ((this.kind.family === "TM" ? 1e-4 : 3e-2) * C0) / size / Math.sqrt(densest);
      this.base = this.at({ frequency: complex(lowest), sample, loss: 0 }).count();
    }
    return this.at({ frequency: complex(frequency), sample, loss: 0 }).count() - this.base;
  }

  /**
   * Every x between two values at which the lossless cell resonates, in rising order. x is the frequency, or a permittivity:
   * the count rises with either. Halving parts the roots, and the secant method finds each.
   */
  roots(stateAt: (x: number) => State, low: number, high: number, most = Infinity): number[] {
    let resonant: number[] | undefined;
    const countAt = (x: number): Count => {
      const { frequency, sample } = stateAt(x);
      const matching = this.at({ frequency: complex(frequency), sample, loss: 0 });
      return { x, count: matching.count(), size: matching.logDeterminant((resonant ??= matching.resonant())).re };
    };
    const found: number[] = [];
    const search = (below: Count, above: Count, last = below, before = above, steps = 0): void => {
      const inside = above.count - below.count;
      if (!(inside > 0) || found.length >= most) return;
      const ratio = (-1) ** (before.count - last.count) * Math.exp(before.size - last.size);
      const secant = last.x + (before.x - last.x) / (1 - ratio);
      const isGood = inside === 1 && secant > below.x && secant < above.x && steps % MOST_STEPS < MOST_STEPS - 1;
      const x = isGood ? secant : Math.sqrt(below.x * above.x);
      const isSettled =
        isGood && Math.abs(x / last.x - 1) < LAST_STEP && Math.abs(before.x / last.x - 1) < Math.sqrt(LAST_STEP);
      if (isSettled || above.x / below.x - 1 < NUDGE) return void found.push(...new Array<number>(inside).fill(x));
      const middle = countAt(x);
      search(below, middle, middle, inside === 1 ? last : below, steps + 1);
      search(middle, above, middle, inside === 1 ? last : above, steps + 1);
    };
    const top = countAt(high);
    search(countAt(low), top);
    return found;
  }

  /** The complex resonance near a trial, by the secant method. Undefined unless the way to it is `straight`. */
  polished({ frequency: start, ...rest }: Trial, straight = STRAIGHT, lastStep = LAST_STEP): Complex | undefined {
    let resonant: number[] | undefined;
    const logAt = (frequency: Complex): Complex => {
      const matching = this.at({ frequency, ...rest });
      return matching.logDeterminant((resonant ??= matching.resonant()));
    };
    let [before, last] = [scale(start, 1 + NUDGE), start];
    let [logBefore, first]: [Complex, Complex?] = [logAt(before)];
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      const logLast = logAt(last);
      const step = logLast.re === -Infinity ? ZERO : div(sub(before, last), sub(ONE, exp(sub(logBefore, logLast))));
      [before, logBefore, last] = [last, logLast, add(last, step)];
      first ??= last;
      if (!(last.re > 0 && distance(last, first) <= straight * distance(first, start))) return undefined;
      if (abs(step) < lastStep * last.re) return last;
    }
    return undefined;
  }

  /** The complex resonance that a lossless one becomes. NaN if it is lost, as one that is damped out is. */
  withLoss({ frequency, sample }: State): Complex {
    let [root, slope, loss] = [complex(frequency), ZERO, 0];
    for (let stride = 1; loss < 1;) {
      stride = Math.min(stride, 1 - loss);
      const isLeast = stride <= LEAST_STRIDE;
      const trial = { frequency: add(root, scale(slope, stride)), sample, loss: loss + stride };
      const next = this.polished(trial, isLeast ? Infinity : STRAIGHT);
      if (!next && isLeast) return complex(NaN, NaN);
      if (next) [root, slope, loss] = [next, scale(sub(next, root), 1 / stride), loss + stride];
      stride *= next ? 2 : 0.25;
    }
    return root;
  }

  /** The lossless resonance that has so many below it, looked for from a frequency outward. NaN if it is not found. */
  lossless(rank: number, frequency: number, sample?: Tensor): number {
    const countBelow = (f: number): number => this.countBelow({ frequency: f, sample });
    let [low, high] = [frequency / 1.02, frequency * 1.02];
    for (let tries = 0; tries < MOST_STEPS && countBelow(high) <= rank; tries++) [low, high] = [high, high * 1.5];
    for (let tries = 0; tries < MOST_STEPS && countBelow(low) > rank; tries++) [low, high] = [low / 1.5, low];
    const place = rank - countBelow(low);
    return this.roots((f) => ({ frequency: f, sample }), low, high, place + 1)[place] ?? NaN;
  }

  /** The same with its loss. */
  ranked(rank: number, frequency: number, sample?: Tensor): Complex {
    const lossless = this.lossless(rank, frequency, sample);
    return lossless ? this.withLoss({ frequency: lossless, sample }) : complex(NaN, NaN);
  }
}
