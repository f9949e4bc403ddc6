import { type Cell, widthOf } from "../cell/cell.js";
import { InputError } from "../input/error.js";

/**
 * A set of modes that couple to one another at a concentric junction. At order 0 the TM modes (with the TEM mode) and
 * the TE modes keep apart; from order 1 on, "hybrid" is every mode of that order.
 */
export interface ModeKind {
  /** The azimuthal order n, with fields as cos nφ or sin nφ; in a rectangular guide, the half waves across its width. */
  readonly order: number;
  readonly family: "TM" | "TE" | "hybrid";
  /** Of a rectangular guide only, in metres. */
  readonly width?: number;
}

/** The fields of a rectangular guide are taken to vary across it as between two metal walls. */
export function checkRectangularWalls(cell: Cell): void {
  const [{ walls }, width] = [cell, widthOf(cell)];
  if (width === undefined || (walls.inner !== "magnetic" && walls.outer !== "magnetic")) return;
  throw new InputError("A rectangular guide with a magnetic wall carries no TE10 mode. Give it metal walls.");
}
