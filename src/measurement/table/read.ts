import { quote } from "../../input/wording.js";
import type { Column } from "../columns.js";
import { FREQUENCY_UNITS, toHertz } from "../frequency.js";
import { checkLimit, MAX_TRACES } from "../limits.js";
import { steadyReference } from "../reference.js";
import { type Source } from "../source.js";
import { groupBy, portsName, type Reading, type Trace } from "../trace.js";
import { findBlocks } from "./blocks.js";
import { readCells } from "./cells.js";
import { unitInCells, type Delimiter } from "./layout.js";
import { selectTables, type Table } from "./select.js";
import { readHolder, statedReference } from "./settings.js";

const FORMATS: Record<Delimiter, string> = {
  ",": "CSV",
  ";": "CSV with semicolons",
  "\t": "table with tabs",
  "|": "table with bars",
  " ": "table with spaces",
};

/** Reads delimited text: one table or several, whose columns are known by their headers or named in `columns`. */
export function readTables(source: Source, columns: readonly Column[] | undefined): Reading {
  const { blocks, below } = findBlocks(source);
  const { tables, others } = selectTables(source, blocks, below, columns);
  checkLimit(
    source.name,
    tables.flatMap((table) => table.columns.filter(({ ports }) => ports)).length,
    MAX_TRACES,
    "traces",
  );
  const traces: Trace[] = [];
  const references = new Map<number, number | undefined>();
  for (const table of [...others.filter((other) => other.columns.some(({ reference }) => reference)), ...tables]) {
    const values = readCells(source, table.rows, table.layout, table.columns);
    if (tables.includes(table)) traces.push(...tracesOf(source, table, values));
    for (const [port, ohms] of referencesOf(source, table, values)) references.set(port, ohms);
  }
  for (const table of tables) warnOfGuesses(source, table, traces);
  const text = blocks.flatMap((block) => block.above);
  const stated = statedReference(text);
  const format = FORMATS[tables[0].layout.delimiter];
  return {
    source,
    format,
    traces,
    referenceOf: (port) => references.get(port) ?? stated,
    holder: readHolder(source, text),
  };
}

function tracesOf(source: Source, { rows, layout, columns }: Table, values: readonly Float64Array[][]): Trace[] {
  const sweeps = new Map<number, Float64Array>();
  /** A column belongs to the nearest frequency on its left. Equal sweeps share one array, as one table's do. */
  const frequenciesOf = (index: number): Float64Array => {
    const left = columns.findLastIndex((column, i) => column.frequency && i < index);
    const axis = left >= 0 ? left : columns.findIndex((column) => column.frequency);
    const unit = FREQUENCY_UNITS.has(unitInCells(layout, axis)) ? 1 : columns[axis].unit;
    const hertz = sweeps.get(axis) ?? toHertz(source, values[axis][0], unit, (row) => rows[row]);
    const shared =
      [...sweeps.values()].find((other) => other === hertz || other.every((f, row) => Object.is(f, hertz[row]))) ??
      hertz;
    sweeps.set(axis, shared);
    return shared;
  };
  const measured = columns.filter(({ ports, part, coverage }) => ports && part && !coverage);
  const liveFirst = [...columns.entries()].sort(
    ([, a], [, b]) => Number(a.memory ?? false) - Number(b.memory ?? false),
  );
  return liveFirst.flatMap(([index, column]): Trace[] => {
    const { ports, part } = column.varianceOf ? (measured.at(column.varianceOf - 1) ?? {}) : column;
    if (!ports || !part) return [];
    const { coverage, varianceOf } = column;
    const [first, second] = values[index];
    const numbers = varianceOf ? first.map(Math.sqrt) : coverage ? first.map((u) => u / coverage) : first;
    const trace = { source, ports, uncertainty: Boolean(coverage ?? varianceOf), frequencies: frequenciesOf(index) };
    if (part !== "complex") return [{ ...trace, part, values: numbers }];
    return [
      { ...trace, part: "re", values: numbers },
      { ...trace, part: "im", values: second ?? numbers },
    ];
  });
}

/** Impedance columns: a table of them has one for each port, and one beside an S-parameter is that of its first port. */
function referencesOf(
  source: Source,
  { columns }: Table,
  values: readonly Float64Array[][],
): [port: number, ohms: number | undefined][] {
  const real = [...columns.keys()].filter(
    (i) => columns[i].reference && columns[i].part !== "im" && !/phase|deg|rad/.test(columns[i].part ?? ""),
  );
  return real.map((index, position) => {
    const port = columns.slice(0, index).findLast(({ ports }) => ports)?.ports?.[0] ?? position + 1;
    const next = columns.at(index + 1);
    return [
      port,
      steadyReference(
        source,
        values[index][0],
        next?.reference && next.part === "im" ? values[index + 1][0] : undefined,
      ),
    ];
  });
}

function warnOfGuesses(source: Source, { header, columns }: Table, traces: readonly Trace[]): void {
  const traceCounts = new Map(
    groupBy(
      traces.filter(({ uncertainty }) => !uncertainty),
      ({ ports }) => portsName(ports),
    ).map((group) => [portsName(group[0].ports), group.length]),
  );
  columns.forEach(({ guessed, frequency, ports, part, reference, coverage }, i) => {
    const column = `the column ${quote(header?.texts[i] ?? "")}`;
    if (guessed && (frequency || (ports && part)))
      source.warn(`${column} is read as ${ports && !frequency ? portsName(ports) : "the frequency"}.`);
    if (ports && !part && !guessed && (traceCounts.get(portsName(ports)) ?? 0) < 2) {
      source.omit(
        `${column} is not known as a part of ${portsName(ports)} (real, imaginary, linear, dB, degrees or radians), ` +
          "and is left out. If it is one, --columns can name it.",
      );
    } else if (!ports && part && !reference && coverage === undefined) {
      source.omit(`${column} names no S-parameter, and is left out. --columns can name it.`);
    }
  });
}
