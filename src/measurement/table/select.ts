import { option, say } from "../../input/message.js";
import { counted, quote } from "../../input/wording.js";
import type { Column } from "../columns.js";
import { MIXED_MODE, MIXED_MODE_DATA, sweptOver, sweptQuantity } from "../quantities.js";
import { type Source } from "../source.js";
import { resemblesRow, type Block, type TextLine } from "./blocks.js";
import { findLayout, splitRows, type Layout } from "./layout.js";
import { findHeader, type Header } from "./header.js";
import { unnamedColumns } from "./unnamed.js";
import { mayBeHeader, readLabel, type Label } from "./vocabulary.js";

/** A block of rows, with what is known of its columns. */
export interface Table extends Block {
  layout: Layout;
  header?: Header;
  columns: Label[];
}

const holdsParameters = ({ columns }: Table): boolean =>
  columns.some(({ frequency }) => frequency) && columns.some(({ ports, part, coverage }) => ports && part && !coverage);

/**
 * Tells the tables of S-parameters from the other runs of numbers in a file: settings, markers, reference impedances.
 * Text that interrupts a table, or that touches it and looks like one of its rows, is refused as a damaged row.
 */
export function selectTables(
  source: Source,
  blocks: readonly Block[],
  below: readonly TextLine[],
  given?: readonly Column[],
): { tables: Table[]; others: Table[] } {
  const all = describeBlocks(source, blocks);
  if (given) nameColumns(source, all, given);
  const tables = all.filter(holdsParameters);
  const others = all.filter((table) => !tables.includes(table));
  if (tables.length === 0) {
    const table = longest(all);
    const problem = otherContents(table);
    if (problem) throw source.error(problem, table.header?.line);
    throw unnamedColumns(source, table, table.layout, table.header);
  }
  for (const table of given ? tables : []) {
    const problem = otherContents(table);
    if (problem) source.warn("not-s-parameters", `by the header, ${problem}`);
  }
  for (const table of tables) checkEdges(source, table, all.at(all.indexOf(table) + 1)?.above, below);
  for (const { rows, layout, header, columns } of others) {
    if (columns.some(({ reference }) => reference)) continue;
    const isSettings =
      rows.length <= 2 && rows[0] < tables[0].rows[0] && (header || layout.filled !== tables[0].layout.filled);
    if (!isSettings) {
      source.warn(
        "rows-left-out",
        `left out ${counted(rows.length, "row")} from line ${rows[0] + 1} on, where no header names S-parameters.`,
      );
    }
  }
  return { tables, others };
}

/** What a table holds in place of single-ended S-parameters over frequency, where its header shows that. */
function otherContents({ above, header, layout }: Table): string | undefined {
  const line = above.findLast((text) => !header || text.line === header.line)?.text ?? "";
  if (MIXED_MODE.test(line) && !header?.labels.some(({ ports }) => ports)) return MIXED_MODE_DATA;
  if (header?.labels.some(({ frequency }) => frequency)) return undefined;
  const isHeader = line.split(layout.delimiter).length >= layout.filled && !mayBeHeader(line);
  const swept = header ? sweptQuantity(header.texts[0]) : isHeader && sweptQuantity(line);
  return swept ? sweptOver(swept) : undefined;
}

/** A first or last row that is damaged must not pass for a title or a footer. */
function checkEdges(
  source: Source,
  { above, header, rows, layout }: Table,
  nextAbove: readonly TextLine[] | undefined,
  below: readonly TextLine[],
): void {
  const before = header ? above.filter(({ line }) => line > header.line) : above.slice(-1);
  const damaged = [...before, ...(nextAbove?.slice(0, 1) ?? below)].find(resemblesRow);
  if (damaged) throw damagedRow(source, damaged);
  const stray = [...(header ? before : []), ...(nextAbove ? [] : below)].find(
    ({ text, remark }) => !remark && !mayBeHeader(text),
  );
  if (!stray) return;
  const touches = stray.line === rows[0] - 1 || stray.line === rows[rows.length - 1] + 1;
  if (touches && splitRows(source, [stray.line], layout.delimiter)[0].filter(Boolean).length === layout.filled)
    throw damagedRow(source, stray);
  source.note(
    "rows-left-out",
    `line ${stray.line + 1}, ${quote(stray.text)}, is not a row of numbers, and is left out.`,
  );
}

const longest = (tables: readonly Table[]): Table => tables.reduce((a, b) => (b.rows.length > a.rows.length ? b : a));

const damagedRow = (source: Source, { text, line }: TextLine): Error =>
  source.error(`${quote(text)} is not a complete row of numbers.`, line);

function describeBlocks(source: Source, blocks: readonly Block[]): Table[] {
  const tables: Table[] = [];
  for (const block of blocks) {
    const previous = tables.at(-1);
    const layout = findLayout(source, block.rows);
    // A line of settings that happens to be all numbers does not cut a table off from the text above it.
    const follows =
      previous && previous.rows.length <= 2 && !previous.header && previous.layout.filled !== layout.filled;
    const header = findHeader(block.above, layout, follows ? previous.above : []);
    if (previous && !header && continues(source, previous, block, layout)) {
      previous.rows = previous.rows.concat(block.rows);
      continue;
    }
    const isMarkers = header?.texts.some((text) => /^(?:marker|mkr)/i.test(text));
    tables.push({
      above: follows ? [...previous.above, ...block.above] : block.above,
      rows: block.rows,
      layout,
      header,
      columns: header && !isMarkers ? header.labels : [],
    });
  }
  return tables;
}

/** Whether rows with no header go on with the table before them. Only comments may interrupt a table. */
function continues(source: Source, previous: Table, { above }: Block, layout: Layout): boolean {
  const isAnnounced = above.some(({ text }) => /^\W*(?:begin|end|trace|mag|phase)/i.test(text));
  if (isAnnounced || previous.layout.filled !== layout.filled) return false;
  const interruption = above.find(({ remark }) => !remark);
  if (!interruption) return true;
  if (previous.header || previous.rows.length > 1 || resemblesRow(interruption)) throw damagedRow(source, interruption);
  return false;
}

/** The frequency's unit in a header that has too few or too many labels to be used otherwise. */
function leadingUnit({ above }: Table): number | undefined {
  const { frequency, unit } = readLabel(
    above
      .at(-1)
      ?.text.trim()
      .split(/[,;\t]| {2}/)[0] ?? "",
  );
  return frequency ? unit : undefined;
}

/** The user's list describes each table that is as wide as the longest, or all of those one after another. */
function nameColumns(source: Source, all: readonly Table[], given: readonly Column[]): void {
  const { layout, rows } = longest(all);
  const tables = all.filter(
    (table) => table.layout.filled === layout.filled && (table.rows.length > 2 || table.rows.length === rows.length),
  );
  const fits = (count: number): boolean => Number.isInteger(count) && count >= layout.filled && count <= layout.width;
  const each = fits(given.length) ? given.length : given.length / tables.length;
  if (!fits(each)) {
    throw source.error(
      say`${option("columns")} names ${counted(given.length, "column")}, but the rows have ${layout.filled}. Use
        - for each one to skip.`,
      rows[0],
    );
  }
  for (const table of all)
    if (!table.columns.some(({ reference }) => reference) || holdsParameters(table)) table.columns = [];
  tables.forEach((table, t) => {
    const own = each === given.length ? given : given.slice(t * each, (t + 1) * each);
    table.columns = own.map((column, i) => {
      const label = table.header?.labels[i];
      if (column.frequency) return { ...column, unit: column.unit ?? (label ? label.unit : leadingUnit(table)) };
      return !column.ports && label?.reference ? label : { ...column, isGiven: true };
    });
  });
}
