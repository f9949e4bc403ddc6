import { complex, polar, type Complex } from "../../numerics/complex.js";
import type { Column } from "../columns.js";
import { toHertz } from "../frequency.js";
import { NOT_RENORMALISED } from "../reference.js";
import type { Source } from "../source.js";
import { parametersIn } from "../table/vocabulary.js";
import { PAIRS, portsName, type PortPair, type Reading, type Trace } from "../trace.js";
import { toScattering, type MatrixKind } from "./conversion.js";
import { readHeader, type Header } from "./header.js";
import { checkColumnCount, countPorts, dataLines, readRecords, SAMPLE_LINES } from "./records.js";

/** One entry of the matrix over the sweep, as the two numbers of the file's format. */
interface Entry {
  ports: PortPair;
  numbers: readonly Float64Array[];
}

/** Reads Touchstone 1 or 2. `columns` overrides what the numbers of a record mean. */
export function readTouchstone(source: Source, columns: readonly Column[] | undefined, merging: boolean): Reading {
  const header = readHeader(source);
  const sample = dataLines(source, header, SAMPLE_LINES);
  const { kind, format, unit } = header.options;
  if (columns && kind !== "s")
    throw source.error(`--columns names S-parameters, but the file holds ${kind.toUpperCase()}.`);
  if (columns) checkColumnCount(source, header, sample, columns.length);
  const portCount = header.ports ?? (columns ? header.options.references.length : countPorts(source, sample));
  const references = referencesOf(source, header, portCount);
  const order = columns ? [] : entryOrder(source, header, portCount, merging);

  if (!columns && portCount <= 2) warnOfOtherOrder(source, header, order);
  const size = columns?.length ?? 1 + 2 * order.length;
  const records = readRecords(source, header, size);
  if (header.frequencyCount && header.frequencyCount !== records.lines.length) {
    source.warn(
      `the header declares ${header.frequencyCount} frequencies, but the file has ${records.lines.length}. Is it cut short or edited?`,
    );
  }
  const axis = columns?.findIndex((column) => column.frequency) ?? 0;
  const frequencies = toHertz(source, records.columns[axis], columns?.[axis].unit ?? unit, (row) => records.lines[row]);

  let entries = order.map((ports, i): Entry => ({ ports, numbers: records.columns.slice(1 + 2 * i, 3 + 2 * i) }));
  if (header.matrix !== "full") entries = entries.flatMap(withTranspose);
  // Version 1 gives Z, Y, H and G already normalised to the reference.
  if (kind !== "s")
    entries = convert(kind, format, entries, header.version === 1 ? references.map(() => 1) : references);
  const parts = PAIRS[kind === "s" ? format : "ri"];
  const traces = columns
    ? columns.flatMap(({ ports, part, coverage }, i): Trace[] =>
        ports && part && part !== "complex"
          ? [{ source, ports, part, uncertainty: coverage !== undefined, frequencies, values: records.columns[i] }]
          : [],
      )
    : entries.flatMap(({ ports, numbers }) =>
        parts.map((part, i) => ({ source, ports, part, frequencies, values: numbers[i] })),
      );
  const referenceOf = (port: number): number | undefined => references[portCount === 1 ? 0 : port - 1] || undefined;
  return { source, format: `Touchstone ${header.version}`, traces, referenceOf };
}

function referencesOf(source: Source, header: Header, portCount: number): number[] {
  const stated = header.references ?? header.options.references;
  if (stated.length !== 1 && stated.length !== portCount) {
    throw source.error(`there are ${stated.length} reference impedances for a ${portCount}-port.`);
  }
  // Field solvers mark data that refer to the ports' own modes by R 0, or by a comment.
  if (stated.includes(0) && header.options.kind !== "s")
    throw source.error("the reference resistance must be above 0.");
  if (stated.includes(0) || header.comments.some((comment) => /not (?:re)?normali[sz]ed/i.test(comment)))
    source.warn(NOT_RENORMALISED);
  return Array.from({ length: portCount }, (_, port) => stated[port] ?? stated[0]);
}

/** Matrices are listed row by row, except that a full two-port by default has S21 before S12. */
function entryOrder(source: Source, header: Header, portCount: number, merging: boolean): PortPair[] {
  if (portCount !== 2 && /[hg]/.test(header.options.kind)) throw source.error("H and G parameters need a two-port.");
  if (portCount === 1) return [onePortTrace(source, header, merging)];
  const ports = Array.from({ length: portCount }, (_, i) => i + 1);
  const byRow = ports.flatMap((to) => ports.map((from): PortPair => [to, from]));
  if (header.matrix !== "full")
    return byRow.filter(([to, from]) => (header.matrix === "lower" ? from <= to : from >= to));
  if (portCount > 2 || header.order === "12_21") return byRow;
  if (header.version === 2 && !header.order)
    source.warn("[Two-Port Data Order] is missing, so S21 is taken to precede S12.");
  return byRow.map(([to, from]) => [from, to]);
}

/** Analysers save any single trace as a one-port, and name it only in a comment: "S1P File: Measurement: S21". */
function onePortTrace(source: Source, header: Header, merging: boolean): PortPair {
  const match = /S1P File: Measurements?: ?S([1-9])([1-9])\b/i.exec(header.comments.join("\n"));
  if (!match || header.options.kind !== "s") return [1, 1];
  const ports: PortPair = [Number(match[1]), Number(match[2])];
  if (ports[0] === ports[1] && (ports[0] === 1 || !merging)) return [1, 1];
  source.warn(`the one trace is read as ${portsName(ports)}, as the file's comment names it.`);
  return ports;
}

/** Scripts write "Touchstone" with the columns in their own order, and only their heading shows it. */
function warnOfOtherOrder(source: Source, header: Header, order: readonly PortPair[]): void {
  const heading = header.comments.findLast((comment) => /^\W*f(?:req|\b)/i.test(comment)) ?? "";
  const [named, read] = [parametersIn(heading), order].map((list) => list.map(portsName));
  const isOtherReflection = named.length === 1 && named[0][1] === named[0][2];
  if (
    named.length !== read.length ||
    String(named) === String(read) ||
    isOtherReflection ||
    /[3-9]/.test(String(named))
  )
    return;
  source.warn(
    `the heading names ${named.join(", ")}, but the columns are read as Touchstone has them: ${read.join(", ")}. --columns overrides that.`,
  );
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
