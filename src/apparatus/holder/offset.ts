// A loose ring that lies off the line's axis. S is even in the offset e, so the parameter is the square of its share of
// the room that the gaps leave: 0 for a centred ring, and 1 for one that rests on a conductor.
import { type Cell, type Section, offsetOf, ringOf } from "../../cell/cell.js";
import { InputError, unlessRefused } from "../../input/error.js";
import { caveat, note } from "../../input/finding.js";
import { type Message, option, remedy, say } from "../../input/message.js";
import { metres, percent } from "../../input/wording.js";
import { largest, shareOf, subsample } from "../../numerics/statistics.js";
import { createRoughOffsetModel } from "../../scattering/off-centre/discretise.js";
import { canLieOffCentre } from "../../scattering/off-centre/loose-ring.js";
import { te11Resonances } from "../../scattering/off-centre/resonances.js";
import type { Outcome, Review } from "../apparatus.js";
import type { Bench } from "../bench.js";
import { PLAIN, halfNormal, normal } from "../parameter.js";
import { named, ofCell } from "../review.js";
import { type Variation, changingCell } from "../variation.js";
import { frees } from "./lengths.js";
import { isInSeries, sampleIndex, sampleSection } from "./parts.js";

const roomOf = (section: Section): number => offsetOf({ ...section, eccentricity: "resting" });

const isLoose = (cell: Cell): boolean =>
  cell.kind !== "rectangular" && ringOf(sampleSection(cell)) !== undefined && roomOf(sampleSection(cell)) > 0;

/** True if the offset can be modelled, and otherwise why not. */
export function offsetAbility({ cell, countsModes }: Bench): true | Message {
  if (!isLoose(cell)) return "the sample is not a ring with a gap at each conductor";
  return countsModes ? say`analytic modes (${option("modes")}) are those of a centred ring` : canLieOffCentre(cell);
}

/** Of a ring that is as likely to be centred as resting, about the centre. */
const UNKNOWN_PLACE = Math.SQRT1_2;

export function offsetVariations(bench: Bench): Variation[] {
  const { cell, index } = bench;
  const section = sampleSection(cell);
  const isAdjusted = frees(bench, "eccentricity");
  const ability = offsetAbility(bench);
  if (ability !== true && isAdjusted) throw new InputError(say`Cannot adjust eccentricity: ${ability}.`);
  const { eccentricity, eccentricityUncertainty: stated } = section;
  if (ability !== true || (eccentricity !== undefined && !stated && !isAdjusted)) return [];
  const [share, u] = [offsetOf(section), stated ?? 0].map((length) => length / roomOf(section));
  const origin = share * share;
  // It is applied last, to the gaps as the other parameters have left them.
  const apply = changingCell((moved, change) => {
    const ring = sampleSection(moved);
    const placed = { ...ring, eccentricity: roomOf(ring) * Math.sqrt(Math.max(0, origin + change)) };
    return { ...moved, sections: moved.sections.with(sampleIndex(moved), placed) };
  });
  return [
    {
      ...PLAIN,
      id: `offset ${index}`,
      name: "offset",
      source: "off-centre",
      origin,
      start: origin,
      stated: origin,
      prior: stated
        ? normal(Math.hypot(2 * share * u, Math.SQRT2 * u * u))
        : { ...(share > 0 ? normal(UNKNOWN_PLACE) : halfNormal(UNKNOWN_PLACE)), isOrdinary: true },
      isAdjusted,
      group: "offset",
      movesResonances: !stated,
      mimicsMaterial: !stated,
      lower: 0,
      upper: 1,
      // The resonances move with it, by their own width well before it has gone all the way.
      extent: () => 0.25,
      step: 1e-4,
      apply,
      offsetRate: (moved) => roomOf(sampleSection(moved)) ** 2,
    },
  ];
}

/** Frequencies in Hz within the sweep at which the ring resonates once it is off the axis. */
function resonancesOf(cell: Cell, states: Outcome["states"]): number[] {
  const sampleAt = (frequency: number): (typeof states)[number]["sample"] =>
    (states.find((state) => state.frequency >= frequency) ?? states[states.length - 1]).sample;
  const band = [states[0].frequency, states[states.length - 1].frequency] as const;
  return te11Resonances(createRoughOffsetModel(cell, subsample(states, 3)), band, sampleAt);
}

/** `cell` is the bench's with every parameter as it was fitted. */
export function offsetReview(
  bench: Bench,
  cell: Cell,
  variations: readonly Variation[],
  outcome: Outcome,
): Pick<Review, "findings" | "geometry" | "resonances"> {
  if (!isLoose(cell)) return { findings: [], geometry: {} };
  const section = sampleSection(cell);
  const resonances = offsetOf(section) > 0 ? resonancesOf(cell, outcome.states) : undefined;
  const variation = named(variations, "offset");
  const estimate = variation && outcome.estimate(variation.id);
  if (!variation || !estimate) {
    // A fit that is nowhere near the data does not look for an offset, and has said why.
    if (section.eccentricity !== undefined || (variation && outcome.isRough))
      return { findings: [], geometry: {}, resonances };
    const why = variation ? "the ring is too many wavelengths across" : (offsetAbility(bench) as Message);
    const text = say`The sample${ofCell(bench)} is taken to be centred, and the uncertainty does not allow for an offset, as
      ${why}. Say that it is centred with ${option("eccentricity", "0")}.`;
    // Only a ring's gaps carry the field across them, so that an offset changes ε at first order in e².
    const matters = variation !== undefined || (!bench.countsModes && isInSeries(cell));
    return { findings: [(matters ? caveat : note)("off-centre", text)], geometry: {} };
  }
  const { value, u } = estimate;
  if (!variation.movesResonances && !outcome.isFitted(variation.id)) return { findings: [], geometry: {}, resonances };
  // Data that have halved the doubt have said something.
  if (outcome.isFitted(variation.id) || u < UNKNOWN_PLACE / 2) {
    const [offset, further] = [value, value + u].map((square) => roomOf(section) * Math.sqrt(square));
    const found = note(
      "taken-as-centred",
      `The ring${ofCell(bench)} lies ${metres(offset, 3)} off the axis, of the ${metres(roomOf(section), 3)} that its gaps allow.`,
    );
    return {
      findings: offset > 0 ? [found] : [],
      geometry: { eccentricity: { value: offset, u: further - offset } },
      resonances,
    };
  }
  const cost = largest(Object.values(outcome.effectOf(variation.id).shares)) * u;
  const text = say`The data cannot tell whether the ring${ofCell(bench)} is centred or rests on a conductor, which adds
      ${percent(cost)} to the uncertainty. To remove that, say where it lies
      (${option("eccentricity", "resting")}, or
      0)${outcome.hasModel ? " or machine a closer fit." : say`, fit a ${option("model")}, or machine a closer fit.`}`;
  return { findings: [note("off-centre", text)], geometry: {} };
}

/** A ring's TE11 resonances move by less than this share between centred and resting. */
const RESONANCE_RANGE = 0.12;

/** Where the points that fit poorly lie at the resonances of a loose ring, it is not where the model has it. */
export function spikeCause(
  bench: Bench,
  cell: Cell,
  { states, hasModel }: Outcome,
  points: readonly { frequency: number }[],
): Message | undefined {
  const resonances =
    offsetAbility({ ...bench, cell }) === true ? (unlessRefused(() => resonancesOf(cell, states)) ?? []) : [];
  const isNear = ({ frequency }: { frequency: number }): boolean =>
    resonances.some((resonance) => Math.abs(frequency / resonance - 1) < RESONANCE_RANGE);
  if (!(shareOf(points, isNear) > 0.5)) return undefined;
  const cause = `The ring${ofCell(bench)} resonates there when it lies off the axis`;
  return sampleSection(bench.cell).eccentricity === undefined
    ? say`${cause}. If it rests on a conductor, say so with 
      ${remedy({ eccentricity: "resting" })}${hasModel ? ", or the model may be out by more than its uncertainty" : ""}.`
    : say`${cause}, so it does not seem to lie where it was stated to, and every point may be out by more than its
      uncertainty. Leave out ${option("eccentricity")} to have it fitted.`;
}
