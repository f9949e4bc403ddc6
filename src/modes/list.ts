import type { Cell } from "../cell/cell.js";
import { guideAt, isHomogeneous } from "../cell/guide.js";
import { cellWarnings } from "../cell/warnings.js";
import type { Complex } from "../numerics/complex.js";
import type { ModeKind } from "./kind.js";
import { DECIBELS_PER_NEPER, type ModeOptions, type ModeRequest, checkWork, modeRequest } from "./request.js";
import { type NamedMode, modeSelector } from "./select.js";

export type { ModeOptions } from "./request.js";

export interface ListedMode {
  /** TEM, quasi-TEM, TM01, TE11, HE11, EH11 and so on; TM0,12 once an index has two digits. */
  readonly name: string;
  /** TM includes the TEM mode. */
  readonly family: ModeKind["family"];
  /** rad/m. */
  readonly kz: Complex;
  /** dB/m. */
  readonly attenuation: number;
  /** Hz, in the same guide without its losses; null where there is no such guide. */
  readonly cutoff: number | null;
}

export interface ModesAtFrequency {
  /** Hz. */
  readonly frequency: number;
  /** In falling Re(kz²). */
  readonly modes: readonly ListedMode[];
}

/** `frequency` and `modes` are those of the first point. */
export interface ModeListing extends ModesAtFrequency {
  readonly version: 1;
  readonly warnings: readonly string[];
  /** Counts from 1. */
  readonly section: number;
  readonly order: number;
  readonly points: readonly ModesAtFrequency[];
}

/** The modes of one section of a cell, at one frequency in Hz or over a sweep. */
export function listModes(cell: Cell, frequencies: number | readonly number[], options: ModeOptions = {}): ModeListing {
  const sweep = typeof frequencies === "number" ? [frequencies] : frequencies;
  const request = modeRequest(cell, sweep, options);
  const { section, sectionNumber, order } = request;
  checkWork(request.attenuation ? 1 : request.count, section.layers.length, sweep.length);
  const select = modeSelector(request);
  const points = sweep.map((frequency) => {
    const modes = select(guideAt(cell, section, frequency)).map(listed);
    checkWork(modes.length, section.layers.length, sweep.length);
    return { frequency, modes };
  });
  return {
    version: 1,
    warnings: modeWarnings(cell, request, points),
    section: sectionNumber,
    order,
    ...points[0],
    points,
  };
}

export function listed({ name, family, cutoff, mode: { kz } }: NamedMode): ListedMode {
  // Adding 0 turns −0 into 0.
  return { name, family, kz: { re: kz.re + 0, im: kz.im + 0 }, attenuation: -kz.im * DECIBELS_PER_NEPER + 0, cutoff };
}

export function modeWarnings(cell: Cell, request: ModeRequest, points: readonly ModesAtFrequency[]): string[] {
  const { section, order, family } = request;
  const frequencies = points.map((point) => point.frequency);
  const warnings = cellWarnings({ ...cell, sections: [section] }, frequencies);
  const values = section.layers.flatMap((name) => Object.values(cell.materials.get(name) ?? {}));
  if (values.some((value) => "at" in value)) {
    warnings.push(
      "A material is given by a formula. Each cutoff holds its ε′ and μ′ at their values at the listed frequency.",
    );
  }
  if (points.some(({ modes }) => modes.some((mode) => mode.cutoff === null))) {
    warnings.push("Cutoffs are left out where ε′ or μ′ is not positive, or where a wall is far from a perfect one.");
  }
  if (points.some(({ modes }) => modes.length === 0)) {
    warnings.push(
      "At some frequencies every mode loses more than the decay allows. Allow more dB, or a shorter distance.",
    );
  }
  if (points.some(({ modes }) => isOvertaken(modes))) {
    warnings.push(
      "A later mode is less damped than the one named quasi-TEM. Names follow the order of Re(kz²), in which lossy " +
        "modes can change places along a sweep: follow a mode by its kz.",
    );
  }
  if (family && order > 0 && !isHomogeneous(guideAt(cell, section, frequencies[0]))) {
    const letters = family === "TE" ? "HE" : "EH";
    warnings.push(
      `A layered guide has only hybrid modes at order ${order}. These are the ${letters} modes, which are ${family} at cutoff.`,
    );
  }
  return warnings;
}

function isOvertaken(modes: readonly ListedMode[]): boolean {
  const line = modes.find((mode) => mode.name === "quasi-TEM");
  return modes.some((mode) => mode.family === line?.family && mode.attenuation < line.attenuation * (1 - 1e-6));
}
