import { isUnusable } from "../../derived/trust.js";
import { InputError } from "../../input/error.js";
import type { Finding } from "../../input/finding.js";
import { type OptionValues, option, say } from "../../input/message.js";
import { commandLine } from "../../report/command-line.js";
import { worstOutcome } from "../../report/requirements.js";
import { briefFitText } from "../../report/text/brief.js";
import { fitText } from "../../report/text/fit.js";
import { verdictText } from "../../report/text/verdict.js";
import { SHORTER } from "../../workflow/long-work.js";
import { RESULT_FILES } from "../../workflow/names.js";
import { flagsOf } from "../../workflow/options/entry.js";
import { FIT, JSON_OUTPUT, OUTPUT, SOURCES, VERBOSE } from "../../workflow/options/fit.js";
import { fitPrepared, originOf, prepare } from "../../workflow/sample.js";
import { type ReadInput, type Setup, inputNames, samplesOf } from "../../workflow/setups.js";
import { pathsIn, resultOutputs, retireBatch, retireDerived, retireResult } from "../fit/folders.js";
import { expandWildcards, readInput } from "../input-files.js";
import { VERSION } from "../installation.js";
import { checkOutputs, writeOutputs } from "../output-files.js";
import { withProgress } from "../progress.js";
import { failLimits, inform, informOfFiles, isOneScreen, print, printDocument, showStatus, warn } from "../terminal.js";

interface Single {
  readonly setups: readonly Setup[];
  readonly readInput: ReadInput;
  readonly findings: readonly Finding[];
}

async function fitOne({ setups, readInput, findings }: Single, typed: OptionValues, command: string): Promise<void> {
  const { out, json, verbose } = flagsOf({ ...OUTPUT, ...VERBOSE, ...JSON_OUTPUT }, typed);
  for (const { options } of setups) flagsOf(FIT, options);
  if (out) checkOutputs(pathsIn(out, RESULT_FILES), inputNames(setups));
  const { result, cells, flags } = await withProgress("Fitting", SHORTER.fit, async ({ update }) => {
    const sample = await prepare(setups, readInput, VERSION);
    return { ...sample, result: await fitPrepared({ ...sample, findings: [...findings, ...sample.findings] }, update) };
  }).catch((error: unknown) => {
    // A result that could not be made again is as true as it was.
    if (out && typed.again === undefined) retireResult(out);
    throw error;
  });
  if (out) showStatus("Writing the report");
  const outputs = out ? await resultOutputs(out, result, originOf(result, cells, command)) : [];
  if (out) retireBatch(out);
  if (out) retireDerived(out, outputs);
  writeOutputs(outputs);
  if (json ?? verbose) {
    await printDocument(result, json, () => fitText(result, cells, flags.at), outputs);
    if (isUnusable(result)) inform("The result is NOT TO BE USED. The first warning gives the likeliest cause.");
  } else {
    // A verdict that goes to a file keeps its fault with it.
    const verdict = verdictText(result, !isOneScreen());
    print(verdict);
    warn(result.warnings);
    const said = [verdict, "", ...result.warnings.map((text) => `warning: ${text}`), ...outputs.map(([path]) => path)];
    print(`\n${briefFitText(result, cells, said, flags.at)}`);
    informOfFiles(outputs);
  }
  const outcome = worstOutcome(result.requirements ?? []);
  if (outcome && outcome !== "holds") failLimits(`A limit ${outcome}.`);
}

export async function run(files: readonly string[], typed: OptionValues): Promise<void> {
  const { sheet, again } = flagsOf(SOURCES, typed);
  const command = commandLine(process.argv.slice(2));
  if (files.length > 0 === Boolean(sheet ?? again)) {
    throw new InputError(
      say`Name the analyser's files, or give ${option("sheet")} or ${option("again")} in their place.`,
      "no-measurement",
    );
  }
  if (again) return fitOne((await import("../fit/again.js")).openAgain(again, typed), typed, command);
  const { samples, findings } = sheet
    ? await (await import("../../workflow/sheet.js")).readSheet(readInput(sheet), typed)
    : { samples: samplesOf(expandWildcards(files), typed), findings: [] };
  if (!sheet && samples.length === 1) return fitOne({ setups: samples[0].setups, readInput, findings }, typed, command);
  await (await import("../fit/batch.js")).runBatch(samples, findings, typed, command);
}
