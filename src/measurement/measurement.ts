import type { Finding } from "../input/finding.js";
import type { Complex } from "../numerics/complex.js";

export const PARAMETERS = ["s11", "s21", "s12", "s22"] as const;
/** The name of an S-parameter. */
export type Parameter = (typeof PARAMETERS)[number];

/** The S-parameters measured at one frequency. One that a row lacks is absent. */
export interface MeasuredPoint extends Partial<Record<Parameter, Complex>> {
  /** Hz, above 0. */
  frequency: number;
  /** The file's own standard uncertainty of each real and imaginary part, where it states one. */
  u?: Partial<Record<Parameter, number>>;
  /**
   * Each port's reference impedance in Ω, where the file gives ones that are complex or vary along the sweep. Every
   * point then has them, and they override the measurement's. The waves are travelling ones, (V ± Z·I)/(2√Z).
   */
  references?: [Complex, Complex];
}

/** A sweep as it was read, in the file's own reference impedance. Plain data. */
export interface Measurement {
  version: 1;
  warnings: string[];
  /** What is worth knowing of the file, but casts no doubt on its data. */
  notes?: string[];
  /** Each warning and note, with its code. */
  findings?: Finding[];
  /** The names of the files it was read from. */
  files: string[];
  format: string;
  /** Reference impedance of port 1 in Ω: the file's, or else 50. */
  reference: number;
  /** Reference impedance of each port in Ω. Where the points have their own, the median of their real parts. */
  references: [number, number];
  /** Those really measured: placeholder traces are left out. */
  parameters: Parameter[];
  /** In rising frequency, none repeated. */
  points: MeasuredPoint[];
  /** The file says that the analyser smoothed its traces, so neighbouring points are not independent. */
  smoothed?: true;
  /** The file has no phases, so each value is |S| alone. Only a resonator can be fitted to that. */
  magnitudeOnly?: true;
  /** In place of a trace, a resonator's frequency in Hz and its unloaded Q, each with a standard uncertainty if stated. */
  resonance?: { frequency: number; q: number; u?: { frequency?: number; q?: number } };
  /** The file says that error correction was off. A warning says so too, in those words. */
  uncorrected?: true;
  /** Hz. The file shows that its ports are waveguides with this cutoff frequency. */
  cutoff?: number;
  /** What the file's header says of the sample holder, in metres. `bore` and `diameter` are those of a ring. */
  holder?: { length?: number; thickness?: number; distance?: number; bore?: number; diameter?: number };
}

/** A plan's points have no values at all. */
export const isPlanned = ({ points, resonance }: Measurement): boolean =>
  !resonance && !PARAMETERS.some((trace) => points[0][trace]);
