// Reads the measurements as they arrive, and says what was understood of each.
import { list, sentence } from "../../report/document.js";
import { markup } from "../../report/markup.js";
import { flagsOf } from "../../workflow/options/entry.js";
import { READING } from "../../workflow/options/fit.js";
import { setupsOf } from "../../workflow/setups.js";
import { element, isChecked } from "../fields.js";
import { fileNamed } from "../files.js";
import { FieldError, blamingLater, clearError, showError, showHtml } from "../messages.js";
import type { Reading } from "../threads/tasks.js";
import { workers } from "../threads/workers.js";
import { fitArguments, measurementNames, measurementRows } from "./flags.js";

/** For each measurement, what was read or why it could not be. */
export type Readings = readonly (Reading | Error)[];

export const readingOf = (readings: Readings, index: number): Reading | undefined =>
  readings[index] instanceof Error ? undefined : readings[index];

const describe = ({ format, parameters, sweep, findings = [] }: Reading): string =>
  markup`${format}: ${parameters.join(", ").toUpperCase() || "f and Q"}; ${sweep}.${list(findings.map(sentence))}`.text;

export async function readMeasurements(signal: AbortSignal): Promise<Readings> {
  const rows = measurementRows();
  for (const row of rows) {
    clearError(row);
    element(`${row}-reading`).replaceChildren();
  }
  const readings: (Reading | Error)[] = [];
  try {
    const sources = setupsOf(READING, measurementNames(), fitArguments(READING).typed);
    for (const [i, { files, options }] of sources.entries()) {
      const how = { ...flagsOf(READING, options), allowMagnitude: isChecked("resonator") || isChecked("cell-file") };
      element("reading").textContent = `Reading${sources.length > 1 ? ` file ${i + 1} of ${sources.length}` : ""}…`;
      // Parts of one measurement are described below the last.
      const row = rows[i + files.length - 1];
      const read = blamingLater(row, workers.run("read", { files: files.map(fileNamed), how }, { signal }));
      const reading = await read.catch((error: Error) => error);
      if (signal.aborted) return [];
      if (reading instanceof Error) showError(reading, row);
      else showHtml(element(`${row}-reading`), describe(reading), row);
      readings.push(reading);
    }
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    showError(error, "files");
  }
  element("reading").textContent = "";
  return readings;
}
