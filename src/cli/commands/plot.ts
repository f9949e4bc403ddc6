import { InputError } from "../../input/error.js";
import { isNote } from "../../input/finding.js";
import { type OptionValues, option, say } from "../../input/message.js";
import { MOST_CURVES } from "../../report/paper/curves.js";
import type { Figure } from "../../report/paper/layout.js";
import { checkResultCount, plotResults } from "../../report/paper/results.js";
import { figureWarnings } from "../../workflow/figure-warnings.js";
import { type Flags, flagsOf, libraryOptions } from "../../workflow/options/entry.js";
import { PLOT } from "../../workflow/options/others.js";
import { batchFigure, checkSeriesOptions } from "../../workflow/series.js";
import { figureFile, figureFormatOf } from "../figures/output.js";
import { expandWildcards } from "../input-files.js";
import { type Output, checkOutputs, writeOutputs } from "../output-files.js";
import { isBatch, openBatch, openResult } from "../saved-results.js";
import { informOfFiles, warn } from "../terminal.js";

type Drawn = { figure: Figure; warnings: readonly string[] };

function ofResults(paths: readonly string[], flags: Flags<typeof PLOT>): Drawn {
  checkResultCount(paths.length, flags.label);
  const saved = paths.map(openResult);
  checkOutputs(
    [flags.out],
    saved.map(({ file }) => file),
  );
  // Samples of the same name in different folders are told apart by their paths.
  const names = saved.map(({ name }) => name);
  const labels = flags.label ?? (saved.length === 1 ? undefined : new Set(names).size === names.length ? names : paths);
  const results = saved.map(({ result }) => result);
  return {
    figure: plotResults(results, { ...libraryOptions(PLOT, flags), labels }),
    warnings: figureWarnings(results, paths).map(({ text }) => text),
  };
}

/** As few samples as can be told apart get a curve with a name each, unless a column is asked for. */
async function ofBatch(folder: string, flags: Flags<typeof PLOT>): Promise<Drawn> {
  checkOutputs([flags.out], []);
  const batch = await openBatch(folder);
  if ((flags.against ?? flags.colour) === undefined && (batch.rows.length <= MOST_CURVES || flags.label)) {
    const [names, results] = [batch.rows.map(({ name }) => name), batch.rows.map((row) => batch.open(row.folder))];
    const labels = flags.label ?? batch.rows.map((row) => row.folder);
    const failed = batch.failed.map((name) => `${name} could not be fitted, and is left out.`);
    return {
      figure: plotResults(results, { ...libraryOptions(PLOT, flags), labels }),
      warnings: [...figureWarnings(results, names).map(({ text }) => text), ...failed],
    };
  }
  const { figure, findings } = batchFigure(batch, flags);
  return { figure, warnings: findings.filter((finding) => !isNote(finding)).map(({ text }) => text) };
}

export async function run(given: readonly string[], typed: OptionValues): Promise<void> {
  const flags = flagsOf(PLOT, typed);
  const format = figureFormatOf(flags.out);
  const paths = expandWildcards(given);
  checkSeriesOptions(flags);
  const isOneBatch = paths.length === 1 && isBatch(paths[0]);
  if (!isOneBatch && (flags.against ?? flags.colour) !== undefined) {
    const named = option(flags.colour === undefined ? "against" : "colour");
    throw new InputError(say`${named} needs the folder of one batch, which holds its summary.csv.`, "no-batch");
  }
  const { figure, warnings } = isOneBatch ? await ofBatch(paths[0], flags) : ofResults(paths, flags);
  const file = await figureFile(figure, format);
  const outputs: Output[] = [[flags.out, file.content]];
  writeOutputs(outputs);
  warn([...warnings, ...file.warnings]);
  informOfFiles(outputs);
}
