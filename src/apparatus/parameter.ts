import type { Message } from "../input/message.js";

/**
 * What is believed of a parameter before the data are seen, about its stated value. A half-normal one lies on one `side` of that.
 * One that `isOrdinary` stands in for what the user has not said.
 */
export type Prior = { readonly isOrdinary?: boolean } & (
  | { readonly kind: "fixed" | "flat"; readonly u?: undefined }
  | { readonly kind: "normal"; readonly u: number }
  | { readonly kind: "half-normal"; readonly u: number; readonly side: 1 | -1 }
);

export const FIXED: Prior = { kind: "fixed" };
export const FLAT: Prior = { kind: "flat" };
export const normal = (u: number | undefined): Prior => (u ? { kind: "normal", u } : FIXED);
export const halfNormal = (u: number | undefined, side: 1 | -1 = 1): Prior =>
  u ? { kind: "half-normal", u, side } : FIXED;

/** A real quantity that holds for the whole sweep, in SI units. */
export interface Parameter {
  /** One for each physical quantity, however many measurements share it. */
  readonly id: string;
  /** As messages call it. */
  readonly name: string;
  /** Its line in the budget. */
  readonly source: string;
  readonly stated: number;
  readonly prior: Prior;
  /**
   * Whether it is solved for from `start`. The fit is then refused if the prior is flat and the data cannot fix it. Any
   * other is integrated out, and keeps its stated value unless the data exclude that.
   */
  readonly isAdjusted?: boolean;
  readonly start: number;
  /** Of one that is adjusted without being asked for: the prior under which it stays as stated if the data cannot fix it. */
  readonly otherwise?: Prior;
  /** Parameters that can stand in for one another are put to the data together. */
  readonly group: string;
  readonly lower: number;
  readonly upper: number;
  /** The standard uncertainty beyond which it has not been measured at all. */
  readonly identifiabilityLimit: number;
  /** The longest step from a value over which S, at a frequency in Hz, stays roughly linear in it. */
  extent(value: number, frequency: number): number;
  /** Whether it belongs to the fixture, and so holds for the standards and for other samples too. */
  readonly ofFixture?: boolean;
  /** Whether its derivative takes further solutions of the cell. Unless it is adjusted, a sketch gives that. */
  readonly isCostly?: boolean;
  /** Whether it is a layer in series with the sample, so that 1/ε is linear in it, and ε is not. */
  readonly isGap?: boolean;
  /** Of a gap that the cell lacks: the value at which its derivative is taken, in the bench with its gaps opened. */
  readonly opening?: number;
  /** Of a gap: the cutoff in rad/m of a mode that it makes resonate in the sample, more sharply than a derivative follows. */
  readonly cutoff?: number;
  /** Whether its effect turns in the complex plane as it grows, so that a part of ε may err though its slope is 0. */
  readonly turns?: boolean;
  /** Whether it moves sharp resonances, which a step from the stated value may not reach. */
  readonly movesResonances?: boolean;
  /** Whether its effect can pass for a resonance of the sample, so that the material's prior has a say in it. */
  readonly mimicsMaterial?: boolean;
  /** Whether it is so seldom off its stated value that any other parameter is tried first. */
  readonly isRare?: boolean;
  /** Of a doubt about something that the user has not typed: what it is, and what would remove it. */
  readonly unsaid?: { readonly what: string; readonly remedy: Message };
}

/** The value of each parameter, by its id. */
export type Settings = ReadonlyMap<string, number>;

/** A real value with its standard uncertainty. */
export interface Estimate {
  value: number;
  u: number;
}

/** What a parameter is unless it says otherwise: unbounded, linear, and at 0. */
export const PLAIN = {
  start: 0,
  stated: 0,
  group: "",
  lower: -Infinity,
  upper: Infinity,
  identifiabilityLimit: Infinity,
  extent: (): number => Infinity,
} as const;
