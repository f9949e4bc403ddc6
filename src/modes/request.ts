import { type Cell, type Section, widthOf } from "../cell/cell.js";
import { InputError } from "../input/error.js";
import { checkRectangularWalls } from "./kind.js";

export interface ModeOptions {
  /** Counts from 1; 1 by default. */
  readonly section?: number;
  /** The azimuthal order, 0 by default; or the half waves across a rectangular guide, 1 by default. */
  readonly order?: number;
  /** Both by default. TM includes the TEM mode. Of hybrid modes, TM keeps EH and LSE, and TE keeps HE and LSM. */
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
  /** The same in a rectangular section, where the work grows as the cube of their number. */
  rectangularCount: 40,
  /** Modes × layers × frequencies in one listing. */
  work: 100_000,
  rectangularWork: 10_000,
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
  /** Of a rectangular guide only, in metres. */
  readonly width: number | undefined;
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
  if (cell.kind === "free-space")
    throw new InputError("A sheet in free space lies in no guide, so it has no modes to list.");
  const sectionNumber = wholeNumber("section", options.section ?? 1, 1, cell.sections.length);
  const width = widthOf(cell);
  checkRectangularWalls(cell);
  const [orderName, usualOrder, most] =
    width === undefined
      ? ["azimuthal order", 0, MODE_LIMITS.count]
      : ["number of half waves across the width", 1, MODE_LIMITS.rectangularCount];
  const order = wholeNumber(orderName, options.order ?? usualOrder, 0, MODE_LIMITS.order);
  const count = wholeNumber("number of modes", options.count ?? 10, 1, most);
  if (family !== undefined && family !== "TM" && family !== "TE") {
    throw new InputError(`The family must be TM or TE, not ${String(family)}. Leave it out to list both.`);
  }
  if (width !== undefined && order === 0 && family === "TM") {
    throw new InputError("A rectangular guide has no TM mode of order 0. Ask for TE, or for an order from 1 on.");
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
    width,
    count: decay ? most : count,
    attenuation: decay && decay.decibels / DECIBELS_PER_NEPER / decay.distance,
  };
}

/** Refuses a sweep that would take minutes. */
export function checkWork({ section, width }: ModeRequest, modes: number, frequencies: number): void {
  const [layers, limit] = [section.layers.length, width === undefined ? MODE_LIMITS.work : MODE_LIMITS.rectangularWork];
  if (modes * layers * frequencies <= limit) return;
  throw new InputError(
    `${modes} modes × ${layers} layers × ${frequencies} frequencies is over the limit of ${limit}. ` +
      "Ask for fewer modes or frequencies.",
  );
}
