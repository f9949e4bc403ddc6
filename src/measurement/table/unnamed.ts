import type { InputError } from "../../input/error.js";
import { option, say } from "../../input/message.js";
import { counted, quote } from "../../input/wording.js";
import { parseLoneNumber } from "../numbers.js";
import { PHASE_NEEDED } from "../series.js";
import { type Source } from "../source.js";
import { portsName } from "../trace.js";
import { resemblesRow, type Block } from "./blocks.js";
import type { Header } from "./header.js";
import { isIndex, sampleOf, type Layout } from "./layout.js";
import { mayBeHeader } from "./vocabulary.js";

const USUAL_ORDER = ["s11", "s21", "s12", "s22"];

/** The refusal of a table whose header does not say what it holds, with the --columns that its values suggest. */
export function unnamedColumns(source: Source, block: Block, layout: Layout, header: Header | undefined): InputError {
  const named = block.above.findLast((line) =>
    header ? line.line === header.line : !resemblesRow(line) && mayBeHeader(line.text),
  );
  if (header?.texts.some((text) => /^(?:e|eps|ε|u|mu|μ)r?['′]|^(?:eps|mu)_|permittivity/i.test(text))) {
    return source.error(
      "the table holds permittivity or permeability. The fit needs the S-parameters behind them.",
      header.line,
    );
  }
  const { entries, valueCount } = suggestColumns(layout, header);
  const lacking = header?.labels.some((label) => label.frequency)
    ? "which S-parameter each column holds, and which part of it"
    : "which column is the frequency, and what the others hold";
  const problem = !named
    ? `the ${counted(layout.filled, "column")} have no names`
    : `the header ${quote(named.text)} ${header ? `does not say ${lacking}` : `does not match the ${counted(layout.filled, "column")} of the rows`}`;
  const example = option("columns", entries.join(","));
  const parameters = new Set(header?.labels.flatMap(({ ports }) => (ports ? [portsName(ports)] : [])));
  const remedy =
    valueCount > Math.max(1, parameters.size)
      ? say`If they are S-parameters, name them in order, for example ${example}`
      : say`There is only one number for each trace. ${PHASE_NEEDED} Name the columns of each file, for example ${example}`;
  return source.error(say`${problem}. ${remedy}`, named?.line ?? block.rows[0]);
}

function suggestColumns(layout: Layout, header: Header | undefined): { entries: string[]; valueCount: number } {
  const columns = Array.from({ length: layout.filled }, (_, i) =>
    sampleOf(layout, i).map((cell) => parseLoneNumber(cell) ?? NaN),
  );
  const labelled = header?.labels.findIndex((label) => label.frequency) ?? -1;
  const frequency =
    labelled >= 0 ? labelled : Number(layout.filled % 2 === 0 && layout.filled > 2 && isIndex(layout, 0));
  const values = [...columns.keys()].filter(
    (i) => i > frequency && !header?.labels[i]?.coverage && columns[i].some((value) => Math.abs(value) > 0),
  );
  const isSmall = (i: number): boolean => columns[i].every((value) => !(Math.abs(value) > 1.5));
  const entries = columns.map((_, i): string => (i === frequency ? "frequency" : "-"));
  values.slice(0, 2 * USUAL_ORDER.length).forEach((i, position) => {
    const [first, second] = [values[position & ~1], values.at(position | 1)];
    const parts =
      second !== undefined && isSmall(first) && isSmall(second)
        ? ["re", "im"]
        : [columns[first].some((value) => value < -0.1) ? "db" : "mag", "deg"];
    const { ports, part } = header?.labels[i] ?? {};
    const name = ports ? portsName(ports).toLowerCase() : USUAL_ORDER[position >> 1];
    entries[i] = `${name}.${part && !["magnitude", "phase", "loss"].includes(part) ? part : parts[position % 2]}`;
  });
  return { entries, valueCount: values.length };
}
