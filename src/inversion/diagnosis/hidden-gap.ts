// An adjusted dimension can take up the residual of a gap that the cell lacks, and leave ε as wrong as it was.
import { metres } from "../../input/wording.js";
import { faceIndex, faceRadius, gapAt, lacksGap, sampleSection } from "../geometry/dimensions.js";
import type { Evidence, Finding } from "./finding.js";

/** Standard uncertainties by which a change is real. */
const SIGNIFICANT = 4;

export function hiddenGaps({ layout, amounts, uncertainty: { global } }: Evidence): Finding[] {
  return layout.adjustments.map(({ dimension, dataset, stated, lower, upper }, a): Finding => {
    const cell = layout.cells[dataset];
    const where = layout.cells.length > 1 ? ` of cell ${dataset + 1}` : "";
    const k = global.length - amounts.length + a;
    const isReal = (change: number): boolean => change > SIGNIFICANT * Math.sqrt(global[k][k]);
    if (dimension === "position") return {};
    if (dimension === "length") {
      if (!lacksGap(cell) || !isReal(amounts[a] - stated)) return {};
      return {
        note:
          `The sample${where} came out ${metres(amounts[a] - stated, 2)} longer than stated. ` +
          "An air gap that is left out does that too, and ε is then too low: see the sensitivity to the gap.",
      };
    }
    const section = cell.sections[sampleSection(cell)];
    const other = dimension === "bore" ? "diameter" : "bore";
    const isTakenAsTight =
      faceRadius(section, other) > 0 &&
      gapAt(section, other) === 0 &&
      !section.radiusUncertainties?.[faceIndex(section, other)];
    // The bore closes its gap at its lower bound, and the diameter at its upper.
    if (!isTakenAsTight || !isReal(dimension === "bore" ? amounts[a] - lower : upper - amounts[a])) return {};
    return {
      warning:
        `The fit found a gap at the ${dimension}${where}, and takes it that there is none at the ${other}. One there would ` +
        `hardly show in the residuals, yet change ε by far more than its uncertainty. Adjust the ${other} too, or state it with ±.`,
    };
  });
}
