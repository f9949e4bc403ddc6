import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { checkResultSize } from "../../derived/saved-result.js";
import type { OptionValues } from "../../input/message.js";
import { againOf, provenanceIn } from "../../workflow/again.js";
import { readInput, readWithin } from "../input-files.js";
import { VERSION } from "../installation.js";
import { resultFileOf } from "../saved-results.js";

const foldersAbove = (path: string): string[] =>
  dirname(path) === path ? [] : [dirname(path), ...foldersAbove(dirname(path))];

/** A result's paths start from where it was made. That is taken to be this folder, or else one above the result. */
export function openAgain(path: string, typed: OptionValues): ReturnType<typeof againOf> {
  const file = resultFileOf(path);
  const earlier = provenanceIn(readWithin(file, checkResultSize));
  const [first] = earlier.measurements[0].files;
  const start = [".", ...foldersAbove(resolve(file))].find((folder) => existsSync(resolve(folder, first))) ?? ".";
  const isEarlier = (name: string): boolean => start !== "." && earlier.files.some((each) => each.name === name);
  return againOf(earlier, VERSION, typed, (name) => ({
    ...readInput(isEarlier(name) ? resolve(start, name) : name),
    name,
  }));
}
