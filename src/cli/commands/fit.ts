import { isUnusable } from "../../derived/trust.js";
import type { OptionValues } from "../../input/message.js";
import { commandLine } from "../../report/command-line.js";
import { fitText } from "../../report/text/fit.js";
import { RESULT_FILES } from "../../workflow/names.js";
import { flagsOf } from "../../workflow/options/entry.js";
import { FIT } from "../../workflow/options/fit.js";
import { fitSample } from "../../workflow/sample.js";
import { inputNames, setupsOf } from "../../workflow/setups.js";
import { pathsIn, retireBatch, retireResult } from "../fit/folders.js";
import { expandWildcards, readInput } from "../input-files.js";
import { checkOutputs, writeOutputs } from "../output-files.js";
import { withProgress } from "../progress.js";
import { inform, printDocument, showStatus } from "../terminal.js";

export async function run(files: readonly string[], typed: OptionValues): Promise<void> {
  const setups = setupsOf(FIT, expandWildcards(files), typed);
  const [flags] = setups.map(({ options }) => flagsOf(FIT, options));
  const command = commandLine(process.argv.slice(2));
  if (setups.length > 1 && !flags.joint) return (await import("../fit/batch.js")).runBatch(setups, flags, command);

  const { out, at } = flags;
  if (out) checkOutputs(pathsIn(out, RESULT_FILES), inputNames(setups));
  const sample = await withProgress("Fitting", ({ update }) => fitSample(setups, readInput, update)).catch(
    (error: unknown) => {
      if (out) retireResult(out);
      throw error;
    },
  );
  if (out) showStatus("Writing the report");
  const outputs = out ? (await import("../fit/result-files.js")).resultFiles(out, sample, command, at) : [];
  if (out) retireBatch(out);
  writeOutputs(outputs);
  await printDocument(sample.result, flags.json, (result) => fitText(result, sample.cells, at), outputs);
  if (isUnusable(sample.result)) inform("The result is NOT TO BE USED. The first warning gives the likeliest cause.");
}
