// Workbooks and MATLAB files become text, so that all that is understood of a table is understood of them.
import { InputError } from "../../input/error.js";
import { type Finding, note } from "../../input/finding.js";
import { listed, quote } from "../../input/wording.js";
import { type Worksheet, isWorkbook, readWorkbook } from "../../input/workbook.js";
import { lowest } from "../../numerics/statistics.js";
import { checkFileSize } from "../limits.js";
import { isNumeric } from "../table/blocks.js";
import { namesParameter } from "../table/vocabulary.js";

/** A file as it is, or the text of one of its sheets. */
export interface Unpacked {
  name: string;
  data: Uint8Array | string;
  /** Of the file that held the text. */
  format?: string;
}

const isMatlab = (data: Uint8Array | string): data is Uint8Array =>
  typeof data !== "string" && /^MATLAB \d\.\d MAT-file/.test(String.fromCharCode(...data.subarray(0, 19)));

export const isPacked = (data: Uint8Array | string): boolean => isWorkbook(data) || isMatlab(data);

/** A header lies no deeper than this, under any title and settings. */
const HEADER_ROWS = 100;

/** The sheets that name an S-parameter and have rows of numbers, or else the longest. */
function measuredSheets(sheets: readonly Worksheet[]): Worksheet[] {
  const named = sheets.filter(
    ({ name, rows }) =>
      [name, ...rows.slice(0, HEADER_ROWS).flat()].some((text) => /s/i.test(text) && namesParameter(text)) &&
      rows.some((row) => row.filter((cell) => cell && isNumeric(cell)).length > 1),
  );
  return named.length > 0 ? named : [lowest(sheets, ({ rows }) => -rows.length)];
}

/** One line a row, so that a message's line is the sheet's row. Only a name such as "S21" is put above them, as a title. */
function textOf({ name, rows }: Worksheet): string {
  const lines = rows.map((row) => row.map((cell) => cell.replace(/\s+/g, " ").replaceAll('"', "")).join("\t"));
  return [...(namesParameter(name) ? [`! ${name}`] : []), ...lines].join("\n");
}

export async function unpack({ name, data }: Unpacked, findings: Finding[]): Promise<Unpacked[]> {
  checkFileSize(data.length, name);
  if (isMatlab(data)) {
    const { matlabTable } = await import("./matlab.js");
    return [{ name, data: matlabTable(data, name), format: "MATLAB" }];
  }
  if (!isWorkbook(data)) return [{ name, data }];
  const sheets = (await readWorkbook(data, name)).filter(({ rows }) => rows.length > 0);
  if (sheets.length === 0) throw new InputError(`${name} is empty.`);
  const used = measuredSheets(sheets);
  const others = sheets.filter((sheet) => !used.includes(sheet)).map((sheet) => quote(sheet.name));
  if (others.length > 0) findings.push(note("sheets-left-out", `${name}: nothing is read from ${listed(others)}.`));
  return used.map((sheet) => ({
    name: sheets.length > 1 ? `${name}, sheet ${quote(sheet.name)}` : name,
    data: textOf(sheet),
    format: "Excel workbook",
  }));
}
