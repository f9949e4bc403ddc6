import { isUnusable } from "../../derived/trust.js";
import { engineeringUnit, hertz } from "../../input/wording.js";
import { DIMENSIONS } from "../../inversion/options.js";
import type { Estimate } from "../../inversion/result.js";
import { median } from "../../numerics/statistics.js";
import { plainLabel } from "../markup.js";
import { CONDUCTIVITY } from "../quantities.js";
import { worstOutcome } from "../requirements.js";
import { type SampleSummary, type ValueColumn, askedIn, describeValues, nameOf } from "../summary.js";
import { ownColumns, parameterColumns, shownColumns, sweptColumns } from "../summary.js";
import { VERDICT_NAMES, batchVerdict } from "../verdict.js";
import { type CsvColumn, csv } from "./csv.js";
import { concise, scientific } from "./format.js";
import { NOTATION } from "./material.js";
import { type Column, facts, paragraphs, table } from "./table.js";

type Fitted = NonNullable<SampleSummary["fitted"]>;

const hasLimits = (summaries: readonly SampleSummary[]): boolean =>
  summaries.some(({ fitted }) => fitted?.requirements.length);

/** A user's text in a terminal's column is cut to this. */
const MOST_LETTERS = 24;

/** A parameter is shown in the unit that suits its column, such as ps. */
function valueColumn(
  { measure, heading, of }: ValueColumn,
  summaries: readonly SampleSummary[],
): Column<SampleSummary> {
  const size = median(summaries.map((summary) => Math.abs(of(summary)?.value ?? NaN)));
  const { unit, factor } = engineeringUnit(size, "quantity" in measure ? "" : measure.unit);
  return {
    heading: plainLabel(heading) + (unit && ` (${unit})`),
    cell(summary) {
      const estimate = of(summary);
      return estimate ? concise(estimate.value / factor, estimate.u / factor) : summary.fitted ? "-" : "";
    },
  };
}

/** A batch for a terminal. */
export function batchText(summaries: readonly SampleSummary[]): string {
  const figure = (heading: string, cell: (fitted: Fitted) => string): Column<SampleSummary> => ({
    heading,
    cell: ({ fitted }) => (fitted ? cell(fitted) : ""),
  });
  const verdictOf = ({ fitted }: SampleSummary): string => {
    const name = fitted?.verdict ? VERDICT_NAMES[fitted.verdict] : "failed";
    return !fitted || isUnusable(fitted) ? name.toUpperCase() : name.toLowerCase();
  };
  const name = { heading: summaries.some(({ name }) => name) ? "name" : "file", cell: nameOf, isText: true };
  const brief = (text: string): string =>
    text.replace(/\s+/g, " ").replace(new RegExp(`(?<=^.{${MOST_LETTERS - 1}})..+`), "…");
  const [first, ...others] = shownColumns(summaries).map((group) => group.map((each) => valueColumn(each, summaries)));
  const main: Column<SampleSummary>[] = [
    name,
    ...ownColumns(summaries).map(([heading, cell]) => ({
      heading: brief(heading),
      cell: (row: SampleSummary) => brief(cell(row)),
    })),
    { heading: "verdict", cell: verdictOf, isText: true },
    ...(hasLimits(summaries)
      ? [{ ...figure("limits", ({ requirements }) => worstOutcome(requirements)!), isText: true }]
      : []),
    ...(askedIn(summaries).length === 1 ? [figure("at", ({ values }) => hertz(values[0].frequency!))] : []),
    ...first,
    figure("residual", ({ rms }) => scientific(rms)),
    figure("flagged", ({ flagged, points }) => `${flagged} of ${points}`),
  ];
  return paragraphs(
    facts([["Verdict", batchVerdict(summaries.map(({ fitted }) => fitted?.verdict)).tally]]),
    table(main, summaries),
    ...others.map((group) => table([name, ...group], summaries)),
    `${describeValues(summaries)}\n${NOTATION}`,
  );
}

const statusOf = ({ fitted, warnings }: SampleSummary): string =>
  !fitted ? "failed" : isUnusable(fitted) ? "unusable" : warnings.length > 0 ? "warning" : "ok";

/** A batch as CSV, with a row for each sample. `folders` names the folder of each one's results. */
export function batchCsv(summaries: readonly SampleSummary[], folders: readonly string[]): string {
  type Row = SampleSummary & { folder: string };
  const estimate = (name: string, of: (row: Row) => Estimate | undefined): CsvColumn<Row>[] => [
    [name, (row) => of(row)?.value],
    [`u_${name}`, (row) => of(row)?.u],
  ];
  const named = (columns: readonly ValueColumn[], suffix = ""): CsvColumn<Row>[] =>
    columns.flatMap(({ measure, of }) => estimate(measure.name + suffix, of));
  const asked = askedIn(summaries);
  const swept = sweptColumns(summaries, 0);
  const conductivities = swept.filter(({ measure }) => measure.quantity === CONDUCTIVITY);
  const adjusted = DIMENSIONS.filter((name) => summaries.some(({ fitted }) => fitted?.geometry[name]));
  // New columns go at the end, as users' scripts count the others.
  const ours: CsvColumn<Row>[] = [
    ["status", statusOf],
    ...(asked.length > 0 ? [["frequency_hz", ({ fitted }: Row) => fitted?.values[0].frequency] as const] : []),
    ...named(swept.filter((column) => !conductivities.includes(column))),
    ...adjusted.flatMap((name) => estimate(`${name}_m`, ({ fitted }) => fitted?.geometry[name])),
    ["rms", ({ fitted }) => fitted?.rms],
    ["points", ({ fitted }) => fitted?.points],
    ["flagged", ({ fitted }) => fitted?.flagged],
    ["folder", ({ fitted, folder }) => fitted && folder],
    ["messages", ({ error, warnings }) => error ?? warnings.join(" ")],
    ...named(conductivities),
    ["verdict", ({ fitted }) => (fitted ? fitted.verdict : "unusable")],
    ["values", ({ fitted }) => fitted && (asked.length > 0 ? "at frequency_hz" : "medians over the sweep")],
    ...(hasLimits(summaries)
      ? [["limits", ({ fitted }: Row) => fitted && worstOutcome(fitted.requirements)] as const]
      : []),
    ...(asked.length > 1 ? asked : []).flatMap((at, i) =>
      named(sweptColumns(summaries, i), `_at_${hertz(at, 9).replace(" ", "")}`),
    ),
    ...(summaries.some(({ fitted }) => fitted?.geometry.angle)
      ? estimate("angle_rad", ({ fitted }) => fitted?.geometry.angle)
      : []),
  ];
  const unless = (
    columns: readonly CsvColumn<Row>[],
    suffix: string,
    [heading, cell]: CsvColumn<Row>,
  ): CsvColumn<Row> => [columns.some(([other]) => other === heading) ? heading + suffix : heading, cell];
  const all = [...ours, ...named(parameterColumns(summaries)).map((column) => unless(ours, "_model", column))];
  // As text, a negative number would be taken for a formula.
  const asTyped = (text: string): string | number =>
    /^[-+]/.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;
  return csv<Row>(
    [
      ["file", ({ file }) => file],
      ...(summaries.some(({ name }) => name) ? [["name", nameOf] as const] : []),
      ...ownColumns(summaries).map(([heading, cell]) =>
        unless(all, " (sheet)", [heading, (row) => asTyped(cell(row))]),
      ),
      ...all,
    ],
    summaries.map((summary, i) => ({ ...summary, folder: folders[i] })),
  );
}
