// A result's points as a field solver needs them: usable, and with no gain.
import { COMPONENTS } from "../cell/material.js";
import { type Finding, caveat } from "../input/finding.js";
import { rounded } from "../input/wording.js";
import type { MaterialPoint } from "../inversion/result.js";
import { largest } from "../numerics/statistics.js";
import { componentOf, nameOf } from "./components.js";
import { type MaterialResult, flagWarnings, usablePoints } from "./trust.js";

/** Leaves out the points that are not usable, and sets a negative loss to zero. The warnings say where. */
export function passivePoints(result: MaterialResult): { points: MaterialPoint[]; warnings: Finding[] } {
  const usable = usablePoints(result);
  const clipped = result.solved.flatMap((unknown) => {
    const gains = usable.map((point) => point[componentOf(unknown)]).filter(({ im }) => im > 0);
    if (gains.length === 0) return [];
    const deviations = largest(gains.map(({ im, u_im = NaN }) => im / u_im));
    return caveat(
      "loss-clipped",
      `The loss of ${nameOf(unknown)} is negative at ${gains.length} of ${usable.length} points, by up to ` +
        `${rounded(deviations)} standard uncertainties. A solver needs a passive material, so it is set to zero there. ` +
        "That raises the mean loss; the pole model is passive without doing so.",
    );
  });
  const points = usable.map((point) => {
    const passive = { ...point };
    for (const name of COMPONENTS) if (point[name].im > 0) passive[name] = { ...point[name], im: 0 };
    return passive;
  });
  return { points, warnings: [...flagWarnings(result, "they are left out"), ...clipped] };
}
