// `derive --stack`.
import { join } from "node:path";
import { designStack } from "../../derived/stack.js";
import { stackCsv, stackText } from "../../report/text/series.js";
import type { Flags } from "../../workflow/options/entry.js";
import type { DERIVE } from "../../workflow/options/others.js";
import { figureFile } from "../figures/output.js";
import { type Output, checkOutputs, writeOutputs } from "../output-files.js";
import { openResult } from "../saved-results.js";
import { printDocument, showStatus } from "../terminal.js";

export async function runStack(paths: readonly string[], flags: Flags<typeof DERIVE>): Promise<void> {
  const { thickness, json, out, figures: format = "svg" } = flags;
  const saved = paths.map(openResult);
  showStatus("Trying the thicknesses");
  const design = designStack(
    saved.map(({ result }) => result),
    thickness?.flat(),
  );
  const outputs: Output[] = [];
  if (out) {
    const figure = (await import("../../report/paper/derived.js")).stackFigure(design);
    outputs.push([join(out, "stack.json"), `${JSON.stringify(design)}\n`], [join(out, "stack.csv"), stackCsv(design)]);
    outputs.push([join(out, `stack.${format}`), (await figureFile(figure, format)).content]);
  }
  checkOutputs(
    outputs.map(([name]) => name),
    saved.map(({ file }) => file),
  );
  writeOutputs(outputs);
  await printDocument(
    design,
    json,
    () =>
      stackText(
        design,
        saved.map(({ name }) => name),
      ),
    outputs,
  );
}
