import type { Complex } from "../numerics/complex.js";
import type { Resolution } from "./response.js";

/** Options of `simulate`. */
export interface SimulateOptions extends Resolution {
  /** Also return the scattering matrix between this many modes of each port. */
  readonly portModes?: number;
  /** Called as points are finished. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** The scattering matrix between the first modes of the ports, each normalised to unit unconjugated reaction. */
export interface ModeMatrix {
  /** The mode of each row and column: its port, its place (from 1) in falling Re(kz²), and kz in rad/m. */
  modes: { port: 1 | 2; index: number; kz: Complex }[];
  /** `s[i][j]` is the wave leaving in mode i for a unit wave arriving in mode j. */
  s: Complex[][];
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

/** The result of `simulate`. Plain data, in SI units. */
export interface Simulation {
  version: 1;
  warnings: string[];
  /** In the order of the frequencies asked for. */
  points: SimulatedPoint[];
}
