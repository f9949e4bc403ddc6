// The radii or heights of a closed cell as parameters.
import { type Cell, innerRadius, outerRadius } from "../../cell/cell.js";
import { InputError } from "../../input/error.js";
import { option, say } from "../../input/message.js";
import { ONE, mul, sub, scale as times } from "../../numerics/complex.js";
import { isFilledLine } from "../../scattering/filled-line.js";
import { layoutOf } from "../../scattering/layout.js";
import type { Response, TwoPort } from "../../scattering/response.js";
import { addTwoPorts, scaleTwoPort } from "../../scattering/two-port.js";
import type { Bench } from "../bench.js";
import { ORDINARY_DOUBT, doubt } from "../doubts.js";
import { surfaceVariations } from "../metal.js";
import { FIXED, type Prior, type Settings } from "../parameter.js";
import {
  ADDED_GAP,
  type Boundary,
  THINNEST_GAP,
  THIN_GAP,
  UNOPENED,
  type Variation,
  benchAt,
  dimension,
  radian,
  widening,
} from "../variation.js";
import { frees, pieceOf } from "./lengths.js";
import {
  type Face,
  MACHINING_GAP,
  faceIndex,
  faceRadius,
  facesOf,
  fillingOf,
  gapAt,
  holdsSample,
  isInSeries,
  sampleSection,
  withGap,
} from "./parts.js";

const WHY_NOT = {
  bore: "the sample is a disc, with none",
  diameter: "the guide is rectangular. Adjust the sample's height instead",
  height: "the cell is round. Adjust the sample's bore or diameter instead",
};

/** Of a face's dimension. One that touches the metal can only open a gap. */
function priorOf(bench: Bench, face: Face): Prior {
  const { cell, filled } = bench;
  const section = sampleSection(cell);
  const [radius, isTouching] = [faceRadius(section, face), gapAt(section, face) === 0];
  // A tolerance that another section states for the same radius is the conductor's.
  const isOwn =
    !isTouching ||
    !cell.sections.some((other) => other !== section && other.radiusUncertainties?.[other.radii.indexOf(radius)]);
  const u = isOwn ? section.radiusUncertainties?.[faceIndex(section, face)] : undefined;
  const tolerance = u && face.scale * u;
  if (!isTouching) return doubt(bench, tolerance, ORDINARY_DOUBT.face);
  const gap = cell.kind === "rectangular" ? ORDINARY_DOUBT.broadGap : ORDINARY_DOUBT.radialGap;
  return doubt(bench, tolerance, filled ? 0 : face.scale * gap, face.opening);
}

/** The cell with a gap at each face that is to be adjusted, and in an opened bench at every face. */
export function openedCell(bench: Bench): Cell {
  const { cell } = bench;
  const faces = facesOf(cell);
  for (const name of ["bore", "diameter", "height"] as const) {
    if (!frees(bench, name)) continue;
    if (bench.filled)
      throw new InputError(
        say`${option("filled")} says that there is no gap, so ${name} cannot be adjusted. Drop one of them.`,
      );
    if (faces.some((face) => face.name === name)) continue;
    throw new InputError(`Cannot adjust ${name}: ${WHY_NOT[cell.kind !== "rectangular" ? name : "diameter"]}.`);
  }
  return faces.filter(({ name }) => bench.isOpened || frees(bench, name) || frees(bench, "gap")).reduce(withGap, cell);
}

const boundariesOf = ({ sections }: Cell, face: Face, rate: number): Boundary[] =>
  sections.flatMap((section, i) =>
    holdsSample(section) && gapAt(section, face) > 0 ? [{ section: i, index: faceIndex(section, face), rate }] : [],
  );

/** About a micrometre, which stands clear of the error of a sweep. It widens the gap, which is always possible. */
const stepOf = (cell: Cell): number => 1e-4 * outerRadius(sampleSection(cell));

/** The room of a gap. It acts linearly until it is about doubled, and may take nearly half of the sample. */
function roomOf(cell: Cell, gap: number): { closing: number; opening: number; reach: (grown: number) => number } {
  const section = sampleSection(cell);
  return {
    closing: Math.max(0, gap - THINNEST_GAP),
    opening:
      0.45 *
      fillingOf({ ...cell, kind: "rectangular", termination: "port", width: 1 }) *
      (outerRadius(section) - innerRadius(section)),
    reach: (grown) => Math.max(gap + grown, ADDED_GAP),
  };
}

const unsaidGap = (cell: Cell): Variation["unsaid"] => ({
  what: "an air gap between the sample and the metal",
  remedy: say`Measure the sample for ${facesOf(cell).flatMap(({ name }, k) => [k > 0 ? " and " : "", option(name)])}, or say
    ${option("filled")} for a powder, a paste or a liquid`,
});

/**
 * A face with no gap and no doubt, in a filled coaxial line. A gap that takes the share q of the line's inductance is in
 * series, and to first order it acts as δε = −ε·(ε − 1)·q and δμ = −(μ − 1)·q. That spares a model of the gap.
 */
function asInSeries(cell: Cell, face: Face): Partial<Variation> {
  const section = sampleSection(cell);
  const q =
    face.opening / (face.scale * faceRadius(section, face) * Math.log(outerRadius(section) / innerRadius(section)));
  const slopeOf = ({ sample, byComponent: { eps_s, mu_s } }: Response): TwoPort | undefined =>
    eps_s &&
    mu_s &&
    addTwoPorts(
      scaleTwoPort(eps_s, times(mul(sample!.eps_s, sub(ONE, sample!.eps_s)), q)),
      scaleTwoPort(mu_s, times(sub(ONE, sample!.mu_s), q)),
    );
  return { isCostly: false, derivatives: { components: ["eps_s", "mu_s"] }, slope: () => slopeOf };
}

/** `stated` is the bench before any gap was opened in it. */
function faceVariation(stated: Bench, cell: Cell, face: Face): Variation {
  const { name, scale, opening: way } = face;
  const [given, section] = [stated.cell, cell].map(sampleSection);
  const origin = scale * faceRadius(section, face);
  const [radius, prior, isOpen] = [faceRadius(given, face), priorOf(stated, face), gapAt(section, face) > 0];
  const { closing, opening, reach } = roomOf(cell, gapAt(section, face));
  const ends = [origin - way * scale * closing, origin + way * scale * opening];
  return {
    ...dimension(name, pieceOf(stated), origin, frees(stated, name), prior),
    ...(isOpen ? widening(boundariesOf(cell, face, 1 / scale), way * stepOf(cell)) : UNOPENED),
    ...(!isOpen && { opening: origin + way * scale * THIN_GAP }),
    // The gap couples TE10 to the modes with a half wave across the height.
    ...(cell.kind === "rectangular" && { cutoff: Math.PI * Math.hypot(1 / cell.width, 1 / radius) }),
    ...(prior.isOrdinary &&
      prior.kind === "half-normal" &&
      !frees(stated, name) && { source: "air gap", unsaid: unsaidGap(cell) }),
    group: "faces",
    isGap: true,
    isCostly: true,
    ...(!prior.u &&
      cell.kind === "round" &&
      isInSeries(cell) &&
      isFilledLine(cell, layoutOf(cell)) &&
      asInSeries(cell, face)),
    stated: scale * radius,
    lower: Math.min(...ends),
    upper: Math.max(...ends),
    // A ring that is 2 % smaller than the line rattles.
    identifiabilityLimit: Math.min(0.02 * scale * outerRadius(section), 3e-3),
    extent: (value, frequency) => Math.min(scale * reach((way * (value - origin)) / scale), radian(frequency)),
  };
}

/** Every gap wider by the same amount. */
function commonGap(stated: Bench, cell: Cell): Variation {
  const faces = facesOf(cell);
  const { closing, opening, reach } = roomOf(cell, Math.min(...faces.map((face) => gapAt(sampleSection(cell), face))));
  const boundaries = faces.flatMap((face) => boundariesOf(cell, face, face.opening));
  return {
    ...dimension("gap", pieceOf(stated), 0, true, FIXED),
    isGap: true,
    ...widening(boundaries, stepOf(cell)),
    // A thin gap is taken up by ε, and shows only as its square. So one that is left out is looked for at its usual size.
    start: faces.every((face) => gapAt(sampleSection(stated.cell), face) === 0)
      ? Math.min(MACHINING_GAP, opening / 4)
      : 0,
    lower: -closing,
    upper: opening,
    identifiabilityLimit: MACHINING_GAP,
    extent: reach,
  };
}

export function faceVariations(stated: Bench, cell: Cell): Variation[] {
  const faces = facesOf(cell).map((face) => faceVariation(stated, cell, face));
  const section = sampleSection(cell);
  const own = facesOf(cell).flatMap((face) => (priorOf(stated, face).isOrdinary ? [] : [faceRadius(section, face)]));
  return [...faces, ...(frees(stated, "gap") ? [commonGap(stated, cell)] : []), ...surfaceVariations(cell, own)];
}

/**
 * The two radial gaps act alike on the TEM mode, and oppositely on TM01, whose effect on S is the square of their
 * imbalance. So the same total gap, split the other way about the balance, is a second minimum.
 */
export function otherSplit(bench: Bench, variations: readonly Variation[], settings: Settings): Settings | undefined {
  const [bore, diameter] = ["bore", "diameter"].map((name) =>
    variations.find((each) => each.name === name && each.isAdjusted),
  );
  const { cell } = benchAt(bench, variations, settings);
  const section = sampleSection(cell);
  const [a, b] = [innerRadius(section), outerRadius(section)];
  if (!bore || !diameter || a === 0) return undefined;
  const [inner, outer] = facesOf(cell).map((face) => gapAt(section, face));
  // Each gap counts as its thickness over its radius, and TM01's voltage across it goes as the root of the radius.
  const total = inner / a + outer / b;
  const balance = Math.sqrt(b) / (Math.sqrt(a) + Math.sqrt(b));
  const imbalance = inner / a / total - balance;
  // The start lies clear of the balance, where the two minima meet, and leaves each gap open.
  const share = Math.min(Math.max(balance - Math.sign(imbalance) * Math.max(Math.abs(imbalance), 0.1), 0.03), 0.97);
  return new Map(settings)
    .set(bore.id, settings.get(bore.id)! + 2 * (share * total * a - inner))
    .set(diameter.id, settings.get(diameter.id)! - 2 * ((1 - share) * total * b - outer));
}
