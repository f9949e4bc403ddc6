import type { Cell } from "../cell/cell.js";
import type { Liquid } from "../cell/liquids.js";
import type { MeasuredPoint, Measurement, Parameter as Trace } from "../measurement/measurement.js";
import type { Complex } from "../numerics/complex.js";
import type { Resonator } from "../scattering/resonator/resonator.js";
import type { Tuned } from "../scattering/resonator/solver.js";
import type { Echoes } from "./free-space/echoes.js";
import type { Loading } from "./resonator/coupling.js";
import type { ResonatorSummary } from "./resonator/summary.js";
import type { Network } from "./stages/network.js";

export const DIMENSIONS = [
  ...["position", "length", "bore", "diameter"],
  ...["holder", "eccentricity", "height", "aperture"],
] as const;
/** A dimension that a fit can adjust. */
export type Dimension = (typeof DIMENSIONS)[number];

/**
 * What a diagnosis can free besides: the gap at every face alike, the length together with the distance between the
 * planes, the walls' loss, the length of the calibration's thru, the reference impedance, the angle of incidence,
 * and the length of washers that take their room from the air or from the sample.
 */
export type Freed =
  Dimension | "gap" | "stretch" | "wall" | "thru" | "impedance" | "angle" | "outer washers" | "inner washers";

/** A known two-port at a frequency in Hz, with its port 1 toward the analyser. */
export type Adapter = (frequency: number) => Network;

/** What stands in the sample's place in a measurement of something known. */
export type Standard =
  | { readonly kind: "empty" | "short" }
  | { readonly kind: "material"; readonly name: string }
  | { readonly kind: "liquid"; readonly liquid: Liquid; readonly celsius: number };

/** A resonator's peaks as modes of its cell. */
export interface Tuning {
  readonly resonator: Resonator;
  /** One for each point. */
  readonly modes: readonly Tuned[];
  /** What the ports add to each, by the frequency of its peak in Hz. */
  readonly loadings: ReadonlyMap<number, Loading>;
  /** The relative error of their frequencies, from the model and from rounding. */
  readonly error: number;
  readonly summary: ResonatorSummary;
  /** That of the empty resonator's trace. */
  readonly empty?: ResonatorSummary;
}

/** All that the user says of one measurement: the cell, the way from it to the analyser, and what is in doubt. */
export interface Bench {
  /** For messages. */
  readonly name: string;
  readonly cell: Cell;
  /** In rising frequency. A plan's hold nothing but their frequency. */
  readonly points: readonly MeasuredPoint[];
  readonly traces: readonly Trace[];
  /** What the data refer to: the ports' own modes, each port's impedance in Ω, or what each point says. */
  readonly reference: "line" | "points" | readonly [number, number];
  /** At port 1, and at port 2. */
  readonly adapters: readonly (Adapter | undefined)[];
  /** Metres of thru that the calibration took for none. */
  readonly thru: number;
  /** Seconds by which the delay of each port's cable has grown since the calibration. */
  readonly delays: readonly number[];
  /** The stated standard uncertainty of that, in degrees of phase for each GHz. */
  readonly cableDrift?: number;
  /** Whether the data are seen through error boxes of which nothing is known. */
  readonly isUncalibrated: boolean;
  /** Whether the model has a fixed number of analytic modes. */
  readonly countsModes: boolean;
  /** Undefined leaves the choice to the apparatus. */
  readonly adjust?: readonly Freed[];
  /** Whether the user says that the sample touches the metal. */
  readonly filled: boolean;
  /** Whether the user says that all is just as stated, so that nothing gets an ordinary doubt. */
  readonly isExact: boolean;
  /** Whether the cell is modelled with a layer of air wherever there may be one. */
  readonly isOpened?: boolean;
  /** Metres of sample under a probe, where the cell takes it for a half-space. */
  readonly thickness?: number;
  /** Of a resonator, whose points are no S-parameters but the detunings of its modes, and have no calibration. */
  readonly tuning?: Tuning;
  /** What its ports add to those beyond what was taken out, by frequency in Hz. */
  readonly pulls?: ReadonlyMap<number, Complex>;
  /**
   * Of a sheet whose horns were calibrated where they stand: the plate's thickness in metres, or 0 if none is given, and
   * what was taken out of traces that were only divided by the known ones.
   */
  readonly horns?: { readonly plate: number; readonly echoes?: Echoes };
  /** The dimensions that the file's header states. */
  readonly header?: Measurement["holder"];
  /** The number of standards that were measured in this cell, the empty holder among them. */
  readonly standardCount: number;
  /** Absent where the cell holds the sample. */
  readonly standard?: Standard;
  /** Which of a fit's measurements of the sample this is, or belongs to, from 0; and how many there are. */
  readonly index: number;
  readonly count: number;
  /** Whether its sample is a piece of its own even where another has the same stated dimensions. */
  readonly isSeparate: boolean;
  /** Which measurement of an empty holder gives this holder's length, if one does. */
  readonly empty?: number;
}
