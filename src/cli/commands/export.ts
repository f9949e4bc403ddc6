import { join, parse } from "node:path";
import { fitPoles } from "../../derived/poles/model.js";
import { InputError } from "../../input/error.js";
import { type OptionValues, option, say } from "../../input/message.js";
import { type ExportFormat, exportResult } from "../../report/export/export.js";
import { polesText } from "../../report/text/poles.js";
import { type Flags, flagsOf } from "../../workflow/options/entry.js";
import { EXPORT } from "../../workflow/options/others.js";
import { type Output, checkOutputs, writeOutputs } from "../output-files.js";
import { type SavedResult, openResult } from "../saved-results.js";
import { inform, informOfFiles, printDocument, printJson, printVerbatim, showStatus, warn } from "../terminal.js";

type ExportFlags = Flags<typeof EXPORT>;

async function exportPoles({ result }: SavedResult, { poles, json, out }: ExportFlags): Promise<Output[]> {
  const models = fitPoles(result, { poles });
  const outputs: Output[] = out ? [[out, `${JSON.stringify(models)}\n`]] : [];
  writeOutputs(outputs);
  await printDocument(models, json, polesText);
  return outputs;
}

function exportPoints({ result, name, file }: SavedResult, format: ExportFormat, { json, out }: ExportFlags): Output[] {
  const exported = exportResult(result, format, out ? parse(out).name : name);
  const [main, ...others] = exported.files;
  const outputs: Output[] = out
    ? [[out, main.text], ...others.map(({ name, text }): Output => [join(parse(out).dir, name), text])]
    : [];
  checkOutputs(
    outputs.map(([path]) => path),
    [file],
  );
  writeOutputs(outputs);
  if (json) printJson(JSON.stringify(exported));
  else {
    if (!out) printVerbatim(main.text);
    exported.notes.forEach((note) => inform(`note: ${note}`));
    if (!out && others.length > 0) inform("note: Only the main table is printed. --out writes the other files too.");
  }
  warn(exported.warnings);
  return outputs;
}

export async function run([path]: readonly string[], typed: OptionValues): Promise<void> {
  const flags = flagsOf(EXPORT, typed);
  const { to, poles, out } = flags;
  if (poles !== undefined && to !== "poles")
    throw new InputError(say`${option("poles")} applies only to ${option("to", "poles")}.`);
  const saved = openResult(path);
  checkOutputs([out], [saved.file]);
  showStatus(to === "poles" ? "Fitting the poles" : "Exporting");
  informOfFiles(to === "poles" ? await exportPoles(saved, flags) : exportPoints(saved, to, flags));
}
