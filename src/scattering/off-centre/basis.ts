import type { Preconditioner } from "./preconditioner.js";
import type { Field, Store } from "./store.js";

/** A field that is not in the store yet. */
export interface Candidate extends Pick<Field, "order" | "curlFree"> {
  readonly samples: Float64Array;
}

type Kind = Pick<Field, "order" | "curlFree">;

export const isAlike = (a: Kind, b: Kind): boolean => a.order === b.order && a.curlFree === b.curlFree;

/** Below this share of its energy, what is new in a field is rounding. */
const DEPENDENT = 1e-20;

/** A few fields in which solutions are sought. They are orthonormal in the preconditioners' norm. */
export class Basis {
  readonly fields: Field[] = [];

  constructor(
    private readonly store: Store,
    private readonly preconditioners: readonly Preconditioner[],
  ) {}

  /** Takes from the samples what the basis holds already, scales the rest to 1, and returns the energy that it had. */
  private reduce(candidate: Candidate): number {
    const { order, samples } = candidate;
    const { store } = this;
    const { size, run } = store;
    const alike = this.fields.filter((field) => isAlike(field, candidate));
    return store.briefly(() => {
      const [x, weighted, fields] = [
        store.putReals(samples),
        store.roomForField(),
        store.putIntegers(alike.map(({ at }) => at)),
      ];
      const energy = (): number => run.weightedSquare(x, this.preconditioners[order].weights, size, weighted);
      const whole = energy();
      let left = whole;
      // A pass that removes nearly everything leaves its own rounding behind, so it is repeated.
      for (let before = Infinity; left < 1e-8 * before && left > DEPENDENT * whole; left = energy()) {
        before = left;
        run.removeFields(x, weighted, size, fields, alike.length);
      }
      run.scaleReals(x, size, 1 / Math.sqrt(left));
      samples.set(store.takeReals(x, size));
      return left > DEPENDENT * whole ? left : 0;
    });
  }

  /** Appends what is new in a field, and returns its energy. It changes the samples. */
  add(candidate: Candidate): number {
    const energy = this.reduce(candidate);
    if (!(energy > 0)) return 0;
    this.fields.push(this.store.keep(candidate.order, candidate.curlFree, candidate.samples));
    return energy;
  }

  /** Releases all but the first fields. */
  shorten(count: number): void {
    this.store.release(this.fields.splice(count));
  }
}
