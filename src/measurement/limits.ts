import { InputError } from "../input/error.js";

// docs/limits.md lists these. Analysers save at most 100,003 points.
export const MAX_FILE_BYTES = 128_000_000;
export const MAX_POINTS = 500_000;
export const MAX_LINES = 5_000_000;
export const MAX_LINE_LENGTH = 100_000;
/** Text above, between and below the rows of a table, or above those of a Touchstone file. */
export const MAX_TEXT_LINES = 20_000;
export const MAX_TEXT_CHARACTERS = 1_000_000;
export const MAX_TABLES = 200;
export const MAX_COLUMNS = 2_500;
/** Columns that hold part of an S-parameter or its uncertainty, in all tables of a file. */
export const MAX_TRACES = 2_000;
export const MAX_PORTS = 32;

/** Refuses a count that is past its limit. `subject` is usually a file's name. */
export function checkLimit(subject: string, count: number, limit: number, things: string): void {
  if (count <= limit) return;
  throw new InputError(`${subject} is past the limit of ${limit.toLocaleString("en-US")} ${things}.`);
}

/** Call this with a file's size before loading it. */
export function checkFileSize(bytes: number, fileName: string): void {
  checkLimit(fileName, bytes / 1e6, MAX_FILE_BYTES / 1e6, "MB for a measurement file");
}
