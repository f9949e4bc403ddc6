// The dimensions that a fit adjusts, with their bounds and priors.
import type { Cell } from "../../cell/cell.js";
import { InputError } from "../../input/error.js";
import type { Parameter } from "../../measurement/measurement.js";
import { abs2 } from "../../numerics/complex.js";
import type { Dataset, Row } from "../dataset.js";
import type { Vector } from "../least-squares.js";
import { DIMENSIONS, type Dimension } from "../options.js";
import { mean } from "../../numerics/statistics.js";
import {
  type Face,
  faceIndex,
  faceRadius,
  gapAt,
  lengthening,
  resizing,
  sampleSection,
  shifting,
  slackSections,
  withGap,
} from "./dimensions.js";
import type { Variation } from "./variation.js";

/** An adjusted dimension. Its amount is in metres, from the cell of the `Layout`. */
export interface Adjustment extends Variation {
  readonly dimension: Dimension;
  /** The dimension at an amount of 0. */
  readonly origin: number;
  /** The amount at which the dimension is as the user stated it, and the tolerance stated with it. */
  readonly stated: number;
  readonly tolerance?: number;
  readonly lower: number;
  readonly upper: number;
  /** A change much smaller than this acts linearly. */
  readonly extent: number;
  /** The user did not ask for it, so it is dropped, not refused, if the data cannot fix it. */
  readonly byDefault?: boolean;
}

/** The datasets' cells, with a gap wherever one is to be adjusted, and what is adjusted in them. */
export interface Layout {
  readonly cells: readonly Cell[];
  readonly adjustments: readonly Adjustment[];
}

/** A gap cannot close further than this, in metres: below the roughness of any machined face. */
const THINNEST_GAP = 1e-7;

/** How far a section can shrink. A port's length may become negative. */
function room({ sections, termination }: Cell, index: number): number {
  const isPort = index === 0 || (termination === "port" && index === sections.length - 1);
  return isPort ? Infinity : sections[index].length;
}

function position(cell: Cell, dataset: number): Adjustment {
  const { before, after } = slackSections(cell);
  const variation = shifting(cell, dataset);
  if (!variation || after === undefined) {
    throw new InputError("Cannot adjust position: the sample lies against the short. Adjust its length instead.");
  }
  const tolerance = cell.sections[before].lengthUncertainty || undefined;
  const [lower, upper] = [-room(cell, before), room(cell, after)];
  return { ...variation, dimension: "position", origin: 0, stated: 0, tolerance, lower, upper, extent: Infinity };
}

function length(cell: Cell, dataset: number): Adjustment {
  const { length: origin, lengthUncertainty } = cell.sections[sampleSection(cell)];
  const { before, after = before } = slackSections(cell);
  return {
    ...lengthening(cell, dataset),
    dimension: "length",
    origin,
    stated: 0,
    tolerance: lengthUncertainty || undefined,
    lower: -0.9 * origin,
    upper: room(cell, after),
    extent: origin,
  };
}

function face(stated: Cell, cell: Cell, dataset: number, dimension: Face): Adjustment {
  const [given, section] = [stated, cell].map((each) => each.sections[sampleSection(each)]);
  if (faceRadius(section, dimension) === 0)
    throw new InputError("Cannot adjust bore: the sample is a disc, with none.");
  const origin = 2 * faceRadius(section, dimension);
  const closing = Math.max(0, 2 * (gapAt(section, dimension) - THINNEST_GAP));
  const opening = 0.9 * (faceRadius(section, "diameter") - faceRadius(section, "bore"));
  return {
    ...resizing(cell, dataset, dimension),
    dimension,
    origin,
    stated: 2 * faceRadius(given, dimension) - origin,
    tolerance: 2 * (given.radiusUncertainties?.[faceIndex(given, dimension)] ?? 0) || undefined,
    lower: dimension === "bore" ? -closing : -opening,
    upper: dimension === "bore" ? opening : closing,
    extent: 2 * gapAt(section, dimension),
  };
}

/** Whether a reflection was measured, and stands out of the noise. That of an empty line shows no position. */
function reflects(rows: readonly Row[], name: Parameter): boolean {
  const data = rows.flatMap((row) => row.data.filter(({ parameter }) => parameter === name));
  return mean(data.map(({ value, sigma }) => abs2(value) / (2 * sigma * sigma))) > 4;
}

export function layOut(datasets: readonly Dataset[], adjust?: readonly Dimension[]): Layout {
  const stranger = adjust?.find((dimension) => !DIMENSIONS.includes(dimension));
  if (stranger !== undefined) {
    throw new InputError(`Cannot adjust "${stranger}". --adjust takes a list of ${DIMENSIONS.join(", ")}, or none.`);
  }
  const faces = (["bore", "diameter"] as const).filter((name) => adjust?.includes(name));
  const cells = datasets.map(({ cell }) => faces.reduce(withGap, cell));
  const adjustments = datasets.flatMap(({ rows, cell: stated }, i) => {
    const cell = cells[i];

    if (!adjust)
      return reflects(rows, "s11") && reflects(rows, "s22") ? [{ ...position(cell, i), byDefault: true }] : [];
    return [
      ...(adjust.includes("position") ? [position(cell, i)] : []),
      ...(adjust.includes("length") ? [length(cell, i)] : []),
      ...faces.map((name) => face(stated, cell, i, name)),
    ];
  });
  return { cells, adjustments };
}

export const cellsAt = ({ cells, adjustments }: Layout, amounts: Vector): Cell[] =>
  cells.map((start, i) =>
    adjustments.reduce(
      (cell, each, k) => (each.dataset === i && amounts[k] !== 0 ? each.apply(cell, amounts[k]) : cell),
      start,
    ),
  );

/** Without a stated tolerance a dimension is known to this many metres, which only keeps an unseen one finite. */
const UNKNOWN_DIMENSION = 0.01;

/**
 * The weight of each adjustment's prior: one more datum, that it is as stated.
 * `noise` is the variance of the data as a multiple of the one that they were weighted with.
 */
export const priorWeights = ({ adjustments }: Layout, noise: number): number[] =>
  adjustments.map(({ tolerance = UNKNOWN_DIMENSION }) => Math.sqrt(noise) / tolerance);
