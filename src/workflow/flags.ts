import type { StatedLength } from "../cell/units.js";
import type { Band, Experiment, FitOptions } from "../inversion/options.js";
import { type CellFlags, type CellSetup, cellSetupOf } from "./cells.js";
import { type ReadFlags, type ReadInput, type Source, sourcesOf, valueFor } from "./sources.js";
import { overriddenWarning } from "./values.js";

export interface FitFlags
  extends Omit<FitOptions, "model" | "noise" | "reference" | "band" | "thru">, ReadFlags, CellFlags {
  readonly cell?: readonly string[];
  readonly empty?: readonly string[];
  readonly standard?: Setup["standards"];
  readonly adapters?: readonly NonNullable<Setup["adapters"]>[];
  readonly model?: readonly string[];
  readonly noise?: readonly number[];
  readonly reference?: readonly ("line" | number)[];
  readonly band?: readonly Band[];
  readonly thru?: StatedLength;
  readonly joint?: boolean;
  /** Hz. */
  readonly at?: number;
  readonly out?: string;
  readonly jobs?: number;
  /** About options whose earlier values were overridden. */
  readonly warnings?: readonly string[];
}

/** All that the user says of one measurement. Plain data, which a worker can be sent. */
export interface Setup extends Pick<Experiment, "noise" | "reference"> {
  readonly source: Source;
  readonly cell: CellSetup;
  readonly empty?: string;
  readonly standards?: readonly { readonly name: string; readonly file: string }[];
  readonly adapters?: readonly (string | undefined)[];
  readonly warnings: readonly string[];
}

/** Models that each name their unknown add up. Otherwise the last holds. */
export function modelOf(models: readonly string[] = []): { model?: string; warnings: string[] } {
  const distinct = [...new Set(models)];
  if (distinct.filter((model) => !model.includes("=")).length < 2)
    return { model: distinct.join(";") || models.at(0), warnings: [] };
  return {
    model: models.at(-1),
    warnings: [overriddenWarning("--model", models.at(-1)!, 'Give several as in --model "eps=debye;mu=lorentz".')],
  };
}

export function setupsOf(files: readonly string[], flags: FitFlags, readInput: ReadInput): Setup[] {
  const cellFiles = flags.cell?.map(readInput);
  return sourcesOf(files, flags).map((source, index, { length: count }) => {
    const warnings = [...(flags.warnings ?? []), ...modelOf(flags.model).warnings];
    /** The released version took the last of any number, so a wrong number is no error. */
    const lenient = <T extends number | string>(flag: string, values: readonly T[] = []): T | undefined => {
      if (values.length === count) return values[index];
      if (new Set(values).size > 1)
        warnings.push(overriddenWarning(flag, String(values.at(-1)), "Give it once, or once for each file."));
      return values.at(-1);
    };
    return {
      source,
      cell: cellSetupOf(flags, cellFiles, index, count),
      empty: valueFor("empty", flags.empty, index, count),
      standards: flags.standard,
      adapters: valueFor("adapters", flags.adapters, index, count),
      noise: lenient("--noise", flags.noise),
      reference: lenient("--reference", flags.reference),
      warnings,
    };
  });
}

/** Every file that a setup reads. */
export const inputsOf = ({ source, cell, empty, standards = [], adapters = [] }: Setup): string[] =>
  [...source.files, cell.file?.name, empty, ...standards.map(({ file }) => file), ...adapters].filter(
    (name) => name !== undefined,
  );

export function fitOptionsOf(flags: FitFlags): FitOptions {
  const { solve, adjust, filled, separate, calibration, temperature, negate, use, compare, accuracy, modes } = flags;
  const [band, ...bands] = flags.band ?? [];
  return {
    ...{
      solve,
      model: modelOf(flags.model).model,
      adjust,
      filled,
      exact: flags.exact,
      separate,
      calibration,
      temperature,
      thru: flags.thru?.value,
    },
    ...{ negate, band, bands: bands.length > 0 ? bands : undefined, use, compare, accuracy, modes },
  };
}
