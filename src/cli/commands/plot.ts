import type { OptionValues } from "../../input/message.js";
import { checkResultCount, plotResults } from "../../report/paper/results.js";
import { figureWarnings } from "../../workflow/figure-warnings.js";
import { flagsOf, libraryOptions } from "../../workflow/options/entry.js";
import { PLOT } from "../../workflow/options/others.js";
import { figureFile, figureFormatOf } from "../figures/output.js";
import { expandWildcards } from "../input-files.js";
import { type Output, checkOutputs, writeOutputs } from "../output-files.js";
import { openResult } from "../saved-results.js";
import { informOfFiles, warn } from "../terminal.js";

export async function run(given: readonly string[], typed: OptionValues): Promise<void> {
  const flags = flagsOf(PLOT, typed);
  const { out, label } = flags;
  const format = figureFormatOf(out);
  const paths = expandWildcards(given);
  checkResultCount(paths.length, label);
  const saved = paths.map(openResult);
  checkOutputs(
    [out],
    saved.map(({ file }) => file),
  );

  // Samples of the same name in different folders are told apart by their paths.
  const names = saved.map(({ name }) => name);
  const labels = label ?? (saved.length === 1 ? undefined : new Set(names).size === names.length ? names : paths);
  const results = saved.map(({ result }) => result);
  const figure = plotResults(results, { ...libraryOptions(PLOT, flags), labels });
  const { content, warnings } = await figureFile(figure, format);

  const outputs: Output[] = [[out, content]];
  writeOutputs(outputs);
  warn(figureWarnings(results, paths));
  warn(warnings);
  informOfFiles(outputs);
}
