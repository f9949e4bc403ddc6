import type { Cell } from "../../cell/cell.js";
import { nameOf } from "../../derived/components.js";
import { isUnusable } from "../../derived/trust.js";
import { hertz, listed, percent } from "../../input/wording.js";
import type { Unknown } from "../../inversion/options.js";
import type { ClassicResult, FitPoint, FitResult, FittedMeasurement } from "../../inversion/result.js";
import { classicDifference, classicMedian } from "../classic.js";
import { CALIBRATION_BASES, calibrationCost, describeChiSquare, describeData, describeNoise } from "../explanations.js";
import { describeResidual, describeResonances, describeStandards, isExact, otherNotes } from "../explanations.js";
import { headlineCaveat, headlinePoints, medianOf } from "../headline.js";
import { plainLabel } from "../markup.js";
import { LOSS, type Quantity, REAL, type Shown, estimateOf, shownOf } from "../quantities.js";
import { type Requirement, describeRequirement } from "../requirements.js";
import { describeResonator } from "../resonator.js";
import { budgetTable, describeCell, describeParameters, describeSolved } from "./findings.js";
import { estimateText, forEach, geometryFacts } from "./findings.js";
import { concise, scientific, significant, sweepSpan, sensitivityText } from "./format.js";
import {
  NOTATION,
  assumptions,
  firstFlagged,
  flagColumns,
  flagCounts,
  headingOf,
  materialColumns,
} from "./material.js";
import { type Column, type Fact, facts, paragraphs, sweepTable, table } from "./table.js";
import { verdictText } from "./verdict.js";

/** A fit for a terminal: the verdict, what was read and assumed, the sweep, and a summary that starts near `at` Hz. */
export function fitText(
  result: FitResult & { requirements?: Requirement[] },
  cells: readonly Cell[],
  at?: readonly number[],
): string {
  const { points, solved, measurements, model, calibration, classic } = result;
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
    ...geometryFacts(result),
    ...forEach("Resonator", measurements, describeResonator),
    ...forEach("Empty holder", measurements, describeEmpty),
    ["Standards", describeStandards(result)],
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
    facts([
      ...headlineFacts(result, shown, at),
      ["Model", model ? [...describeParameters(result), describeChiSquare(model, result)] : []],
    ]),
    facts([
      ...checks,
      ...forEach("Resonances", measurements, describeResonances),
      ["Noise", describeNoise(result)],
      ["Calibration", calibration ? `${CALIBRATION_BASES[calibration.basis]} ${calibrationCost(result)}` : ""],
      ["Advice", calibration?.advice?.text ?? ""],
      ...forEach("Sensitivity", measurements, describeSensitivity),
    ]),
    budgetTable(result),
    classic?.length ? classicTable(result, classic) : "",
    notes,
  );
}

function headlineFacts(result: FitResult, shown: Shown, at?: readonly number[]): Fact[] {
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

function describeEmpty({ empty }: FittedMeasurement): string {
  if (!empty) return "";
  const { length, conductivity, air, rms } = empty;
  const walls = conductivity ? `conduct with ${estimateText(conductivity, "S/m")}` : "show no loss";
  return (
    `It is ${estimateText(length, "m")} long, and its walls ${walls}. Its air comes out as ` +
    `ε′ = ${significant(air.re, 6)} and ε″ = ${significant(-air.im, 2)}, with a residual of ${significant(rms, 2)} in S.`
  );
}

const WRONG_DIMENSIONS = { length: "A sample that is 10 µm longer", gap: "An air gap that is 10 µm wider" };

const describeSensitivity = ({ sensitivity }: FittedMeasurement): string[] =>
  (["length", "gap"] as const).map((dimension) => {
    const moved = Object.entries(sensitivity[dimension]).map(
      ([name, change]) => `${nameOf(name as Unknown)} by ${sensitivityText(change, percent)}`,
    );
    return moved.length > 0 ? `${WRONG_DIMENSIONS[dimension]} than stated would change ${listed(moved)}.` : "";
  });

/** Each classic method beside the full fit, in the components across the axis, which are all that they see. */
function classicTable(result: FitResult, classic: readonly ClassicResult[]): string {
  const name = ({ method, gapCorrected }: ClassicResult): string =>
    (method === "nrw" ? "Nicolson–Ross–Weir" : "NIST, with μ = 1") + (gapCorrected ? ", static gap correction" : "");
  const properties = ["eps", "mu"] as const;
  const medians = properties.flatMap((property) =>
    [REAL, LOSS].map((quantity): Column<ClassicResult | undefined> => ({
      heading: headingOf(property, quantity),
      cell: (method) =>
        significant(method ? classicMedian(method, property, quantity) : medianOf(result, property, quantity)[0], 4),
    })),
  );
  const differences = result.solved
    .filter((unknown) => !unknown.endsWith("_z"))
    .map((unknown): Column<ClassicResult | undefined> => ({
      heading: `${nameOf(unknown)} differs by`,
      cell: (method) => (method ? percent(classicDifference(result, method, unknown)) : ""),
    }));
  return table(
    [
      { heading: "Median by", cell: (method) => (method ? name(method) : "The full fit"), isText: true },
      ...medians,
      ...differences,
    ],
    [undefined, ...classic],
  );
}
