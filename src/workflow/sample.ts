// From what the user says of one sample to its result.
import type { Cell } from "../cell/cell.js";
import { meanResult, overlap, withScatter } from "../derived/repeats.js";
import { isUnusable } from "../derived/trust.js";
import { InputError } from "../input/error.js";
import { type Finding, caveat, isNote, note, remarksOf } from "../input/finding.js";
import { option, say } from "../input/message.js";
import { percent } from "../input/wording.js";
import { fit } from "../inversion/fit.js";
import type { Experiment, FitOptions } from "../inversion/options.js";
import type { FitResult } from "../inversion/result.js";
import type { Measurement } from "../measurement/measurement.js";
import { type ReadOptions, loadMeasurement } from "../measurement/read.js";
import type { Origin } from "../report/fit-report.js";
import { medianOf } from "../report/headline.js";
import { checkInSweep } from "../report/measures.js";
import { REAL } from "../report/quantities.js";
import { type Requirement, checkLimitNames, requirementsOf } from "../report/requirements.js";
import { cellOf, expecting, withStandards } from "./cells.js";
import { flagsOf } from "./options/entry.js";
import { FIT } from "./options/fit.js";
import { type Provenance, provenanceOf } from "./provenance.js";
import { type FitFlags, type InputFile, type ReadInput, type Setup, MOST_SHEET_BYTES, fitOptionsOf } from "./setups.js";

/** A result as the command and the page save it. */
export interface SavedFit extends FitResult {
  /** One for each limit, if any was given. */
  requirements?: Requirement[];
  provenance: Provenance;
}

/** A sample whose files have been read. */
export interface Prepared {
  readonly experiments: readonly Experiment[];
  readonly cells: readonly Cell[];
  /** Those of its first measurement, which the others share as far as the whole fit is concerned. */
  readonly flags: FitFlags;
  readonly findings: readonly Finding[];
  readonly provenance: Provenance;
}

/** Only a file that is refused is looked at again, to see if it is a sheet. */
async function loadFiles(files: readonly InputFile[], how: ReadOptions): Promise<Measurement> {
  try {
    return await loadMeasurement(files, how);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { isSheet } = await import("./sheet.js");
    for (const file of files.filter(({ data }) => data.length < MOST_SHEET_BYTES)) {
      if (!(await isSheet(file).catch(() => false))) continue;
      const text = say`${file.name} is a sheet of samples, and no measurement. Give it with ${option("sheet", file.name)}.`;
      throw new InputError(text, "sheet-as-measurement").about({ file: file.name });
    }
    throw error;
  }
}

async function experimentOf({ files, options }: Setup, input: ReadInput, findings: Finding[]): Promise<Experiment> {
  const read = (names: readonly string[], how: ReadOptions): Promise<Measurement> => loadFiles(names.map(input), how);
  const flags = flagsOf(FIT, options);
  const { columns, ports, empty, standard, adapters, noise, reference } = flags;
  // A fault of the cell is reported below, once the file's header has had its say.
  const allowMagnitude = await cellOf(flags, input).then(
    ({ kind }) => kind === "resonator",
    () => false,
  );
  const measurement = await read(files, { columns, ports, allowMagnitude });
  // A known measurement is one file, to which the columns of merged parts do not apply.
  const alike = files.length > 1 ? { ports, allowMagnitude } : { columns, ports, allowMagnitude };
  const cell = expecting(await cellOf(flags, input, measurement, findings), { eps: flags.expect });
  return {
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
  };
}

/** Refuses what the fit is asked and will not be able to answer. */
function checkQuestions(
  { at = [], band, require = [], solve = ["eps"], model }: FitFlags,
  experiments: readonly Experiment[],
): void {
  checkLimitNames(require, [...solve], model !== undefined);
  const stretches = experiments.flatMap(({ measurement: { points } }) =>
    (band ?? [[0, Infinity]])
      .map(
        ([low, high]) =>
          [Math.max(low, points[0].frequency), Math.min(high, points[points.length - 1].frequency)] as const,
      )
      .filter(([low, high]) => low <= high),
  );
  if (stretches.length > 0) for (const frequency of at) checkInSweep(frequency, stretches);
}

/** Reads one sample's measurements; several are a joint fit. `version` is coaxfit's. */
export async function prepare(setups: readonly Setup[], readInput: ReadInput, version: string): Promise<Prepared> {
  const inputs = new Map<string, InputFile>();
  // A pipe can be read only once, and the measurements may share a file.
  const input: ReadInput = (name) => inputs.get(name) ?? inputs.set(name, readInput(name)).get(name)!;
  const experiments: Experiment[] = [];
  const findings: Finding[] = [];
  for (const setup of setups) experiments.push(await experimentOf(setup, input, findings));
  const [cells, flags] = [experiments.map(({ cell }) => cell), flagsOf(FIT, setups[0].options)];
  checkQuestions(flags, experiments);
  if (flags.repeats && setups.length < 2)
    throw new InputError(say`${option("repeats")} needs ${option("joint")} and several files.`, "missing-option");
  return { experiments, cells, flags, findings, provenance: provenanceOf(version, setups, cells, inputs) };
}

/** Pieces of one material, each mounted afresh, agree to a few percent. This is our own assumption. */
const USUAL_SCATTER = 0.05;

/** Fits each measurement by itself too, and adds their scatter to the joint fit's uncertainty. */
async function fitRepeats({ experiments, provenance }: Prepared, options: FitOptions): Promise<FitResult> {
  // The joint fit is as much work as all the others together.
  const part = (start: number, width: number): FitOptions => ({
    ...options,
    onProgress: (share) => options.onProgress?.(start + share * width),
  });
  const joint = await fit(experiments, part(0, 0.5));
  const singles: FitResult[] = [];
  for (const [i, experiment] of experiments.entries()) {
    const width = 0.5 / experiments.length;
    const single = await fit(experiment, part(0.5 + i * width, width)).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
    });
    if (single && !isUnusable(single)) singles.push(single);
  }
  const adding = (result: FitResult, finding: Finding): FitResult => ({
    ...result,
    findings: [...result.findings, finding],
  });
  if (!overlap(singles)) {
    return adding(
      joint,
      note(
        "no-repeats",
        "Fewer than two of these measurements give a result by themselves at the same frequency, so no scatter is counted.",
      ),
    );
  }
  const areAlike = new Set(provenance.cells).size === 1;
  // Repeats that differ by more than their noise are no one material to a joint fit, which then looks for a fault.
  const faults = (result: FitResult): number => (isUnusable(result) ? Infinity : result.warnings.length);
  const isAtOdds = singles.length === experiments.length && singles.every((single) => faults(single) < faults(joint));
  const averaged = isAtOdds ? meanResult(singles) : undefined;
  const result = withScatter(averaged ?? joint, singles, areAlike);
  const [unknown] = result.solved;
  const scatter =
    (Math.sqrt(singles.length) * result.budget.at(-1)!.u[unknown]!.re) / Math.abs(medianOf(result, unknown, REAL)[0]);
  const told = averaged
    ? `The ${singles.length} repeats scatter by ${percent(scatter)}, too much for one joint fit. This is the mean of their own fits, and its uncertainty includes that scatter.`
    : `The uncertainty includes the scatter of ${singles.length} repeats, each fitted by itself.`;
  const finding =
    scatter > USUAL_SCATTER
      ? caveat("repeats-differ", `${told} Check that they are of one material, and each one's dimensions.`, { scatter })
      : note("repeats", told, { scatter });
  return adding(result, finding);
}

export async function fitPrepared(prepared: Prepared, onProgress?: FitOptions["onProgress"]): Promise<SavedFit> {
  const { experiments, flags, findings, provenance } = prepared;
  const options = { ...fitOptionsOf(provenance.measurements), onProgress };
  const fitted = await (flags.repeats ? fitRepeats(prepared, options) : fit(experiments, options));
  // A fault of the fit is the more harmful.
  const remarks = remarksOf([...findings.filter(isNote), ...fitted.findings, ...findings]);
  const verdict = fitted.verdict === "sound" && remarks.warnings.length > 0 ? "caveats" : fitted.verdict;
  const result = { ...fitted, ...remarks, verdict };
  return { ...result, ...(flags.require && { requirements: requirementsOf(result, flags.require) }), provenance };
}

/** What a result's report shows besides the result. */
export function originOf({ provenance }: SavedFit, cells: readonly Cell[], command?: string): Origin {
  const { at, record } = flagsOf(FIT, provenance.measurements[0].options);
  return { version: provenance.version, inputs: provenance.files, cells, command, at, record };
}
