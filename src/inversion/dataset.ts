// From the user's experiments to the weighted data that are fitted.
import { type Cell, SAMPLE } from "../cell/cell.js";
import { InputError } from "../input/error.js";
import { type Measurement, PARAMETERS, type Parameter } from "../measurement/measurement.js";
import { type Complex, equal } from "../numerics/complex.js";
import { fitEmptyLine } from "./empty-line.js";
import type { Experiment, FitOptions } from "./options.js";
import type { FittedMeasurement } from "./result.js";
import { roughNoise } from "./scatter.js";
import { median } from "../numerics/statistics.js";
import { hertz, listed } from "../input/wording.js";

/** Over all the measurements of a fit, which holds about 12 kB for each. */
const MAX_FITTED_POINTS = 120_000;

/** What a fit has to tell. Warnings call for action, and notes do not. */
export interface Remarks {
  readonly warnings: string[];
  readonly notes: string[];
}

/** One measured S-parameter. */
export interface Datum {
  readonly parameter: Parameter;
  readonly value: Complex;
  /** Standard deviation of each part: as stated, or else a rough estimate that the residuals later scale. */
  readonly sigma: number;
  /** ½ for each of two traces that are copies of one another, and otherwise 1. */
  readonly share: number;
}

/** What one cell gave at one frequency. */
export interface Row {
  /** Index of its dataset. */
  readonly dataset: number;
  readonly frequency: number;
  readonly data: readonly Datum[];
}

export interface Dataset {
  /** For messages. */
  readonly name: string;
  readonly cell: Cell;
  readonly reference: FittedMeasurement["reference"];
  readonly parameters: readonly Parameter[];
  /** In rising frequency. */
  readonly rows: readonly Row[];
  readonly empty?: FittedMeasurement["empty"];
}

export const weightOf = ({ sigma, share }: Datum): number => Math.sqrt(share) / sigma;
export const measured = (row: Row, parameter: Parameter): Complex | undefined =>
  row.data.find((datum) => datum.parameter === parameter)?.value;
export const reflection = (row: Row): Complex | undefined => measured(row, "s11") ?? measured(row, "s22");
export const transmission = (row: Row): Complex | undefined => measured(row, "s21") ?? measured(row, "s12");

export function checkSample(cell: Cell): void {
  const holds = cell.sections.map((section) => section.layers.includes(SAMPLE));
  if (!holds.includes(true)) {
    throw new InputError(`No section of the cell has a layer named "${SAMPLE}", so there is nothing to solve for.`);
  }
  if (holds[0] || (cell.termination === "port" && holds[holds.length - 1])) {
    throw new InputError("The sample lies in a port. Add a section of the empty line beside it; its length may be 0.");
  }
}

export function checkNoise(noise: number | undefined): void {
  if (noise === undefined || (noise >= 1e-12 && noise < 1)) return;
  throw new InputError(`--noise is ${noise}. It is the standard deviation of each part of S, such as 0.001.`);
}

/** The part of a measurement that `--band` and `--use` select and that the cell has. */
function select(measurement: Measurement, cell: Cell, { band, use = PARAMETERS }: FitOptions): Measurement {
  const name = measurement.files.join(", ");
  const wanted = use.filter((parameter) => cell.termination === "port" || parameter === "s11");
  const inBand = measurement.points.filter(
    ({ frequency: f }) => !band || (f >= band[0] * (1 - 1e-12) && f <= band[1] * (1 + 1e-12)),
  );
  if (band && inBand.length === 0) {
    throw new InputError(`${name} has no frequency from ${hertz(band[0])} to ${hertz(band[1])}. Widen --band.`);
  }
  const parameters = measurement.parameters.filter((p) => wanted.includes(p) && inBand.some((point) => point[p]));
  if (parameters.length === 0) {
    const remedy = cell.termination === "short" ? "A shorted cell has only s11." : "Change --use.";
    throw new InputError(`${name} holds ${listed(measurement.parameters)}, and none of that can be used. ${remedy}`);
  }
  return { ...measurement, parameters, points: inBand.filter((point) => parameters.some((p) => point[p])) };
}

function referenceOf(measurement: Measurement, cell: Cell, options: FitOptions): Dataset["reference"] {
  const stated = options.reference ?? cell.reference;
  if (typeof stated === "number" && !(stated > 0 && stated < Infinity)) {
    throw new InputError(`The reference impedance is ${stated} Ω. Give a positive number, or "line".`);
  }
  return stated === undefined ? measurement.references : stated === "line" ? stated : [stated, stated];
}

const isStated = (u: number | undefined): u is number => u !== undefined && u > 0 && u < Infinity;
const statedUncertainties = ({ points }: Measurement, parameters: readonly Parameter[]): number[] =>
  parameters.flatMap((parameter) => points.map((point) => point.u?.[parameter]).filter(isStated));

/** Traces that an export filled in by copying another. Counted twice, they would hide half of the noise. */
function copiedTraces({ points, parameters }: Measurement): Parameter[] {
  const pairs: [Parameter, Parameter][] = [
    ["s21", "s12"],
    ["s11", "s22"],
  ];
  const areCopies = ([a, b]: Parameter[]): boolean =>
    parameters.includes(a) && parameters.includes(b) && points.every((p) => p[a] && p[b] && equal(p[a], p[b]));
  return pairs.filter(areCopies).flat();
}

/** Refuses two measurements of a joint fit with the same values, which would shrink the uncertainty for nothing. */
function checkDistinct(measurements: readonly Measurement[]): void {
  const isSame = (a?: Complex, b?: Complex): boolean => (a && b ? equal(a, b) : a === b);
  const areTwins = ({ points: a }: Measurement, { points: b }: Measurement): boolean =>
    a.length === b.length &&
    a.every((point, i) => point.frequency === b[i].frequency && PARAMETERS.every((p) => isSame(point[p], b[i][p])));
  measurements.forEach((measurement, index) => {
    const twin = measurements.slice(0, index).find((other) => areTwins(other, measurement));
    if (!twin) return;
    throw new InputError(
      `${twin.files[0]} and ${measurement.files[0]} hold the same data, which a joint fit would count twice. Give each measurement once.`,
    );
  });
}

function weightedRows(measurement: Measurement, dataset: number, noise: number | undefined, fallback: number): Row[] {
  const { points, parameters } = measurement;
  const typical = parameters.map((parameter) => median(statedUncertainties(measurement, [parameter])) || fallback);
  const copies = noise === undefined ? copiedTraces(measurement) : [];
  return points.map((point) => ({
    dataset,
    frequency: point.frequency,
    data: parameters.flatMap((parameter, i) => {
      const [value, u] = [point[parameter], point.u?.[parameter]];
      const sigma = noise ?? (isStated(u) ? u : typical[i]);
      return value ? [{ parameter, value, sigma, share: copies.includes(parameter) ? 0.5 : 1 }] : [];
    }),
  }));
}

/** The datasets, and where their standard deviations were stated, if they were. */
export function prepareDatasets(
  experiments: readonly Experiment[],
  options: FitOptions,
  remarks: Remarks,
): { datasets: Dataset[]; stated?: "option" | "file" } {
  if (experiments.length === 0) throw new InputError("There is no measurement to fit.");
  checkNoise(options.noise);
  const selected = experiments.map(({ measurement, cell }) => select(measurement, cell, options));
  const count = selected.reduce((total, { points }) => total + points.length, 0);
  if (count > MAX_FITTED_POINTS) {
    throw new InputError(
      `${count} points are past the limit of ${MAX_FITTED_POINTS} for one fit. Fit part of them with --band.`,
    );
  }
  checkDistinct(selected);
  const fromFiles = median(selected.flatMap((measurement) => statedUncertainties(measurement, measurement.parameters)));
  const fallback = options.noise ?? (fromFiles || median(selected.map(roughNoise)));

  const datasets = experiments.map(({ measurement, cell, empty }, index): Dataset => {
    const name = measurement.files.join(", ");
    checkSample(cell);
    remarks.warnings.push(...measurement.warnings, ...(empty?.warnings ?? []));
    const unused = measurement.parameters.filter((parameter) => !selected[index].parameters.includes(parameter));
    if (unused.length > 0 && !options.use && cell.termination === "short") {
      remarks.notes.push(`${name}: the cell is shorted, so only s11 is fitted.`);
    }
    const absent = options.use?.filter((parameter) => !selected[index].parameters.includes(parameter)) ?? [];
    if (absent.length > 0) remarks.notes.push(`${name} has no ${listed(absent)} to use.`);
    const holder =
      empty && fitEmptyLine(cell, select(empty, cell, { band: options.band }), referenceOf(empty, cell, options));
    remarks.warnings.push(...(holder?.warnings ?? []));
    return {
      name,
      cell: holder?.cell ?? cell,
      reference: referenceOf(measurement, cell, options),
      parameters: selected[index].parameters,
      rows: weightedRows(selected[index], index, options.noise, fallback),
      empty: holder?.empty,
    };
  });
  return { datasets, stated: options.noise !== undefined ? "option" : fromFiles ? "file" : undefined };
}
