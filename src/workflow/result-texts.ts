// What the files of a fit, of a batch and of `derive` hold.
import type { Derivation } from "../derived/derive.js";
import type { MaterialResult } from "../derived/trust.js";
import type { FitResult } from "../inversion/result.js";
import { batchOverview } from "../report/batch-overview.js";
import { derivedReport } from "../report/derived-report.js";
import { type Origin, fitReport } from "../report/fit-report.js";
import type { SampleSummary } from "../report/summary.js";
import { batchCsv } from "../report/text/batch.js";
import { resultCsv } from "../report/text/csv.js";
import { absorptionCsv, derivedJson, layersCsv, materialCsv } from "../report/text/derived.js";
import { BATCH_FILES, CURVES_FILE, type NamedText, RESULT_FILES } from "./names.js";

export const resultTexts = (result: FitResult, origin: Origin): NamedText[] => [
  [RESULT_FILES.csv, resultCsv(result)],
  [RESULT_FILES.json, `${JSON.stringify(result)}\n`],
  [RESULT_FILES.report, fitReport(result, origin)],
];

/** The summary and the overview of a batch, whose samples' files are in `subfolders`. */
export function batchTexts(
  outcomes: readonly { readonly summary: SampleSummary; readonly result?: FitResult }[],
  subfolders: readonly string[],
  version: string,
): NamedText[] {
  const entries = outcomes.map(({ summary, result }, i) => ({
    ...summary,
    result,
    href: summary.fitted && `${subfolders[i]}/${RESULT_FILES.report}`,
  }));
  return [
    [BATCH_FILES.summary, batchCsv(entries, subfolders)],
    [BATCH_FILES.overview, batchOverview(entries, version)],
  ];
}

/** Rows of layers.csv that are written unasked: some megabytes, and more than the usual layers of a usual sweep. */
const SHORT_TABLE = 20_000;

/** Each file's text comes in pieces. `name` says which result they are of, and `curves` asks for a long table too. */
export function derivedTexts(
  result: MaterialResult,
  derivation: Derivation,
  name: string,
  curves = false,
): [string, Iterable<string>][] {
  const { derived } = derivation;
  const hasCurves =
    derived.layers.length > 0 && (curves || derived.layers.length * derived.points.length <= SHORT_TABLE);
  const texts: [string, Iterable<string>][] = [
    ["derived.json", derivedJson(derivation, hasCurves)],
    ["derived.csv", [materialCsv(derived)]],
    ["absorption.csv", [absorptionCsv(derived)]],
    ["derived.html", [derivedReport(result, derived, name)]],
  ];
  return hasCurves ? [...texts, [CURVES_FILE, layersCsv(derivation)]] : texts;
}
