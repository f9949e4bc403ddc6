import type { Cell } from "../cell/cell.js";
import type { Component, Tensor } from "../cell/material.js";
import type { Complex } from "../numerics/complex.js";

/** A reciprocal two-port (s12 = s21), or its derivative. A one-port has s21 = s22 = 0. */
export interface TwoPort {
  readonly s11: Complex;
  readonly s21: Complex;
  readonly s22: Complex;
}

/** The mode that a port is fed with. */
export interface PortMode {
  /** γ = j·kz in 1/m. */
  readonly gamma: Complex;
  /** Characteristic impedance in Ω, for a homogeneous coaxial TEM port only. */
  readonly impedance?: Complex;
  /** True if another mode of a layered port is attenuated less. */
  readonly outlasted?: boolean;
}

/** The scattering matrix between the first modes of the ports, each normalised to unit unconjugated reaction. */
export interface ModeMatrix {
  /** The mode of each row and column: its port, its place (from 1) in falling Re(kz²), and kz in rad/m. */
  modes: { port: 1 | 2; index: number; kz: Complex }[];
  /** `s[i][j]` is the wave leaving in mode i for a unit wave arriving in mode j. */
  s: Complex[][];
}

/** A frequency in Hz, and the sample there (by default the cell's own). */
export interface State {
  readonly frequency: number;
  readonly sample?: Tensor;
}

/** The derivatives to compute along with S. */
export interface Derivatives {
  readonly components?: readonly Component[];
  readonly lengths?: boolean;
  /** By the square of the ring's offset. It needs a cell that `canLieOffCentre`, and graded modes. */
  readonly offset?: boolean;
  /** By the unevenness around, of a ring that has some. */
  readonly around?: boolean;
  /** Boundaries between two layers: a section of the cell, and an index into its radii. */
  readonly boundaries?: readonly { readonly section: number; readonly index: number }[];
  /** Also give `Response.witnesses`. */
  readonly witnesses?: boolean;
}

/** A cell's S-parameters at the calibration planes, referred to the ports' modes. */
export interface Response extends State {
  readonly s: TwoPort;
  /** ∂S/∂ε or ∂S/∂μ of the sample, for the components asked for. S is holomorphic in each. */
  readonly byComponent: Partial<Record<Component, TwoPort>>;
  /** ∂S/∂length in 1/m for each section of the cell, and then each slab; empty unless asked for. */
  readonly byLength: readonly TwoPort[];
  /**
   * ∂S/∂radius in 1/m for each boundary asked for. An entry, or the whole list, is undefined where the solver cannot
   * give it: for a wall, a radius that another section shares, or modes other than graded ones of order 0.
   */
  readonly byBoundary?: readonly (TwoPort | undefined)[];
  /** ∂S/∂(e²) in 1/m² for the ring's offset e, where asked for and the solver can give it. It holds at e = 0 too. */
  readonly byOffsetSquared?: TwoPort;
  /** ∂S/∂around, likewise. At 0 it vanishes, and `unevenSlopes` gives the derivative by its square. */
  readonly byAround?: TwoPort;
  /** One for a shorted cell or an open end, else two. */
  readonly ports: readonly PortMode[];
  /** Strength of the finest-scale field at the junctions. The discretisation error follows it between checks. */
  readonly edgeField: number;
  /**
   * Reactions of fixed sources inside the cell. They are analytic in frequency, and have every resonance as a strong pole,
   * however weakly the ports couple to it. A sweep is interpolated only from a solver that gives them.
   */
  readonly witnesses?: readonly Complex[];
  /** What interpolation may add to the error of S, if it was not solved for but lies between the nodes of a sweep. */
  readonly interpolationError?: number;
  /** Present if `portModes` was asked for. */
  readonly matrix?: ModeMatrix;
}

/** How finely to model a cell. */
export interface Resolution {
  /** The error allowed in S, 1e-4 by default. */
  readonly accuracy?: number;
  /** Use this many analytic modes in the widest section instead. */
  readonly modes?: number;
  /** Also return the scattering matrix between this many modes of each port. */
  readonly portModes?: number;
}

/** One cell at a fixed discretisation, so that S is smooth in everything. Fastest when calls move in small steps. */
export interface CellSolver {
  readonly cell: Cell;
  /** Port lengths may be negative. A state that cannot be solved gives NaN; it does not throw. */
  solve(state: State, derivatives?: Derivatives): Response;
  /** The estimated error in S of each of this solver's responses, given in rising frequency. */
  errors(responses: readonly Response[]): number[];
  /** The same discretisation for a cell that differs a little in lengths, radii, walls or unevenness. */
  reshaped(cell: Cell): CellSolver;
}
