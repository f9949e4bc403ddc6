// From options back to the form, for an example or a remedy.
import { OTHER } from "../controls.js";
import { check, element, unfold } from "../fields.js";
import { addRow, holderOfFile, textFile } from "../files.js";
import { ownId } from "../own-values.js";
import { standardRow } from "./form.js";

/** `id` is the option's control. `files` has the text of each file that `value` names and the form does not hold. */
export function setOption(id: string, value = "", files: Readonly<Record<string, string>> = {}): void {
  const control = element<HTMLElement>(id);
  const kind = { cell: "cell-file", probe: "open-probe", "split-cylinder": "resonator" }[id];
  if (kind) check("kind", [kind]);
  if (id === "solve") {
    for (const id of ["eps", "mu"]) element(id).value = String(value.split(",").filter((one) => one.startsWith(id)));
  } else if (id === "standard") {
    const [, what, name] = /(.*?)=(.*)/.exec(value)!;
    element(ownId(id, holderOfFile(name) ?? addRow(id, textFile(name, files[name]), standardRow))).value = what;
  } else if (control instanceof HTMLFieldSetElement) {
    check(id, value.split(","));
    control.dataset.chosen = "yes";
  } else if (control instanceof HTMLSelectElement) {
    control.value = value;
    if (control.value !== value) [control.value, element(`${id}-${OTHER}`).value] = [OTHER, value];
  } else if (element(id).type === "file") addRow(id, textFile(value, files[value]));
  else if (["checkbox", "radio"].includes(element(id).type)) element(id).checked = true;
  else element(id).value = files[value] ?? value;
  unfold(id);
}
