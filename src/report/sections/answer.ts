// The top of a report: the values, and how to read them.
import { isSuspect, isUsable, withoutMild } from "../../derived/trust.js";
import { hertz } from "../../input/wording.js";
import type { Unknown } from "../../inversion/options.js";
import { FLAGS, type FitPoint, type FitResult, type Flag } from "../../inversion/result.js";
import { quantile, subsample } from "../../numerics/statistics.js";
import { remark, table } from "../document.js";
import { isExact } from "../explanations.js";
import { type View, headlineCaveat, headlinePoints, medianOf } from "../headline.js";
import { type Content, type Label, htmlLabel, joinLabels, markup } from "../markup.js";
import { formatEstimate, formatNumber } from "../numbers.js";
import { COVERAGE } from "../plot/chart.js";
import { type Quantity, REAL, columnLabel, estimateOf, sweepOf } from "../quantities.js";
import { assumptions } from "../text/material.js";

const TABLE_ROWS = 6;

const estimateAt = (point: FitPoint, unknown: Unknown, quantity: Quantity): Label =>
  formatEstimate(...estimateOf(point, unknown, quantity));

function tile(heading: Label, value: Label, lines: readonly Label[], isBold: boolean): Content {
  const shown = isBold ? markup`<strong>${htmlLabel(value)}</strong>` : markup`<div>${htmlLabel(value)}</div>`;
  return markup`<div><div class="faint">${htmlLabel(heading)}</div>${shown}
${lines.map((line) => markup`<div class="faint">${htmlLabel(line)}</div>`)}</div>`;
}

function unknownTile(result: FitResult, unknown: Unknown, point: FitPoint, { shown }: View): Content {
  const caveat = headlineCaveat(result, point);
  const [first, ...others] = shown(unknown).map((quantity) =>
    joinLabels(
      quantity.symbol(unknown),
      " = ",
      estimateAt(point, unknown, quantity),
      quantity.unit ? ` ${quantity.unit}` : "",
    ),
  );
  const { y } = sweepOf(result.points, unknown, REAL);
  const [low, high] = [0.05, 0.95].map((share) => formatNumber(quantile(y, share), 4));
  const lines = [
    ...others,
    joinLabels(
      "Expanded uncertainty of ",
      REAL.symbol(unknown),
      ": ",
      formatNumber(COVERAGE * (estimateOf(point, unknown, REAL)[1] ?? NaN), 2),
      ` (k = ${COVERAGE})`,
    ),
    ...(result.points.length > 1
      ? [
          joinLabels("The sweep's median is ", formatNumber(medianOf(result, unknown, REAL)[0], 4), "."),
          joinLabels("90 % of it lies from ", low, " to ", high, "."),
        ]
      : []),
  ];
  return tile(`At ${hertz(point.frequency)}${caveat && ` (${caveat})`}`, first, lines, isUsable(point));
}

function residualTile(result: FitResult): Content {
  const { rms, noise } = result;
  const heading = "Residual in S (root mean square)";
  if (isExact(rms, result)) return tile(heading, "None is left.", ["There are as many unknowns as data."], false);
  // Each of two parts has the noise, and the unknowns take some of it up.
  const ofNoise = joinLabels("Noise alone would leave about ", formatNumber(Math.SQRT2 * noise.value, 2), " or less.");
  return tile(heading, formatNumber(rms, 2), [ofNoise], false);
}

/** A few frequencies, with two unknowns to a table so that each fits a page. */
function valueTables({ points, solved }: FitResult, { shown }: View): Content {
  const rows = subsample(points, TABLE_ROWS);
  const pairs = solved.flatMap((_, i) => (i % 2 ? [] : [solved.slice(i, i + 2)]));
  return pairs.map((unknowns) => {
    const columns = unknowns.flatMap((unknown) => shown(unknown).map((quantity) => ({ unknown, quantity })));
    return table(
      ["Frequency", ...columns.map(({ unknown, quantity }) => columnLabel(unknown, quantity))],
      rows.map((point) => [
        hertz(point.frequency).replace(" ", "\u00a0") + (isSuspect(point.flags) ? "\u00a0*" : ""),
        ...columns.map(({ unknown, quantity }) => estimateAt(point, unknown, quantity)),
      ]),
    );
  });
}

function unmeasured(result: FitResult): Content {
  const parts = assumptions(result).split(/_([sz])/);
  return parts[0] && remark(["Assumed: ", htmlLabel(parts.map((part, i) => (i % 2 ? { sub: part } : part))), "."]);
}

function flagCounts({ points }: FitResult): Content {
  const counts = withoutMild(Object.keys(FLAGS) as Flag[]).flatMap((flag) => {
    const count = points.filter((point) => point.flags.includes(flag)).length;
    return count > 0 ? [`${FLAGS[flag]} (${count} of ${points.length} points)`] : [];
  });
  return counts.length > 0 && remark(`* marks a flagged point: ${counts.join("; ")}.`);
}

/** The values at a few frequencies, and how to read them. */
export const valuesAtAGlance = (result: FitResult, view: View): Content => [
  valueTables(result, view),
  remark(
    "ε = ε′ − jε″ is relative to vacuum. Each ± is a standard uncertainty u. Bands show the expanded uncertainty k·u with k = 2, which covers about 95 %.",
  ),
  unmeasured(result),
  flagCounts(result),
];

export const headlineTiles = (result: FitResult, view: View): Content =>
  markup`<div class="answer">${headlinePoints(result, view.at).map((point) => result.solved.map((unknown) => unknownTile(result, unknown, point, view)))}${residualTile(result)}</div>`;
