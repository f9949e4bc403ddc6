import type { ClassicResult, FoundUnevenness, Geometry, Review } from "../apparatus/apparatus.js";
import type { Bench } from "../apparatus/bench.js";
import type { Flag } from "../apparatus/finding.js";
import type { Estimate } from "../apparatus/parameter.js";
import type { TermSizes } from "../apparatus/stages/error-boxes.js";
import type { Component } from "../cell/material.js";
import type { Finding } from "../input/finding.js";
import type { Parameter } from "../measurement/measurement.js";
import type { Complex } from "../numerics/complex.js";
import type { FitOptions, Unknown } from "./options.js";

export { FLAGS } from "../apparatus/finding.js";
export type { ClassicResult, Estimate, Flag, FoundUnevenness, Geometry };

/** One component of relative ε or μ. A passive sample has `im` ≤ 0. Only a solved component has uncertainties. */
export interface ComponentValue extends Complex {
  u_re?: number;
  u_im?: number;
  /** Standard uncertainty of tan δ = −im/re. */
  u_tan_delta?: number;
}

/** The sample at one frequency. */
export interface MaterialPoint extends Record<Component, ComponentValue> {
  /** Hz. */
  frequency: number;
  /** Correlation matrix of the real, then the imaginary part of each unknown, in the order of `solved`. */
  correlation?: number[][];
  flags: Flag[];
}

export interface FitPoint extends MaterialPoint {
  /** Root mean square of the complex misfit in S. */
  residual: number;
  /** Why Levenberg–Marquardt stopped. */
  stop: string;
}

/** Where a component comes from: solved alone, solved as one isotropic value, following s, or held at a value. */
export type ComponentRole = "solved" | "isotropic" | "tied" | "fixed";

/** What one source adds to the standard uncertainty of each unknown: the median over the sweep. */
export interface BudgetEntry {
  source: string;
  /** Of an ordinary doubt: what to state or to measure in its place. */
  remedy?: Pick<Finding, "text" | "parts">;
  u: Partial<Record<Unknown, { re: number; im: number }>>;
}

/** One measurement as the fit used it. */
export interface FittedMeasurement {
  files: string[];
  format: string;
  parameters: Parameter[];
  /** What the data were taken to refer to: the ports' modes, or each port's impedance in Ω. */
  reference: "line" | [number, number];
  /** Measured and fitted S in that reference, with the standard deviation of each part of S. */
  points: {
    frequency: number;
    measured: Partial<Record<Parameter, Complex>>;
    fitted: Partial<Record<Parameter, Complex>>;
    noise: number;
  }[];
  /** Relative change of each unknown for 10 µm more length, and for 10 µm more radial gap: medians over the sweep. */
  sensitivity: Record<"length" | "gap", Partial<Record<Unknown, number>>>;
  /** From the empty holder: its length (m), the walls' conductivity (S/m) where it shows, and how air comes out. */
  empty?: { length: Estimate; conductivity?: Estimate; air: Complex; rms: number };
  /** Frequencies in Hz at which a ring that lies off the axis resonates. */
  resonances?: number[];
  /** Of a resonator. `points` then holds no S, but ten times each used mode's F/f − 1, where F = f·(1 + j/2Q). */
  resonator?: Review["resonator"];
  /** Of a sheet in free space: the echoes that were taken out of `points`. */
  echoes?: NonNullable<Bench["horns"]>["echoes"];
}

/** A dispersion model fitted to the whole sweep. */
export interface FittedModel {
  name: string;
  /** In SI units; `unit` is empty for a pure number. The value of one that is `undetermined` means nothing by itself. */
  parameters: (Estimate & { unknown: Unknown; name: string; unit: string; undetermined?: true })[];
  /** Correlation matrix of `parameters`. */
  correlation: number[][];
  chiSquare: number;
  degreesOfFreedom: number;
}

/** Whether a result can be used: with no warning, with care for its warnings, or not at all. */
export type Verdict = "sound" | "caveats" | "unusable";

/** The error terms at one frequency: directivity and match of each port, and the tracking of each S-parameter. */
export interface ErrorTerms {
  frequency: number;
  directivity: Complex[];
  match: Complex[];
  tracking: Partial<Record<Parameter, Complex>>;
}

/** The calibration as the fit took it. */
export interface FittedCalibration {
  /**
   * `stated` terms are fitted with their sizes as priors, and those of `none` without. Otherwise the error is carried:
   * its size is that of smooth `residuals`, that of the `ripple` of the result, or `assumed` to be an ordinary bench's.
   */
  basis: "stated" | "none" | "residuals" | "ripple" | "assumed";
  /** The rms size of each residual term. With `none`, it is what differs from one connection to the next, if that shows. */
  sizes?: TermSizes;
  /** The terms that were fitted, where the data fix them. */
  terms?: ErrorTerms[];
  /** The further measurement that would help most, and the factor by which it would lower the uncertainty. */
  advice?: Pick<Finding, "text" | "parts"> & { factor: number };
}

/** A standard as the fit used it. `rms` is its misfit in S, which is 0 where the standards are just enough. */
export interface FittedStandard {
  name: string;
  files: string[];
  rms: number;
}

/** The sample over a sweep. */
export interface MaterialSweep {
  version: 1;
  /** What calls for action, the most harmful first. */
  warnings: string[];
  solved: Unknown[];
  components: Record<Component, ComponentRole>;
  points: MaterialPoint[];
}

/** The result of `plan`: the cell's own sample, with the uncertainties that a fit would give. Plain data. */
export type Forecast = MaterialSweep & Assessment;

/** What a plan and a fit say besides the values. */
export interface Assessment {
  /** What was assumed, in plain words; unlike warnings, these call for no action. */
  notes: string[];
  /** Each warning and note, with its code. */
  findings: Finding[];
  /** A list, one for each cell, in a joint fit. */
  geometry: Geometry | Geometry[];
  /** Where the data show any; likewise a list in a joint fit. The values are then those of the mean material. */
  unevenness?: FoundUnevenness | FoundUnevenness[];
  budget: BudgetEntry[];
  model?: FittedModel;
}

/** The result of `fit`. Plain data, in SI units. */
export interface FitResult extends MaterialSweep, Assessment {
  /** Absent only from results that were saved before there was one. */
  verdict?: Verdict;
  points: FitPoint[];
  /** Root mean square of the complex misfit in S over the sweep. */
  rms: number;
  /** Median standard deviation of each part of S, where it came from, and the factor by which it was then widened. */
  noise: { value: number; source: "option" | "file" | "residuals" | "scatter" | "assumed"; widened: number };
  /** Absent where the data show noise alone. */
  calibration?: FittedCalibration;
  standards?: FittedStandard[];
  classic?: ClassicResult[];
  measurements: FittedMeasurement[];
  /** The options as they were applied, defaults included. */
  options: Omit<FitOptions, "onProgress">;
}
