// The cell that the form describes: its drawing, and how it compares with what the files say of it.
import type { Cell } from "../../cell/cell.js";
import { formatCell } from "../../cell/format.js";
import { MM, tidy } from "../../cell/units.js";
import { InputError, type Refusal } from "../../input/error.js";
import { listed, metres } from "../../input/wording.js";
import { remark } from "../../report/document.js";
import { cellFigure } from "../../report/drawing/cell-drawing.js";
import { type CellFlags, cellOf } from "../../workflow/cells.js";
import { flagsOf, ownOptions } from "../../workflow/options/entry.js";
import { CELL, CELL_FILE as OF_FILE } from "../../workflow/options/fit.js";
import { readerOf } from "../../workflow/setups.js";
import { ownId } from "../arguments.js";
import { applies, element, isChecked, valueOf } from "../fields.js";
import { fileAt, heldFiles, hold, rowsIn, textFile } from "../files.js";
import { ENTRIES, type Flag } from "../labels.js";
import { FieldError, blaming, blamingLater, clearError, fieldOf, showError } from "../messages.js";
import { fitArguments, measurementRows } from "./flags.js";
import { type Readings, readingOf } from "./readings.js";

/** The name of a cell file that was typed, under which it is offered and the command refers to it. */
export const CELL_FILE = "cell.yaml";

const OF_CELL = { ...OF_FILE, ...CELL };

/** The fields that a file's header can state, and their names there. */
const STATED = [
  ["length", "thickness"],
  ["holder", "length"],
  ["offset", "distance"],
] as const;

/** Metres. Headers round to this. */
const HEADER_STEP = 1e-6;

/** More files than this that contradict a field are not named. */
const NAMED_FILES = 3;

/** The text that the page itself put into the cell's field. It may replace that, but never what the user gave. */
let offered = "";
let shownError: string | undefined;

const isGiven = (id: string): boolean => (element(`${id}-list`) ? rowsIn(id).length > 0 : valueOf(id) !== "");

/** The control that gives an option for one measurement. */
function controlFor(flag: Flag, index: number): string {
  const own = ownId(flag, measurementRows()[index]);
  return isGiven(own) ? own : flag;
}

/** A refusal goes beside the control that gave the dimension at fault. */
export function cellFor(setup: CellFlags, index: number, readings: Readings): Promise<Cell> {
  const culprit = (refusal: Refusal): string =>
    controlFor(fieldOf(refusal) ?? (setup.cell ? "cell" : setup.probe ? "probe" : "length"), index);
  const cell = cellOf(setup, readerOf(heldFiles()), readingOf(readings, index)).catch((error: unknown) => {
    if (!(error instanceof InputError && error.refusal.code === "no-cell")) throw error;
    throw new FieldError("line", "Choose the line or guide that holds the sample.");
  });
  return blamingLater(culprit, cell);
}

/** Makes the cell's field hold its text as a file. */
export const holdCellText = (): void =>
  hold("cell", element("cell").value.trim() ? textFile(CELL_FILE, element("cell").value) : undefined);

/** A cell file starts from the dimensions typed. What has a field beside the file stays out of it. */
async function offerAsFile(setup: CellFlags, index: number, readings: Readings): Promise<void> {
  const cell = await cellFor({ ...setup, eccentricity: undefined, wall: undefined }, index, readings);
  if (![offered, ""].includes(element("cell").value)) return;
  element("cell").value = offered = formatCell(cell);
  holdCellText();
}

/** A blank field shows the value that the files state, and one that contradicts them says so. */
function compareWithHeaders(setups: readonly CellFlags[], readings: Readings): void {
  for (const [flag, key] of STATED) {
    // A header has 0 for what was not entered.
    const inFiles = readings.map((_, i) => readingOf(readings, i)?.holder?.[key] || undefined);
    const [value, ...others] = new Set(inFiles);
    const hint = flag === "length" && isChecked("open-probe") ? "deep enough" : ENTRIES[flag].hint!;
    const stated =
      others.length > 0
        ? inFiles.every(Boolean) && "as each file states"
        : value && `${tidy(value / MM)}, as the file states`;
    element(flag).placeholder = ((applies("line") || isChecked("free-space")) && stated) || hint;

    const notes = new Map<string, string[]>();
    setups.forEach((setup, i) => {
      const [typed, inFile] = [setup[flag]?.value, inFiles[i]];
      if (!setup.line || typed === undefined || !inFile || Math.abs(typed - inFile) <= HEADER_STEP) return;
      const [id, name] = [controlFor(flag, i), fileAt(measurementRows()[i])!.name];
      notes.set(id, [...(notes.get(id) ?? []), `${name} states ${metres(inFile, 7)}`]);
    });
    for (const id of [flag, ...measurementRows().map((row) => ownId(flag, row))].filter(element)) {
      const all = notes.get(id) ?? [];
      const told = all.length > NAMED_FILES ? [all[0], `${all.length - 1} more files differ too`] : all;
      element(`${id}-note`).textContent = told.length > 0 ? `${listed(told)}. Check which is right.` : "";
    }
  }
}

/**
 * Draws the cell of the measurement in `row`, or else of the first. An unfinished number is no error while it is being
 * typed, so `isPatient` keeps quiet about it; nor is a field that is still blank.
 */
export async function refreshCell(readings: Readings, isPatient: boolean, row = ""): Promise<void> {
  const rows = isChecked("merge") ? [""] : measurementRows();
  const [index, count] = [Math.max(0, rows.indexOf(row)), Math.max(1, rows.length)];
  const drawing = element("drawing");
  let setups: CellFlags[] = [];
  try {
    const { typed } = fitArguments(OF_CELL);
    setups = Array.from({ length: count }, (_, i) =>
      blaming("kind", () => flagsOf(OF_CELL, ownOptions(OF_CELL, typed, i, count))),
    );
    const cell = await cellFor(setups[index], index, readings);
    if (!setups[index].cell) await offerAsFile(setups[index], index, readings);
    const title = count > 1 ? `The cell of ${fileAt(rows[index])?.name}` : "The cell in section";
    drawing.innerHTML = cellFigure(cell, title, "typed-cell").text;
    drawing.classList.remove("outdated");
    if (shownError) clearError(shownError);
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    drawing.classList.add("outdated");
    if (!drawing.firstChild) drawing.innerHTML = remark("The cell is drawn here as you type its dimensions.").text;
    if (!isPatient && shownError) clearError(shownError);
    if (!isPatient && rowsIn("sheet").length === 0 && isGiven(error.id)) shownError = showError(error, "kind");
  }
  compareWithHeaders(setups, readings);
}
