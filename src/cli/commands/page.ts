import { InputError } from "../../input/error.js";
import type { OptionValues } from "../../input/message.js";
import { flagsOf } from "../../workflow/options/entry.js";
import { PAGE } from "../../workflow/options/others.js";
import { packageFile } from "../installation.js";
import { checkOutputs, writeOutputs } from "../output-files.js";
import { inform } from "../terminal.js";

export function run(_: readonly string[], typed: OptionValues): void {
  const { out = "coaxfit.html" } = flagsOf(PAGE, typed);
  if (!/\.html?$/i.test(out)) throw new InputError(`Cannot write the page to ${out}. Give a name that ends in .html.`);
  checkOutputs([out], []);
  writeOutputs([[out, packageFile("dist/page/coaxfit.html")]]);
  inform(`Wrote ${out}. Open it in a browser.`);
}
