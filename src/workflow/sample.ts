import type { Cell } from "../cell/cell.js";
import { findingsOf, remarksOf } from "../input/finding.js";
import { fit } from "../inversion/fit.js";
import type { Experiment, FitOptions } from "../inversion/options.js";
import type { FitResult } from "../inversion/result.js";
import type { Measurement } from "../measurement/measurement.js";
import { type ReadOptions, loadMeasurement } from "../measurement/read.js";
import { cellOf } from "./cells.js";
import type { Setup } from "./flags.js";
import type { InputFile, ReadInput } from "./sources.js";

/** A fit, with what went into it. */
export interface FittedSample {
  readonly result: FitResult;
  readonly cells: readonly Cell[];
  readonly inputs: readonly InputFile[];
}

/** Reads one sample's measurements and fits them; several are a joint fit. */
export async function fitSample(
  setups: readonly Setup[],
  options: FitOptions,
  readInput: ReadInput,
): Promise<FittedSample> {
  const experiments: Experiment[] = [];
  const inputs: InputFile[] = [];
  const notes: string[] = [];
  const read = (names: readonly string[], how: ReadOptions): Promise<Measurement> => {
    const files = names.map(readInput);
    inputs.push(...files);
    return loadMeasurement(files, how);
  };
  for (const { source, cell, empty, standards, adapters, noise, reference } of setups) {
    const measurement = await read(source.files, source);
    // A known measurement is one file, to which the columns of merged parts do not apply.
    const alike = source.files.length > 1 ? { ports: source.ports } : source;
    experiments.push({
      measurement,
      cell: await cellOf(cell, measurement, notes),
      empty: empty === undefined ? undefined : await read([empty], alike),
      standards:
        standards &&
        (await Promise.all(
          standards.map(async ({ name, file }) => ({ name, measurement: await read([file], alike) })),
        )),
      adapters:
        adapters &&
        (await Promise.all(adapters.map(async (file) => (file === undefined ? undefined : read([file], {}))))),
      noise,
      reference,
    });
    if (cell.file) inputs.push(cell.file);
  }
  // What every measurement shares is an option of the fit, and is reported as one.
  const shared = <Key extends "noise" | "reference">(key: Key): Setup[Key] =>
    setups.every((setup) => setup[key] === setups[0][key]) ? setups[0][key] : undefined;
  const thickness = setups[0].cell.probe && setups[0].cell.length?.value;
  const result = await fit(experiments, {
    ...options,
    noise: shared("noise"),
    reference: shared("reference"),
    thickness,
  });
  const remarks = remarksOf([
    ...findingsOf({ notes }),
    ...result.findings,
    ...findingsOf({ warnings: [...setups[0].warnings] }),
  ]);
  const verdict = result.verdict === "sound" && remarks.warnings.length > 0 ? "caveats" : result.verdict;
  const cells = experiments.map(({ cell }) => cell);
  return { result: { ...result, verdict, ...remarks }, cells, inputs };
}
