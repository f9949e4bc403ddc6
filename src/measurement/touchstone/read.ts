import { option, say } from "../../input/message.js";
import { complex, polar, type Complex } from "../../numerics/complex.js";
import type { Column } from "../columns.js";
import { toHertz, unlessImplausible } from "../frequency.js";
import type { Source } from "../source.js";
import { PAIRS, type PortPair, type Reading, type Trace } from "../trace.js";
import { toScattering, type MatrixKind } from "./conversion.js";
import { commentsOf, readHeader, type Header } from "./header.js";
import { checkContents, higherModes, namedOrder, namedTrace, type Naming } from "./names.js";
import { checkColumnCount, countPorts, dataLines, linesWithinLimit, readRecords, SAMPLE_LINES } from "./records.js";
import { declaredReferences, readReferences } from "./references.js";

/** One entry of the matrix over the sweep, as the two numbers of the file's format. */
interface Entry {
  ports: PortPair;
  numbers: readonly Float64Array[];
}

/** Reads Touchstone 1 or 2. `columns` overrides what the numbers of a record mean. */
export function readTouchstone(source: Source, columns: readonly Column[] | undefined, merging: boolean): Reading {
  const header = readHeader(source);
  checkContents(source, header, columns !== undefined);
  const sample = dataLines(source, header, SAMPLE_LINES);
  const { kind, format } = header.options;
  if (columns && kind !== "s")
    throw source.error(say`${option("columns")} names S-parameters, but the file holds ${kind.toUpperCase()}.`);
  if (columns) checkColumnCount(source, header, sample, columns.length);
  const portCount = header.ports ?? (columns ? portsOfColumns(header, columns) : countPorts(source, sample));
  const references = declaredReferences(source, header, portCount);
  const { order, analyserPorts } = columns ? { order: [] } : namingOf(source, header, portCount, merging);

  const size = columns?.length ?? 1 + 2 * order.length;
  const records = readRecords(source, linesWithinLimit(source, header, size), size, header.version === 1 && size === 9);
  if (header.frequencyCount && header.frequencyCount !== records.lines.length) {
    source.warn(
      "cut-short",
      `the header declares ${header.frequencyCount} frequencies, but the file has ${records.lines.length}. Is it cut short or edited?`,
    );
  }
  const axis = columns?.findIndex((column) => column.frequency) ?? 0;
  const unit =
    columns?.[axis].unit ?? header.stated.unit ?? unlessImplausible(header.options.unit, records.columns[axis]);
  const frequencies = toHertz(source, records.columns[axis], unit, (row) => records.lines[row]);

  let entries = order.map((ports, i): Entry => ({ ports, numbers: records.columns.slice(1 + 2 * i, 3 + 2 * i) }));
  if (header.matrix !== "full") entries = entries.flatMap(withTranspose);
  // Version 1 gives Z, Y, H and G already normalised to the reference.
  if (kind !== "s")
    entries = convert(kind, format, entries, header.version === 1 ? references.map(() => 1) : references);
  const parts = header.optionLine === undefined ? (["magnitude", "deg"] as const) : PAIRS[kind === "s" ? format : "ri"];
  const traces = columns
    ? columns.flatMap(({ ports, part, coverage }, i): Trace[] =>
        ports && part && part !== "complex"
          ? [
              {
                source,
                ports,
                part,
                uncertainty: coverage !== undefined,
                isGiven: true,
                frequencies,
                values: records.columns[i],
              },
            ]
          : [],
      )
    : entries.flatMap(({ ports, numbers }) =>
        parts.map((part, i) => ({ source, ports, part, frequencies, values: numbers[i] })),
      );
  return {
    source,
    format: `Touchstone ${header.version}`,
    traces,
    comments: commentsOf(header),
    analyserPorts,
    higherModes: higherModes(header),
    ...readReferences(source, header, references, { lines: records.lines, frequencies }, analyserPorts),
  };
}

/** A record of N ports has 1 + 2N² numbers. Any other is as wide as the option line says. */
function portsOfColumns({ options }: Header, columns: readonly Column[]): number {
  const ports = Math.sqrt((columns.length - 1) / 2);
  return Number.isInteger(ports) &&
    ports > 1 &&
    options.references.length === 1 &&
    columns.every((column) => !column.ports || Math.max(...column.ports) <= ports)
    ? ports
    : options.references.length;
}

function namingOf(source: Source, header: Header, portCount: number, merging: boolean): Naming {
  const { kind } = header.options;
  if (portCount !== 2 && /[hg]/.test(kind)) throw source.error("H and G parameters need a two-port.");
  const order = entryOrder(source, header, portCount);
  if (kind !== "s" || header.matrix !== "full") return { order };
  return portCount === 1 ? namedTrace(source, header, merging) : namedOrder(source, header, order);
}

/** Matrices are listed row by row, except that a full two-port by default has S21 before S12. */
function entryOrder(source: Source, header: Header, portCount: number): PortPair[] {
  const ports = Array.from({ length: portCount }, (_, i) => i + 1);
  const byRow = ports.flatMap((to) => ports.map((from): PortPair => [to, from]));
  if (header.matrix !== "full")
    return byRow.filter(([to, from]) => (header.matrix === "lower" ? from <= to : from >= to));
  if (portCount !== 2 || header.order === "12_21") return byRow;
  if (header.version === 2 && !header.order)
    source.warn("column-order", "[Two-Port Data Order] is missing, so S21 is taken to precede S12.");
  return byRow.map(([to, from]) => [from, to]);
}

function withTranspose(entry: Entry): Entry[] {
  const [to, from] = entry.ports;
  return to === from ? [entry] : [entry, { ...entry, ports: [from, to] }];
}

/** The entries of S, as real and imaginary parts. */
function convert(
  kind: MatrixKind,
  format: keyof typeof PAIRS,
  entries: readonly Entry[],
  references: readonly number[],
): Entry[] {
  const count = entries[0].numbers[0].length;
  const converted = entries.map(({ ports }) => ({
    ports,
    numbers: [new Float64Array(count), new Float64Array(count)],
  }));
  const matrix = references.map((): Complex[] => []);
  for (let row = 0; row < count; row++) {
    for (const { ports, numbers } of entries) {
      const [first, second] = [numbers[0][row], numbers[1][row]];
      matrix[ports[0] - 1][ports[1] - 1] =
        format === "ri"
          ? complex(first, second)
          : polar(format === "db" ? 10 ** (first / 20) : first, (second * Math.PI) / 180);
    }
    const s = toScattering(kind, matrix, references);
    for (const { ports, numbers } of converted) {
      ({ re: numbers[0][row], im: numbers[1][row] } = s[ports[0] - 1][ports[1] - 1]);
    }
  }
  return converted;
}
