// Which peak is which mode. To take one peak for one mode of the cell's family is a reading: it fixes the sample's ε′, and
// with that where every other mode must lie. Readings are ranked by how well those places explain the other peaks.
import { type ResonatorCell, SAMPLE } from "../../cell/cell.js";
import { type Tensor, tensorAt } from "../../cell/material.js";
import { unlessRefused } from "../../input/error.js";
import { complex } from "../../numerics/complex.js";
import { largest, lowest, sum } from "../../numerics/statistics.js";
import { type Neighbour, neighbourhood } from "../../scattering/resonator/neighbours.js";
import { firstResonator } from "../../scattering/resonator/resonances.js";
import type { Resonator } from "../../scattering/resonator/resonator.js";
import type { Peak } from "./peaks.js";

/** A lossless mode of the cell's family, as a reading places it. */
export interface Placed {
  readonly rank: number;
  /** Hz. */
  readonly frequency: number;
  /** −∂ln f/∂ln ε: half of the share of the electric energy that lies in the sample. */
  readonly sensitivity: number;
  /** The one that is taken for it, if any. */
  readonly peak?: Peak;
}

export interface Reading {
  readonly eps: number;
  readonly sample: Tensor;
  readonly resonator: Resonator;
  /** The mode that it starts from comes first. */
  readonly modes: readonly Placed[];
  readonly neighbours: readonly Neighbour[];
  /** The logarithm of its odds. */
  readonly score: number;
}

/** What was seen between two frequencies. `stretch` is the empty resonator's frequency over that of the cell as described. */
export interface Spectrum {
  readonly peaks: readonly Peak[];
  readonly span: readonly [number, number];
  readonly stretch: number;
}

/** The range of ε′ that is searched. It starts under 1, as the dimensions may be out by more than a film shifts the peak. */
const [LEAST_EPS, MOST_EPS] = [0.5, 2048];
/** Readings of one peak reach up to this multiple of the least ε′ that it allows, and are at most so many. */
const [EPS_RANGE, MOST_OF_A_PEAK] = [4, 3];
/** The tallest peaks from which readings start, and the best readings for which the other families are computed. */
const [MOST_STARTS, MOST_READINGS] = [10, 6];
/** The odds that a peak is of one given higher mode of the family, against its first. */
const HIGHER_MODE = 1 / 100;
/** The spread of a rough ln ε′, and its chance of being far out instead. */
const [ROUGH, FAR_OUT] = [0.05, 0.01];
/**
 * Relative half widths of a mode's place. Real split cylinders have their other families within 0.17 %. The cell's own are
 * out by its dimensions, and by ε′ changing by 2 % between them.
 */
export const NEIGHBOUR_DOUBT = 1.5e-3;
const [OWN_DOUBT, DISPERSION] = [3e-4, 0.02];
/** The chance that a mode of the family, and another, makes a peak; and the peaks of no computed mode for each unit of ln f. */
const [OWN_SEEN, NEIGHBOUR_SEEN, STRAYS] = [0.9, 0.5, 10];
/** A further peak is taken for a mode if the chance of that is above this. */
const SURE = 0.8;

/** Cauchy's density in ln f, whose heavy tails allow for a mode that is far out. */
const densityAt = (frequency: number, centre: number, doubt: number): number =>
  doubt / Math.PI / (doubt ** 2 + Math.log(frequency / centre) ** 2);

/** The prior of a value that lies z spreads from a rough one. */
const nearness = (z: number): number => Math.exp((-z * z) / 2) + FAR_OUT / (1 + (z / 5) ** 2);

/** The likeliest first. Each starts from one of the `chosen` peaks, and takes further ones among them. */
export function readingsOf(
  cell: ResonatorCell,
  { peaks, span, stretch }: Spectrum,
  chosen: readonly Peak[],
): Reading[] {
  const given = cell.materials.get(SAMPLE) ?? {};
  const [low, high] = [span[0] / stretch / (1 + 5 * NEIGHBOUR_DOUBT), (span[1] / stretch) * (1 + 5 * NEIGHBOUR_DOUBT)];
  const stated = tensorAt(given, low);
  const rough =
    (given.eps ?? given.eps_s ?? given.eps_z) && stated[cell.excitation.includes("M") ? "eps_z" : "eps_s"].re;
  const sampleOf = (eps: number): Tensor => ({ ...stated, eps_s: complex(eps), eps_z: complex(eps) });
  const resonators = new Map<number, Resonator | undefined>();
  /** One mesh serves each range of ε′. */
  const resonatorFor = (eps: number): Resonator | undefined => {
    const most = LEAST_EPS * EPS_RANGE ** Math.max(2, Math.ceil(Math.log(eps / LEAST_EPS) / Math.log(EPS_RANGE)));
    if (!resonators.has(most))
      resonators.set(
        most,
        unlessRefused(() => firstResonator(cell, [{ frequency: high, sample: sampleOf(most) }])),
      );
    return resonators.get(most);
  };

  const permittivitiesAt = (frequency: number, from: number): number[] => {
    const found: number[] = [];
    for (let eps = from; eps < (found.length > 0 ? EPS_RANGE * found[0] : MOST_EPS); eps *= EPS_RANGE)
      found.push(
        ...(resonatorFor(EPS_RANGE * eps)?.roots(
          (x) => ({ frequency, sample: sampleOf(x) }),
          eps,
          EPS_RANGE * eps,
          MOST_OF_A_PEAK,
        ) ?? []),
      );
    return found.filter((eps) => eps < EPS_RANGE * found[0]).slice(0, MOST_OF_A_PEAK);
  };

  const familyAt = (eps: number, peak: Peak): Omit<Reading, "score"> => {
    const [resonator, sample] = [resonatorFor(eps)!, sampleOf(eps)];
    const below = resonator.countBelow({ frequency: low, sample });
    const modes = resonator
      .roots((frequency) => ({ frequency, sample }), low, high)
      .map((frequency, i): Placed => {
        const denser = resonator.polished({ frequency: complex(frequency), sample: sampleOf(eps * 1.001), loss: 0 });
        return {
          rank: below + i,
          frequency: frequency * stretch,
          sensitivity: (1 - (denser?.re ?? frequency) / frequency) * 1e3,
        };
      });
    const own = lowest(modes, ({ frequency }) => Math.abs(frequency - peak.frequency));
    return {
      eps,
      sample,
      resonator,
      modes: [{ ...own, peak }, ...modes.filter((mode) => mode !== own)],
      neighbours: [],
    };
  };

  /** The other peaks as a Poisson process, whose intensity is that of the strays plus that about each mode. */
  const scored = (reading: Omit<Reading, "score">): Reading => {
    const {
      eps,
      modes: [own, ...rest],
      neighbours,
    } = reading;
    const ownAt = (f: number, { frequency, sensitivity }: Placed): number =>
      OWN_SEEN * densityAt(f, frequency, Math.hypot(OWN_DOUBT, DISPERSION * sensitivity));
    const intensityAt = (f: number): number =>
      STRAYS +
      sum(rest.map((mode) => ownAt(f, mode))) +
      NEIGHBOUR_SEEN * sum(neighbours.map(({ frequency }) => densityAt(f, frequency, NEIGHBOUR_DOUBT)));
    const countIn = (modes: readonly { frequency: number }[]): number =>
      modes.filter(({ frequency }) => frequency > span[0] && frequency < span[1]).length;
    const others = peaks.filter((peak) => peak !== own.peak);
    const likelihood =
      sum(others.map(({ frequency }) => Math.log(intensityAt(frequency)))) -
      OWN_SEEN * countIn(rest) -
      NEIGHBOUR_SEEN * countIn(neighbours);
    const further = rest.map((mode): Placed => {
      const peak = lowest(chosen, ({ frequency }) => -ownAt(frequency, mode));
      return peak !== own.peak && ownAt(peak.frequency, mode) > SURE * intensityAt(peak.frequency)
        ? { ...mode, peak }
        : mode;
    });
    const prior = rough ? nearness(Math.log(eps / rough) / ROUGH) : own.rank > 0 ? HIGHER_MODE : 1;
    return { ...reading, modes: [own, ...further], score: likelihood + Math.log(prior) };
  };

  const starts = chosen.toSorted((a, b) => (b.trace?.diameter ?? 0) - (a.trace?.diameter ?? 0)).slice(0, MOST_STARTS);
  const likeliestFirst = (readings: Reading[]): Reading[] => readings.sort((a, b) => b.score - a.score);
  const first = likeliestFirst(
    starts.flatMap((peak) =>
      permittivitiesAt(peak.frequency / stretch, Math.max(LEAST_EPS, (rough ?? 0) / 2)).map((eps) =>
        scored(familyAt(eps, peak)),
      ),
    ),
  );
  // Two readings are one if each takes the other's peak for the same mode.
  const repeats = ({ modes: [own] }: Reading, earlier: Reading): boolean =>
    earlier.modes.some(({ peak, rank }) => peak === own.peak && rank === own.rank);
  const distinct = (readings: Reading[]): Reading[] =>
    readings.filter((each, i) => !readings.slice(0, i).some((earlier) => repeats(each, earlier)));
  const kept = distinct(first).slice(0, MOST_READINGS);
  if (kept.length === 0) return [];
  const near = neighbourhood(cell, { frequency: high, sample: sampleOf(largest(kept.map(({ eps }) => eps))) });
  const placed = (sample: Tensor): Neighbour[] =>
    near(low, high, sample).map((each) => ({ ...each, frequency: each.frequency * stretch }));
  return distinct(likeliestFirst(kept.map((reading) => scored({ ...reading, neighbours: placed(reading.sample) }))));
}
