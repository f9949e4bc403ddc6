import * as fs from "node:fs";
import { dirname, join, parse, resolve } from "node:path";
import { InputError } from "../input/error.js";
import { uninterrupted } from "./interruptions.js";

/** A long text comes in pieces, which are made as they are written. */
export type Output = readonly [path: string, content: string | Uint8Array | Iterable<string>];

const WRITE_PROBLEMS: Record<string, string> = {
  EACCES: "permission is denied. Choose another place.",
  EROFS: "the disk is read-only. Choose another place.",
  EPERM: "permission is denied, or another program holds it. Close it there, or choose another place.",
  EBUSY: "another program holds it. Close it there.",
  ENOSPC: "the disk is full.",
  ENOTDIR: "a part of its path is a file, not a folder. Choose another name.",
};

/** Runs `action`, and words a failure of the file system as one to write `path`. */
function writing<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code ? new InputError(`Cannot write ${path}: ${WRITE_PROBLEMS[code] ?? message}`) : error;
  }
}

/** What is the same for two names of one file, through links and whatever the letter case. */
function identity(name: string): string {
  const path = fs.existsSync(name) ? name : resolve(name);
  if (!fs.existsSync(path)) return path;
  const { dev, ino } = fs.statSync(path, { bigint: true });
  return ino === 0n ? fs.realpathSync.native(path) : `${dev}:${ino}`;
}

/** Refuses, before any work is done, outputs that would replace an input or each other, or cannot be written. */
export function checkOutputs(outputs: readonly (string | undefined)[], inputs: readonly string[]): void {
  const taken = new Map(inputs.map((input) => [identity(input), `the input ${input}`]));
  for (const path of outputs.filter((name) => name !== undefined)) {
    const other = taken.get(identity(path));
    if (other) throw new InputError(`Writing ${path} would overwrite ${other}. Choose another name.`);
    taken.set(identity(path), "another output");
    writing(path, () => {
      const existing = fs.statSync(path, { throwIfNoEntry: false });
      if (existing && !existing.isFile()) {
        throw new InputError(`Cannot write ${path}: it is a folder or a device. Give the name of a file.`);
      }
      let nearest = resolve(path);
      while (!fs.existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
      if (!existing && !fs.statSync(nearest).isDirectory()) {
        throw new InputError(`Cannot write ${path}: ${WRITE_PROBLEMS.ENOTDIR}`);
      }
      fs.accessSync(nearest, fs.constants.W_OK);
    });
  }
}

/** Writes all of the files or none, even at Ctrl-C. Only the main thread can hold that back, so workers do not write. */
export function writeOutputs(outputs: readonly Output[]): void {
  if (outputs.length > 0) uninterrupted(() => stageAndMove(outputs));
}

/** Writes each file beside its path, and moves them into place only when all are complete. */
function stageAndMove(outputs: readonly Output[]): void {
  const staged: { path: string; target: string; partial: string }[] = [];
  try {
    for (const [path, content] of outputs) {
      writing(path, () => {
        const existing = fs.statSync(path, { throwIfNoEntry: false });
        const target = existing ? fs.realpathSync(path) : path;
        const partial = join(dirname(target), `.coaxfit-${process.pid}-${staged.length}.partial`);
        fs.mkdirSync(dirname(target), { recursive: true });
        staged.push({ path, target, partial });
        const file = fs.openSync(partial, "wx", existing?.mode);
        try {
          for (const piece of typeof content === "string" || content instanceof Uint8Array ? [content] : content)
            fs.writeFileSync(file, piece);
        } finally {
          fs.closeSync(file);
        }
      });
    }
    for (const { path, target, partial } of staged) writing(path, () => fs.renameSync(partial, target));
  } finally {
    for (const { partial } of staged) fs.rmSync(partial, { force: true });
  }
}

/**
 * Renames those of the files that exist, so that they cannot pass for current: result.csv becomes result.outdated.csv,
 * or result.outdated-2.csv if that is taken. Returns the new names.
 */
export function setAside(paths: readonly string[]): string[] {
  const renamed = (path: string, copy: number): string => {
    const { dir, name, ext } = parse(path);
    return join(dir, `${name}.outdated${copy > 1 ? `-${copy}` : ""}${ext}`);
  };
  let copy = 1;
  while (paths.some((path) => fs.existsSync(renamed(path, copy)))) copy++;
  const existing = paths.filter((path) => fs.existsSync(path));
  if (existing.length > 0)
    uninterrupted(() => existing.forEach((path) => writing(path, () => fs.renameSync(path, renamed(path, copy)))));
  return existing.map((path) => renamed(path, copy));
}
