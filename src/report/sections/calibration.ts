// What a fit found of the calibration and the standards.
import { isUnusable } from "../../derived/trust.js";
import type { FitResult, FittedCalibration } from "../../inversion/result.js";
import { errorTermCharts } from "../charts/calibration.js";
import { decibels } from "../charts/simulation.js";
import { paragraph, remark, section, sentence, subheading, table, words } from "../document.js";
import { CALIBRATION_BASES, calibrationCost, describeStandards, isExact } from "../explanations.js";
import type { Content } from "../markup.js";
import { formatNumber } from "../numbers.js";
import { figures } from "../plot/figure.js";

const TERMS = [
  ["directivity", "Directivity", "What a port reads with no reflection at all"],
  ["match", "Source match", "What a port reflects back toward the sample"],
  ["tracking", "Tracking", "The relative error of a path in and out"],
] as const;

function sizesTable({ basis, sizes }: FittedCalibration): Content {
  if (!sizes) return undefined;
  const rows = TERMS.map(([term, name, meaning]) => [
    name,
    formatNumber(sizes[term], 2),
    // Data sheets give tracking as a ratio to 1, and the others as they are.
    formatNumber(decibels(sizes[term] + (term === "tracking" ? 1 : 0)), 2),
    words(meaning),
  ]);
  return [
    basis === "none" && paragraph("From one connection to the next, the terms differ by about this much."),
    table(["Error term", "Size (root mean square)", "In dB", words("What it is")], rows),
  ];
}

function standardsPart(result: FitResult): Content {
  const rows = (result.standards ?? []).map(({ name, files, rms }) => [
    name,
    words(files.join(", ")),
    isExact(rms, result) ? "none left" : formatNumber(rms, 2),
  ]);
  return (
    rows.length > 0 && [
      subheading("Standards"),
      paragraph(describeStandards(result)),
      table(["Standard", words("File"), "Misfit in S"], rows),
    ]
  );
}

export function calibrationSection(result: FitResult): Content {
  const { standards } = result;
  // A size that was judged from a failed fit is that of the fault, and would blame the calibration for it.
  const calibration = isUnusable(result) && !result.calibration?.terms ? undefined : result.calibration;
  if (!calibration && !standards) return undefined;
  return section(
    "Calibration",
    calibration && [
      paragraph([CALIBRATION_BASES[calibration.basis], !isUnusable(result) && ` ${calibrationCost(result)}`]),
      paragraph(calibration.advice && sentence(calibration.advice)),
      sizesTable(calibration),
    ],
    standardsPart(result),
    calibration?.terms && [
      subheading("The fitted error terms"),
      remark("They describe the path from the analyser to the cell, at the frequencies where the data fix them."),
      figures(errorTermCharts(calibration, calibration.terms)),
    ],
  );
}
