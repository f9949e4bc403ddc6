import { isUnusable } from "../derived/trust.js";
import { hertz } from "../input/wording.js";
import type { FitResult } from "../inversion/result.js";
import { overlayCharts } from "./charts/material.js";
import {
  htmlDocument,
  list,
  remark,
  section,
  sentence,
  table,
  verdictBox,
  warningBox,
  warningsIn,
  words,
} from "./document.js";
import { type Content, type Label, type Markup, markup } from "./markup.js";
import { formatEstimate, formatNumber } from "./numbers.js";
import { COLOURS } from "./plot/chart.js";
import { figures } from "./plot/figure.js";
import { describeRequirement, worstOutcome } from "./requirements.js";
import {
  type SampleSummary,
  type ValueColumn,
  askedIn,
  describeValues,
  nameOf,
  ownColumns,
  shownColumns,
} from "./summary.js";
import { batchVerdict, verdictName } from "./verdict.js";

/** One sample of a batch. */
interface BatchEntry extends SampleSummary {
  /** The relative path of its own report, with `/` between folders and nothing escaped. */
  readonly href?: string;
  /** For its curves, which a long batch does not keep of every sample. */
  readonly result?: FitResult;
}

function link(entry: BatchEntry): Markup {
  const [name, href] = [nameOf(entry), entry.href?.split("/").map(encodeURIComponent).join("/")];
  return href ? markup`<a href="${href}">${name}</a>` : markup`${name}`;
}

const judged = (name: string, isGood: boolean | undefined): Markup =>
  words(isGood ? name : markup`<span class="not-for-use">${name}</span>`);

/** The samples' curves over each other. With more samples than styles of curve, there are several sets of charts. */
function overlays(samples: readonly { name: string; result: FitResult }[], withConductivity: boolean): Content {
  // Dashes may be taken for z.
  const isUniaxial = samples.some(({ result }) => result.solved.some((unknown) => unknown.endsWith("_z")));
  const perChart = COLOURS.length * (isUniaxial ? 1 : 3);
  const sections = [];
  for (let first = 0; first < samples.length; first += perChart) {
    const some = samples.slice(first, first + perChart);
    const title =
      some.length < samples.length ? `Samples ${first + 1} to ${first + some.length}` : "The samples together";
    const charts = overlayCharts(some, withConductivity).map((chart) => ({
      ...chart,
      name: `${chart.name}-from-${first + 1}`,
    }));
    sections.push(section(title, figures(charts)));
  }
  return sections;
}

type Column = readonly [heading: Label | Markup, cell: (entry: BatchEntry) => Label | Markup];

function valueColumn({ measure, heading, of }: ValueColumn): Column {
  const unit = "quantity" in measure ? "" : measure.unit;
  return [heading, (entry) => (of(entry) ? formatEstimate(of(entry)!.value, of(entry)!.u, unit) : "–")];
}

/** With more of the user's columns and values than fit across a page, the values get a table of their own. */
const MOST_COLUMNS = 5;

function tables(entries: readonly BatchEntry[]): Content {
  const [first, ...others] = shownColumns(entries).map((group) => group.map(valueColumn));
  const limits: Column = [
    words("Limits"),
    ({ fitted }) =>
      fitted ? judged(worstOutcome(fitted.requirements)!, worstOutcome(fitted.requirements) === "holds") : words("–"),
  ];
  const at: Column = ["At", ({ fitted }) => (fitted ? hertz(fitted.values[0].frequency!) : "–")];
  const isWide = first.length + ownColumns(entries).length > MOST_COLUMNS;
  const main: Column[] = [
    ...ownColumns(entries),
    [
      words("Verdict"),
      ({ fitted }) => judged(fitted ? verdictName(fitted) : "Not fitted", fitted && !isUnusable(fitted)),
    ],
    ...(entries.some(({ fitted }) => fitted?.requirements.length) ? [limits] : []),
    ...(askedIn(entries).length === 1 ? [at] : []),
    ...(isWide ? [] : first),
    ["Residual in S", ({ fitted }) => formatNumber(fitted?.rms ?? NaN, 2)],
    ["Warnings", ({ fitted, warnings }) => (fitted ? String(warnings.length) : "–")],
  ];
  return [main, ...(isWide ? [first] : []), ...others].map((columns) =>
    table(
      ["Sample", ...columns.map(([heading]) => heading)],
      entries.map((entry) => [link(entry), ...columns.map(([, cell]) => cell(entry))]),
    ),
  );
}

/** A batch on one page: its verdict, a row for each sample, and the curves of those that may be used. */
export function batchOverview(entries: readonly BatchEntry[], version: string): string {
  const drawn = entries.flatMap((entry) =>
    entry.result && !isUnusable(entry.result) ? [{ name: nameOf(entry), result: entry.result }] : [],
  );
  const { worst, tally } = batchVerdict(entries.map(({ fitted }) => fitted?.verdict));
  const warningsOf = ({ warnings, result }: BatchEntry): Content[] =>
    warningsIn({ warnings: [...warnings], findings: result?.findings });
  const faults = entries.flatMap((entry) => {
    const { error, fitted } = entry;
    if (!fitted)
      return markup`<b>${nameOf(entry)}</b> was not fitted. ${sentence({ text: error!, parts: entry.errorParts })}`;
    if (isUnusable(fitted)) return markup`<b>${link(entry)}</b> is not to be used. ${warningsOf(entry)[0]}`;
    const short = fitted.requirements.filter(({ outcome }) => outcome !== "holds");
    return short.map((each) => markup`<b>${link(entry)}</b>: ${describeRequirement(each)}`);
  });
  return htmlDocument(`Batch of ${entries.length} measurements`, [
    verdictBox(worst, tally, list(faults)),
    tables(entries),
    remark(`${describeValues(entries)} Each ± is a standard uncertainty. This was made by coaxfit ${version}.`),
    entries.some(({ fitted, result }) => fitted && !result) &&
      remark("The curves are of an even choice among the samples."),
    overlays(
      drawn,
      entries.some(({ fitted }) => fitted?.withConductivity),
    ),
    warningBox(entries.flatMap((entry) => warningsOf(entry).map((text) => markup`${link(entry)}: ${text}`))),
  ]);
}
