// Excel workbooks as rows of text. The libraries are loaded only when one appears.
import type { UnzipFileInfo } from "fflate";
import { InputError } from "./error.js";

/** docs/limits.md lists these. All four S-parameters at 100,003 points are 0.9 million cells and 45 MB. */
const MAX_UNPACKED_BYTES = 100e6;
const MAX_CELLS = 5e6;

export interface Worksheet {
  readonly name: string;
  /** From row 1 and column A on. A number has a decimal point and all its digits, and an empty cell is "". */
  readonly rows: string[][];
}

/** Whether a file is a ZIP archive, as .xlsx and .xlsm files are. */
export const isWorkbook = (data: Uint8Array | string): data is Uint8Array =>
  typeof data !== "string" && String.fromCharCode(...data.subarray(0, 4)) === "PK\x03\x04";

/** The sheets of a workbook, in order. A formula's cell holds its last value, and a date is as ISO 8601 writes it. */
export async function readWorkbook(data: Uint8Array, fileName: string): Promise<Worksheet[]> {
  const [{ strFromU8, unzipSync, zipSync }, { default: readSheets }] = await Promise.all([
    import("fflate"),
    import("read-excel-file/universal"),
  ]);
  const pastLimit = (limit: string, remedy: string): InputError =>
    new InputError(`${fileName} is past the limit of ${limit}. ${remedy}`, "limit");
  let bytes = 0;
  const filter = ({ name, originalSize }: UnzipFileInfo): boolean => {
    if (!/^xl\/.*\.(xml|rels)$/.test(name)) return false;
    if ((bytes += originalSize) <= MAX_UNPACKED_BYTES) return true;
    throw pastLimit(`${MAX_UNPACKED_BYTES / 1e6} MB for an unpacked workbook`, "Save the sheet as CSV.");
  };
  try {
    // The reader has no limits of its own, so it is given only what has passed these.
    const parts = unzipSync(data, { filter });
    if (!parts["xl/workbook.xml"]) {
      throw new InputError(
        `${fileName} is a ZIP archive but no Excel workbook. Unpack it, or save it as .xlsx or CSV.`,
      );
    }
    if (Object.values(parts).reduce((cells, part) => cells + extentOf(strFromU8(part)), 0) > MAX_CELLS) {
      throw pastLimit(
        `${MAX_CELLS / 1e6} million cells`,
        "Empty ones count, so look for a stray one far from the rest.",
      );
    }
    const sheets = await readSheets(zipSync(parts, { level: 0 }).buffer);
    return sheets.map(({ sheet, data: rows }) => ({ name: sheet, rows: rows.map((row) => row.map(textOfCell)) }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${fileName} is a damaged workbook (${(error as Error).message}). Save it again.`);
  }
}

const textOfCell = (cell: unknown): string =>
  cell instanceof Date
    ? (cell.toJSON() ?? "").replace(/(T00:00:00)?\.\d+Z$/, "")
    : String((cell as string | number | boolean | null) ?? "");

/** The cells from A1 to the last row and the last column in use, all of which the reader stores. */
function extentOf(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [, letters = "", row] of xml.matchAll(/<(?:\w+:)?(?:row|c) [^<>]*?\br="([A-Z]*)(\d+)"[^<>]*(?<!\/)>/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((column, letter) => 26 * column + parseInt(letter, 36) - 9, 0),
    );
  }
  return rows * columns;
}
