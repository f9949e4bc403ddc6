import { join } from "node:path";
import { type Derivation, derivationOf } from "../../derived/derive.js";
import { InputError } from "../../input/error.js";
import { type OptionValues, option, say, textOf } from "../../input/message.js";
import { derivedJson, derivedText } from "../../report/text/derived.js";
import { mixtureOf } from "../../workflow/mixture.js";
import { CURVES_FILE } from "../../workflow/names.js";
import { type Flags, flagsOf } from "../../workflow/options/entry.js";
import { DERIVE } from "../../workflow/options/others.js";
import { figureFile } from "../figures/output.js";
import { type Output, checkOutputs, setAside, writeOutputs } from "../output-files.js";
import { type SavedResult, openResult } from "../saved-results.js";
import { inform, informOfFiles, print, printInPieces, showStatus, warn } from "../terminal.js";

async function derivedFiles(
  saved: SavedResult,
  derivation: Derivation,
  folder: string,
  { figures: format = "svg", curves }: Flags<typeof DERIVE>,
): Promise<Output[]> {
  showStatus("Writing the tables and the report");
  const { derivedTexts } = await import("../../workflow/result-texts.js");
  const { layerFigures } = await import("../../report/paper/derived.js");
  const files: Output[] = derivedTexts(saved.result, derivation, saved.name, curves);
  for (const [name, figure] of layerFigures(saved.result, derivation.derived)) {
    files.push([`${name}.${format}`, (await figureFile(figure, format)).content]);
  }
  return files.map(([name, content]) => [join(folder, name), content]);
}

export async function run(paths: readonly string[], typed: OptionValues): Promise<void> {
  const flags = flagsOf(DERIVE, typed);
  const { thickness, json, out } = flags;
  const idle = (["figures", "curves"] as const).find((name) => flags[name] && !out);
  if (idle) throw new InputError(say`${option(idle)} needs ${option("out")}, the folder to write them to.`);
  if (flags.stack) return (await import("./stack.js")).runStack(paths, flags);
  if (paths.length > 1)
    throw new InputError(say`Give one result, or several as layers with ${option("stack")}.`, "missing-option");
  const mixture = mixtureOf(flags);
  const saved = openResult(paths[0]);

  showStatus("Working out the layers");
  const derivation = derivationOf(saved.result, { thicknesses: thickness?.flat(), mixture });

  const outputs = out ? await derivedFiles(saved, derivation, out, flags) : [];
  checkOutputs(
    outputs.map(([name]) => name),
    [saved.file],
  );
  writeOutputs(outputs);
  if (json) await printInPieces(derivedJson(derivation, true));
  else print(derivedText(derivation.derived));
  informOfFiles(outputs);
  if (out && !outputs.some(([name]) => name.endsWith(CURVES_FILE))) {
    const moved = setAside([join(out, CURVES_FILE)]).map((name) => ` An earlier one is kept as ${name}.`);
    inform(textOf(say`note: ${CURVES_FILE} would be long, so it is written only with ${option("curves")}.${moved}`));
  }
  warn(derivation.derived.warnings);
}
