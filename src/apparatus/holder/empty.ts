// The empty holder, which gives the distance between the calibration planes and the loss of the walls.
import { InputError } from "../../input/error.js";
import { caveat, note, unusable } from "../../input/finding.js";
import { option, say } from "../../input/message.js";
import { metres, rounded } from "../../input/wording.js";
import type { Outcome, Review } from "../apparatus.js";
import type { Bench } from "../bench.js";
import type { Finding } from "../finding.js";
import { conductivityOf } from "../metal.js";
import { SIGNIFICANT, named, ofCell } from "../review.js";
import type { Variation } from "../variation.js";
import { sampleSection } from "./parts.js";

/** The best conductor, S/m. */
const SILVER = 6.3e7;
/** Root mean square misfits in S: above what calibration leaves, and above what any empty holder gives. */
const POOR_FIT = 0.02;
const NOT_EMPTY = 0.1;

export function checkEmpty({ name, cell, points, traces }: Bench): void {
  const isShorted = cell.termination === "short";
  const passages = traces.filter((trace) => (isShorted ? trace === "s11" : trace === "s21" || trace === "s12"));
  // A plan's points hold no values, and may be as few as it likes.
  const isPlanned = !traces.some((trace) => points[0][trace]);
  if (isPlanned || points.filter((point) => passages.some((trace) => point[trace])).length >= 3) return;
  throw new InputError(
    `The empty holder (${name}) needs ${isShorted ? "S11" : "S21 or S12"} at three frequencies or more in the band.`,
  );
}

export function emptyOf(variations: readonly Variation[], outcome: Outcome): Review["empty"] {
  const [holder, wall] = ["holder", "wall"].map((name) => named(variations, name));
  const length = holder && outcome.estimate(holder.id);
  const loss = wall && outcome.isFitted(wall.id) ? outcome.estimate(wall.id) : undefined;
  return length && { length, ...(loss && loss.value > 2 * loss.u && { conductivity: conductivityOf(loss) }) };
}

/** Of the empty holder's own measurement. One whose phase runs backward is refused. */
export function emptyFindings(bench: Bench, variations: readonly Variation[], outcome: Outcome): Finding[] {
  const empty = emptyOf(variations, outcome);
  if (!empty) return [];
  const [{ length, conductivity }, { rms }, name] = [empty, outcome, `The empty holder (${bench.name})`];
  // An analyser that took the empty holder for its through gives about 0, which is in order.
  if (rms < NOT_EMPTY && length.value < -sampleSection(bench.cell).length / 2) {
    throw new InputError(
      `${name} comes out ${metres(length.value)} long: its phase rises with frequency, so the data seem conjugated. ` +
        "Negate the phases or imaginary parts, or remove too long a port extension.",
    );
  }
  const findings: Finding[] = [];
  if (!(rms < POOR_FIT)) {
    findings.push(
      (rms < NOT_EMPTY ? caveat : unusable)(
        "empty-fits-poorly",
        say`${name} fits poorly: the residual in S is ${rounded(rms)}. Check that it was empty, the calibration,
          and ${option("reference")}. If cables or adapters are left in the data, add ${option("calibration", "none")}.`,
      ),
    );
  }
  if (conductivity && conductivity.value - 3 * conductivity.u > SILVER) {
    findings.push(
      caveat(
        "empty-too-good",
        `${name} has less loss than silver would give (${conductivity.value.toPrecision(2)} S/m). ` +
          "The calibration has probably taken up part of it, so small losses of the sample are in doubt.",
      ),
    );
  }
  return findings;
}

/** Metres by which a holder of no stated tolerance may differ from its drawing, connectors and all. */
const USUAL_ERROR = 0.5e-3;
/** Metres. A holder that is longer than stated by this much has more than itself between the planes. */
const SHORTEST_ADAPTER = 10e-3;

/** Where the empty holder overrides what the user stated. */
export function overridden(bench: Bench, variations: readonly Variation[], outcome: Outcome): Finding[] {
  const [holder, wall] = ["holder", "wall"].map((name) => named(variations, name));
  if (bench.empty === undefined || !holder) return [];
  const { sections, termination, walls } = bench.cell;
  const slack = sections[termination === "port" ? sections.length - 1 : 0];
  const { value, u } = outcome.estimate(holder.id)!;
  const excess = value - holder.origin;
  const measured = `The empty holder${ofCell(bench)} is ${metres(value, 6)} long, and that is used in place of the stated ${metres(holder.origin, 6)}.`;
  const findings: Finding[] = [];
  // A last section of no length is what the quick flags make when no holder is stated.
  if (slack.length === 0 || Math.abs(excess) < SIGNIFICANT * (slack.lengthUncertainty ?? USUAL_ERROR)) {
    if (Math.abs(excess) > SIGNIFICANT * u) findings.push(note("holder-length", measured));
  } else if (excess < SHORTEST_ADAPTER) {
    findings.push(
      caveat("holder-length", `${measured} Check the stated length, and where the calibration planes lie.`),
    );
  } else {
    findings.push(
      unusable(
        "cables-left-in",
        say`Cables or adapters seem to be left in the data, and their loss and mismatch land on the sample.
          ${measured} Calibrate at the holder's own connectors, or remove them with ${option("adapters")} or
          ${option("calibration", "none")}.`,
      ),
    );
  }
  const loss = wall && outcome.estimate(wall.id);
  if (!wall)
    findings.push(
      note(
        "mixed-walls",
        "The walls are not all of one metal, so they stay as stated, whatever the empty holder's loss.",
      ),
    );
  else if (walls.inner !== "electric" && loss && Math.abs(loss.value - wall.origin) > SIGNIFICANT * loss.u) {
    const [stated, found] = [{ value: wall.origin, u: 0 }, loss].map((each) =>
      each.value > each.u ? `${conductivityOf(each).value.toPrecision(2)} S/m` : "no loss",
    );
    findings.push(
      caveat(
        "wall-overridden",
        `The empty holder gives the walls ${found}, and that is used in place of the stated ${stated}. Leave out one of the two.`,
      ),
    );
  }
  return findings;
}
