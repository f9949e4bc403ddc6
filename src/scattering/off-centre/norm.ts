import { outerRadius } from "../../cell/cell.js";
import { wavenumber } from "../../cell/constants.js";
import { abs } from "../../numerics/complex.js";
import type { State } from "../response.js";
import { StoredSampling } from "./cholesky.js";
import type { Form } from "./form.js";
import { type Grid, isElectric } from "./grid.js";
import type { Placement } from "./placement.js";
import { Preconditioner } from "./preconditioner.js";
import { REAL_AXIS, Store } from "./store.js";

/** The k of the norm over the highest k₀. The norm is then fair to both ends of a sweep. */
const NORM_WAVENUMBER = 0.7;
/** Times the outer radius, the least k in the norm. It keeps a steady current's energy clear of rounding. */
const LEAST_WAVENUMBER = 0.01;

/** The energy of a grid's fields at a typical state, order by order, and the store that holds them. */
export class Norm {
  readonly grid: Grid;
  readonly store: Store;
  /** Of each order. */
  readonly preconditioners: readonly Preconditioner[];
  /** The centred system, and the coefficients that make of it the magnetic part of the norm. */
  readonly centred: Form;
  readonly masses: readonly number[];
  /** The samples of one current all along the line. */
  readonly steadyCurrent: Float64Array;
  /** The k of the norm, in rad/m. */
  private readonly wavenumber: number;

  constructor(
    placement: Placement,
    readonly typical: State,
  ) {
    const { grid, media, ring } = placement;
    const store = (this.store = new Store(grid.size, grid.ports.length));
    this.grid = grid;
    this.wavenumber = Math.max(
      NORM_WAVENUMBER * wavenumber(typical.frequency),
      LEAST_WAVENUMBER / outerRadius(ring.section),
    );
    const { terms } = media.at(typical);
    const sizes = terms.map((coefficient, i) => {
      const term = media.terms.at(i);
      return term ? abs(coefficient) / (isElectric(term.component) ? 1 : this.gradientShare(typical.frequency)) : 0;
    });
    this.masses = sizes.map((size, i) =>
      typeof media.terms[i]?.medium === "string" && !isElectric(media.terms[i].component) ? size : 0,
    );
    this.centred = placement.system({ offset: 0, along: 0, around: 0 });
    const [zero, higher, gradients] = (["zero", "higher", "gradients"] as const).map(
      (kind) => new StoredSampling(store, grid.sampling(kind)),
    );
    this.preconditioners = Array.from({ length: grid.mesh.orders + 1 }, (_, order) => {
      const weights = this.centred.between(order, order).spread(sizes, grid.size);
      return order === 0
        ? new Preconditioner(store, 0, weights, zero)
        : new Preconditioner(store, order, weights, higher, gradients);
    });
    this.steadyCurrent = store.briefly(() => {
      const unknowns = grid.steadyCurrent();
      return store.along(zero.times(store.put({ re: unknowns, im: unknowns })), REAL_AXIS);
    });
  }

  /** What a gradient's energy at a frequency is, over its energy in the norm. */
  gradientShare(frequency: number): number {
    return (wavenumber(frequency) / this.wavenumber) ** 2;
  }
}
