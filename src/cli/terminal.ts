import { fstatSync } from "node:fs";
import { InputError } from "../input/error.js";
import type { Output } from "./output-files.js";

/** File names and files' text must not be able to send commands to the terminal. */
const printable = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, "\ufffd");

let isStatusShown = false;

/** Says on a terminal what is being done, for a step that may be long and cannot tell how far it is. The next output wipes it. */
export function showStatus(doing: string): void {
  clearStatus();
  isStatusShown = process.stderr.isTTY;
  if (isStatusShown) process.stderr.write(`${doing}…`);
}

export function clearStatus(): void {
  if (isStatusShown) process.stderr.write("\r\x1b[K");
  isStatusShown = false;
}

/** Writes text as it is, with its tabs and other control characters. */
export function printVerbatim(text: string, stream: NodeJS.WriteStream = process.stdout): void {
  clearStatus();
  stream.write(text);
}

export const print = (text: string): void => printVerbatim(`${printable(text)}\n`);

export const printJson = (line: string): void => printVerbatim(`${line}\n`);

/** The entries of a list that are written at a time: about a megabyte. */
const ENTRIES = 2000;

/** JSON in pieces, where that of a long sweep would take more memory as one text than all the rest. */
function* piecesOf(value: unknown): Generator<string> {
  if (Array.isArray(value) && value.length > ENTRIES) {
    for (let at = 0; at < value.length; at += ENTRIES)
      yield (at > 0 ? "," : "[") + JSON.stringify(value.slice(at, at + ENTRIES)).slice(1, -1);
    yield "]";
  } else if (typeof value === "object" && value !== null && holdsLongList(value)) {
    const isList = Array.isArray(value);
    const entries = Object.entries(value).filter(([, each]) => isList || each !== undefined);
    for (const [i, [key, each]] of entries.entries()) {
      yield (i > 0 ? "," : isList ? "[" : "{") + (isList ? "" : `${JSON.stringify(key)}:`);
      yield* piecesOf(each ?? null);
    }
    yield isList ? "]" : "}";
  } else yield JSON.stringify(value);
}

/** The first entry of a list stands for the others. */
const holdsLongList = (value: unknown): boolean =>
  Array.isArray(value)
    ? value.length > ENTRIES || holdsLongList(value[0])
    : typeof value === "object" && value !== null && Object.values(value).some(holdsLongList);

/** A pipe takes each piece before the next is made, or all would wait in memory. */
export async function printInPieces(pieces: Iterable<string>): Promise<void> {
  clearStatus();
  for (const piece of pieces) {
    // The stream reports a failure itself.
    if (await new Promise((resolve) => process.stdout.write(piece, resolve))) return;
  }
  printVerbatim("\n");
}

/** Whether standard output and standard error go to the same place. */
export function isOneScreen(): boolean {
  const [out, error] = [1, 2].map((descriptor) => fstatSync(descriptor));
  return out.dev === error.dev && out.ino === error.ino;
}

export const inform = (text: string): void => printVerbatim(`${printable(text)}\n`, process.stderr);

export const informOfFiles = (outputs: readonly Output[]): void => outputs.forEach(([path]) => inform(`Wrote ${path}`));

export const warn = (warnings: readonly string[]): void => warnings.forEach((text) => inform(`warning: ${text}`));

/** Prints a document as JSON or as text, then its files and warnings, where a long table cannot scroll them out of sight. */
export async function printDocument<T extends { warnings: readonly string[] }>(
  document: T,
  json: boolean | undefined,
  asText: (document: T) => string,
  outputs: readonly Output[] = [],
): Promise<void> {
  if (json) await printInPieces(piecesOf(document));
  else print(asText(document));
  informOfFiles(outputs);
  warn(document.warnings);
}

/** What to tell the user of an error. Only the environment variable COAXFIT_DEBUG brings out a stack trace. */
export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (process.env.COAXFIT_DEBUG) return error.stack ?? error.message;
  if (error instanceof InputError || "syscall" in error) return error.message;
  return `coaxfit failed unexpectedly: ${error.message}. Set COAXFIT_DEBUG=1 to see where.`;
}

/** The line of `--json` for one of several files that failed. */
export const failureLine = (file: string, error: string): string =>
  JSON.stringify({ file, version: 1, warnings: [], error });

/** Makes the command exit with status 2, unless an error has made it 1. */
export function failLimits(message: string): void {
  inform(message);
  process.exitCode ??= 2;
}

/** Reports an error or its message, and makes the command exit with status 1. */
export function fail(error: unknown): void {
  inform(`error: ${messageOf(error)}`);
  process.exitCode = 1;
}
