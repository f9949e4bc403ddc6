import type { Cell } from "../../cell/cell.js";
import { isUnusable } from "../../derived/trust.js";
import { textOf } from "../../input/message.js";
import { hertz } from "../../input/wording.js";
import type { Unknown } from "../../inversion/options.js";
import type { FitPoint, FitResult, FittedMeasurement } from "../../inversion/result.js";
import {
  budgetDetail,
  calibrationDetail,
  classicDetail,
  emptyHolderDetail,
  geometryDetail,
  modelDetail,
  sensitivityDetail,
  standardsDetail,
  unevennessDetail,
} from "../details.js";
import {
  describeData,
  describeNoise,
  describeResidual,
  describeResonances,
  isExact,
  otherNotes,
} from "../explanations.js";
import { mostHelpful } from "../gist.js";
import { headlineCaveat, headlinePoints, medianOf } from "../headline.js";
import { plainLabel } from "../markup.js";
import { type Quantity, type Shown, estimateOf, shownOf } from "../quantities.js";
import { type Requirement, describeRequirement } from "../requirements.js";
import { describeResonator } from "../resonator.js";
import { describeCell, describeSolved, factsOf, forEach } from "./findings.js";
import { concise, scientific, sweepSpan } from "./format.js";
import { NOTATION, assumptions, firstFlagged, flagColumns, flagCounts, materialColumns } from "./material.js";
import { type Column, type Fact, facts, paragraphs, sweepTable } from "./table.js";
import { verdictText } from "./verdict.js";

/** A fit in full, for a terminal: the verdict, what was read and assumed, the sweep, and a summary that starts near `at` Hz. */
export function fitText(
  result: FitResult & { requirements?: Requirement[] },
  cells: readonly Cell[],
  at?: readonly number[],
): string {
  const { points, solved, measurements } = result;
  const shown = shownOf(result, cells);
  const residual: Column<FitPoint> = { heading: "residual", cell: (point) => scientific(point.residual) };
  const columns = [
    ...materialColumns(solved, shown),
    ...(isExact(result.rms, result) ? [] : [residual]),
    ...flagColumns(points),
  ];
  const sweep = `${sweepTable(columns, points, firstFlagged(points))}\n${NOTATION}`;
  const setting = facts([
    ...forEach("Read", measurements, describeMeasurement),
    ...forEach("Cell", cells, describeCell),
    ["Solved", describeSolved(result)],
    ["Assumed", assumptions(result)],
  ]);
  const checks: Fact[] = [
    ...factsOf(...[result.geometry].flat().map(geometryDetail)),
    ...factsOf(...[result.unevenness].flat().map(unevennessDetail)),
    ...forEach("Resonator", measurements, describeResonator),
    ...factsOf(...measurements.map(emptyHolderDetail)),
    ...factsOf(standardsDetail(result)),
    ["Residual", describeResidual(result)],
    ["Flags", flagCounts(points)],
  ];
  const notes = facts(otherNotes(result).map((note) => ["Note", note]));
  const verdict = paragraphs(
    verdictText(result),
    facts([["Limits", result.requirements?.map(describeRequirement) ?? []]]),
  );
  if (isUnusable(result)) {
    const title = "These values are not to be used. They are shown only to help you find the fault.";
    return paragraphs(verdict, setting, `${title}\n${sweep}`, facts(checks), notes);
  }
  return paragraphs(
    verdict,
    setting,
    sweep,
    facts([...headlineFacts(result, shown, at), ...factsOf(modelDetail(result))]),
    facts([
      ...checks,
      ...forEach("Resonances", measurements, describeResonances),
      ["Noise", describeNoise(result)],
      ...factsOf(calibrationDetail(result)),
      ...factsOf(...measurements.map((each) => sensitivityDetail(each, solved))),
    ]),
    facts([...factsOf(budgetDetail(result)), ["To improve", textOf(mostHelpful(result) ?? "")]]),
    facts(factsOf(classicDetail(result))),
    notes,
  );
}

export function headlineFacts(result: FitResult, shown: Shown, at?: readonly number[]): Fact[] {
  const values = (estimate: (unknown: Unknown, quantity: Quantity) => [number, number | undefined]): string[] =>
    result.solved.map((unknown) =>
      shown(unknown)
        .map((one) =>
          [plainLabel(one.symbol(unknown)), "=", concise(...estimate(unknown, one)), one.unit].join(" ").trim(),
        )
        .join(", "),
    );
  return [
    ...headlinePoints(result, at).map((point): Fact => {
      const caveat = headlineCaveat(result, point);
      return [
        `At ${hertz(point.frequency)}`,
        [...values((...which) => estimateOf(point, ...which)), caveat && `(${caveat})`],
      ];
    }),
    ["Median", values((...which) => medianOf(result, ...which))],
  ];
}

const describeMeasurement = (measurement: FittedMeasurement): string[] => [
  `${measurement.files.join(", ")} (${measurement.format})`,
  `${sweepSpan(measurement.points)}; ${describeData(measurement)}`,
];
