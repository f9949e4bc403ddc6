// A resonator as a fit sees it. At a measured resonance f it gives one complex number in the place of S11: the detuning
// F/f − 1 of the complex frequency F = f·(1 + j/2Q) of the mode that resonates there, over `ERROR_SHARE`.
import type { Cell, ResonatorCell } from "../../cell/cell.js";
import { sameTensor } from "../../cell/guide.js";
import { COMPONENTS, type Component, type Tensor } from "../../cell/material.js";
import {
  type Complex,
  ONE,
  ZERO,
  abs,
  add,
  complex,
  div,
  equal,
  inv,
  mul,
  scale,
  sqrt,
  square,
  sub,
} from "../../numerics/complex.js";
import { lowest } from "../../numerics/statistics.js";
import type { CellSolver, Response } from "../response.js";
import { onePort } from "../two-port.js";
import { ERROR_SHARE, type Root, firstResonator } from "./resonances.js";
import type { Resonator } from "./resonator.js";

/** A mode that has been matched with a measured peak, for a sample that is near the true one. */
export interface Tuned extends Required<Root> {
  /** Of the peak, in Hz. */
  readonly measured: number;
}

export const detuningOf = (frequency: Complex, measured: number): Complex =>
  scale(sub(frequency, complex(measured)), 1 / (measured * ERROR_SHARE));

/** A relative step of a component, and the last step of a root that leaves its difference five good digits. */
const [STEP, LAST_STEP] = [1e-5, 1e-8];

/** One mode's complex frequency as a function of the sample. */
class Tracker {
  private last?: {
    readonly sample: Tensor;
    readonly root: Complex;
    readonly slopes: Partial<Record<Component, Complex>>;
  };

  constructor(
    private readonly resonator: Resonator,
    readonly mode: Tuned,
    /** The same mode in a cell that differs a little. */
    private readonly from?: Tracker,
  ) {}

  /** From the last solution: 1/F² is all but linear in each component. */
  predicted(sample: Tensor): Complex {
    const { root, sample: at } = this.last ?? this.solved(this.mode.sample);
    const change = COMPONENTS.filter((name) => !equal(sample[name], at[name]))
      .map((name) => mul(this.slope(name), sub(sample[name], at[name])))
      .reduce(add, ZERO);
    return div(root, sqrt(sub(ONE, scale(div(change, root), 2))));
  }

  solved(sample: Tensor): NonNullable<Tracker["last"]> {
    if (this.last && sameTensor(this.last.sample, sample)) return this.last;
    const near = (this.last ? this : this.from)?.predicted(sample) ?? this.mode.frequency;
    const polished = (frequency: Complex): Complex | undefined =>
      this.resonator.polished({ frequency, sample }, undefined, LAST_STEP);
    const root = polished(near) ?? polished(this.resonator.ranked(this.mode.rank, this.mode.measured, sample));
    return root ? (this.last = { sample, root, slopes: {} }) : { sample, root: complex(NaN, NaN), slopes: {} };
  }

  /** ∂F by a component, at the last solution. TE modes of order 0 have no E along the axis, and TM modes no H. */
  slope(name: Component): Complex {
    if (!this.last) return complex(NaN, NaN);
    if (name === { TE: "eps_z", TM: "mu_z", hybrid: "" }[this.resonator.kind.family]) return ZERO;
    const { sample, root, slopes } = this.last;
    const step = STEP * abs(sample[name]);
    const stepped = { frequency: root, sample: { ...sample, [name]: add(sample[name], complex(step)) } };
    return (slopes[name] ??= scale(
      sub(this.resonator.polished(stepped, Infinity, LAST_STEP) ?? complex(NaN), root),
      1 / step,
    ));
  }

  /** The same where F is `predicted`. */
  predictedSlope(name: Component, frequency: Complex): Complex {
    const ratio = mul(frequency, inv(this.last?.root ?? frequency));
    return mul(this.slope(name), mul(ratio, square(ratio)));
  }
}

/** A sketch solves each mode once, and predicts it for any other sample, so that it has one root in each component. */
export function resonatorSolver(
  resonator: Resonator,
  modes: readonly Tuned[],
  isSketch: boolean,
  from?: readonly Tracker[],
): CellSolver & { reshaped(cell: Cell, isSketch?: boolean): CellSolver } {
  const trackers = modes.map((mode, i) => new Tracker(resonator, mode, from?.[i]));
  return {
    cell: resonator.cell,
    solve: (state, { components = [] } = {}): Response => {
      const tracker = lowest(trackers, ({ mode }) => Math.abs(mode.measured - state.frequency));
      const { measured } = tracker.mode;
      const sample = state.sample ?? tracker.mode.sample;
      const root = isSketch ? tracker.predicted(sample) : tracker.solved(sample).root;
      const slopes = components.map(
        (name) => [name, onePort(scale(tracker.predictedSlope(name, root), 1 / (measured * ERROR_SHARE)))] as const,
      );
      const s = onePort(detuningOf(root, measured));
      return {
        ...state,
        s,
        byComponent: Object.fromEntries(slopes),
        byLength: [],
        ports: [{ gamma: ZERO }],
        edgeField: 0,
      };
    },
    // It is an error of the frequency and not of Q, so it is carried as a parameter.
    errors: (responses) => responses.map(() => 0),
    reshaped: (other: Cell, sketch: boolean = isSketch) => {
      const cell = other as ResonatorCell;
      const states = modes.map(({ measured, sample }) => ({ frequency: measured, sample }));
      return resonatorSolver(resonator.reshaped(cell) ?? firstResonator(cell, states), modes, sketch, trackers);
    },
  };
}
