import type { OptionValues } from "../../input/message.js";
import { seriesFigure } from "../../report/paper/series.js";
import { trendText } from "../../report/text/series.js";
import { flagsOf } from "../../workflow/options/entry.js";
import { TREND } from "../../workflow/options/others.js";
import { batchTrend } from "../../workflow/series.js";
import { figureFile, figureFormatOf } from "../figures/output.js";
import { type Output, checkOutputs, writeOutputs } from "../output-files.js";
import { openBatch } from "../saved-results.js";
import { printDocument, warn } from "../terminal.js";

export async function run([folder]: readonly string[], typed: OptionValues): Promise<void> {
  const flags = flagsOf(TREND, typed);
  const { out, json } = flags;
  const format = out && figureFormatOf(out);
  checkOutputs([out], []);
  const trend = batchTrend(await openBatch(folder), flags);
  const file = format && (await figureFile(seriesFigure(trend.series, trend.against, trend), format));
  const outputs: Output[] = file ? [[out, file.content]] : [];
  writeOutputs(outputs);
  await printDocument(trend, json, trendText, outputs);
  if (file) warn(file.warnings);
}
