import { Basis } from "./basis.js";
import { lowModes } from "./low-modes.js";
import type { Norm } from "./norm.js";
import { type Field, IMAGINARY_AXIS, REAL_AXIS } from "./store.js";

/**
 * How many witnesses are not gradients, and how many are. Six take a residual's energy for a tenth of what it is in 1 case
 * of 280, and for a hundredth in 1 of 200,000. Gradients cannot resonate, so fewer do for those.
 */
export const WITNESSES = [6, 4] as const;

/** Random fields of one order whose covariance is P⁻¹: the corrections of residuals whose covariance is P. */
function witnessesOf({ store, preconditioners }: Norm, order: number, magnetic: boolean): Field[] {
  const preconditioner = preconditioners[order];
  const kinds: Field[][] = [[], []];
  // Any seed will do. A fixed one makes results repeatable.
  for (let seed = 0x9e3779b9 * (order + 1); kinds[0].length < WITNESSES[0];) {
    const drawn = store.briefly(() => {
      const residual = store.room(store.size);
      seed = store.run.randomSamples(residual, preconditioner.weights, store.size, seed);
      return preconditioner.corrections(residual, magnetic).map((correction, kind) => {
        if (kinds[kind].length === WITNESSES[kind]) return [];
        const samples = correction.samples();
        return [REAL_AXIS, IMAGINARY_AXIS].map((axis) => store.along(samples, axis));
      });
    });
    drawn.forEach((pair, kind) => kinds[kind].push(...pair.map((samples) => store.keep(order, kind > 0, samples))));
  }
  return kinds.flat();
}

/**
 * The fields that have proved useful in a whole cell, or in its even or its odd half. Every offset and every slightly other
 * shape of the cell shares them.
 */
export class Space {
  /**
   * Of each order, first those that are not gradients. The mean square of what they see of a residual r is rᵀ·P⁻¹·r, which
   * measures the error of a solution at almost no cost.
   */
  readonly witnesses: readonly (readonly Field[])[];
  readonly basis: Basis;
  /** Counts the restarts, after which no projection holds. */
  generation = 0;
  /** How many fields of the basis served at each frequency. Keeping to those makes S smooth there while the basis grows. */
  readonly sizes = new Map<number, number>();
  /** How many fields the basis started with. */
  private readonly seeds: number;

  /** A far end that is not `magnetic` is a port or an electric wall, which needs no condition on H. */
  constructor(
    readonly norm: Norm,
    readonly magnetic: boolean,
  ) {
    const { store, preconditioners, steadyCurrent } = norm;
    this.witnesses = preconditioners.map((_, order) => witnessesOf(norm, order, magnetic));
    const basis = (this.basis = new Basis(store, preconditioners));
    // A steady current is the solution at low frequencies, where the least curl in it would show.
    if (!magnetic) basis.add({ order: 0, curlFree: false, samples: steadyCurrent.slice() });
    // A resonance that the ports hardly drive leaves no residual until the basis has it about right, so it starts with all.
    for (const [order, [start]] of this.witnesses.entries()) {
      const modes = lowModes(norm, magnetic, start);
      for (const mode of modes) basis.add(mode);
      if (order > 0 && modes.length === 0) break;
    }
    this.seeds = basis.fields.length;
  }

  /** Goes back to the fields that it started with, for when states have wandered so far that most are of no more use. */
  restart(): void {
    this.basis.shorten(this.seeds);
    this.generation++;
    this.sizes.clear();
  }
}
