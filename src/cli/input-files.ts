import { closeSync, existsSync, fstatSync, openSync, readSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../input/error.js";
import { checkFileSize } from "../measurement/limits.js";
import { isTypedResonance } from "../measurement/typed-resonance.js";
import type { InputFile } from "../workflow/setups.js";

const READ_PROBLEMS: Record<string, string> = {
  ENOENT: "is missing: there is no such file. Check its name and folder.",
  ENOTDIR: "is missing: there is no such file. Check its name and folder.",
  EISDIR: "is a folder. Name the files in it, as in folder/*.s2p.",
  EACCES: "cannot be read: permission is denied.",
  EPERM: "cannot be read: permission is denied.",
  EBUSY: "cannot be read: another program holds it. Close it there.",
};

/** A typed resonance stands for a file that holds its own name. */
export const readInput = (name: string): InputFile =>
  isTypedResonance(basename(name)) && !existsSync(name)
    ? { name, data: Buffer.from(basename(name)) }
    : readWithin(name, checkFileSize);

/** Reads a file or a pipe, and stops as soon as it is known to be over the limit. */
export function readWithin(name: string, checkSize: (bytes: number, name: string) => void): InputFile {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(name, "r");
    const { size } = fstatSync(descriptor);
    checkSize(size, name);
    const pieces: Buffer[] = [];
    for (let total = 0; ;) {
      const piece = Buffer.allocUnsafe(Math.max(size - total, 65_536));
      const count = readSync(descriptor, piece);
      if (count === 0) return { name, data: pieces.length === 1 ? pieces[0] : Buffer.concat(pieces) };
      pieces.push(count === size ? piece.subarray(0, count) : Buffer.from(piece.subarray(0, count)));
      checkSize((total += count), name);
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code ? new InputError(`${name} ${READ_PROBLEMS[code] ?? `cannot be read: ${message}`}`) : error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Expands `*` in file names, which Windows' shells leave to the program. A pattern that matches nothing stays. */
export function expandWildcards(names: readonly string[]): string[] {
  return names.flatMap((name) => {
    if (!basename(name).includes("*") || existsSync(name)) return name;
    const folder = dirname(name);
    const matches = filesIn(folder).filter((file) => !file.startsWith(".") && matchesPattern(file, basename(name)));
    return matches.length > 0 ? matches.sort().map((file) => join(folder, file)) : name;
  });
}

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

function matchesPattern(file: string, pattern: string): boolean {
  const pieces = pattern.split(/\*+/).map((piece) => piece.replace(/\W/g, "\\$&"));
  return new RegExp(`^${pieces.join(".*")}$`, "i").test(file);
}
