// A fit's details as parts of a report.
import { partsOf, textOf } from "../../input/message.js";
import type { FitResult } from "../../inversion/result.js";
import { errorTermCharts } from "../charts/calibration.js";
import { type Detail, calibrationDetail, shownCalibration, standardsDetail } from "../details.js";
import { paragraph, remark, section, sentence, subheading, table, words } from "../document.js";
import { type Content, htmlLabel } from "../markup.js";
import { figures } from "../plot/figure.js";

function body({ sentences = [], headings, rows, aside }: Detail): Content[] {
  const wide = rows.map((row, i) => (aside ? [...row, words(htmlLabel(aside.cells[i]))] : row));
  return [
    ...sentences.map((each) => paragraph(sentence({ text: textOf(each), parts: partsOf(each) }))),
    ...(rows.length > 0 ? [table(aside ? [...headings, words(aside.heading)] : headings, wide)] : []),
  ];
}

const isShown = (detail: Detail | undefined): detail is Detail => detail !== undefined && body(detail).length > 0;

/** Under a heading of its own, and followed by `more`. */
export const detailSection = (detail: Detail | undefined, ...more: Content[]): Content =>
  isShown(detail) && section(detail.title, body(detail), more);

/** Within another section. */
export const detailPart = (detail: Detail | undefined): Content =>
  isShown(detail) && [subheading(detail.title), body(detail)];

export function calibrationSection(result: FitResult): Content {
  const [calibration, standards, fitted] = [
    calibrationDetail(result),
    standardsDetail(result),
    shownCalibration(result),
  ];
  const terms = fitted?.terms && [
    subheading("The fitted error terms"),
    remark("They describe the path from the analyser to the cell, at the frequencies where the data fix them."),
    figures(errorTermCharts(fitted, fitted.terms)),
  ];
  return (
    (calibration ?? standards) && section("Calibration", calibration && body(calibration), detailPart(standards), terms)
  );
}
