import { strToU8, zipSync } from "fflate";

const cell = (value, column, row) => {
  const place = `r="${String.fromCharCode(65 + column)}${row + 1}"`;
  if (typeof value === "number") return `<c ${place}><v>${value}</v></c>`;
  return value ? `<c ${place} t="inlineStr"><is><t>${value}</t></is></c>` : "";
};

/** An .xlsx file of these sheets, each a list of rows or its XML. */
export function workbook(sheets: Record<string, unknown[][] | string>): Uint8Array {
  const each = (text) => Object.entries(sheets).map(([name, rows], i) => text(name, i + 1, rows));
  const xml = (rows) =>
    typeof rows === "string"
      ? rows
      : rows.map((row, r) => `<row r="${r + 1}">${row.map((value, c) => cell(value, c, r)).join("")}</row>`).join("");
  const type = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet";
  const parts = [
    [
      "workbook.xml",
      `<workbook><sheets>${each((name, i) => `<sheet name="${name}" r:id="r${i}"/>`).join("")}</sheets></workbook>`,
    ],
    [
      "_rels/workbook.xml.rels",
      `<Relationships>${each((_, i) => `<Relationship Id="r${i}" Type="${type}" Target="${i}.xml"/>`).join("")}</Relationships>`,
    ],
    ...each((_, i, rows) => [`${i}.xml`, `<worksheet><sheetData>${xml(rows)}</sheetData></worksheet>`]),
  ];
  return zipSync(Object.fromEntries(parts.map(([name, text]) => [`xl/${name}`, strToU8(text)])));
}
