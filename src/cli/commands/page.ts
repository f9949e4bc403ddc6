import { InputError } from "../../input/error.js";
import { packageFile } from "../installation.js";
import { checkOutputs, writeOutputs } from "../output-files.js";
import { inform } from "../terminal.js";

export interface PageFlags {
  readonly out: string;
}

export function run({ out }: PageFlags): void {
  if (!/\.html?$/i.test(out)) throw new InputError(`Cannot write the page to ${out}. Give a name that ends in .html.`);
  checkOutputs([out], []);
  writeOutputs([[out, packageFile("dist/page/coaxfit.html")]]);
  inform(`Wrote ${out}. Open it in a browser.`);
}
