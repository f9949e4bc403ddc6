import { loadMeasurement } from "../../measurement/read.js";
import { measurementText } from "../../report/text/scattering.js";
import { type ReadFlags, sourcesOf } from "../../workflow/sources.js";
import { expandWildcards, readInput } from "../input-files.js";
import { fail, failureLine, messageOf, print, printDocument, printJson, showStatus } from "../terminal.js";

export async function run(files: readonly string[], flags: ReadFlags): Promise<void> {
  const sources = sourcesOf(expandWildcards(files), flags);
  for (const [index, source] of sources.entries()) {
    try {
      showStatus("Reading");
      const measurement = await loadMeasurement(source.files.map(readInput), source);
      if (index > 0 && !flags.json) print("");
      await printDocument(
        { ...(sources.length > 1 && { file: source.files[0] }), ...measurement },
        flags.json,
        measurementText,
      );
    } catch (error) {
      if (flags.json && sources.length > 1) printJson(failureLine(source.files[0], messageOf(error)));
      fail(error);
    }
  }
}
