// What an apparatus makes of the measurements of one sample before they are fitted.
import type { Cell } from "../cell/cell.js";
import type { Finding } from "../input/finding.js";
import type { Measurement, Parameter as Trace } from "../measurement/measurement.js";
import type { Bench } from "./bench.js";

/** A measurement, with what its apparatus adds to its bench. */
export type Taken = Measurement & { readonly bench?: Pick<Bench, "tuning" | "horns"> };

/** One sample's measurements. */
export interface Sitting {
  readonly cell: Cell;
  readonly measurement: Taken;
  readonly empty?: Taken;
  readonly standards?: readonly { readonly name: string; readonly measurement: Taken }[];
}

/** The options of a fit that bear on that. */
export interface Preparation {
  readonly band?: readonly [number, number];
  readonly bands?: readonly (readonly [number, number])[];
  readonly use?: readonly Trace[];
  readonly solve?: readonly string[];
  readonly model?: string;
  readonly calibration?: unknown;
  readonly exact?: boolean;
  readonly plate?: number;
  readonly accuracy?: number;
  readonly modes?: number;
}

export interface Prepared extends Sitting {
  readonly findings: readonly Finding[];
  /** The known measurements have been applied to the sample's, which leaves a calibrated one. */
  readonly isCorrected?: boolean;
}
