// Remarks on how the noise and the global parameters came out.
import { largest } from "../../numerics/statistics.js";
import { listed, metres, rounded, span } from "../../input/wording.js";
import { type Evidence, type Finding, placesWhere } from "./finding.js";

/** With fewer degrees of freedom, an estimate of the noise is itself uncertain by over 15 %. */
const ENOUGH_FREEDOM = 22;
/** Standard deviations by which a dimension may differ from its stated value. */
const SURPRISING = 4;

export function noiseEstimate({ noise }: Evidence): Finding {
  if (noise.source === "assumed") {
    return {
      warning: `There are too few data to estimate the noise, so the uncertainties assume ${rounded(noise.value)} in S. State it with --noise.`,
    };
  }
  if (noise.source !== "residuals" || noise.freedom >= ENOUGH_FREEDOM) return {};
  return {
    note: `The noise was estimated with only ${noise.freedom} degrees of freedom, so the uncertainties are rough. --noise states it.`,
  };
}

export function noisierBands(evidence: Evidence): Finding {
  const { excess, isOutlier } = evidence.noise;
  const points = placesWhere(evidence, (_, i) => excess[i] > 1 && excess[i] < Infinity && !isOutlier[i]);
  if (points.length === 0) return {};
  const factor = rounded(Math.sqrt(largest(points.map(({ index }) => excess[index]))));
  return {
    note: `The noise is up to ${factor} times higher at ${span(points)}, and the uncertainties there allow for it.`,
  };
}

export function dimensionFindings({ layout, amounts }: Evidence): Finding[] {
  return layout.adjustments.map(({ dimension, stated, tolerance, lower, upper, dataset }, k) => {
    const subject = `The adjusted ${dimension}${layout.cells.length > 1 ? ` of cell ${dataset + 1}` : ""}`;
    const change = Math.abs(amounts[k] - stated);
    if (tolerance && change > SURPRISING * tolerance && amounts[k] !== lower && amounts[k] !== upper) {
      return {
        warning: `${subject} is ${metres(change)} from the stated one, whose tolerance is ${metres(tolerance)}. Measure it again, or check the rest of the cell.`,
      };
    }
    if (amounts[k] !== lower && amounts[k] !== upper) return {};
    const closed = (dimension === "bore" && amounts[k] === lower) || (dimension === "diameter" && amounts[k] === upper);
    return closed
      ? { note: `${subject} closed the gap: the data show none there.` }
      : { warning: `${subject} stopped at the end of the room that the cell gives it. Check the cell's dimensions.` };
  });
}

export function rivalGeometry({ layout, rivalAmounts }: Evidence): Finding {
  if (!rivalAmounts) return {};
  const faces = layout.adjustments.flatMap(({ dimension, origin }, k) =>
    dimension === "bore" || dimension === "diameter" ? [`a ${dimension} of ${metres(origin + rivalAmounts[k])}`] : [],
  );
  return {
    warning:
      `The split of the air gap is in doubt: ${listed(faces)} fit equally well. ` +
      "Measure one of them, and state it with ± or leave it out of --adjust.",
  };
}
