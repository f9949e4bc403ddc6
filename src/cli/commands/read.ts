import type { OptionValues } from "../../input/message.js";
import { loadMeasurement } from "../../measurement/read.js";
import { measurementText } from "../../report/text/scattering.js";
import { flagsOf } from "../../workflow/options/entry.js";
import { READ } from "../../workflow/options/fit.js";
import { setupsOf } from "../../workflow/setups.js";
import { expandWildcards, readInput } from "../input-files.js";
import { fail, failureLine, messageOf, print, printDocument, printJson, showStatus } from "../terminal.js";

export async function run(files: readonly string[], typed: OptionValues): Promise<void> {
  const flags = flagsOf(READ, typed);
  const sources = setupsOf(READ, expandWildcards(files), typed);
  for (const [index, source] of sources.entries()) {
    try {
      showStatus("Reading");
      const measurement = await loadMeasurement(source.files.map(readInput), flagsOf(READ, source.options));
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
