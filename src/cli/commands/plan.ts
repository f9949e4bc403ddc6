import { parseCell } from "../../cell/parse.js";
import type { PlanOptions } from "../../inversion/options.js";
import { plan } from "../../inversion/plan.js";
import { planText } from "../../report/text/plan.js";
import { readInput } from "../input-files.js";
import { checkOutputs, writeOutputs } from "../output-files.js";
import { checkPlotName, plotOutput } from "../plots.js";
import { withProgress } from "../progress.js";
import { informOfFiles, printDocument } from "../terminal.js";

export interface PlanFlags extends PlanOptions {
  readonly freq: readonly number[];
  readonly json?: boolean;
  readonly plot?: string;
}

export async function run(cellNames: readonly string[], { freq, json, plot, ...options }: PlanFlags): Promise<void> {
  const cells = await Promise.all(cellNames.map(readInput).map(({ data, name }) => parseCell(data, name)));
  checkPlotName(plot);
  checkOutputs([plot], cellNames);

  const planned = await withProgress("Planning", ({ update }) => plan(cells, freq, { ...options, onProgress: update }));

  const outputs = await plotOutput(plot, `Predicted uncertainty for ${cellNames.join(", ")}`, async () =>
    (await import("../../report/charts/plan.js")).planCharts(planned),
  );
  writeOutputs(outputs);
  printDocument(planned, json, planText);
  informOfFiles(outputs);
}
