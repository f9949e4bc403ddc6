// The cell that the form describes: its drawing, and how it compares with what the files say of it.
import type { Cell } from "../../cell/cell.js";
import { formatCell } from "../../cell/format.js";
import { MM, PLUS_MINUS, tidy } from "../../cell/units.js";
import { InputError } from "../../input/error.js";
import { sentenceOf } from "../../input/message.js";
import { listed, metres } from "../../input/wording.js";
import { remark } from "../../report/document.js";
import { cellFigure } from "../../report/drawing/cell-drawing.js";
import { type CellFlags, cellOf } from "../../workflow/cells.js";
import { flagsOf, ownOptions } from "../../workflow/options/entry.js";
import { CELL, CELL_FILE as OF_FILE } from "../../workflow/options/fit.js";
import { readerOf } from "../../workflow/setups.js";
import { applies, element, isChecked, valueOf } from "../fields.js";
import { fileAt, heldFiles, hold, rowsIn, textFile } from "../files.js";
import { ENTRIES } from "../labels.js";
import { FieldError, blaming, clearError, fieldOf, showError } from "../messages.js";
import { controlFor, isGiven, ownId } from "../own-values.js";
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

const AS_IN_FILE = "as in the file";

/** Metres. Headers round to this. */
const HEADER_STEP = 1e-6;

/** More files than this that contradict a field are not named. */
const NAMED_FILES = 3;

/** The text that the page itself put into the cell's field. It may replace that, but never what the user gave. */
let offered = "";
let shownError: string | undefined;

/** A refusal goes beside the control that gave the dimension at fault: the file's own, unless the common ones fail alike. */
export async function cellFor(setup: CellFlags, index: number, readings: Readings): Promise<Cell> {
  const made = (flags: CellFlags): Promise<Cell> => cellOf(flags, readerOf(heldFiles()), readingOf(readings, index));
  try {
    return await made(setup);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [{ refusal }, row] = [error, measurementRows()[index]];
    if (refusal.code === "no-cell") throw new FieldError("line", "Choose the line or guide that holds the sample.");
    const flag = fieldOf(refusal) ?? (setup.cell ? "cell" : setup.probe ? "probe" : "length");
    const own = [flag, ...Object.keys(OF_CELL)].map((each) => ownId(each, row)).find(isGiven);
    const common = async (): Promise<Cell> => made(flagsOf(OF_CELL, fitArguments(OF_CELL, []).typed));
    const isCommon = await common().then(
      () => false,
      ({ message }: Error) => message === refusal.text,
    );
    throw new FieldError(own && !isCommon ? own : controlFor(flag, row), sentenceOf(refusal));
  }
}

/** Makes the cell's field hold its text as a file. */
export const holdCellText = (): void =>
  hold("cell", element("cell").value.trim() ? textFile(CELL_FILE, element("cell").value) : undefined);

/** A cell file starts from the dimensions typed. */
function offerAsFile(cell: Cell): void {
  if (![offered, ""].includes(element("cell").value)) return;
  element("cell").value = offered = formatCell(cell);
  holdCellText();
}

/** In mm. A sample's length outside these, if it has no unit, is far more often meant in metres or in µm. */
const USUAL_LENGTHS = [0.1, 500];

function doubtOfLength(text: string): string {
  const value = Number(text.split(PLUS_MINUS)[0]);
  if (!(value > 0) || (value >= USUAL_LENGTHS[0] && value <= USUAL_LENGTHS[1])) return "";
  return `That is ${metres(value * MM)}, since a number with no unit is in mm. If you mean it, add the unit.`;
}

/** A blank field shows the value that the files state, and one that contradicts them says so. */
function compareWithHeaders(setups: readonly CellFlags[], readings: Readings): void {
  for (const flag of ["bore", "diameter", "height"] as const)
    element(flag).placeholder = applies("cell") ? AS_IN_FILE : ENTRIES[flag].hint!;
  for (const [flag, key] of STATED) {
    // A header has 0 for what was not entered.
    const inFiles = readings.map((_, i) => readingOf(readings, i)?.holder?.[key] || undefined);
    const [value, ...others] = new Set(inFiles);
    const hint = flag === "length" && isChecked("open-probe") ? "deep enough" : ENTRIES[flag].hint!;
    const stated =
      others.length > 0
        ? inFiles.every(Boolean) && "as each file states"
        : value && `${tidy(value / MM)}, as the file states`;
    element(flag).placeholder =
      ((applies("line") || isChecked("free-space")) && stated) || (applies("cell") ? AS_IN_FILE : hint);

    const notes = new Map<string, string[]>();
    setups.forEach((setup, i) => {
      const [typed, inFile] = [setup[flag]?.value, inFiles[i]];
      if (!setup.line || typed === undefined || !inFile || Math.abs(typed - inFile) <= HEADER_STEP) return;
      const [id, name] = [controlFor(flag, measurementRows()[i]), fileAt(measurementRows()[i])!.name];
      notes.set(id, [...(notes.get(id) ?? []), `${name} states ${metres(inFile, 7)}`]);
    });
    for (const id of [flag, ...measurementRows().map((row) => ownId(flag, row))].filter(element)) {
      const all = notes.get(id) ?? [];
      const told = all.length > NAMED_FILES ? [all[0], `${all.length - 1} more files differ too`] : all;
      element(`${id}-note`).textContent =
        told.length > 0
          ? `${listed(told)}. Check which is right.`
          : flag === "length"
            ? doubtOfLength(valueOf(id))
            : "";
    }
  }
}

/**
 * Draws the cell of the measurement in `row`, or else of the first. An unfinished number is no error while it is being
 * typed, so `isPatient` keeps quiet about it; nor is a field that is still blank. Gives the first's cell, if it drew that.
 */
export async function refreshCell(readings: Readings, isPatient: boolean, row = ""): Promise<Cell | undefined> {
  const rows = isChecked("merge") ? [""] : measurementRows();
  const [index, count] = [Math.max(0, rows.indexOf(row)), Math.max(1, rows.length)];
  const drawing = element("drawing");
  let setups: CellFlags[] = [];
  let cell: Cell | undefined;
  try {
    const { typed } = fitArguments(OF_CELL);
    setups = Array.from({ length: count }, (_, i) =>
      blaming("kind", () => flagsOf(OF_CELL, ownOptions(OF_CELL, typed, i, count))),
    );
    cell = await cellFor(setups[index], index, readings);
    if (!setups[index].cell) offerAsFile(cell);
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
  return index === 0 ? cell : undefined;
}
