import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { listed } from "../../input/wording.js";
import type { FitResult } from "../../inversion/result.js";
import type { Origin } from "../../report/fit-report.js";
import { BATCH_FILES, DERIVED_FILE, RESULT_FILES } from "../../workflow/names.js";
import { type Output, setAside } from "../output-files.js";
import { inform, messageOf } from "../terminal.js";

export const pathsIn = (folder: string, files: Record<string, string>): string[] =>
  Object.values(files).map((file) => join(folder, file));

/** The files of one sample's folder. */
export async function resultOutputs(folder: string, result: FitResult, origin: Origin): Promise<Output[]> {
  const { resultTexts } = await import("../../workflow/result-texts.js");
  return resultTexts(result, origin).map(([name, text]) => [join(folder, name), text]);
}

/** What `derive` has written beside a result. Names as plain as theirs may be the user's own, unless derived.json is there too. */
const derivedIn = (folder: string): string[] =>
  existsSync(join(folder, "derived.json"))
    ? readdirSync(folder)
        .filter((name) => DERIVED_FILE.test(name))
        .map((name) => join(folder, name))
    : [];

/** Sets aside what was derived from a folder's result before other values take its place, and says so. */
export function retireDerived(folder: string, outputs: readonly Output[]): void {
  const [derived, path] = [derivedIn(folder), join(folder, RESULT_FILES.csv)];
  if (derived.length === 0 || !existsSync(path)) return;
  if (outputs.some(([name, text]) => name === path && text === readFileSync(path, "utf8"))) return;
  inform(`What was derived from the earlier result is no longer current. It is kept as ${listed(setAside(derived))}.`);
}

/** Sets aside the earlier result in the folder of a fit that failed, and says so. Returns whether there was one. */
export function retireResult(folder: string): boolean {
  try {
    const moved = setAside([
      ...pathsIn(folder, RESULT_FILES),
      ...(existsSync(join(folder, RESULT_FILES.json)) ? derivedIn(folder) : []),
    ]);
    if (moved.length > 0) inform(`An earlier result is no longer current. It is kept as ${listed(moved)}.`);
    return moved.length > 0;
  } catch (error) {
    // The reason why the fit failed matters more, and must still be told.
    inform(`warning: ${folder} holds an earlier result, which is no longer current. ${messageOf(error)}`);
    return true;
  }
}

/** Sets aside a batch's summary and overview before a single result takes their folder, and says so. */
export function retireBatch(folder: string): void {
  if (!existsSync(join(folder, BATCH_FILES.summary))) return;
  inform(`${folder} held a batch. Its summary is kept as ${listed(setAside(pathsIn(folder, BATCH_FILES)))}.`);
}
