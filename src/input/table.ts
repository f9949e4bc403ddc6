// A table that a person keeps in a spreadsheet, as cells of text.
import Papa from "papaparse";
import { decodeText } from "./decode.js";
import { isWorkbook, readWorkbook } from "./workbook.js";

/** A title and remarks may stand above the header, in up to this many rows. */
const HEADER_ROWS = 100;

export interface Table {
  /** From the file's first row on. */
  readonly rows: readonly (readonly string[])[];
  /** The index of the header among them. */
  readonly top: number;
  /** What separates the cells of a text file. */
  readonly delimiter?: string;
}

/** The first worksheet, or the split at the first delimiter, that has a header. Undefined if none has. */
export async function readTable(
  { name, data }: { name: string; data: Uint8Array | string },
  isHeader: (cells: readonly string[]) => boolean,
): Promise<Table | undefined> {
  const topOf = (rows: Table["rows"]): number => rows.slice(0, HEADER_ROWS).findIndex((cells) => isHeader(cells));
  if (isWorkbook(data))
    return (await readWorkbook(data, name)).map(({ rows }) => ({ rows, top: topOf(rows) })).find(({ top }) => top >= 0);
  const text = decodeText(data, name);
  const split = (delimiter: string, preview = 0): string[][] => Papa.parse<string[]>(text, { delimiter, preview }).data;
  const delimiter = [";", "\t", ","].find((each) => topOf(split(each, HEADER_ROWS)) >= 0);
  if (delimiter === undefined) return undefined;
  const rows = split(delimiter);
  return { rows, top: topOf(rows), delimiter };
}

/** "Length (mm)", "T [°C]" and "T / K" as a name and a unit. */
export function splitHeading(heading: string): { name: string; unit: string } {
  const [, name = heading, unit = ""] = /^(.*?)\s*(?:[([]|\s\/\s)([^()[\]]*)[)\]]?\s*$/s.exec(heading) ?? [];
  return { name: name.trim(), unit: unit.trim() };
}
