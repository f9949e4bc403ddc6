import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { standardLine } from "../../cell/lines.js";
import { isUnusable } from "../../derived/trust.js";
import { listed } from "../../input/wording.js";
import { parseModel } from "../../inversion/material/dispersion/parse.js";
import { batchText } from "../../report/text/batch.js";
import { parseCellFile } from "../../workflow/cells.js";
import { BATCH_FILES, RESULT_FILES, subfolderNames } from "../../workflow/names.js";
import { flagsOf } from "../../workflow/options/entry.js";
import { FIT } from "../../workflow/options/fit.js";
import { type FitFlags, type Setup, inputNames } from "../../workflow/setups.js";
import { readInput } from "../input-files.js";
import { VERSION } from "../installation.js";
import { interruptible } from "../interruptions.js";
import { type Output, checkOutputs, setAside, writeOutputs } from "../output-files.js";
import { runInParallel } from "../pool.js";
import { withProgress } from "../progress.js";
import { fail, inform, informOfFiles, print, printJson, showStatus, warn } from "../terminal.js";
import { type BatchJob, type Outcome, batchTask, failure } from "./batch-task.js";
import { pathsIn, retireResult } from "./folders.js";

/** Fits each file by itself. One that fails is reported, and does not stop the rest. */
export async function runBatch(setups: readonly Setup[], flags: FitFlags, command: string): Promise<void> {
  const { out, json, jobs, at } = flags;
  const subfolders = subfolderNames(setups.map(({ files }) => files[0]));
  const folders = out ? subfolders.map((name) => join(out, name)) : undefined;
  if (out && folders) {
    const outputs = [...pathsIn(out, BATCH_FILES), ...folders.flatMap((folder) => pathsIn(folder, RESULT_FILES))];
    checkOutputs(outputs, inputNames(setups));
  }
  const isSlow = await checkShared(setups.map(({ options }) => flagsOf(FIT, options)));
  // A single result in the folder would pass for part of this batch, and lose its report to the overview.
  if (out && existsSync(join(out, RESULT_FILES.json)) && retireResult(out)) await interruptible();

  const outcomes: Outcome[] = [];
  /** The new names of an earlier summary and overview, which are outdated from the first change to a subfolder. */
  let earlier: string[] | undefined;
  await withProgress("Fitting", ({ update, clear }) => {
    return runInParallel<BatchJob, Outcome>({
      command: "fit",
      task: batchTask,
      job: { setups, json, folders, command, at },
      onProgress: update,
      count: setups.length,
      jobs,
      isLong: isSlow,
      onResult: (fitted, index) => {
        clear();
        const { json: line, ...outcome } = saved(fitted, json);
        announce(outcome, line);
        if (out && folders && (!outcome.summary.error || retireResult(folders[index])))
          earlier ??= setAside(pathsIn(out, BATCH_FILES));
        outcomes.push(outcome);
        return interruptible();
      },
    });
  });

  const failed = outcomes.filter(({ summary }) => summary.error).length;
  // A batch that changed no subfolder leaves their summary as it is.
  const isKept = out && pathsIn(out, BATCH_FILES).some((path) => existsSync(path));
  const outputs = out && !isKept ? await batchFiles(out, subfolders, outcomes, at) : [];
  writeOutputs(outputs);
  if (isKept) inform(`Nothing in ${out} was changed: it still holds an earlier batch.`);
  else if (failed === 0) earlier?.forEach((path) => rmSync(path));
  else if (earlier?.length) inform(`The earlier summary is kept as ${listed(earlier)}.`);
  if (!json && failed < setups.length) print(batchText(outcomes.map(({ summary }) => summary)));
  informOfFiles(outputs);
  const unusable = outcomes.filter(({ summary: { fitted } }) => fitted && isUnusable(fitted)).length;
  if (unusable > 0) inform(`${unusable} of ${setups.length} results ${unusable > 1 ? "are" : "is"} NOT TO BE USED.`);
  if (failed > 0) fail(`${failed} of ${setups.length} files could not be fitted.`);
}

/** Writes a sample's folder. Where that fails, so has the sample. */
function saved({ outputs = [], ...outcome }: Outcome, json: boolean | undefined): Outcome {
  try {
    writeOutputs(outputs);
    return outcome;
  } catch (error) {
    return failure(outcome.summary.file, error, json);
  }
}

/** Refuses a faulty model, line or cell file once, instead of once a sample. Says whether any fit will be slow. */
async function checkShared(cells: readonly FitFlags[]): Promise<boolean> {
  const { model, solve = ["eps"] } = cells[0];
  if (model !== undefined) await parseModel(model, solve);
  let hasGapOrStep = cells.some((cell) => cell.bore ?? cell.diameter ?? cell.height ?? cell.probe);
  for (const line of new Set(cells.map((cell) => cell.line))) if (line !== undefined) standardLine(line);
  for (const file of new Set(cells.map(({ cell }) => cell))) {
    const cell = file === undefined ? undefined : await parseCellFile(readInput(file), readInput);
    hasGapOrStep ||= cell?.kind === "probe" || new Set(cell?.sections.flatMap(({ radii }) => radii)).size > 2;
  }
  return hasGapOrStep;
}

function announce({ summary: { file, warnings, error } }: Outcome, json: string | undefined): void {
  const named = (message: string): string => (message.startsWith(file) ? message : `${file}: ${message}`);
  if (json) printJson(json);
  warn(warnings.map(named));
  if (error) fail(named(error));
}

async function batchFiles(
  out: string,
  subfolders: readonly string[],
  outcomes: readonly Outcome[],
  at?: number,
): Promise<Output[]> {
  showStatus("Writing the overview");
  const { batchTexts } = await import("../../workflow/result-texts.js");
  return batchTexts(outcomes, subfolders, VERSION, at).map(([name, text]) => [join(out, name), text]);
}
