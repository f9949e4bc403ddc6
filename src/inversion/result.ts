import type { Component } from "../cell/material.js";
import type { Parameter } from "../measurement/measurement.js";
import type { Complex } from "../numerics/complex.js";
import type { Dimension, FitOptions, Unknown } from "./options.js";

/** A real value with its standard uncertainty. */
export interface Estimate {
  value: number;
  u: number;
}

/** One component of relative ε or μ. A passive sample has `im` ≤ 0. Only a solved component has uncertainties. */
export interface ComponentValue extends Complex {
  u_re?: number;
  u_im?: number;
  /** Standard uncertainty of tan δ = −im/re. */
  u_tan_delta?: number;
}

/** What each flag on a point means. */
export const FLAGS = {
  "not-converged": "the fit did not converge here",
  weak: "an unknown is only weakly seen",
  correlated: "two unknowns are strongly correlated",
  "ambiguous-branch": "another branch fits equally well",
  "poor-fit": "the residual is far above the noise",
  "negative-loss": "the loss is negative beyond its uncertainty",
  "te11-in-sample": "TE11 can propagate in the sample",
  "te11-in-port": "TE11 can propagate in a port",
  inaccurate: "the model did not reach the accuracy asked for",
} as const;
export type Flag = keyof typeof FLAGS;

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

/** Adjusted dimensions in metres. `position` is the shift toward port 2; `bore` and `diameter` are diameters. */
export type Geometry = Partial<Record<Dimension, Estimate>>;

/** What one source adds to the standard uncertainty of each unknown: the median over the sweep. */
export interface BudgetEntry {
  source: string;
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
}

/** A dispersion model fitted to the whole sweep. */
export interface FittedModel {
  name: string;
  /** In SI units; `unit` is empty for a pure number. */
  parameters: (Estimate & { unknown: Unknown; name: string; unit: string })[];
  /** Correlation matrix of `parameters`. */
  correlation: number[][];
  chiSquare: number;
  degreesOfFreedom: number;
}

/** The result of a classic single-mode method, for comparison. */
export interface ClassicResult {
  method: "nrw" | "nist";
  gapCorrected: boolean;
  points: { frequency: number; eps: Complex; mu: Complex }[];
}

/** The result of `plan`: the cell's own sample, with the uncertainties that a fit would give. Plain data. */
export interface Plan {
  version: 1;
  warnings: string[];
  solved: Unknown[];
  components: Record<Component, ComponentRole>;
  points: MaterialPoint[];
}

/** The result of `fit`. Plain data, in SI units. */
export interface FitResult extends Plan {
  /** What was assumed, in plain words; unlike warnings, these call for no action. */
  notes: string[];
  points: FitPoint[];
  /** Root mean square of the complex misfit in S over the sweep. */
  rms: number;
  /** A list, one for each cell, in a joint fit. */
  geometry: Geometry | Geometry[];
  /** Median standard deviation of each part of S, where it came from, and the factor by which it was then widened. */
  noise: { value: number; source: "option" | "file" | "residuals" | "scatter" | "assumed"; widened: number };
  budget: BudgetEntry[];
  model?: FittedModel;
  classic?: ClassicResult[];
  measurements: FittedMeasurement[];
  /** The options as they were applied, defaults included. */
  options: Omit<FitOptions, "onProgress">;
}
