import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { standardLine } from "../../cell/lines.js";
import { isUnusable } from "../../derived/trust.js";
import type { Finding } from "../../input/finding.js";
import type { OptionValues } from "../../input/message.js";
import { listed } from "../../input/wording.js";
import { parseModel } from "../../inversion/material/dispersion/parse.js";
import { subsample } from "../../numerics/statistics.js";
import { checkLimitNames, describeRequirement } from "../../report/requirements.js";
import { nameOf } from "../../report/summary.js";
import { batchText } from "../../report/text/batch.js";
import { parseCellFile } from "../../workflow/cells.js";
import { SHORTER } from "../../workflow/long-work.js";
import { BATCH_FILES, RESULT_FILES } from "../../workflow/names.js";
import { flagsOf } from "../../workflow/options/entry.js";
import { FIT, JOBS, JSON_OUTPUT, OUTPUT, SOURCES } from "../../workflow/options/fit.js";
import { type FitFlags, type Sample, folderNames, inputNames } from "../../workflow/setups.js";
import { readInput } from "../input-files.js";
import { VERSION } from "../installation.js";
import { interruptible } from "../interruptions.js";
import { type Output, checkOutputs, setAside, writeOutputs } from "../output-files.js";
import { runInParallel } from "../pool.js";
import { withProgress } from "../progress.js";
import { fail, failLimits, inform, informOfFiles, print, printJson, showStatus, warn } from "../terminal.js";
import { type BatchJob, type Outcome, batchTask, failure } from "./batch-task.js";
import { pathsIn, retireDerived, retireResult } from "./folders.js";

/** The overview shows the curves of at most this many samples, so that memory does not grow with the others. */
const MOST_DRAWN = 63;

/** Fits each sample by itself. One that fails is reported, and does not stop the rest. `findings` are of their sheet. */
export async function runBatch(
  samples: readonly Sample[],
  findings: readonly Finding[],
  typed: OptionValues,
  command: string,
): Promise<void> {
  const { out, json, jobs, sheet } = flagsOf({ ...OUTPUT, ...JSON_OUTPUT, ...JOBS, ...SOURCES }, typed);
  const setups = samples.flatMap((sample) => sample.setups);
  const subfolders = folderNames(samples);
  const folders = out ? subfolders.map((name) => join(out, name)) : undefined;
  if (out && folders) {
    const outputs = [...pathsIn(out, BATCH_FILES), ...folders.flatMap((folder) => pathsIn(folder, RESULT_FILES))];
    checkOutputs(outputs, [...inputNames(setups), ...(sheet ? [sheet] : [])]);
  }
  const isSlow = setups.length > 0 && (await checkShared(setups.map(({ options }) => flagsOf(FIT, options))));
  // A single result in the folder would pass for part of this batch, and lose its report to the overview.
  if (out && existsSync(join(out, RESULT_FILES.json)) && retireResult(out)) await interruptible();

  const outcomes: Outcome[] = [];
  /** The new names of an earlier summary and overview, which are outdated from the first change to a subfolder. */
  let earlier: string[] | undefined;
  let resumed = 0;
  await withProgress("Fitting", SHORTER.batch, ({ update, clear }) =>
    runInParallel<BatchJob, Outcome>({
      command: "fit",
      task: batchTask,
      job: { samples, json, folders, command, drawn: new Set(subsample([...samples.keys()], MOST_DRAWN)) },
      count: samples.length,
      jobs,
      isLong: isSlow,
      onProgress: update,
      onResult: (fitted, index) => {
        clear();
        if (fitted.outputs?.length === 0) resumed++;
        const { json: line, ...outcome } = saved(samples[index], fitted, folders?.[index], json);
        announce(outcome, line);
        if (out && folders && (!outcome.summary.error || retireResult(folders[index])))
          earlier ??= setAside(pathsIn(out, BATCH_FILES));
        outcomes.push(outcome);
        return interruptible();
      },
    }),
  );

  const summaries = outcomes.map(({ summary }) => summary);
  const failed = summaries.filter(({ error }) => error).length;
  // A batch that changed no subfolder leaves their summary as it is.
  const isKept = out && pathsIn(out, BATCH_FILES).some((path) => existsSync(path));
  const outputs = out && !isKept ? await batchFiles(out, subfolders, outcomes) : [];
  writeOutputs(outputs);
  if (isKept) inform(`Nothing in ${out} was changed: it still holds an earlier batch.`);
  else if (failed === 0) earlier?.forEach((path) => rmSync(path));
  else if (earlier?.length) inform(`The earlier summary is kept as ${listed(earlier)}.`);
  if (!json && failed < samples.length) print(batchText(summaries));
  informOfFiles(outputs);
  warn(findings.map(({ text }) => text));
  const share = (count: number): string => `${count} of ${samples.length} results`;
  if (resumed > 0) inform(`${share(resumed)} lay in ${out} already, from the same files and options.`);
  const unusable = summaries.filter(({ fitted }) => fitted && isUnusable(fitted)).length;
  if (unusable > 0) inform(`${share(unusable)} ${unusable > 1 ? "are" : "is"} NOT TO BE USED.`);
  const short = summaries.filter(({ fitted }) =>
    fitted?.requirements.some(({ outcome }) => outcome !== "holds"),
  ).length;
  if (short > 0) failLimits(`A limit fails or cannot be told for ${share(short)}.`);
  if (failed > 0) fail(`${failed} of ${samples.length} ${sheet ? "samples" : "files"} could not be fitted.`);
}

/** Writes a sample's folder. Where that fails, so has the sample. */
function saved(sample: Sample, { outputs = [], ...outcome }: Outcome, folder?: string, json?: boolean): Outcome {
  try {
    if (folder && outputs.length > 0) retireDerived(folder, outputs);
    writeOutputs(outputs);
    return outcome;
  } catch (error) {
    return failure(sample, error, json);
  }
}

/** Refuses a faulty model, limit, line or cell file once, where all the samples share it. Says whether any fit will be slow. */
async function checkShared(each: readonly FitFlags[]): Promise<boolean> {
  const [{ model, solve = ["eps" as const], require = [], line, cell: file }] = each;
  if (model !== undefined) await parseModel(model, solve);
  checkLimitNames(require, [...solve], model !== undefined);
  if (line !== undefined && each.every((flags) => flags.line === line)) standardLine(line);
  const isShared = file !== undefined && each.every((flags) => flags.cell === file);
  const cell = isShared ? await parseCellFile(readInput(file), readInput) : undefined;
  const hasGapOrStep = cell?.kind === "probe" || new Set(cell?.sections.flatMap(({ radii }) => radii)).size > 2;
  return hasGapOrStep || each.some(({ bore, diameter, height, probe }) => bore ?? diameter ?? height ?? probe);
}

function announce({ summary }: Outcome, json: string | undefined): void {
  const { warnings, error, fitted } = summary;
  const named = (message: string): string =>
    message.startsWith(nameOf(summary)) ? message : `${nameOf(summary)}: ${message}`;
  if (json) printJson(json);
  warn(warnings.map(named));
  for (const requirement of fitted?.requirements ?? [])
    if (requirement.outcome !== "holds") inform(named(describeRequirement(requirement)));
  if (error) fail(summary.columns ? error : named(error));
}

async function batchFiles(out: string, subfolders: readonly string[], outcomes: readonly Outcome[]): Promise<Output[]> {
  showStatus("Writing the overview");
  const { batchTexts } = await import("../../workflow/result-texts.js");
  return batchTexts(outcomes, subfolders, VERSION).map(([name, text]) => [join(out, name), text]);
}
