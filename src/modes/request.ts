import type { Cell, Section } from "../cell/cell.js";
import { InputError } from "../input/error.js";

export interface ModeOptions {
  /** Counts from 1; 1 by default. */
  readonly section?: number;
  /** The azimuthal order; 0 by default. */
  readonly order?: number;
  /** Both by default. TM includes the TEM mode. Of hybrid modes, TM keeps those named EH and TE those named HE. */
  readonly family?: "TM" | "TE";
  /** How many modes; 10 by default. */
  readonly count?: number;
  /** In place of `count`: every mode that loses at most `decibels` over `distance` metres. */
  readonly decay?: { readonly decibels: number; readonly distance: number };
}

export const MODE_LIMITS = {
  order: 20,
  /** Modes at one frequency. */
  count: 500,
  /** Modes × layers × frequencies in one listing. */
  work: 100_000,
  /** Radii at which fields are given. */
  samples: 10_000,
  /** Modes × radii at which fields are given. */
  fieldValues: 200_000,
  /** Hz. */
  lowestFrequency: 1,
} as const;

/** Checked options, with their defaults. */
export interface ModeRequest {
  readonly sectionNumber: number;
  readonly section: Section;
  readonly order: number;
  readonly family: "TM" | "TE" | undefined;
  /** The most modes to give. */
  readonly count: number;
  /** Np/m, where the modes are chosen by their decay. */
  readonly attenuation: number | undefined;
}

export const DECIBELS_PER_NEPER = 20 / Math.LN10;

export function wholeNumber(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const range = least === most ? `${least}` : `a whole number from ${least} to ${most}`;
  throw new InputError(`The ${name} must be ${range}, not ${String(value)}.`);
}

export function modeRequest(cell: Cell, frequencies: readonly number[], options: ModeOptions): ModeRequest {
  const { family, decay } = options;
  const sectionNumber = wholeNumber("section", options.section ?? 1, 1, cell.sections.length);
  const order = wholeNumber("azimuthal order", options.order ?? 0, 0, MODE_LIMITS.order);
  const count = wholeNumber("number of modes", options.count ?? 10, 1, MODE_LIMITS.count);
  if (family !== undefined && family !== "TM" && family !== "TE") {
    throw new InputError(`The family must be TM or TE, not ${String(family)}. Leave it out to list both.`);
  }
  if (decay && options.count !== undefined) throw new InputError("Give a number of modes or a decay, not both.");
  if (decay && ![decay.decibels, decay.distance].every((value) => value > 0 && Number.isFinite(value))) {
    throw new InputError("A decay needs a positive loss in dB and a positive distance.");
  }
  if (frequencies.length === 0) throw new InputError("Give at least one frequency.");
  for (const frequency of frequencies) {
    if (Number.isFinite(frequency) && frequency >= MODE_LIMITS.lowestFrequency) continue;
    throw new InputError(`Modes need a frequency of at least ${MODE_LIMITS.lowestFrequency} Hz, not ${frequency}.`);
  }
  return {
    sectionNumber,
    section: cell.sections[sectionNumber - 1],
    order,
    family,
    count: decay ? MODE_LIMITS.count : count,
    attenuation: decay && decay.decibels / DECIBELS_PER_NEPER / decay.distance,
  };
}

/** Refuses a sweep that would take minutes. */
export function checkWork(modes: number, layers: number, frequencies: number): void {
  if (modes * layers * frequencies <= MODE_LIMITS.work) return;
  throw new InputError(
    `${modes} modes × ${layers} layers × ${frequencies} frequencies is over the limit of ${MODE_LIMITS.work}. ` +
      "Ask for fewer modes or frequencies.",
  );
}
