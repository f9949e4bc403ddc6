// A batch in a row for each sample. The terminal, summary.csv and the overview all take their columns from here.
import type { Cell } from "../cell/cell.js";
import { isSuspect } from "../derived/trust.js";
import type { Part } from "../input/message.js";
import { hertz } from "../input/wording.js";
import { UNKNOWNS, type Unknown } from "../inversion/options.js";
import type { Estimate, FitResult, Geometry, Verdict } from "../inversion/result.js";
import { headlinePoint } from "./headline.js";
import { type Label, joinLabels } from "./markup.js";
import { type Measure, type Swept, parametersOf, sweptMeasures, sweptValue } from "./measures.js";
import { CONDUCTIVITY, columnLabel, shownOf } from "./quantities.js";
import type { Requirement } from "./requirements.js";
import { quantitiesOf } from "./text/material.js";

/** What tells a sample from the others. */
export interface Identity {
  /** Those of a joint fit are listed in one text. */
  readonly file: string;
  /** What a sheet calls it. */
  readonly name?: string;
  /** Its other cells in the sheet, by their headings. */
  readonly columns?: readonly (readonly [heading: string, text: string])[];
}

/** One sample of a batch in a few figures, or why it could not be fitted. Plain data. */
export interface SampleSummary extends Identity {
  readonly warnings: readonly string[];
  readonly error?: string;
  readonly errorParts?: readonly Part[];
  readonly fitted?: {
    readonly verdict?: Verdict;
    readonly solved: readonly Unknown[];
    /** At each frequency that was asked for, or else as medians. A value that is not to be used is left out. */
    readonly values: readonly {
      readonly asked?: number;
      readonly frequency?: number;
      readonly byName: Readonly<Record<string, Estimate | undefined>>;
    }[];
    readonly parameters: readonly (Measure & Estimate)[];
    readonly requirements: readonly Requirement[];
    readonly withConductivity: boolean;
    readonly geometry: Geometry;
    readonly points: number;
    readonly flagged: number;
    readonly rms: number;
  };
}

/** `at` is in Hz. */
export function summarise(
  identity: Identity,
  result: FitResult & { requirements?: Requirement[] },
  at: readonly number[] = [],
  cells: readonly Cell[] = [],
): SampleSummary {
  const withConductivity = result.solved.flatMap(shownOf(result, cells)).includes(CONDUCTIVITY);
  const { verdict, warnings, solved, points, geometry, rms, requirements = [] } = result;
  const values = (at.length > 0 ? at : [undefined]).map((asked) => ({
    asked,
    frequency: asked && headlinePoint(result, asked).frequency,
    byName: Object.fromEntries(sweptMeasures(solved).map((each) => [each.name, sweptValue(result, each, asked)])),
  }));
  const flagged = points.filter(({ flags }) => isSuspect(flags)).length;
  return {
    ...identity,
    warnings,
    fitted: {
      ...{ verdict, solved, values, parameters: parametersOf(result), requirements, withConductivity },
      ...{ geometry: [geometry].flat()[0], points: points.length, flagged, rms },
    },
  };
}

export const nameOf = ({ name, file }: Identity): string => name ?? file;

/** A column of values with their uncertainties. */
export interface ValueColumn<Kind extends Measure = Measure> {
  readonly measure: Kind;
  readonly heading: Label;
  readonly of: (summary: SampleSummary) => Estimate | undefined;
}

/** The frequencies that were asked for, in Hz. */
export const askedIn = (summaries: readonly SampleSummary[]): number[] =>
  summaries.find(({ fitted }) => fitted)?.fitted!.values.flatMap(({ asked }) => asked ?? []) ?? [];

/** Every quantity at the `index`th frequency that was asked for, or its median. */
export function sweptColumns(summaries: readonly SampleSummary[], index: number): ValueColumn<Swept>[] {
  const asked = askedIn(summaries);
  const solved = UNKNOWNS.filter((unknown) => summaries.some(({ fitted }) => fitted?.solved.includes(unknown)));
  return sweptMeasures(solved).map((measure) => ({
    measure,
    heading: joinLabels(
      columnLabel(measure.unknown, measure.quantity),
      asked.length > 1 ? `, ${hertz(asked[index])}` : "",
    ),
    of: ({ fitted }) => fitted?.values[index].byName[measure.name],
  }));
}

export function parameterColumns(summaries: readonly SampleSummary[]): ValueColumn[] {
  const measures = new Map(
    summaries.flatMap(({ fitted }) => fitted?.parameters ?? []).map((each) => [each.name, each]),
  );
  return [...measures.values()].map((measure) => ({
    measure,
    heading: measure.label,
    of: ({ fitted }) => fitted?.parameters.find(({ name }) => name === measure.name),
  }));
}

/** Those that a reader is shown, in groups that each fit across a page: one for each frequency, and the model's. */
export function shownColumns(summaries: readonly SampleSummary[]): ValueColumn[][] {
  const withConductivity = summaries.some(({ fitted }) => fitted?.withConductivity);
  const isShown = ({ measure }: ValueColumn<Swept>): boolean =>
    quantitiesOf(measure.unknown, withConductivity).includes(measure.quantity);
  const swept = Array.from({ length: askedIn(summaries).length || 1 }, (_, i) =>
    sweptColumns(summaries, i).filter(isShown),
  );
  return [...swept, parameterColumns(summaries)].filter((group, i) => i === 0 || group.length > 0);
}

/** The user's own columns. */
export const ownColumns = (summaries: readonly SampleSummary[]): [heading: string, cell: (row: Identity) => string][] =>
  [...new Set(summaries.flatMap(({ columns = [] }) => columns.map(([heading]) => heading)))].map((heading) => [
    heading,
    ({ columns }) => columns?.find(([other]) => other === heading)?.[1] ?? "",
  ]);

export function describeValues(summaries: readonly SampleSummary[]): string {
  const asked = askedIn(summaries).map((frequency) => hertz(frequency));
  const values = asked.length > 0 ? `those of the points nearest to ${asked.join(", ")}` : "medians over each sweep";
  return `The values of ε and μ are ${values}. Those that are not to be used are left out.`;
}
