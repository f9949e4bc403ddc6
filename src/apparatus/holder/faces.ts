// The radii or heights of a closed cell as parameters.
import { type Cell, innerRadius, outerRadius } from "../../cell/cell.js";
import type { Tensor } from "../../cell/material.js";
import { InputError } from "../../input/error.js";
import type { Bench } from "../bench.js";
import { surfaceVariations } from "../metal.js";
import type { Settings } from "../parameter.js";
import { type Boundary, type Change, type Variation, benchAt, dimension, radian, widening } from "../variation.js";
import { frees, pieceOf } from "./lengths.js";
import { ADDED_GAP, type Face, MACHINING_GAP, faceIndex, faceRadius, facesOf, fillingOf, gapAt } from "./parts.js";
import { holdsSample, isInSeries, sampleSection, withGap } from "./parts.js";
import { apparentMaterial } from "./static-gap.js";

/** A gap cannot close further than this, in metres: below the roughness of any machined face. */
const THINNEST_GAP = 1e-7;

const WHY_NOT = {
  bore: "the sample is a disc, with none",
  diameter: "the guide is rectangular. Adjust the sample's height instead",
  height: "the cell is round. Adjust the sample's bore or diameter instead",
};

/** The cell with a gap at each face that is to be adjusted. */
export function openedCell(bench: Bench): Cell {
  const { cell } = bench;
  const faces = facesOf(cell);
  for (const name of ["bore", "diameter", "height"] as const) {
    if (!frees(bench, name)) continue;
    if (bench.filled)
      throw new InputError(`--filled says that there is no gap, so ${name} cannot be adjusted. Drop one of them.`);
    if (faces.some((face) => face.name === name)) continue;
    throw new InputError(`Cannot adjust ${name}: ${WHY_NOT[cell.kind !== "rectangular" ? name : "diameter"]}.`);
  }
  return faces.filter(({ name }) => frees(bench, name) || frees(bench, "gap")).reduce(withGap, cell);
}

const boundariesOf = ({ sections }: Cell, face: Face, rate: number): Boundary[] =>
  sections.flatMap((section, i) =>
    holdsSample(section) && gapAt(section, face) > 0 ? [{ section: i, index: faceIndex(section, face), rate }] : [],
  );

/** A millionth of the radius keeps six digits of a difference. It widens the gap, which is always possible. */
const stepOf = (cell: Cell): number => 1e-6 * outerRadius(sampleSection(cell));

/** A face moved by a change of its dimension, whether or not the cell has a gap there. */
function moving(cell: Cell, face: Face): Change {
  const opened = withGap(cell, face);
  const change = widening(boundariesOf(opened, face, 1 / face.scale), face.opening * stepOf(cell));
  if (gapAt(sampleSection(cell), face) > 0) return change;
  const { apply, step } = change;
  if (!isInSeries(cell)) return { apply, step, opened: (each) => withGap(each, face) };
  const equivalent = (sample: Tensor, by: number): Tensor => {
    const gap = (face.opening * by) / face.scale;
    const share = (face.opening > 0 ? fillingOf(cell, gap) : fillingOf(cell, 0, gap)) / fillingOf(cell);
    const across = apparentMaterial({ eps: sample.eps_s, mu: sample.mu_s }, share);
    const along = apparentMaterial({ eps: sample.eps_z, mu: sample.mu_z }, share);
    return { ...sample, eps_s: across.eps, mu_s: across.mu, mu_z: along.mu };
  };
  return { apply, step, equivalent };
}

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

/** `stated` is the bench before any gap was opened in it. */
function faceVariation(stated: Bench, cell: Cell, face: Face): Variation {
  const { name, scale, opening: way } = face;
  const [given, section] = [stated.cell, cell].map(sampleSection);
  const origin = scale * faceRadius(section, face);
  const radius = faceRadius(given, face);
  // A tolerance that another section states for the same radius is the conductor's.
  const isOwn =
    gapAt(given, face) > 0 ||
    !stated.cell.sections.some((other) => other !== given && other.radiusUncertainties?.[other.radii.indexOf(radius)]);
  const u = isOwn ? given.radiusUncertainties?.[faceIndex(given, face)] : undefined;
  const { closing, opening, reach } = roomOf(cell, gapAt(section, face));
  const ends = [origin - way * scale * closing, origin + way * scale * opening];
  return {
    ...dimension(name, pieceOf(stated), origin, frees(stated, name), u && scale * u),
    ...moving(cell, face),
    stated: scale * radius,
    lower: Math.min(...ends),
    upper: Math.max(...ends),
    // A ring that is 2 % smaller than the line rattles.
    useless: Math.min(0.02 * scale * outerRadius(section), 3e-3),
    extent: (value, frequency) => Math.min(scale * reach((way * (value - origin)) / scale), radian(frequency)),
  };
}

/** Every gap wider by the same amount. */
function commonGap(stated: Bench, cell: Cell): Variation {
  const faces = facesOf(cell);
  const { closing, opening, reach } = roomOf(cell, Math.min(...faces.map((face) => gapAt(sampleSection(cell), face))));
  const boundaries = faces.flatMap((face) => boundariesOf(cell, face, face.opening));
  return {
    ...dimension("gap", pieceOf(stated), 0, true, undefined),
    ...widening(boundaries, stepOf(cell)),
    // A thin gap is taken up by ε, and shows only as its square. So one that is left out is looked for at its usual size.
    start: faces.every((face) => gapAt(sampleSection(stated.cell), face) === 0)
      ? Math.min(MACHINING_GAP, opening / 4)
      : 0,
    lower: -closing,
    upper: opening,
    extent: reach,
  };
}

export function faceVariations(stated: Bench, cell: Cell): Variation[] {
  const faces = facesOf(cell).map((face) => faceVariation(stated, cell, face));
  const section = sampleSection(cell);
  const own = facesOf(cell).flatMap((face, k) => (faces[k].tolerance ? [faceRadius(section, face)] : []));
  return [...faces, ...(frees(stated, "gap") ? [commonGap(stated, cell)] : []), ...surfaceVariations(cell, own)];
}

/**
 * The two radial gaps act alike on the TEM mode, and oppositely on TM01, whose effect on S is the square of their
 * imbalance. So the same total gap, split the other way about the balance, is a second minimum.
 */
export function otherSplit(bench: Bench, variations: readonly Variation[], settings: Settings): Settings | undefined {
  const [bore, diameter] = ["bore", "diameter"].map((name) =>
    variations.find((each) => each.name === name && each.role === "fitted"),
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
