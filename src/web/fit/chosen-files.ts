// Puts the files that the user chose or dropped where they belong in the form.
import { liquidNamed } from "../../cell/liquids.js";
import { decodeText } from "../../input/decode.js";
import { stemOf } from "../../workflow/names.js";
import { type InputFile, MOST_SHEET_BYTES } from "../../workflow/setups.js";
import { check, element } from "../fields.js";
import { addRow, emptyList, hold, loadFile } from "../files.js";
import { blaming, blamingLater } from "../messages.js";
import { ownId } from "../own-values.js";
import { workers } from "../threads/workers.js";
import { leaveExample } from "./examples.js";
import { measurementRow, standardRow } from "./form.js";

/** The one standard that a file's name speaks of, for the user to check. Numbers may be a mixture's or a molarity. */
function standardIn(fileName: string): string {
  const words = stemOf(fileName).split(/[\s_-]+/);
  const known = words.filter((word) => /^(short|air|open|empty)$/i.test(word) || liquidNamed(word));
  return known.length === 1 && !words.some((word) => /^\d/.test(word)) ? known[0].toLowerCase() : "";
}

function place(id: string, file: InputFile): void {
  const into = element(id).dataset.into!;
  if (into === "cell") {
    element("cell").value = blaming(id, () => decodeText(file.data, file.name));
    hold("cell", file);
    check("kind", ["cell-file"]);
  } else if (into === "standard") {
    element(ownId(into, addRow(into, file, standardRow))).value = standardIn(file.name);
  } else addRow(into, file, into === "measurements" ? measurementRow : undefined);
}

/** `id` is the file field. The first of the form, and those that take one file, start their list afresh. */
export async function takeFiles(id: string, chosen: readonly File[]): Promise<void> {
  if (chosen.length === 0) return;
  const into = element(id).dataset.into!;
  if (id === "files") leaveExample();
  // A file that is refused must not leave the one before it to be fitted in its name.
  if (id === "files" || !element(id).multiple) emptyList(into);
  for (const file of await blamingLater(id, Promise.all(chosen.map((one) => loadFile(one))))) place(id, file);
}

/** The file field for a file: the one that it was dropped on or into, or else the one that suits its content. */
export async function fieldFor(file: File, target: Element): Promise<string> {
  const under = target.closest(".field:has(> [type=file])")?.querySelector("[type=file]");
  if (under && under.id !== "files") return under.id;
  const mayBeSheet = /\.(csv|tsv|txt|xls[xm])$/i.test(file.name) && file.size < MOST_SHEET_BYTES;
  if (mayBeSheet && (await workers.run("isSheet", await loadFile(file)))) return "sheet";
  if (!/\.(ya?ml|json)$/i.test(file.name)) return "files";
  // A saved result names its unknowns, which a cell file never does.
  return /"solved"\s*:/.test(await file.slice(0, 1e6).text()) ? "saved" : "load-cell";
}
