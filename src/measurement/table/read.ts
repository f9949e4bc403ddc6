import { option, say } from "../../input/message.js";
import { quote } from "../../input/wording.js";
import type { Column } from "../columns.js";
import { commonImpedance, portImpedances } from "../comments/impedances.js";
import { bareComment } from "../comments/values.js";
import { FREQUENCY_UNITS, toHertz } from "../frequency.js";
import { checkLimit, MAX_TRACES } from "../limits.js";
import { impedanceOf, steadyImpedance } from "../reference.js";
import { type Source } from "../source.js";
import { standingOf } from "../standing.js";
import { groupBy, portsName, type Impedance, type Reading, type Trace } from "../trace.js";
import { findBlocks } from "./blocks.js";
import { readCells } from "./cells.js";
import { unitInCells, type Delimiter } from "./layout.js";
import { selectTables, type Table } from "./select.js";
import { joinWrappedCells } from "./wrapped.js";

const FORMATS: Record<Delimiter, string> = {
  ",": "CSV",
  ";": "CSV with semicolons",
  "\t": "table with tabs",
  "|": "table with bars",
  " ": "table with spaces",
};

/** Reads delimited text: one table or several, whose columns are known by their headers or named in `columns`. */
export function readTables(source: Source, columns: readonly Column[] | undefined): Reading {
  joinWrappedCells(source);
  const { blocks, below } = findBlocks(source);
  const { tables, others } = selectTables(source, blocks, below, columns);
  checkLimit(
    source.name,
    tables.flatMap((table) => table.columns.filter(({ ports }) => ports)).length,
    MAX_TRACES,
    "traces",
  );
  const traces: Trace[] = [];
  const references = new Map<number, Impedance | undefined>();
  for (const table of [...others.filter((other) => other.columns.some(({ reference }) => reference)), ...tables]) {
    const values = readCells(source, table.rows, table.layout, table.columns);
    const frequenciesOf = sweepsOf(source, table, values);
    if (tables.includes(table)) {
      const titled = tables.length > 1 ? standingOfTable(table) : undefined;
      for (const trace of tracesOf(source, table, values, frequenciesOf))
        traces.push({ ...trace, standing: trace.standing ?? titled });
    }
    for (const [port, impedance] of referencesOf(table, values, frequenciesOf)) references.set(port, impedance);
  }
  for (const table of tables) warnOfGuesses(source, table, traces);
  const headers = new Set(tables.map(({ header }) => header?.line));
  const comments = [...blocks.flatMap((block) => block.above), ...below]
    .filter(({ line }) => !headers.has(line))
    .map(({ text }) => bareComment(text));
  const [listed, common] = [portImpedances(comments), commonImpedance(comments)];
  return {
    source,
    format: FORMATS[tables[0].layout.delimiter],
    traces,
    comments,
    referenceOf: (port) =>
      references.get(port) ??
      steadyImpedance(listed.get(port) ?? common) ??
      (references.size === 1 ? [...references.values()][0] : undefined),
  };
}

/** What the title or BEGIN line of one of several tables says of it, as "Raw data" and "BEGIN CH1_MEM" do. */
const standingOfTable = ({ above }: Table): Trace["standing"] =>
  above
    .slice(-3)
    .map(({ text }) =>
      standingOf(
        bareComment(text)
          .replace(/^begin\s+|[\s,;:]+$/gi, "")
          .replaceAll(" ", "_"),
      ),
    )
    .findLast(Boolean);

/** The frequencies in Hz of the column with that index. */
type Sweeps = (index: number) => Float64Array;

/** A column belongs to the nearest frequency on its left. Equal sweeps share one array, as one table's do. */
function sweepsOf(source: Source, { rows, layout, columns }: Table, values: readonly Float64Array[][]): Sweeps {
  const sweeps = new Map<number, Float64Array>();
  return (index) => {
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
}

/** A column as real ones: a complex cell has two parts, and a real one under that name stands for both. */
const partsOf = (
  part: NonNullable<Column["part"]>,
  [first, second = first]: readonly Float64Array[],
): Pick<Trace, "part" | "values">[] =>
  part === "complex"
    ? [
        { part: "re", values: first },
        { part: "im", values: second },
      ]
    : [{ part, values: first }];

function tracesOf(
  source: Source,
  { columns }: Table,
  values: readonly Float64Array[][],
  frequenciesOf: Sweeps,
): Trace[] {
  const measured = columns.filter(({ ports, part, coverage }) => ports && part && !coverage);
  return columns.flatMap((column, index): Trace[] => {
    const { ports, part } = column.varianceOf ? (measured.at(column.varianceOf - 1) ?? {}) : column;
    if (!ports || !part) return [];
    const { coverage, varianceOf, isGiven, standing } = column;
    const numbers = values[index].map((own) =>
      varianceOf ? own.map(Math.sqrt) : coverage ? own.map((u) => u / coverage) : own,
    );
    const trace = {
      source,
      ports,
      standing,
      isGiven,
      uncertainty: Boolean(coverage ?? varianceOf),
      frequencies: frequenciesOf(index),
    };
    return partsOf(part, numbers).map((one) => ({ ...trace, ...one }));
  });
}

/** Impedance columns that name no port: a table of them has one for each, and one beside an S-parameter is that of its first port. */
function referencesOf(
  { columns }: Table,
  values: readonly Float64Array[][],
  frequenciesOf: Sweeps,
): [port: number, impedance: Impedance | undefined][] {
  let position = 0;
  const parts = columns.flatMap(({ reference, part }, index) => {
    if (!reference || !part) return [];
    if (!/im|phase|deg|rad/.test(part)) position++;
    const beside = columns.slice(0, index).findLast(({ ports }) => ports)?.ports?.[0];
    const port = reference === true ? (beside ?? position) : reference;
    return partsOf(part, values[index]).map((one) => ({ ...one, port, index }));
  });
  const isSwept = columns.some(({ frequency }) => frequency);
  return groupBy(parts, ({ port }) => port).map((own) => [
    own[0].port,
    impedanceOf(own, isSwept ? frequenciesOf(own[0].index) : undefined),
  ]);
}

function warnOfGuesses(source: Source, { header, columns }: Table, traces: readonly Trace[]): void {
  const traceCounts = new Map(
    groupBy(
      traces.filter(({ uncertainty }) => !uncertainty),
      ({ ports }) => portsName(ports),
    ).map((group) => [portsName(group[0].ports), group.length]),
  );
  columns.forEach(({ guessed, frequency, ports, part, reference, coverage }, i) => {
    const column = header?.texts[i] ? `the column ${quote(header.texts[i])}` : `column ${i + 1}, which has no name,`;
    if (guessed && (frequency || (ports && part)))
      source.note(
        "column-guessed",
        `${column} is read as ${ports && !frequency ? portsName(ports) : "the frequency"}.`,
      );
    if (ports && !part && !guessed && (traceCounts.get(portsName(ports)) ?? 0) < 2) {
      source.omit(
        say`${column} is not known as a part of ${portsName(ports)} (real, imaginary, linear, dB, degrees or
          radians), and is left out. If it is one, ${option("columns")} can name it.`,
      );
    } else if (!ports && part && !reference && coverage === undefined) {
      source.omit(say`${column} names no S-parameter, and is left out. ${option("columns")} can name it.`);
    }
  });
}
