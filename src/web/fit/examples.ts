// Fills the form from the command of an example that comes with the page.
import { check, element, putAway } from "../fields.js";
import { addRow, textFile } from "../files.js";
import { clearErrors } from "../messages.js";
import { holdCellText } from "./cells.js";
import { measurementRow } from "./form.js";
import { setOption } from "./set-options.js";

export interface Example {
  readonly name: string;
  readonly measurements: readonly string[];
  /** Those of its command, in which files go by their bare names. An option that takes no value has an empty one. */
  readonly options: readonly (readonly [flag: string, value: string])[];
  /** The text of each file, by its name. */
  readonly files: Readonly<Record<string, string>>;
}

const FILE_ROWS = "#form [id$='-list']:not(#saved-list) > li";

const contentOf = ({ value, checked }: HTMLInputElement): string => `${value} ${checked}`;

/** The rows and the controls that the example filled, each with what it held then. */
let given = new Map<HTMLInputElement, string>();

/** Nothing of the form's earlier content is kept, as that would change the example's fit. */
export function fillIn({ name, measurements, options, files }: Example): void {
  const form = element<HTMLFormElement>("form");
  const contents = (): typeof given => {
    const parts = form.querySelectorAll<HTMLInputElement>(`input:not([type=radio]), select, textarea, ${FILE_ROWS}`);
    return new Map([...parts].map((part) => [part, contentOf(part)]));
  };
  form.reset();
  clearErrors(form);
  delete element("adjust").dataset.chosen;
  for (const row of form.querySelectorAll(FILE_ROWS)) row.remove();
  const blank = contents();
  element("example").value = name;
  for (const file of measurements) addRow("measurements", textFile(file, files[file]), measurementRow);
  for (const [flag, value] of options) if (element(flag)) setOption(flag, value, files);
  holdCellText();
  given = new Map([...contents()].filter(([part, content]) => blank.get(part) !== content));
}

/** An example's cell, standards and options must not be taken for those of the user's own measurement. Edits stay. */
export function leaveExample(): void {
  for (const [part, content] of given) {
    if (part.matches("li")) part.remove();
    else if (contentOf(part) === content) putAway(part);
  }
  if (given.has(element("cell")) && element("cell-file").checked && !element("cell").value)
    check("kind", ["standard-line"]);
  given.clear();
  holdCellText();
}
