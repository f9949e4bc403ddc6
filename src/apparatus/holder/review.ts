// What is worth saying of a closed cell after a fit.
import { type Cell } from "../../cell/cell.js";
import { SNOEK } from "../../cell/constants.js";
import { LEAST_SOLID } from "../../cell/material.js";
import { MM } from "../../cell/units.js";
import { caveat, note } from "../../input/finding.js";
import { option, remedy, say } from "../../input/message.js";
import { listed, metres, rounded } from "../../input/wording.js";
import { ONE, distance } from "../../numerics/complex.js";
import { shareOf } from "../../numerics/statistics.js";
import type { Outcome, Review } from "../apparatus.js";
import type { Bench } from "../bench.js";
import type { Finding } from "../finding.js";
import {
  SIGNIFICANT,
  adjustedIn,
  foundIn,
  geometryOf,
  mismatchedReference,
  named,
  ofCell,
  sensitivityTo,
  strayDimension,
  unsaidFindings,
} from "../review.js";
import { type Variation, benchAt } from "../variation.js";
import { emptyOf, overridden } from "./empty.js";
import { higherModeFindings } from "./higher-modes.js";
import { frees } from "./lengths.js";
import { offsetReview, spikeCause } from "./offset.js";
import { type Face, faceIndex, faceRadius, facesOf, gapAt, isInSeries, sampleSection } from "./parts.js";
import { leadsOf } from "./planes.js";
import { unevennessReview } from "./unevenness.js";

/** Whether the user has said nothing of a gap at this face, and the fit has not looked for one. */
function isTakenAsTight(bench: Bench, face: Face): boolean {
  const section = sampleSection(bench.cell);
  const isInDoubt = frees(bench, face.name) || section.radiusUncertainties?.[faceIndex(section, face)];
  return bench.isExact && !bench.filled && !isInDoubt && gapAt(section, face) === 0;
}

const lacksGap = (bench: Bench): boolean =>
  isInSeries(bench.cell) && facesOf(bench.cell).every((face) => isTakenAsTight(bench, face));

/** An adjusted dimension can take up the residual of a gap that the cell lacks, and leave ε as wrong as it was. */
function dimensionFindings(stated: Bench, variation: Variation, outcome: Outcome): Finding[] {
  const { id, name, lower, upper } = variation;
  const { value, u } = outcome.estimate(id)!;
  const faces = facesOf(stated.cell);
  const face = faces.find((each) => each.name === name);
  const opened = face && (face.opening > 0 ? value - lower : upper - value);
  if (opened === 0)
    return [note("gap-closed", `The adjusted ${name}${ofCell(stated)} closed the gap: the data show none there.`)];
  const findings = strayDimension(stated, variation, outcome);
  const other = faces.find((each) => each !== face);
  if (name === "length" && lacksGap(stated) && value - variation.stated > SIGNIFICANT * u) {
    const isAllowed = value - variation.stated < 2 * (variation.prior.u ?? 0);
    findings.push(
      (isAllowed ? note : caveat)(
        "gap-at-one-face",
        say`The sample${ofCell(stated)} came out ${metres(value - variation.stated, 2)} longer than stated. An
          air gap that is left out does that too, and ε is then far too low. Give the gap, or
          ${option("filled")} if there is none.`,
      ),
    );
  } else if (opened && opened > SIGNIFICANT * u && other && isTakenAsTight(stated, other)) {
    findings.push(
      caveat(
        "gap-found",
        `The fit found a gap at the ${name}${ofCell(stated)}, and takes it that there is none at the ${other.name}. One there would ` +
          `hardly show in the residuals, yet change ε by far more than its uncertainty. Adjust the ${other.name} too, or state it with ±.`,
      ),
    );
  }
  return findings;
}

/** Metres by which a fitted position may pass a calibration plane: the real absorber's does by half of this. */
const OVERHANG = 0.5e-3;

function outsideHolder(stated: Bench, cell: Cell, u = 0): Finding[] {
  const [given, leads] = [leadsOf(stated.cell), leadsOf(cell)];
  if (!given || !leads) return [];
  const [port, lead, expected] =
    leads.before < leads.after ? [1, leads.before, given.before] : [2, leads.after, given.after];
  if (lead > Math.min(expected, 0) - OVERHANG - SIGNIFICANT * u) return [];
  return [
    caveat(
      "outside-holder",
      say`The sample${ofCell(stated)} comes out ${metres(-lead)} outside its holder, beyond calibration plane
        ${port}. Either a port extension has moved the planes, and ε is right if it moved both alike, or
        ${option("offset")} and ${option("holder")} are wrong.`,
    ),
  ];
}

/** Where the file's header gives the holder other dimensions than the cell does. */
function contradictedHeader({ cell, header = {}, name }: Bench): Finding[] {
  const leads = leadsOf(cell);
  if (!leads) return [];
  const { length } = sampleSection(cell);
  const pairs = [
    ["length", header.thickness, length],
    ["offset", header.distance, leads.before],
    ["holder", header.length, leads.before + length + leads.after],
    ...facesOf(cell).flatMap((face) =>
      face.name === "height"
        ? []
        : [[face.name, header[face.name], face.scale * faceRadius(sampleSection(cell), face)] as const],
    ),
  ] as const;
  // Headers round to the micrometre, and write 0 for what was not entered.
  const others = pairs.filter(([, inFile, inCell]) => inFile && Math.abs(inFile - inCell) > 1e-6);
  if (others.length === 0) return [];
  const flags = remedy(Object.fromEntries(others.map(([flag, inFile]) => [flag, rounded(inFile! / MM, 7)])));
  const used = listed(
    others.map(([flag, , inCell]) => `${flag === "offset" ? "an" : "a"} ${flag} of ${metres(inCell, 7)}`),
  );
  return [
    caveat(
      "header-differs",
      say`The header of ${name} states ${flags}, but the fit was given ${used}. Check which is right.`,
    ),
  ];
}

/** Less than this share of a change in S is rounding, or the model's own error. */
const NOTHING_LEFT = 1e-4;

function unconfirmed(variations: readonly Variation[], outcome: Outcome): Finding[] {
  // A model sees where the faces are, but ε and μ can still scale with a length that moves the planes too.
  const wrong = named(variations, outcome.hasModel ? "stretch" : "centred length")!;
  if (outcome.effectOf(wrong.id).leftover > NOTHING_LEFT) return [];
  return [
    note(
      "length-unconfirmed",
      outcome.hasModel
        ? "The residuals cannot confirm the length: if it and the distance between the planes are out alike, ε and μ take that up."
        : "There are as many unknowns as independent data at each frequency, so the residuals cannot confirm the geometry. A length or a gap that is out by more than its doubt would change the result and still fit.",
    ),
  ];
}

/**
 * Exchanging ε and μ negates every reflection of a coaxial line and keeps its transmission. Unknown error boxes can do
 * that too, and leave an empty line as it is.
 */
function exchangeable(
  { cell, isUncalibrated, standardCount, index }: Bench,
  { mayExchange, hasReflection, states }: Outcome,
): Finding[] {
  const isSignSeen = hasReflection && (!isUncalibrated || standardCount > 1);
  if (isSignSeen || !mayExchange || index > 0 || cell.kind === "rectangular") return [];
  const isSure =
    shareOf(
      states,
      ({ frequency, sample }) =>
        sample.mu_s.re < LEAST_SOLID || (hasReflection && distance(sample.eps_s, ONE) * frequency > SNOEK),
    ) > 0.1 && shareOf(states, ({ sample }) => sample.eps_s.re < Math.min(LEAST_SOLID, sample.mu_s.re)) < 0.1;
  const [lack, remedy] = hasReflection
    ? ["a calibration", say`measure a short for ${option("standard")}`]
    : ["a reflection", "fit S11 too"];
  const text = `Without ${lack}, the data fit as well with ε and μ exchanged.`;
  return [
    isSure
      ? note("exchangeable", `${text} No material has those values, so these were taken.`)
      : caveat(
          "exchangeable",
          say`${text} To tell them apart, ${remedy}, or give rough values of both as the cell's sample material.`,
        ),
  ];
}

function rivalSplit(adjusted: readonly Variation[], { rival }: Outcome): Finding[] {
  const faces = adjusted.filter(({ name }) => name === "bore" || name === "diameter");
  if (!rival || faces.length === 0) return [];
  return [
    caveat(
      "gap-split",
      say`The split of the air gap is in doubt:
        ${listed(faces.map(({ name, id }) => `a ${name} of ${metres(rival.get(id)!)}`))} fit equally well.
        Measure one of them, and state it with ± or leave it out of ${option("adjust")}.`,
    ),
  ];
}

const TRAPPED = say`A gap above the sample makes it resonate so, and the uncertainty there allows for that. Measure the sample for ${option("height")}.`;

/** `stated` is the bench as the user described it, and `bench` the same with any gap that is to be adjusted. */
export function reviewHolder(stated: Bench, bench: Bench, variations: readonly Variation[], outcome: Outcome): Review {
  const { cell } = benchAt(bench, variations, outcome.settings);
  const adjusted = adjustedIn(variations, outcome);
  const offset = offsetReview(bench, cell, variations, outcome);
  const uneven = unevennessReview(bench, cell, variations, outcome);
  const [face] = facesOf(cell);
  const found = foundIn(variations, outcome).filter(
    ({ name, source }) => source !== "unevenness" && name !== "offset" && name !== "cable",
  );
  const asked = variations.filter(
    (each) => adjusted.includes(each) || (each.name === "holder" && frees(bench, "holder")),
  );
  return {
    findings: [
      ...overridden(stated, variations, outcome),
      ...contradictedHeader(stated),
      ...mismatchedReference(stated),
      ...outsideHolder(stated, cell, geometryOf(asked, outcome).position?.u),
      ...adjusted.flatMap((variation) => dimensionFindings(stated, variation, outcome)),
      ...found.flatMap((variation) =>
        variation.unsaid || variation.name === "wall" ? [] : strayDimension(stated, variation, outcome),
      ),
      ...unsaidFindings(stated, variations, outcome),
      ...rivalSplit(adjusted, outcome),
      ...higherModeFindings(cell, outcome.states),
      ...offset.findings,
      ...uneven.findings,
      ...exchangeable(stated, outcome),
      ...unconfirmed(variations, outcome),
    ],
    geometry: { ...geometryOf([...asked, ...found], outcome), ...offset.geometry },
    unevenness: uneven.unevenness,
    sensitivity: {
      length: sensitivityTo(named(variations, named(adjusted, "position") ? "centred length" : "length"), outcome),
      gap: sensitivityTo(named(variations, face.name), outcome, face.scale),
    },
    empty: bench.empty === undefined ? undefined : emptyOf(variations, outcome),
    resonances: offset.resonances,
    explainSpikes: (points) =>
      spikeCause(bench, cell, outcome, points) ??
      (variations.some(({ cutoff, prior }) => cutoff && prior.u) ? TRAPPED : undefined),
  };
}
