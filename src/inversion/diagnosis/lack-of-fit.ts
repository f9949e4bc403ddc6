// Whether the data ask for values other than a dispersion model's. A misfit too small to show in any one residual can
// still be many times the model's uncertainty, which averages over the whole sweep.
import { ZERO } from "../../numerics/complex.js";
import { rotate } from "../forward.js";
import { explainedSquares } from "../least-squares.js";
import { sigmaOf } from "../point.js";
import { FALSE_ALARM, chiSquareLimit, spread, sum } from "../../numerics/statistics.js";
import { redundancyOf } from "../uncertainty.js";
import { rounded } from "../../input/wording.js";
import type { Evidence, Finding } from "./finding.js";

const MOST_POINTS = 1000;
const BANDS = 5;

/** Frees each unknown by a factor in each of a few bands, and tests the fall in χ². */
export function lackOfFit({ model, terms, noise, modelErrors }: Evidence): Finding {
  if (!model || terms.length < BANDS) return {};
  const used = spread(
    [...terms.keys()].filter((i) => noise.excess[i] < Infinity),
    MOST_POINTS,
  );
  const column = (of: (index: number, rank: number) => readonly number[]): number[] =>
    used.flatMap((i, rank) => of(i, rank).map((x) => x / Math.sqrt(noise.variance * noise.excess[i])));
  const residuals = column((i) => terms[i].fit.residuals);
  const fitted = terms[0].columns.map((_, k) => column((i) => terms[i].columns[k]));
  const freed = Array.from({ length: BANDS }, (_, band) =>
    terms[0].fit.prediction.jacobian.map((_, part) =>
      column((i, rank) => {
        const { prediction, values } = terms[i].fit;
        const isInBand = Math.floor((rank * BANDS) / used.length) === band;
        return rotate(prediction.jacobian[part], isInBand ? values[part >> 1] : ZERO);
      }),
    ),
  ).flat();
  const fall = explainedSquares([...fitted, ...freed], residuals) - explainedSquares(fitted, residuals);
  const ofModelError = sum(
    used.map(
      (i) => (terms[i].fit.residuals.length * (modelErrors[i] / sigmaOf(terms[i].fit.point)) ** 2) / noise.variance,
    ),
  );
  const limit = chiSquareLimit(freed.length, FALSE_ALARM) * redundancyOf(noise, terms.length);
  if (!(Math.sqrt(fall) > Math.sqrt(limit) + Math.sqrt(ofModelError))) return {};
  return {
    warning:
      `The model does not follow the data: freeing its values in ${BANDS} bands lowers χ² by ${rounded(fall)}, where noise gives about ` +
      `${freed.length}. Its uncertainties leave that out. Fit point by point, and try another --model.`,
  };
}
