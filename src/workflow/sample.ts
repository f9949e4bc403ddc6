import type { Cell } from "../cell/cell.js";
import { type Finding, remarksOf } from "../input/finding.js";
import { fit } from "../inversion/fit.js";
import type { Experiment, FitOptions } from "../inversion/options.js";
import type { FitResult } from "../inversion/result.js";
import type { Measurement } from "../measurement/measurement.js";
import { type ReadOptions, loadMeasurement } from "../measurement/read.js";
import { cellOf, withStandards } from "./cells.js";
import { flagsOf } from "./options/entry.js";
import { FIT } from "./options/fit.js";
import { type InputFile, type ReadInput, type Setup, fitOptionsOf } from "./setups.js";

/** A fit, with what went into it. */
export interface FittedSample {
  readonly result: FitResult;
  readonly cells: readonly Cell[];
  readonly inputs: readonly InputFile[];
}

/** Reads one sample's measurements and fits them; several are a joint fit. */
export async function fitSample(
  setups: readonly Setup[],
  readInput: ReadInput,
  onProgress?: FitOptions["onProgress"],
): Promise<FittedSample> {
  const inputs = new Map<string, InputFile>();
  // A pipe can be read only once, and the measurements may share a file.
  const input: ReadInput = (name) => inputs.get(name) ?? inputs.set(name, readInput(name)).get(name)!;
  const read = (names: readonly string[], how: ReadOptions): Promise<Measurement> =>
    loadMeasurement(names.map(input), how);
  const experiments: Experiment[] = [];
  const findings: Finding[] = [];
  for (const { files, options } of setups) {
    const flags = flagsOf(FIT, options);
    const { columns, ports, empty, standard, adapters, noise, reference } = flags;
    const measurement = await read(files, { columns, ports });
    // A known measurement is one file, to which the columns of merged parts do not apply.
    const alike = files.length > 1 ? { ports } : { columns, ports };
    const cell = await cellOf(flags, input, measurement, findings);
    experiments.push({
      measurement,
      cell: await withStandards(cell, standard?.map(({ name }) => name) ?? [], input),
      empty: empty === undefined ? undefined : await read([empty], alike),
      standards:
        standard &&
        (await Promise.all(standard.map(async ({ name, file }) => ({ name, measurement: await read([file], alike) })))),
      adapters:
        adapters &&
        (await Promise.all(adapters.map(async (file) => (file === undefined ? undefined : read([file], {}))))),
      noise,
      reference,
    });
  }
  const result = await fit(experiments, { ...fitOptionsOf(setups), onProgress });
  return {
    result: { ...result, ...remarksOf([...findings, ...result.findings]) },
    cells: experiments.map(({ cell }) => cell),
    inputs: [...inputs.values()],
  };
}
