import type { Complex } from "../numerics/complex.js";
import type { ModeMatrix, Resolution } from "./response.js";

/** Options of `simulate`. */
export interface SimulateOptions extends Resolution {
  /** Called as the work proceeds, with the points that it amounts to so far. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** S-parameters at one frequency, referred to the ports' own modes. A shorted cell has only `s11`. */
export interface SimulatedPoint {
  /** Hz. */
  frequency: number;
  s11: Complex;
  s21?: Complex;
  s12?: Complex;
  s22?: Complex;
  /** The estimated error in S. */
  error: number;
  matrix?: ModeMatrix;
}

/** A resonance of a closed cell. */
export interface Resonance {
  /** Such as TE011. A second mode with the same nodes gets a prime. */
  name: string;
  /** Hz. */
  frequency: number;
  /** Unloaded. Absent where nothing has any loss. */
  q?: number;
  /** The estimated relative error of the frequency. */
  error: number;
}

/** The result of `simulate`. Plain data, in SI units. */
export interface Simulation {
  version: 1;
  warnings: string[];
  /** In the order of the frequencies asked for. */
  points: SimulatedPoint[];
  /** Of a resonator: all of its family within the frequencies, rising. `points` is then a weakly coupled trace. */
  resonances?: Resonance[];
}
