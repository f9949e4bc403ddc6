import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, parse, resolve } from "node:path";
import { checkResultSize, parseResult } from "../derived/saved-result.js";
import type { MaterialResult } from "../derived/trust.js";
import { InputError } from "../input/error.js";
import { option, say } from "../input/message.js";
import { BATCH_FILES, RESULT_FILES } from "../workflow/names.js";
import type { Batch } from "../workflow/series.js";
import { readInput, readWithin } from "./input-files.js";
import { showStatus } from "./terminal.js";

export interface SavedResult {
  readonly file: string;
  /** The name of its folder, or of its file where that is the user's own. */
  readonly name: string;
  readonly result: MaterialResult;
}

export const isBatch = (folder: string): boolean => existsSync(join(folder, BATCH_FILES.summary));

function fileIn(folder: string): string {
  const file = join(folder, RESULT_FILES.json);
  if (existsSync(file)) return file;
  throw new InputError(
    isBatch(folder)
      ? `${folder} holds a whole batch. Give the folder of one of its samples.`
      : say`${folder} holds no ${RESULT_FILES.json}. Give a folder that coaxfit fit ${option("out")} wrote.`,
  );
}

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

export const resultFileOf = (path: string): string => (isFolder(path) ? fileIn(path) : path);

/** Opens a result by the name of its file, or of its folder. */
export function openResult(path: string): SavedResult {
  showStatus("Opening the result");
  const file = resultFileOf(path);
  const name = basename(file) === RESULT_FILES.json ? basename(dirname(resolve(file))) : parse(file).name;
  return { file, name, result: parseResult(readWithin(file, checkResultSize).data, file) };
}

export async function openBatch(folder: string): Promise<Batch> {
  if (!isBatch(folder)) {
    throw new InputError(
      say`${folder} holds no ${BATCH_FILES.summary}. Give the folder of a batch that coaxfit fit ${option("out")} wrote.`,
      "no-batch",
    );
  }
  const { batchOf } = await import("../workflow/series.js");
  return batchOf(readInput(join(folder, BATCH_FILES.summary)), (name) => openResult(join(folder, name)).result);
}
