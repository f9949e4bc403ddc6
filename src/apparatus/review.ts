// What any kind of apparatus reports of its parameters after a fit.
import { guideAt } from "../cell/guide.js";
import { caveat } from "../input/finding.js";
import { option, say } from "../input/message.js";
import { metres, rounded } from "../input/wording.js";
import { kindOf } from "../modes/basis.js";
import { lineImpedance } from "../modes/filled.js";
import { lowest } from "../numerics/statistics.js";
import type { Effect, Geometry, Outcome } from "./apparatus.js";
import { type Bench, DIMENSIONS } from "./bench.js";
import type { Finding } from "./finding.js";
import type { Variation } from "./variation.js";

/** Standard uncertainties by which two values really differ. Chance gives that once in 16,000. */
export const SIGNIFICANT = 4;

/** Metres: the error for which sensitivities are given. */
const SMALL_ERROR = 10e-6;

/** "", or " of cell 2" in a joint fit. */
export const ofCell = ({ index, count }: Bench): string => (count > 1 ? ` of cell ${index + 1}` : "");

export const named = (variations: readonly Variation[], name: string): Variation | undefined =>
  variations.find((variation) => variation.name === name);

/** The dimensions that the user asked for, or that are adjusted by default. */
export const adjustedIn = (variations: readonly Variation[], outcome: Outcome): Variation[] =>
  variations.filter(({ id, source }) => source === "adjusted geometry" && outcome.isFitted(id));

/** Those that were not asked for, and that the data have put elsewhere than stated. Data that halve a doubt have said something. */
export const foundIn = (variations: readonly Variation[], outcome: Outcome): Variation[] =>
  variations.filter(
    ({ id, isAdjusted, isGap, prior }) =>
      !isAdjusted && outcome.isFitted(id) && (isGap || outcome.estimate(id)!.u < prior.u! / 2),
  );

export function geometryOf(variations: readonly Variation[], outcome: Outcome): Geometry {
  const reported = variations.filter(({ name }) => DIMENSIONS.some((dimension) => dimension === name));
  return Object.fromEntries(reported.map(({ name, id }) => [name, outcome.estimate(id)]));
}

/** The relative change of each unknown for 10 µm, or `scale` times that. */
export function sensitivityTo(variation: Variation | undefined, outcome: Outcome, scale = 1): Effect["shares"] {
  const shares = variation ? Object.entries(outcome.effectOf(variation.id).shares) : [];
  return Object.fromEntries(shares.map(([unknown, share]) => [unknown, share * scale * SMALL_ERROR]));
}

/** A fitted dimension that has left its tolerance, or has run out of room. */
export function strayDimension(bench: Bench, variation: Variation, { settings }: Outcome): Finding[] {
  const { id, name, stated, prior, lower, upper, isAdjusted } = variation;
  const [value, subject] = [settings.get(id)!, `The ${isAdjusted ? "adjusted" : "fitted"} ${name}${ofCell(bench)}`];
  if (isAdjusted && (value <= lower || value >= upper)) {
    return [
      caveat(
        "dimension-at-bound",
        `${subject} stopped at the end of the room that the cell gives it. Check the cell's dimensions.`,
      ),
    ];
  }
  if (!(Math.abs(value - stated) > SIGNIFICANT * (prior.u ?? Infinity))) return [];
  return [
    caveat(
      "dimension-off",
      `${subject} is ${metres(Math.abs(value - stated))} from the stated one, whose ${prior.isOrdinary ? "ordinary doubt" : "tolerance"} is ${metres(prior.u!)}. ` +
        "Measure it again, or check the rest of the cell.",
    ),
  ];
}

/** A gap or a metal's loss that the user left out, and that the data show. */
export function unsaidFindings(bench: Bench, variations: readonly Variation[], outcome: Outcome): Finding[] {
  const found = variations.filter(
    ({ id, prior, unsaid }) => unsaid && prior.kind === "half-normal" && outcome.isFitted(id),
  );
  const scoreOf = ({ id, stated }: Variation, { value, u } = outcome.estimate(id)!): number =>
    -Math.abs(value - stated) / u;
  return [...new Set(found.map(({ group }) => group))]
    .map((group) =>
      lowest(
        found.filter((each) => each.group === group),
        scoreOf,
      ),
    )
    .map(({ unsaid }) =>
      caveat(
        "left-out",
        say`The data${ofCell(bench)} show ${unsaid!.what}, which was left out. It is fitted, and the result allows for it. ${unsaid!.remedy}.`,
      ),
    );
}

/** Air lines are made to well within this share of their impedance. */
const IMPEDANCE_MISMATCH = 0.02;

export function mismatchedReference(bench: Bench): Finding[] {
  const { cell, name, reference, points, adapters } = bench;
  if (typeof reference === "string" || bench.isUncalibrated || adapters.length > 0 || cell.kind === "rectangular")
    return [];
  const ports = cell.termination === "port" ? [cell.sections[0], cell.sections.at(-1)!] : [cell.sections[0]];
  const { frequency } = points[points.length - 1];
  const lines = ports.map((port) => lineImpedance(guideAt(cell, port, frequency), kindOf(cell))?.re ?? NaN);
  const port = lines.findIndex((line, i) => Math.abs(reference[i] / line - 1) > IMPEDANCE_MISMATCH);
  if (port < 0) return [];
  return [
    caveat(
      "reference-mismatch",
      say`${name} refers to ${rounded(reference[port], 4)} Ω at port ${port + 1}, but the line there has
        ${rounded(lines[port], 4)} Ω, and the data were converted. If the analyser was calibrated in the line
        itself, use ${option("reference", "line")}.`,
    ),
  ];
}
