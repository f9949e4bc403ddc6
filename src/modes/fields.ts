import type { Cell } from "../cell/cell.js";
import { guideAt } from "../cell/guide.js";
import { InputError } from "../input/error.js";
import type { Complex } from "../numerics/complex.js";
import type { NamedMode } from "./interpolate.js";
import { type ListedMode, type ModeListing, listed, modeWarnings } from "./list.js";
import { RECTANGULAR_COMPONENTS } from "./rectangular/mode.js";
import { MODE_LIMITS, type ModeOptions, modeRequest, wholeNumber } from "./request.js";
import { modeSelector } from "./select.js";

export const FIELD_COMPONENTS = ["e_rho", "e_phi", "e_z", "h_rho", "h_phi", "h_z"] as const;

/** The names of the six components in a listing's guide. */
export const componentsOf = ({ width }: Pick<ModeListing, "width">): readonly string[] =>
  width === undefined ? FIELD_COMPONENTS : RECTANGULAR_COMPONENTS;

export interface FieldOptions extends ModeOptions {
  /** About how many radii; 200 by default. */
  readonly samples?: number;
}

export interface ModeWithFields extends ListedMode {
  /**
   * V/m and A/m at each radius, for ∬ (e × h)·ẑ dA = 1 W. Multiply e_rho, e_z and h_phi by cos nφ, and from order 1
   * on the others by sin nφ. A rectangular guide has x across its width and y up in place of rho and phi: multiply e_y,
   * e_z and h_x by sin(nπx/width), and the others by the cosine.
   */
  readonly fields: Readonly<Record<string, readonly Complex[]>>;
}

export interface ModeFields extends Omit<ModeListing, "modes" | "points"> {
  /** Radii or heights in metres, rising. An interface appears twice: for the layer before it, then for the next. */
  readonly radii: readonly number[];
  readonly modes: readonly ModeWithFields[];
}

interface Station {
  readonly radius: number;
  readonly side: "inner" | "outer";
}

/** The six field components along the radius, for the modes that `listModes` gives with the same options. */
export function modeFields(cell: Cell, frequency: number, options: FieldOptions = {}): ModeFields {
  const request = modeRequest(cell, [frequency], options);
  const { section, sectionNumber, order } = request;
  const samples = wholeNumber("number of radii", options.samples ?? 200, 2, MODE_LIMITS.samples);
  checkSize(request.attenuation ? 1 : request.count, samples);
  const found = modeSelector(request)(guideAt(cell, section, frequency));
  checkSize(found.length, samples);
  const stations = stationsAcross(section.radii, samples);
  const modes = found.map((named) => ({ ...listed(named), fields: fieldsAlong(named, stations) }));
  const warnings = modeWarnings(cell, request, [{ frequency, modes }]);
  return {
    version: 1,
    warnings,
    section: sectionNumber,
    order,
    ...(cell.kind === "rectangular" && { width: cell.width }),
    frequency,
    radii: stations.map(({ radius }) => radius),
    modes,
  };
}

function checkSize(modes: number, samples: number): void {
  if (modes * samples <= MODE_LIMITS.fieldValues) return;
  throw new InputError(
    `${modes} modes × ${samples} radii is over the limit of ${MODE_LIMITS.fieldValues}. Ask for fewer of either.`,
  );
}

/** Even steps within each layer, from edge to edge, so that even the thinnest layer shows. */
function stationsAcross(radii: readonly number[], samples: number): Station[] {
  const width = radii[radii.length - 1] - radii[0];
  return radii.slice(1).flatMap((to, layer) => {
    const from = radii[layer];
    const steps = Math.max(1, Math.round((samples * (to - from)) / width) - 1);
    return Array.from({ length: steps + 1 }, (_, i): Station => {
      return i === steps ? { radius: to, side: "inner" } : { radius: from + ((to - from) * i) / steps, side: "outer" };
    });
  });
}

function fieldsAlong(mode: NamedMode, stations: readonly Station[]): ModeWithFields["fields"] {
  const fields = stations.map(({ radius, side }) => mode.fieldAt(radius, side));
  return Object.fromEntries(Object.keys(fields[0]).map((name) => [name, fields.map((field) => field[name])]));
}
