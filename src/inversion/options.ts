import type { Cell } from "../cell/cell.js";
import type { Measurement, Parameter } from "../measurement/measurement.js";
import type { Resolution } from "../scattering/response.js";

export const UNKNOWNS = ["eps", "mu", "eps_s", "eps_z", "mu_s", "mu_z"] as const;
/** What a fit can solve for. `eps` and `mu` are isotropic. */
export type Unknown = (typeof UNKNOWNS)[number];

export const DIMENSIONS = ["position", "length", "bore", "diameter"] as const;
/** A dimension of the sample that a fit can adjust. */
export type Dimension = (typeof DIMENSIONS)[number];

/** A measurement with the cell it was made in. */
export interface Experiment {
  readonly measurement: Measurement;
  readonly cell: Cell;
  /** A measurement of the same holder with no sample, from which its length and wall conductivity are fitted. */
  readonly empty?: Measurement;
}

/** Options of `fit`. */
export interface FitOptions extends Pick<Resolution, "accuracy" | "modes"> {
  /** `["eps"]` by default. */
  readonly solve?: readonly Unknown[];
  /** A dispersion model for the whole sweep, by name or as a formula. Point by point if left out. */
  readonly model?: string;
  /** By default `["position"]` where S11 and S22 are both measured, else none. */
  readonly adjust?: readonly Dimension[];
  /** Standard deviation of each real and imaginary part of S. */
  readonly noise?: number;
  /** What the data refer to: the line's own mode or an impedance in Ω. Overrides the cell and the file. */
  readonly reference?: "line" | number;
  /** Lowest and highest frequency to use, in Hz. */
  readonly band?: readonly [number, number];
  /** The S-parameters to use; by default all that were measured. */
  readonly use?: readonly Parameter[];
  /** Also compute the Nicolson–Ross–Weir and NIST results. */
  readonly compare?: boolean;
  /** Called with the share of the work that is done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

/** Options of `plan`. */
export type PlanOptions = Pick<FitOptions, "solve" | "noise" | "accuracy" | "modes" | "onProgress">;
