import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../input/error.js";
import type { FitResult } from "../../inversion/result.js";
import { type SampleSummary, summarise } from "../../report/summary.js";
import { RESULT_FILES } from "../../workflow/names.js";
import type { Provenance } from "../../workflow/provenance.js";
import { type SavedFit, fitPrepared, originOf, prepare } from "../../workflow/sample.js";
import { type Sample, failureOf } from "../../workflow/setups.js";
import { readInput } from "../input-files.js";
import { VERSION } from "../installation.js";
import type { Output } from "../output-files.js";
import type { Task } from "../pool.js";
import { failureLine, messageOf } from "../terminal.js";
import { pathsIn, resultOutputs } from "./folders.js";

export interface BatchJob {
  readonly samples: readonly Sample[];
  readonly json?: boolean;
  /** Each sample's folder, if files are to be written. */
  readonly folders?: readonly string[];
  /** The samples whose curves the overview shows. */
  readonly drawn: ReadonlySet<number>;
  readonly command: string;
}

/** What the main thread needs of one sample. The rest stays in the thread that fitted it, as copying takes time. */
export interface Outcome {
  readonly summary: SampleSummary;
  /** The line that --json prints. */
  readonly json?: string;
  /** The files of its folder, for the main thread to write. None, where it holds this very result already. */
  readonly outputs?: readonly Output[];
  /** For the overview, which shows no S-parameters. */
  readonly result?: FitResult;
}

export function failure(sample: Sample, error: unknown, json: boolean | undefined): Outcome {
  const summary = failureOf(sample, messageOf(error));
  return { summary, ...(json && { json: failureLine(summary.file, summary.error!) }) };
}

/** The result in a folder, if the same version made it from the same files and options. */
function earlierResult(folder: string, provenance: Provenance): SavedFit | undefined {
  if (!pathsIn(folder, RESULT_FILES).every((path) => existsSync(path))) return undefined;
  try {
    const text = readFileSync(join(folder, RESULT_FILES.json), "utf8");
    if (!text.endsWith(`"provenance":${JSON.stringify(provenance)}}\n`)) return undefined;
    return JSON.parse(text, (_, value: unknown) => value ?? NaN) as SavedFit;
  } catch {
    return undefined;
  }
}

/** Fits one sample of a batch. A failure is an outcome like any other. */
export const batchTask: Task<BatchJob, Outcome> = ({ samples, json, folders, drawn, command }) =>
  Promise.resolve(async (index, onProgress) => {
    const [sample, folder] = [samples[index], folders?.[index]];
    try {
      if (sample.refusal) throw InputError.from(sample.refusal);
      const prepared = await prepare(sample.setups, readInput, VERSION);
      const earlier = folder && earlierResult(folder, prepared.provenance);
      const result = earlier || (await fitPrepared(prepared, onProgress));
      const { file, name } = sample.identity;
      return {
        summary: summarise(sample.identity, result, prepared.flags.at, prepared.cells),
        ...(json && { json: JSON.stringify({ file, name, ...result }) }),
        ...(folder && {
          outputs: earlier ? [] : await resultOutputs(folder, result, originOf(result, prepared.cells, command)),
        }),
        ...(folder && drawn.has(index) && { result: { ...result, measurements: [] } }),
      };
    } catch (error) {
      return failure(sample, error, json);
    }
  });
