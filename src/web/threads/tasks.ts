// All that may take long, which workers do for the page.
import { zipSync } from "fflate";
import { formatCell } from "../../cell/format.js";
import type { Material } from "../../cell/material.js";
import { parseCell } from "../../cell/parse.js";
import { type DeriveOptions, derivationOf } from "../../derived/derive.js";
import { type PoleOptions, fitPoles } from "../../derived/poles/model.js";
import { parseResult } from "../../derived/saved-result.js";
import { designStack } from "../../derived/stack.js";
import { type MaterialResult, isUnusable } from "../../derived/trust.js";
import type { OptionValues } from "../../input/message.js";
import type { Measurement } from "../../measurement/measurement.js";
import { type ReadOptions, loadMeasurement } from "../../measurement/read.js";
import { ONE } from "../../numerics/complex.js";
import { materialCharts, notForUse } from "../../report/charts/material.js";
import { derivedBody } from "../../report/derived-report.js";
import { remark, verdictSection } from "../../report/document.js";
import { type ExportFormat, exportResult } from "../../report/export/export.js";
import { type Origin, reportBody } from "../../report/fit-report.js";
import { markup } from "../../report/markup.js";
import { layerFigures, stackFigure } from "../../report/paper/derived.js";
import { type PlotOptions, plotResults } from "../../report/paper/results.js";
import { seriesFigure } from "../../report/paper/series.js";
import { figures } from "../../report/plot/figure.js";
import { summarise } from "../../report/summary.js";
import { sweepSpan } from "../../report/text/format.js";
import type { Flags } from "../../workflow/options/entry.js";
import type { PLOT, TREND } from "../../workflow/options/others.js";
import { batchTexts, derivedTexts, resultTexts } from "../../workflow/result-texts.js";
import { type SavedFit, fitPrepared, originOf, prepare } from "../../workflow/sample.js";
import { type Batch, batchFigure, batchOf, batchTrend } from "../../workflow/series.js";
import { type InputFile, type Sample, readerOf } from "../../workflow/setups.js";
import { isSheet, readSheet } from "../../workflow/sheet.js";

/** What was understood of a measurement, with a description of its sweep for its points. */
export interface Reading extends Omit<Measurement, "points"> {
  readonly sweep: string;
}

/** A fit with its cells. Each goes as the text of its file, since a formula cannot be sent between threads. */
export interface Fitted {
  readonly result: SavedFit;
  readonly cells: readonly string[];
  readonly command: string;
}

interface FitInput {
  readonly sample: Sample;
  /** Every file that it names. */
  readonly files: readonly InputFile[];
  readonly version: string;
}

/** A batch's summary.csv, and the result of each folder that it names. */
interface BatchInput<Table> {
  readonly summary: string;
  readonly results: ReadonlyMap<string, MaterialResult>;
  readonly flags: Flags<Table>;
}

const batchIn = ({ summary, results }: BatchInput<object>): Promise<Batch> =>
  batchOf({ name: "The summary", data: summary }, (folder) => results.get(folder)!);

export type NamedContent = readonly [name: string, content: string | Uint8Array];

/** A report only names a material's file, and so needs none of its values. */
const named = (path: string): Promise<Material> =>
  Promise.resolve({ eps: { text: path, at: () => ONE, band: [0, Infinity] } });

const originIn = async ({ result, cells, command }: Fitted): Promise<Origin> =>
  originOf(result, await Promise.all(cells.map((text) => parseCell(text, "cell", named))), command);

export const TASKS = {
  async read({ files, how }: { files: readonly InputFile[]; how: ReadOptions }): Promise<Reading> {
    const { points, ...rest } = await loadMeasurement(files, how);
    return { ...rest, sweep: sweepSpan(points) };
  },

  async fit({ sample, files, version }: FitInput, onProgress: (share: number) => void) {
    const prepared = await prepare(sample.setups, readerOf(files), version);
    const { cells, flags } = prepared;
    const result = await fitPrepared(prepared, onProgress);
    return { summary: summarise(sample.identity, result, flags.at, cells), result, cells: cells.map(formatCell) };
  },

  sheet: ({ file, typed }: { file: InputFile; typed: OptionValues }) => readSheet(file, typed),

  isSheet,

  batchFigure: async (input: BatchInput<typeof PLOT>) => batchFigure(await batchIn(input), input.flags),

  async trend(input: BatchInput<typeof TREND>) {
    const trend = batchTrend(await batchIn(input), input.flags);
    return { trend, figure: seriesFigure(trend.series, trend.against, trend) };
  },

  stack({ results, thicknesses }: { results: readonly MaterialResult[]; thicknesses?: readonly number[] }) {
    const design = designStack(results, thicknesses);
    return { design, figure: stackFigure(design) };
  },

  report: async (fitted: Fitted) => reportBody(fitted.result, await originIn(fitted)).text,

  resultTexts: async (fitted: Fitted) => resultTexts(fitted.result, await originIn(fitted)),

  batchTexts: (input: Parameters<typeof batchTexts>) => batchTexts(...input),

  open: ({ name, data }: InputFile) => parseResult(data, name),

  /** Of a saved result only the material is known to be whole. */
  material(result: MaterialResult) {
    const charts = materialCharts(result).map((chart) => (isUnusable(result) ? notForUse(chart) : chart));
    return markup`${[verdictSection(result), remark(`${sweepSpan(result.points)}.`), figures(charts)]}`.text;
  },

  derive({
    result,
    options,
    name,
    curves,
  }: {
    result: MaterialResult;
    options: DeriveOptions;
    name: string;
    curves?: boolean;
  }) {
    const derivation = derivationOf(result, options);
    const { derived } = derivation;
    return {
      html: derivedBody(result, derived).text,
      texts: derivedTexts(result, derivation, name, curves).map(
        ([file, pieces]) => [file, [...pieces].join("")] as const,
      ),
      figures: layerFigures(result, derived),
    };
  },

  export: ({ result, format, name }: { result: MaterialResult; format: ExportFormat; name: string }) =>
    exportResult(result, format, name),

  poles: ({ result, options }: { result: MaterialResult; options: PoleOptions }) => fitPoles(result, options),

  plot: ({ results, options }: { results: readonly MaterialResult[]; options: PlotOptions }) =>
    plotResults(results, options),

  zip(files: readonly NamedContent[]): Uint8Array {
    const bytes = (content: NamedContent[1]): Uint8Array =>
      typeof content === "string" ? new TextEncoder().encode(content) : content;
    return zipSync(Object.fromEntries(files.map(([name, content]) => [name, bytes(content)])));
  },
};
