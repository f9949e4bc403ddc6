// Fills the form from the command of an example that comes with the page.
import { ownId } from "../arguments.js";
import { OTHER } from "../controls.js";
import { check, element, unfold } from "../fields.js";
import { addRow, emptyList, textFile } from "../files.js";
import { clearErrors } from "../messages.js";
import { holdCellText } from "./cells.js";
import { measurementRow, standardRow } from "./form.js";

export interface Example {
  readonly name: string;
  readonly measurement: string;
  /** Those of its command, in which files go by their bare names. An option that takes no value has an empty one. */
  readonly options: readonly (readonly [flag: string, value: string])[];
  /** The text of each file, by its name. */
  readonly files: Readonly<Record<string, string>>;
}

let exampleRows: Element[] = [];

function setOption(flag: string, value: string, { files }: Example): void {
  const control = element<HTMLElement>(flag);
  const kind = { cell: "cell-file", probe: "open-probe", "split-cylinder": "resonator" }[flag];
  if (kind) check("kind", [kind]);
  if (flag === "solve") {
    for (const id of ["eps", "mu"]) element(id).value = String(value.split(",").filter((one) => one.startsWith(id)));
  } else if (flag === "standard") {
    const [what, name] = value.split("=");
    element(ownId(flag, addRow(flag, textFile(name, files[name]), standardRow))).value = what;
  } else if (control instanceof HTMLFieldSetElement) {
    check(flag, value.split(","));
    control.dataset.chosen = "yes";
  } else if (control instanceof HTMLSelectElement) {
    control.value = value;
    if (control.value !== value) [control.value, element(`${flag}-${OTHER}`).value] = [OTHER, value];
  } else if (element(flag).type === "file") addRow(flag, textFile(value, files[value]));
  else if (["checkbox", "radio"].includes(element(flag).type)) element(flag).checked = true;
  else element(flag).value = files[value] ?? value;
  unfold(flag);
}

/** Nothing of the form's earlier content is kept, as that would change the example's fit. */
export function fillIn(example: Example): void {
  const form = element<HTMLFormElement>("form");
  form.reset();
  clearErrors(form);
  delete element("adjust").dataset.chosen;
  for (const id of ["measurements", "sheet", "empty", "standard", "adapters-1", "adapters-2"]) emptyList(id);
  element("example").value = example.name;
  addRow("measurements", textFile(example.measurement, example.files[example.measurement]), measurementRow);
  for (const [flag, value] of example.options) if (element(flag)) setOption(flag, value, example);
  holdCellText();
  exampleRows = [...form.querySelectorAll("#empty-list > li, #standard-list > li")];
}

/** An example's simulated standards and empty holder must not calibrate the user's own measurement. */
export const dropExampleFiles = (): void => exampleRows.forEach((row) => row.remove());
