import type { Cell } from "../cell/cell.js";
import { guideAt, isHomogeneous } from "../cell/guide.js";
import { cellWarnings } from "../cell/warnings.js";
import type { Complex } from "../numerics/complex.js";
import { isMetal } from "./analytic/names.js";
import type { NamedMode } from "./interpolate.js";
import type { ModeKind } from "./kind.js";
import { lettersOf } from "./rectangular/names.js";
import { DECIBELS_PER_NEPER, type ModeOptions, type ModeRequest, checkWork, modeRequest } from "./request.js";
import { modeSelector } from "./select.js";

export type { ModeOptions } from "./request.js";

export interface ListedMode {
  /** TEM, quasi-TEM, TM01, TE11, HE11, EH11, LSM10, LSE11 and so on; TM0,12 once an index has two digits. */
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
  /** Of a rectangular guide only, in metres. `order` then counts the half waves across it. */
  readonly width?: number;
  readonly points: readonly ModesAtFrequency[];
}

/** The modes of one section of a cell, at one frequency in Hz or over a sweep. */
export function listModes(cell: Cell, frequencies: number | readonly number[], options: ModeOptions = {}): ModeListing {
  const sweep = typeof frequencies === "number" ? [frequencies] : frequencies;
  const request = modeRequest(cell, sweep, options);
  const { section, sectionNumber, order } = request;
  checkWork(request, request.attenuation ? 1 : request.count, sweep.length);
  const guides = sweep.map((frequency) => guideAt(cell, section, frequency));
  // A decay's number of modes shows only in a search, and a sweep that is past the limit must not be started.
  if (request.attenuation && guides.length > 1)
    checkWork(request, modeSelector(request)(guides[0]).length, sweep.length);
  const select = modeSelector(request, guides);
  const points = guides.map((guide) => {
    const modes = select(guide).map(listed);
    checkWork(request, modes.length, sweep.length);
    return { frequency: guide.frequency, modes };
  });
  return {
    version: 1,
    warnings: modeWarnings(cell, request, points),
    section: sectionNumber,
    order,
    ...(cell.kind === "rectangular" && { width: cell.width }),
    ...points[0],
    points,
  };
}

export function listed({ name, family, cutoff, kz }: NamedMode): ListedMode {
  // Adding 0 turns −0 into 0.
  return { name, family, kz: { re: kz.re + 0, im: kz.im + 0 }, attenuation: -kz.im * DECIBELS_PER_NEPER + 0, cutoff };
}

export function modeWarnings(cell: Cell, request: ModeRequest, points: readonly ModesAtFrequency[]): string[] {
  const { section, order, family, width } = request;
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
  const guide = guideAt(cell, section, frequencies[0]);
  if (width !== undefined && !isMetal(guide.outer)) {
    warnings.push("The side walls are far from perfect, and enter only to first order in their impedance.");
  }
  if (family && order > 0 && !isHomogeneous(guide)) {
    const letters = (width === undefined ? { TE: "HE", TM: "EH" } : lettersOf(guide, order))[family];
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
