import type { Cell } from "../cell/cell.js";
import { wavenumber } from "../cell/constants.js";
import { guideAt } from "../cell/guide.js";
import { sideWallImpedance } from "../modes/filled.js";
import { abs, mul } from "../numerics/complex.js";
import type { State } from "./response.js";

/**
 * The size of what no mesh mends in a rectangular guide: its side walls enter only to first order. They change μ by δ,
 * which leaves out about δ² of each reflection and of the phase along the cell. For copper that is some 1e-8.
 */
export function sideWallError(cell: Cell, { frequency, sample }: State): number {
  if (cell.kind !== "rectangular" || typeof cell.walls.outer === "string") return 0;
  const k = wavenumber(frequency);
  const guides = cell.sections.map((section) => guideAt(cell, section, frequency, sample));
  const phase = guides.reduce((sum, { layers }, i) => {
    const index = Math.sqrt(Math.max(...layers.map(({ eps_s, mu_s }) => abs(mul(eps_s, mu_s)))));
    return sum + k * index * Math.abs(cell.sections[i].length);
  }, 0);
  return (abs(sideWallImpedance(guides[0], 1)) / k) ** 2 * (1 + phase);
}
