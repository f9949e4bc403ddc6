import type { Cell } from "../cell/cell.js";
import { formatCell } from "../cell/format.js";
import { isUnusable } from "../derived/trust.js";
import { findingsOf } from "../input/finding.js";
import { partsOf, textOf } from "../input/message.js";
import type { FitResult } from "../inversion/result.js";
import { classicCharts, materialCharts, notForUse } from "./charts/material.js";
import { comparisonCharts, residualCharts, withResonances } from "./charts/measurement.js";
import { uncertaintyChart } from "./charts/plan.js";
import { timeResponseChart } from "./charts/time-response.js";
import {
  budgetDetail,
  classicDetail,
  emptyHolderDetail,
  geometryDetail,
  modelDetail,
  sensitivityDetail,
  unevennessDetail,
} from "./details.js";
import {
  definitions,
  htmlDocument,
  list,
  paragraph,
  remark,
  section,
  sentence,
  subheading,
  verdictSection,
} from "./document.js";
import { cellFigure } from "./drawing/cell-drawing.js";
import {
  describeData,
  describeNoise,
  describeResidual,
  describeResonances,
  isExact,
  otherNotes,
} from "./explanations.js";
import { describeRuling, mostHelpful } from "./gist.js";
import { type Content, type Markup, markup } from "./markup.js";
import { figures } from "./plot/figure.js";
import { CONDUCTIVITY, shownOf } from "./quantities.js";
import { type Requirement, describeRequirement } from "./requirements.js";
import { describeResonator, resonantField, resonatorCharts } from "./resonator.js";
import { headlineTiles, valuesAtAGlance } from "./sections/answer.js";
import { calibrationSection, detailPart, detailSection } from "./sections/details.js";
import { sweepSpan } from "./text/format.js";

/** What is needed to repeat a fit. */
export interface Origin {
  /** Of coaxfit. */
  readonly version: string;
  /** As they were given, one for each measurement. */
  readonly cells: readonly Cell[];
  /** Every file that was read, with its SHA-256 in hexadecimal. */
  readonly inputs: readonly { readonly name: string; readonly sha256: string }[];
  readonly command?: string;
  /** The frequencies of the headline values in Hz, if the user chose any. */
  readonly at?: readonly number[];
  /** What the user has the report state, such as the operator. */
  readonly record?: readonly (readonly [what: string, text: string])[];
}

const summary = ({ points, model }: FitResult): string =>
  `The result has ${sweepSpan(points)}.${model ? ` It was fitted with the model ${model.name}.` : points.length > 1 ? " Each was fitted by itself." : ""}`;

/** One measurement's fit and its cell. In a joint fit they are numbered. */
function measurementSections(result: FitResult, cell: Cell, i: number): Content {
  const measurement = result.measurements[i];
  const { files, format } = measurement;
  const number = result.measurements.length > 1 ? ` ${i + 1}` : "";
  const suffix = number.replace(" ", "-");
  const geometry = [result.geometry].flat()[i] ?? {};
  const { resonator } = measurement;
  const hasResiduals = !isExact(result.rms, result) && !resonator;
  const charts = [
    ...(resonator ? resonatorCharts(resonator, suffix) : comparisonCharts(measurement, suffix)),
    ...(cell.kind === "free-space" ? timeResponseChart(measurement, suffix) : []),
    ...(hasResiduals ? residualCharts(measurement, suffix) : []),
  ];
  return [
    section(
      `Measurement${number} and fit`,
      paragraph(`The fit used ${describeData(measurement)}, from ${files.join(", ")} (${format}).`),
      i === 0 && paragraph(`${describeResidual(result)} ${describeNoise(result)}`),
      paragraph(describeResonances(measurement)),
      describeResonator(measurement).map(paragraph),
      hasResiduals &&
        remark("Noise scatters the residuals evenly. A pattern shows the calibration's error, or a wrong cell."),
      figures(resonator ? charts : withResonances(charts, [measurement])),
    ),
    section(
      `Cell${number}`,
      markup`<div class="figures">${cellFigure(cell, "In section, as stated", `cell${suffix}`, geometry, resonantField(cell, measurement, result))}<div>${[
        detailPart(geometryDetail(geometry)),
        detailPart(unevennessDetail([result.unevenness].flat()[i])),
        detailPart(emptyHolderDetail(measurement)),
        detailPart(sensitivityDetail(measurement, result.solved)),
      ]}</div></div>`,
    ),
  ];
}

const optionText = (value: unknown): string =>
  typeof value === "string" ? value : Array.isArray(value) ? value.join() : JSON.stringify(value);

function repeatSection({ options }: FitResult, { version, cells, inputs, command }: Origin): Content {
  const applied = Object.entries(options)
    .filter(([, value]) => value !== undefined && typeof value !== "function")
    .map(([name, value]) => `${name}: ${optionText(value) || "none"}`);
  return section(
    "To repeat this fit",
    definitions([
      ["Program", `coaxfit ${version}`],
      ...(command ? [["Command", markup`<code>${command}</code>`] as const] : []),
      ["Options", markup`<code>${applied.join("; ")}</code>`],
      ...inputs.map(({ name, sha256 }) => ["Input", markup`${name}<br><code>SHA-256 ${sha256}</code>`] as const),
    ]),
    cells.map((cell, i) => [
      subheading(`Cell file${cells.length > 1 ? ` ${i + 1}` : ""}`),
      markup`<pre>${formatCell(cell)}</pre>`,
    ]),
  );
}

function rulingSection(result: FitResult): Content {
  const [sources, help] = [describeRuling(result), mostHelpful(result)];
  const improvement = help && paragraph(["To improve: ", sentence({ text: textOf(help), parts: partsOf(help) })]);
  return sources.length > 0 && section("What rules the uncertainty", list(sources), improvement);
}

/** A report's content below its title, which the page shows too. */
export function reportBody(result: FitResult & { requirements?: Requirement[] }, origin: Origin): Markup {
  const view = { at: origin.at, shown: shownOf(result, origin.cells) };
  const curves = materialCharts(
    result,
    result.solved.some((unknown) => view.shown(unknown).includes(CONDUCTIVITY)),
  );
  const measurements = origin.cells.map((cell, i) => measurementSections(result, cell, i));
  const notes = otherNotes(result);
  const notesSection =
    notes.length > 0 && section("Notes", list(findingsOf({ notes, findings: result.findings }).map(sentence)));
  // A result that is not to be used leads with what helps to find the fault, and has no headline.
  const parts = isUnusable(result)
    ? [
        measurements,
        calibrationSection(result),
        section(
          "What the fit found (not to be used)",
          paragraph("These values are shown only to help you find the fault."),
          figures(curves.map(notForUse)),
          valuesAtAGlance(result, view),
        ),
        notesSection,
      ]
    : [
        headlineTiles(result, view),
        valuesAtAGlance(result, view),
        rulingSection(result),
        notesSection,
        section("Material", figures(withResonances([...curves, uncertaintyChart(result)], result.measurements))),
        detailSection(modelDetail(result)),
        detailSection(budgetDetail(result)),
        calibrationSection(result),
        measurements,
        result.classic && detailSection(classicDetail(result), figures(classicCharts(result))),
      ];
  const record =
    origin.record &&
    definitions(
      origin.record.map(([what, text]) => [what.replace(/^[a-z](?=[a-z]{3})/, (first) => first.toUpperCase()), text]),
    );
  const limits = result.requirements && section("Limits", list(result.requirements.map(describeRequirement)));
  return markup`${[record, verdictSection(result), limits, remark(summary(result)), parts, repeatSection(result, origin)]}`;
}

/** The whole report as one HTML file that needs no network. */
export function fitReport(result: FitResult, origin: Origin): string {
  const files = result.measurements.flatMap((measurement) => measurement.files);
  return htmlDocument(`Fit of ${files.join(", ")}`, reportBody(result, origin));
}
