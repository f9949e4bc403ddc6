// What a fit needs to know of a kind of cell. It knows nothing else of one.
import type { Cell, Unevenness } from "../cell/cell.js";
import type { Tensor } from "../cell/material.js";
import type { Message } from "../input/message.js";
import type { MeasuredPoint } from "../measurement/measurement.js";
import type { Complex } from "../numerics/complex.js";
import type { State } from "../scattering/response.js";
import type { Bench, Dimension } from "./bench.js";
import type { Finding } from "./finding.js";
import type { Fineness, Model } from "./model.js";
import type { Estimate, Parameter, Settings } from "./parameter.js";
import type { ResonatorSummary } from "./resonator/summary.js";

/**
 * Adjusted dimensions in metres. `position` is the shift toward port 2; `bore`, `diameter` and `aperture` are diameters.
 * The `angle` of incidence is in radians.
 */
export type Geometry = Partial<Record<Dimension | "angle", Estimate>>;

/** Each kind of unevenness that the data show. */
export type FoundUnevenness = Partial<Record<keyof Unevenness, Estimate>>;

/** The result of a classic single-mode method, for comparison. */
export interface ClassicResult {
  method: "nrw" | "nist";
  gapCorrected: boolean;
  points: { frequency: number; eps: Complex; mu: Complex }[];
}

/** What a parameter that is held does to a fit, for a unit change. */
export interface Effect {
  /** The relative change of each unknown, by its name: medians over the sweep. */
  readonly shares: Readonly<Record<string, number>>;
  /** The share of the change in S that the unknowns cannot take up. */
  readonly leftover: number;
}

/** What an apparatus is told of a finished fit. */
export interface Outcome {
  readonly settings: Settings;
  /** Of a parameter that was fitted or is in doubt: its setting, and the posterior's distance from that. */
  estimate(id: string): Estimate | undefined;
  isFitted(id: string): boolean;
  /** Whether the data fit about as well with it moved as with another material. */
  isUndecided(id: string): boolean;
  effectOf(id: string): Effect;
  /** The sample at each point that this apparatus has data for. */
  readonly states: readonly Required<State>[];
  readonly hasModel: boolean;
  /** Whether ε and μ were both solved for, and no value in the cell tells which is which. */
  readonly mayExchange: boolean;
  /** Whether any measurement of the sample has a reflection. */
  readonly hasReflection: boolean;
  /** Whether the fit was given up, as nothing came near the data. */
  readonly isRough: boolean;
  /** Other settings that fit as well. */
  readonly rival?: Settings;
  /** The root mean square of the complex misfit in S, and the standard deviation of each part from all sources. */
  readonly rms: number;
  readonly deviation: number;
}

export interface Review {
  readonly findings: Finding[];
  readonly geometry: Geometry;
  readonly unevenness?: FoundUnevenness;
  /** The relative change of each unknown for 10 µm more length, and for 10 µm more gap. */
  readonly sensitivity: Record<"length" | "gap", Effect["shares"]>;
  /** From the empty holder: its length in metres, and the walls' conductivity in S/m where their loss shows. */
  readonly empty?: { readonly length: Estimate; readonly conductivity?: Estimate };
  /** Frequencies in Hz at which an off-centre ring resonates. */
  readonly resonances?: number[];
  readonly resonator?: ResonatorSummary;
  /** A likely cause of a poor fit at these single points, with its remedy, if the cell has one. */
  readonly explainSpikes?: (points: readonly { frequency: number }[]) => Message | undefined;
}

/** Something that users get wrong, as the bench that they should have described. */
export interface Mistake {
  /** The same for the same mistake in each cell of a joint fit. Its first word ends the finding's code. */
  readonly name: string;
  /** Minus the logarithm of how common it is, against a common one. */
  readonly rarity: number;
  readonly bench: Bench;
  /** Whether it takes far longer to fit than the rest. */
  readonly isCostly?: boolean;
  /** The cell in which the empty holder was measured, if that is not the sample's. */
  readonly emptyCell?: Cell;
  /** The names of the stated bench's parameters that act as it does to first order; by default, of those that it adjusts. */
  readonly like?: readonly string[];
  /** Whether it leaves traces or the calibration out. Its evidence is then of other data, so it is tried only if no other holds. */
  readonly isLastResort?: boolean;
  /** The largest |ε·μ| for which it can be fitted in seconds, if it has such a limit. */
  readonly densest?: number;
  /** Other forms of it, which are worth a fit only if this one explains the data. */
  readonly variants?: readonly Bench[];
  /** Its cause, as a noun phrase, and the remedy, once the corrected bench has been fitted. */
  describe(fitted: Bench): { cause: string; remedy: Message };
}

export interface Apparatus {
  readonly bench: Bench;
  readonly parameters: readonly Parameter[];
  /** The longest way in metres that a wave takes through the sample, which is 0 if there are no branches; and the sample's own length. */
  readonly path: number;
  readonly thickness: number;
  /** The largest |ε·μ| whose modes are few enough to search with, over the band. */
  readonly densest: number;
  /** The largest |arg ε| in radians for which the model holds, where it has false roots beyond. */
  readonly widestAngle?: number;
  /** What to check where the sample comes out with gain, if that is not what a sweep of S calls for. */
  readonly gainAdvice?: Message;
  /** S at these settings, as finely as the probes need. */
  model(settings: Settings, fineness: Fineness, probes: readonly State[]): Model;
  /** Whether every port's mode propagates at a frequency in Hz. */
  propagates(frequency: number): boolean;
  /** Starting values that the data give outright, once the other parameters have these settings. */
  locate(settings: Settings): Settings;
  /** Samples that fit a point by a closed form, one for each branch, the likeliest first. `known` has what is not solved. */
  starts(settings: Settings, point: MeasuredPoint, known: Partial<Tensor>): Pick<Tensor, "eps_s" | "mu_s">[];
  /** Settings at which a second minimum is known to lie. */
  rival(settings: Settings): Settings | undefined;
  /** `isGross` adds those that always leave a misfit far above a calibration's, or an impossible material. `settings` are the fit's. */
  mistakes(isGross: boolean, settings: Settings): Mistake[];
  review(outcome: Outcome): Review;
  classic(settings: Settings, states: readonly Required<State>[]): ClassicResult[];
}
