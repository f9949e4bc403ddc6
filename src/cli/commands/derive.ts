import { join } from "node:path";
import { type Derived, derive } from "../../derived/derive.js";
import { InputError } from "../../input/error.js";
import { type OptionValues, option, say } from "../../input/message.js";
import { derivedText } from "../../report/text/derived.js";
import { mixtureOf } from "../../workflow/mixture.js";
import type { FigureFormat } from "../../workflow/names.js";
import { flagsOf } from "../../workflow/options/entry.js";
import { DERIVE } from "../../workflow/options/others.js";
import { figureFile } from "../figures/output.js";
import { type Output, checkOutputs, writeOutputs } from "../output-files.js";
import { type SavedResult, openResult } from "../saved-results.js";
import { printDocument, showStatus } from "../terminal.js";

async function derivedFiles(
  saved: SavedResult,
  derived: Derived,
  folder: string,
  format: FigureFormat,
): Promise<Output[]> {
  showStatus("Writing the tables and the report");
  const { derivedTexts } = await import("../../workflow/result-texts.js");
  const { layerFigures } = await import("../../report/paper/derived.js");
  const files: Output[] = derivedTexts(saved.result, derived, saved.name);
  for (const [name, figure] of layerFigures(saved.result, derived)) {
    files.push([`${name}.${format}`, (await figureFile(figure, format)).content]);
  }
  return files.map(([name, content]) => [join(folder, name), content]);
}

export async function run([path]: readonly string[], typed: OptionValues): Promise<void> {
  const flags = flagsOf(DERIVE, typed);
  const { thickness, json, out, figures } = flags;
  if (figures && !out)
    throw new InputError(say`${option("figures")} needs ${option("out")}, the folder to write them to.`);
  const mixture = mixtureOf(flags);
  const saved = openResult(path);

  showStatus("Working out the layers");
  const derived = derive(saved.result, { thicknesses: thickness?.flat(), mixture });

  const outputs = out ? await derivedFiles(saved, derived, out, figures ?? "svg") : [];
  checkOutputs(
    outputs.map(([name]) => name),
    [saved.file],
  );
  writeOutputs(outputs);
  await printDocument(derived, json, derivedText, outputs);
}
