// All that may take long, which workers do for the page.
import { zipSync } from "fflate";
import { formatCell } from "../../cell/format.js";
import type { Material } from "../../cell/material.js";
import { parseCell } from "../../cell/parse.js";
import { type DeriveOptions, derivationOf } from "../../derived/derive.js";
import { type PoleOptions, fitPoles } from "../../derived/poles/model.js";
import { parseResult } from "../../derived/saved-result.js";
import { type MaterialResult, isUnusable } from "../../derived/trust.js";
import type { FitResult } from "../../inversion/result.js";
import type { Measurement } from "../../measurement/measurement.js";
import { type ReadOptions, loadMeasurement } from "../../measurement/read.js";
import { ONE } from "../../numerics/complex.js";
import { materialCharts, notForUse } from "../../report/charts/material.js";
import { derivedBody } from "../../report/derived-report.js";
import { remark, verdictSection } from "../../report/document.js";
import { type ExportFormat, exportResult } from "../../report/export/export.js";
import { type Origin, reportBody } from "../../report/fit-report.js";
import { markup } from "../../report/markup.js";
import { layerFigures } from "../../report/paper/derived.js";
import { type PlotOptions, plotResults } from "../../report/paper/results.js";
import { figures } from "../../report/plot/figure.js";
import { showsConductivity } from "../../report/quantities.js";
import { summarise } from "../../report/text/batch.js";
import { sweepSpan } from "../../report/text/format.js";
import { batchTexts, derivedTexts, resultTexts } from "../../workflow/result-texts.js";
import { fitSample } from "../../workflow/sample.js";
import { type InputFile, type Setup, readerOf } from "../../workflow/setups.js";

/** What was understood of a measurement, with a description of its sweep for its points. */
export interface Reading extends Omit<Measurement, "points"> {
  readonly sweep: string;
}

/** A fit with its origin. A cell goes as the text of its file, since a formula cannot be sent between threads. */
export interface Fitted extends Omit<Origin, "cells"> {
  readonly result: FitResult;
  readonly cells: readonly string[];
}

interface FitInput extends Pick<Origin, "at"> {
  readonly setups: readonly Setup[];
  /** Every file that the setups name. */
  readonly files: readonly InputFile[];
}

export type NamedContent = readonly [name: string, content: string | Uint8Array];

/** A report only names a material's file, and so needs none of its values. */
const named = (path: string): Promise<Material> =>
  Promise.resolve({ eps: { text: path, at: () => ONE, band: [0, Infinity] } });

const originOf = async (fitted: Fitted): Promise<Origin> => ({
  ...fitted,
  cells: await Promise.all(fitted.cells.map((text) => parseCell(text, "cell", named))),
});

export const TASKS = {
  async read({ files, how }: { files: readonly InputFile[]; how: ReadOptions }): Promise<Reading> {
    const { points, ...rest } = await loadMeasurement(files, how);
    return { ...rest, sweep: sweepSpan(points) };
  },

  async fit({ setups, files, at }: FitInput, onProgress: (share: number) => void) {
    const { result, cells } = await fitSample(setups, readerOf(files), onProgress);
    const summary = summarise(setups[0].files[0], result, at, showsConductivity(cells));
    return { summary, result, cells: cells.map(formatCell) };
  },

  report: async (fitted: Fitted) => reportBody(fitted.result, await originOf(fitted)).text,

  resultTexts: async (fitted: Fitted) => resultTexts(fitted.result, await originOf(fitted)),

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
