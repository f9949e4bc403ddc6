// A parameter as a change of the bench, with the cheapest way to its derivative.
import type { Cell } from "../cell/cell.js";
import { wavenumber } from "../cell/constants.js";
import type { Complex } from "../numerics/complex.js";
import type { Derivatives, Response, TwoPort } from "../scattering/response.js";
import type { Bench } from "./bench.js";
import { FLAT, PLAIN, type Parameter, type Prior, type Settings } from "./parameter.js";
import type { Network } from "./stages/network.js";

/** A radius of a section that moves outward at `rate` times the change. */
export interface Boundary {
  readonly section: number;
  readonly index: number;
  readonly rate: number;
}

/** How the bench changes. Whatever the solver cannot differentiate is differenced over `step`. */
export interface Change {
  readonly apply: (bench: Bench, change: number) => Bench;
  readonly step: number;
  /** Where only lengths change: each section's share. */
  readonly rates?: readonly number[];
  /** Where only radii do. */
  readonly boundaries?: readonly Boundary[];
  /** Where only the ring's offset e does: the change of e² in m². */
  readonly offsetRate?: (cell: Cell) => number;
  /** Where only the ε of a standard does: its change at a frequency in Hz. */
  readonly epsRate?: (frequency: number) => Complex;
  /** Where it has a way of its own to S's derivative in a cell, and what the solver must bring along for that. */
  readonly slope?: (cell: Cell) => ((response: Response) => TwoPort | undefined) | undefined;
  readonly derivatives?: Derivatives;
  /** Where the derivative follows from S as the analyser shows it at a frequency in Hz. */
  readonly shownSlope?: (s: Network, frequency: number) => Network;
  /** Where only the way to the analyser changes, so that the cell need not be solved again. */
  readonly isOutside?: boolean;
}

export interface Variation extends Parameter, Change {
  /** The parameter's value in the bench as it is described. */
  readonly origin: number;
}

export const changingCell =
  (change: (cell: Cell, amount: number) => Cell): Change["apply"] =>
  (bench, amount) => ({ ...bench, cell: change(bench.cell, amount) });

/** Metres. A difference over this has seven good digits at any frequency that a cell is used at. */
const LENGTH_STEP = 1e-9;

/** Sections that grow or shrink at these rates. */
export const stretching = (rates: readonly number[]): Change => ({
  rates,
  step: LENGTH_STEP,
  apply: changingCell((cell, change) => ({
    ...cell,
    sections: cell.sections.map((section, i) => ({ ...section, length: section.length + rates[i] * change })),
  })),
});

export const widening = (boundaries: readonly Boundary[], step: number): Change => ({
  boundaries,
  step,
  apply: changingCell((cell, change) => ({
    ...cell,
    sections: cell.sections.map((section, s) => ({
      ...section,
      radii: section.radii.map(
        (radius, i) => radius + change * (boundaries.find((b) => b.section === s && b.index === i)?.rate ?? 0),
      ),
    })),
  })),
});

/** The distance in metres over which a reflection turns by a radian. */
export const radian = (frequency: number): number => 1 / (2 * wavenumber(frequency));

/** The thickness in metres of a gap that is added to be adjusted: less than a machined one, which it then grows to. */
export const ADDED_GAP = 5e-6;
/** One whose effect is still linear at any ε, and one below the roughness of any machined face, which is as closed as a gap gets. */
export const [THIN_GAP, THINNEST_GAP] = [1e-6, 1e-7];

/** Of a gap that the cell lacks, and that only the bench with its gaps opened can change. */
export const UNOPENED: Change = { step: 0, apply: (bench) => bench };

/** A length in metres. One that the user has adjusted is held only by a tolerance that they state. */
export function dimension(
  name: string,
  id: string,
  origin: number,
  isAdjusted: boolean,
  prior: Prior,
): Omit<Variation, keyof Change> {
  return {
    ...PLAIN,
    id: `${name} ${id}`,
    name,
    source: isAdjusted ? "adjusted geometry" : `tolerance of ${name}`,
    origin,
    start: origin,
    stated: origin,
    prior: isAdjusted && (prior.isOrdinary || !prior.u) ? FLAT : prior,
    isAdjusted,
    group: "lengths",
    // A ruler does better than 3 mm.
    identifiabilityLimit: 3e-3,
    extent: (_, frequency) => radian(frequency),
  };
}

/** The bench with every variation at its setting. */
export const benchAt = (bench: Bench, variations: readonly Variation[], settings: Settings): Bench =>
  variations.reduce((moved, each) => {
    const change = (settings.get(each.id) ?? each.origin) - each.origin;
    return change === 0 ? moved : each.apply(moved, change);
  }, bench);
