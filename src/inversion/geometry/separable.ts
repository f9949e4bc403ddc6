// Refuses adjusted dimensions that the data cannot tell apart from the material, or from one another.
import { outerRadius } from "../../cell/cell.js";
import { InputError } from "../../input/error.js";
import { covarianceOf } from "../least-squares.js";
import { type Term, type Weighting, stack } from "../solution.js";
import { listed } from "../../input/wording.js";
import type { Adjustment, Layout } from "./adjustments.js";
import { sampleSection } from "./dimensions.js";

/** The standard uncertainty in metres beyond which a dimension has not been measured at all. */
function uselessAt({ cells }: Layout, { dimension, origin, dataset }: Adjustment): number {
  if (dimension === "position") return 3e-3;
  if (dimension === "length") return Math.min(0.2 * origin, 3e-3);
  return Math.min(0.04 * outerRadius(cells[dataset].sections[sampleSection(cells[dataset])]), 3e-3);
}

/** Returns the layout without any default adjustment that the data cannot fix. */
export function separableLayout(terms: readonly Term[], layout: Layout, noise: Weighting): Layout {
  const { adjustments } = layout;
  const covariance = covarianceOf(
    stack(
      terms,
      layout,
      adjustments.map(() => 0),
      noise,
    ).jacobian,
  );
  const first = covariance.length - adjustments.length;
  const lost = adjustments.filter(
    (each, k) =>
      !each.tolerance && !(Math.sqrt(noise.variance * covariance[first + k][first + k]) < uselessAt(layout, each)),
  );
  if (lost.length === 0) return layout;
  if (lost.every(({ byDefault }) => byDefault))
    return { ...layout, adjustments: adjustments.filter((each) => !lost.includes(each)) };
  const names = [...new Set(lost.map(({ dimension }) => dimension))];
  throw new InputError(
    `The data cannot separate ${listed(names)} from ${names.length > 1 ? "one another and " : ""}the sample's material. ` +
      `Adjust fewer dimensions, state a tolerance with ± as a prior${first === 0 ? ", or fit a dispersion model with --model" : ""}.`,
  );
}
