import { InputError } from "../../input/error.js";
import { type OptionValues, example, say } from "../../input/message.js";
import { plan } from "../../inversion/plan.js";
import { briefPlanText } from "../../report/text/brief.js";
import { planText } from "../../report/text/plan.js";
import { cellOf, expecting, withStandards } from "../../workflow/cells.js";
import { SHORTER } from "../../workflow/long-work.js";
import { flagsOf, libraryOptions, ownOptions, textsOf } from "../../workflow/options/entry.js";
import { CELL, EXPECTATION, GRADE, PLAN, QUESTION } from "../../workflow/options/fit.js";
import { readInput } from "../input-files.js";
import { checkOutputs, writeOutputs } from "../output-files.js";
import { checkPlotName, plotOutput } from "../plots.js";
import { withProgress } from "../progress.js";
import { printDocument } from "../terminal.js";

export async function run(names: readonly string[], typed: OptionValues): Promise<void> {
  if (names.length === 0 && typed.eps === undefined) {
    const quick = example({ line: "7mm", length: "2", eps: "9.8" });
    throw new InputError(say`Name a cell file, or describe the cell and its sample, as in ${quick}.`, "no-cell");
  }
  const count = names.length || Math.max(1, ...Object.keys(CELL).map((name) => textsOf(typed[name]).length));
  const each = Array.from({ length: count }, (_, i) => ({
    ...flagsOf(PLAN, { ...ownOptions(PLAN, typed, i, count), cell: names[i] }),
    cell: names[i],
  }));
  const cells = await Promise.all(
    each.map(async (own) => withStandards(expecting(await cellOf(own, readInput), own), own.standard ?? [], readInput)),
  );
  const [flags] = each;
  const { freq, json, plot } = flags;
  checkPlotName(plot);
  checkOutputs([plot], names);
  const options = {
    ...libraryOptions({ ...QUESTION, ...GRADE, ...EXPECTATION }, flags),
    ...{ standards: flags.standard, thickness: flags.probe && flags.length?.value },
  };

  const planned = await withProgress("Planning", SHORTER.sweep, ({ update }) =>
    plan(cells, freq, { ...options, onProgress: update }),
  );

  const outputs = await plotOutput(plot, `Predicted uncertainty for ${names.join(", ") || "the cell"}`, async () =>
    (await import("../../report/charts/plan.js")).planCharts(planned),
  );
  writeOutputs(outputs);
  await printDocument(planned, json, (one) => (flags.verbose ? planText : briefPlanText)(one, cells), outputs);
}
