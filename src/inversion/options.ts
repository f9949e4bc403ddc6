import type { Dimension } from "../apparatus/bench.js";
import type { TermSizes } from "../apparatus/stages/error-boxes.js";
import type { Cell } from "../cell/cell.js";
import type { Measurement, Parameter } from "../measurement/measurement.js";
import type { Resolution } from "../scattering/response.js";

export { DIMENSIONS, type Dimension } from "../apparatus/bench.js";

export const UNKNOWNS = ["eps", "mu", "eps_s", "eps_z", "mu_s", "mu_z"] as const;
/** What a fit can solve for. `eps` and `mu` are isotropic. */
export type Unknown = (typeof UNKNOWNS)[number];

/** A measurement with the cell it was made in. */
export interface Experiment {
  readonly measurement: Measurement;
  readonly cell: Cell;
  /** A measurement of the same holder with no sample, from which its length and wall conductivity are fitted. */
  readonly empty?: Measurement;
  /** The same cell measured with something known in the sample's place: `short`, `air`, a liquid or a material of the cell. */
  readonly standards?: readonly { readonly name: string; readonly measurement: Measurement }[];
  /** Known two-ports between the calibration planes and the cell: at port 1, then at port 2. Their port 1 faces the analyser. */
  readonly adapters?: readonly (Measurement | undefined)[];
  /** In place of the options of these names, for this measurement alone. */
  readonly noise?: number;
  readonly reference?: "line" | number;
}

/** Lowest and highest frequency, in Hz. */
export type Band = readonly [number, number];

/** Options of `fit`. */
export interface FitOptions extends Pick<Resolution, "accuracy" | "modes"> {
  /** `["eps"]` by default. */
  readonly solve?: readonly Unknown[];
  /** A dispersion model for the whole sweep, by name or as a formula. Point by point if left out. */
  readonly model?: string;
  /** By default `["position"]` where S11 and S22 are both measured, else none. */
  readonly adjust?: readonly Dimension[];
  /** The sample touches the metal, as a powder, a liquid or a paste does. */
  readonly filled?: boolean;
  /** The cell and the sample are just as stated, as in a simulation: no ordinary doubts, and no unevenness. */
  readonly exact?: boolean;
  /** In a joint fit, the samples are separate pieces even where their stated dimensions are the same. */
  readonly separate?: boolean;
  /** Metres of sample under a probe. A sample that is thinner than the field reaches gets a warning. */
  readonly thickness?: number;
  /** Standard deviation of each real and imaginary part of S. */
  readonly noise?: number;
  /** What the data refer to: the line's own mode or an impedance in Ω. Overrides the cell and the file. */
  readonly reference?: "line" | number;
  /** The rms size of the calibration's residual terms, a named grade, or `"none"`, which is the default with standards. */
  readonly calibration?: string | TermSizes;
  /** Of the liquid standards, in °C. */
  readonly temperature?: number;
  /** The standard uncertainty of each cable's phase from one sweep to the next, in degrees for each GHz. */
  readonly cableDrift?: number;
  /** Metres of thru that the calibration took for none. */
  readonly thru?: number;
  /** Metres: the thickness of the metal plate that is the standard `short` in free space. */
  readonly plate?: number;
  /** S-parameters that were saved with the wrong sign. */
  readonly negate?: readonly Parameter[];
  /** The frequencies to use. */
  readonly band?: Band;
  /** Further bands to use. */
  readonly bands?: readonly Band[];
  /** The S-parameters to use; by default all that were measured. */
  readonly use?: readonly Parameter[];
  /** Also compute the Nicolson–Ross–Weir and NIST results. */
  readonly compare?: boolean;
  /** Called with the share of the work that is done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

/** Options of `plan`. Its `model` is a named one, and not a formula. */
export interface PlanOptions extends Omit<
  FitOptions,
  "reference" | "thru" | "plate" | "negate" | "band" | "bands" | "compare"
> {
  /** The empty holder will be measured too. */
  readonly empty?: boolean;
  /** So will these standards. */
  readonly standards?: readonly string[];
}
