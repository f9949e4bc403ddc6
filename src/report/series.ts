// The values of a series of results against a column of their sheet.
import type { Observation } from "../derived/trend/fit.js";
import { type MaterialResult, isUnusable } from "../derived/trust.js";
import { InputError } from "../input/error.js";
import { type Finding, caveat, note } from "../input/finding.js";
import { option, say } from "../input/message.js";
import { hertz, listed, quote } from "../input/wording.js";
import type { Estimate } from "../inversion/result.js";
import { headlinePoint } from "./headline.js";
import { type Measure, type Swept, checkInSweep, parametersOf, sweptMeasures, sweptValue } from "./measures.js";
import { LOSS, REAL } from "./quantities.js";

/** One sample of a series. */
export interface SeriesRow {
  readonly name?: string;
  /** Its value in the column. */
  readonly x: number;
  readonly result: MaterialResult;
}

/** What the column is called, and the unit in its heading. */
export interface Against {
  readonly name: string;
  readonly unit: string;
}

export interface SeriesOptions {
  /** Columns of result.csv, or a model's parameters. An unknown, such as `eps`, stands for its real part and loss. */
  readonly of?: readonly string[];
  /** Hz. By default the values are medians over each sweep. */
  readonly at?: number;
}

export interface Observed {
  readonly measure: Measure;
  readonly points: (Observation & { name: string })[];
}

function measuresNamed(result: MaterialResult, names: readonly string[]): Measure[] {
  const swept = sweptMeasures(result.solved);
  const all = [...swept, ...parametersOf(result)];
  const isPart = ({ quantity }: Swept): boolean => quantity === REAL || quantity === LOSS;
  return names.flatMap((given) => {
    const name = given.replaceAll("-", "_");
    return all.find((each) => each.name === name) ?? swept.filter((each) => each.unknown === name && isPart(each));
  });
}

/** The share of a quantity's uncertainty that is noise, by the budget. */
function noiseShare({ budget = [] }: MaterialResult, measure: Measure): number {
  const part = !("quantity" in measure) || measure.quantity === REAL ? "re" : "im";
  const sizes = budget.map(({ u }) => u[measure.unknown]?.[part] ?? 0);
  return sizes[budget.findIndex(({ source }) => source === "noise")] / Math.hypot(...sizes) || 0;
}

/** So many names of samples are enough in a sentence. */
const MOST_NAMED = 4;

export const some = (names: readonly string[]): string =>
  listed(
    names.length > MOST_NAMED ? [...names.slice(0, MOST_NAMED - 1), `${names.length - MOST_NAMED + 1} more`] : names,
  );

/** A point this far from the frequency that was asked for, relatively, is not at it. */
const NEAR = 0.02;

/** Each result is let go of once it has been looked at. */
export function observe(
  rows: Iterable<SeriesRow>,
  { of, at }: SeriesOptions,
): { series: Observed[]; findings: Finding[] } {
  const series = new Map<string, Observed>();
  const [left, doubted, far]: string[][] = [[], [], []];
  const known = new Set<string>();
  let count = 0;
  for (const { x, result, name = `sample ${count + 1}` } of rows) {
    count++;
    for (const each of [...sweptMeasures(result.solved), ...parametersOf(result)]) known.add(each.name);
    const measures = measuresNamed(result, of ?? result.solved);
    if (at !== undefined && measures.some((measure) => "quantity" in measure)) {
      try {
        checkInSweep(at, [[result.points[0].frequency, result.points.at(-1)!.frequency]]);
      } catch (error) {
        throw (error as InputError).restated((sentence) => say`${name}: ${sentence}`);
      }
      if (Math.abs(headlinePoint(result, at).frequency / at - 1) > NEAR) far.push(name);
    }
    const taken = measures.filter((measure) => {
      const estimate =
        "quantity" in measure ? sweptValue(result, measure as Swept, at) : (measure as Measure & Estimate);
      if (!series.has(measure.name)) series.set(measure.name, { measure, points: [] });
      if (!estimate || !Number.isFinite(estimate.value) || !(estimate.u > 0)) return false;
      const { value, u } = estimate;
      return series.get(measure.name)!.points.push({ name, x, value, u, own: u * noiseShare(result, measure) });
    });
    if (taken.length === 0) left.push(name);
    else if (result.warnings.length > 0 && !isUnusable(result)) doubted.push(name);
  }
  const found = [...series.values()].filter(({ points }) => points.length > 0);
  const missing = of?.find(
    (name) => !found.some(({ measure }) => [measure.name, measure.unknown].includes(name.replaceAll("-", "_"))),
  );
  if (found.length === 0 || missing) {
    const message = `No result that may be used has ${missing ? quote(missing) : "a value"}. They have ${listed([...known]) || "nothing"}.`;
    throw new InputError(message, "unknown-quantity").about({ option: "of" });
  }
  const isSwept = found.some(({ measure }) => "quantity" in measure);
  const findings = [
    left.length > 0 && caveat("samples-left-out", `Left out ${some(left)}, with no value that may be used.`),
    doubted.length > 0 &&
      caveat(
        "samples-warned",
        `The fit of ${some(doubted)} has warnings, which hold here too. The summary lists them.`,
      ),
    far.length > 0 &&
      caveat(
        "far-point",
        `${some(far)}: no point lies within ${100 * NEAR} % of ${hertz(at!)}, and the nearest is used.`,
      ),
    isSwept &&
      at === undefined &&
      note("medians", say`The values are medians over each sweep. ${option("at")} takes those at one frequency.`),
  ];
  return { series: found, findings: findings.filter((finding) => finding !== false) };
}
