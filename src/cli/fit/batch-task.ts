import type { FitResult } from "../../inversion/result.js";
import { showsConductivity } from "../../report/quantities.js";
import { type SampleSummary, summarise } from "../../report/text/batch.js";
import { fitSample } from "../../workflow/sample.js";
import type { Setup } from "../../workflow/setups.js";
import { readInput } from "../input-files.js";
import type { Output } from "../output-files.js";
import type { Task } from "../pool.js";
import { failureLine, messageOf } from "../terminal.js";

export interface BatchJob {
  readonly setups: readonly Setup[];
  readonly json?: boolean;
  /** Each sample's folder, if files are to be written. */
  readonly folders?: readonly string[];
  readonly command: string;
  readonly at?: number;
}

/** What the main thread needs of one file. The rest stays in the thread that fitted it, as copying takes time. */
export interface Outcome {
  readonly summary: SampleSummary;
  /** The line that --json prints. */
  readonly json?: string;
  /** The files of its folder, for the main thread to write. */
  readonly outputs?: readonly Output[];
  /** For the overview, which shows no S-parameters. */
  readonly result?: FitResult;
}

export function failure(file: string, error: unknown, json: boolean | undefined): Outcome {
  const message = messageOf(error);
  return { summary: { file, warnings: [], error: message }, ...(json && { json: failureLine(file, message) }) };
}

/** Fits one file of a batch. A failure is an outcome like any other. */
export const batchTask: Task<BatchJob, Outcome> = async ({ setups, json, folders, command, at }) => {
  const writer = folders && (await import("./result-files.js"));
  return async (index, onProgress) => {
    const [file] = setups[index].files;
    try {
      const sample = await fitSample([setups[index]], readInput, onProgress);
      const { result } = sample;
      return {
        summary: summarise(file, result, at, showsConductivity(sample.cells)),
        ...(json && { json: JSON.stringify({ file, ...result }) }),
        ...(writer && {
          outputs: writer.resultFiles(folders[index], sample, command, at),
          result: { ...result, measurements: [] },
        }),
      };
    } catch (error) {
      return failure(file, error, json);
    }
  };
};
