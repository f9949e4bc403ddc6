// From a cell and an accuracy to a model of its ring's offset, or a refusal.
import type { Cell } from "../../cell/cell.js";
import { InputError } from "../../input/error.js";
import { type Message, say } from "../../input/message.js";
import { hertz } from "../../input/wording.js";
import { sum } from "../../numerics/statistics.js";
import type { State } from "../response.js";
import { type Fineness, ROUGH, finenessFor } from "./fineness.js";
import { type LooseRing, isLopsided, isPort, looseRingOf } from "./loose-ring.js";
import { type Element, type Mesh, meshOf } from "./mesh.js";
import { OffsetModel } from "./model.js";
import { PortLine } from "./port-line.js";

/** An element of a higher degree spans over ten wavelengths, which have more resonances than a basis can hold. */
const HIGHEST_DEGREE = 40;
/** Orders × (unknowns across)² × unknowns along. The factors take 150 bytes for each. */
const MOST_FACTORS = 600_000;

/** What keeps a cell from being the same all round: in a sentence, and as the key of its file. */
const departureOf = (cell: Cell): { subject: string; key: string } =>
  isLopsided(cell)
    ? { subject: "A ring that is denser on one side", key: "unevenness around" }
    : { subject: "A ring off the axis", key: "eccentricity" };

export const refusal = (cell: Cell, reason: Message, remedy: Message): InputError =>
  new InputError(say`${departureOf(cell).subject} cannot be modelled here, because ${reason}. ${remedy}`);

export function ringIn(cell: Cell): LooseRing {
  const ring = looseRingOf(cell);
  if (typeof ring === "string") throw refusal(cell, ring, `Leave the ${departureOf(cell).key} out, or set it to 0.`);
  return ring;
}

function fits({ layers, segments, orders }: Mesh): boolean {
  const unknowns = (elements: readonly Element[]): number => sum(elements.map(({ degree }) => degree));
  const [across, along] = [layers.flat(), segments.flatMap(({ elements }) => elements)];
  const isShort = along.every(({ degree }) => degree <= HIGHEST_DEGREE);
  return isShort && (orders + 1) * unknowns(across) ** 2 * unknowns(along) <= MOST_FACTORS;
}

/** Undefined if the mesh would be past the limits. */
export function modelWith(cell: Cell, fineness: Fineness, probes: readonly State[]): OffsetModel | undefined {
  const ring = ringIn(cell);
  for (const line of cell.sections.flatMap((_, place) => (isPort(cell, place) ? new PortLine(cell, place) : []))) {
    const beyond = probes.find(({ frequency }) => !line.stopsTE21(frequency));
    if (beyond) {
      throw refusal(
        cell,
        `at ${hertz(beyond.frequency)} the line carries TE21, or nearly does`,
        `Keep below 1.8 times the line's TE11 cutoff, or leave the ${departureOf(cell).key} out.`,
      );
    }
  }
  const mesh = meshOf(cell, ring, probes, fineness);
  return fits(mesh) ? OffsetModel.create(cell, ring, mesh, fineness, probes) : undefined;
}

export function tooLarge(cell: Cell): never {
  throw refusal(
    cell,
    "the cell is too many wavelengths or skin depths long or across, or has too many layers",
    `Check the units of its lengths and of the frequencies, or leave the ${departureOf(cell).key} out.`,
  );
}

/** The offset's effect alone, meshed by rule for about this accuracy in S at states like the probes. Nothing checks it. */
export const createOffsetModel = (cell: Cell, accuracy: number, probes: readonly State[]): OffsetModel =>
  modelWith(cell, finenessFor(digitsFor(accuracy)), probes) ?? tooLarge(cell);

/** A quick model of orders 0 and 1 for `byOffsetSquared` of a centred, even ring, to within a few percent. */
export function createRoughOffsetModel(cell: Cell, probes: readonly State[]): OffsetModel {
  const centred = {
    ...cell,
    sections: cell.sections.map((section) => ({ ...section, eccentricity: 0, unevenness: undefined })),
  };
  return modelWith(centred, ROUGH, probes) ?? tooLarge(cell);
}

/** The coarsest and the finest discretisation that is used. The finest takes some seconds for each solution. */
export const [COARSEST, FINEST] = [3, 6];

export const digitsFor = (accuracy: number): number =>
  Math.min(Math.max(Math.round(-Math.log10(accuracy)), COARSEST), FINEST);
