import Papa from "papaparse";
import type { FitPoint, FitResult } from "../../inversion/result.js";
import { type Swept, sweptMeasures } from "../measures.js";
import { CONDUCTIVITY, LOSS, REAL, TAN_DELTA, estimateOf } from "../quantities.js";

export type CsvColumn<Row> = readonly [heading: string, cell: (row: Row) => string | number | undefined];

/** A spreadsheet takes text that starts like this for a formula, even after blanks. */
const FORMULA = /^[\s"]*[=+\-@]|^[\t\r\n]/;

/** A spreadsheet that expects another separator sees no quotes in the middle of a line, and starts a cell after these. */
const INNER_FORMULA = /[;\t\r\n](?=[\s"]*[=+\-@])/g;

const cellOf = (value: string | number | undefined): string | number | undefined =>
  typeof value === "string" ? value.replace(INNER_FORMULA, "$&'") : Number.isFinite(value) ? value : "";

/** Text that could be a formula gets an apostrophe before it. A number that is not finite is left empty. */
export function csv<Row>(columns: readonly CsvColumn<Row>[], rows: readonly Row[]): string {
  const data = rows.map((row) => columns.map(([, cell]) => cellOf(cell(row))));
  // A semicolon or a tab separates the cells in some spreadsheets, so text that holds one is quoted as well.
  const quotes = (value: unknown): boolean => typeof value === "string" && /[;\t]/.test(value);
  const fields = columns.map(([heading]) => heading);
  return `${Papa.unparse({ fields, data }, { escapeFormulae: FORMULA, quotes, newline: "\n" })}\n`;
}

/** The quantities of an unknown that every table has, by their names in a CSV file. */
export const CSV_QUANTITIES = Object.entries({ real: REAL, loss: LOSS, tan_delta: TAN_DELTA });

const measureColumns = ({ name, unknown, quantity }: Swept): CsvColumn<FitPoint>[] => [
  [name, (point) => estimateOf(point, unknown, quantity)[0]],
  [`u_${name}`, (point) => estimateOf(point, unknown, quantity)[1]],
];

const isConductivity = ({ quantity }: Swept): boolean => quantity === CONDUCTIVITY;

const classicColumns = ({ classic = [] }: FitResult): CsvColumn<FitPoint>[] =>
  classic.flatMap(({ method, gapCorrected, points }) => {
    const byFrequency = new Map(points.map((point) => [point.frequency, point]));
    return (method === "nrw" ? (["eps", "mu"] as const) : (["eps"] as const)).flatMap((property) =>
      CSV_QUANTITIES.slice(0, 2).map(([name, quantity]): CsvColumn<FitPoint> => [
        `${method}${gapCorrected ? "_gap" : ""}_${property}_${name}`,
        ({ frequency }) => {
          const point = byFrequency.get(frequency);
          return point && quantity.value(point[property]);
        },
      ]),
    );
  });

/**
 * A fit as CSV, with a row for each frequency (Hz). Each solved unknown has its real part, its loss (positive for a
 * passive sample) and tan δ, each with its standard uncertainty. Components that were not solved are left out.
 * New columns go at the end, as users' scripts count the others.
 */
export const resultCsv = (result: FitResult): string =>
  csv<FitPoint>(
    [
      ["frequency_hz", (point) => point.frequency],
      ...sweptMeasures(result.solved)
        .filter((each) => !isConductivity(each))
        .flatMap(measureColumns),
      ["residual", (point) => point.residual],
      ["flags", (point) => point.flags.join(" ")],
      ...classicColumns(result),
      ...sweptMeasures(result.solved).filter(isConductivity).flatMap(measureColumns),
      ["verdict", () => result.verdict],
    ],
    result.points,
  );
