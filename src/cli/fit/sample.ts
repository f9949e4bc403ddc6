import type { Cell } from "../../cell/cell.js";
import { lineCell } from "../../cell/lines.js";
import { MM, tidy } from "../../cell/units.js";
import { InputError } from "../../input/error.js";
import { fit } from "../../inversion/fit.js";
import type { Experiment, FitOptions } from "../../inversion/options.js";
import type { FitResult } from "../../inversion/result.js";
import type { Measurement } from "../../measurement/measurement.js";
import { readMeasurement } from "../../measurement/read.js";
import { type InputFile, readInput } from "../input-files.js";
import type { QuickCell, Setup } from "./flags.js";

/** A fit, with what went into it. */
export interface FittedSample {
  readonly result: FitResult;
  readonly cells: readonly Cell[];
  readonly inputs: readonly InputFile[];
}

/** Reads one sample's measurements and fits them; several are a joint fit. */
export async function fitSample(setups: readonly Setup[], options: FitOptions): Promise<FittedSample> {
  const experiments: Experiment[] = [];
  const inputs: InputFile[] = [];
  const notes: string[] = [];
  for (const { source, cell, empty } of setups) {
    const files = source.files.map(readInput);
    const emptyFiles = empty ? [readInput(empty)] : [];
    const measurement = readMeasurement(files, source);
    experiments.push({
      measurement,
      cell: "line" in cell ? quickCell(cell, measurement, notes) : await parseCellFile(cell),
      // The empty holder is one file, to which the columns of merged parts do not apply.
      ...(empty && { empty: readMeasurement(emptyFiles, files.length > 1 ? { ports: source.ports } : source) }),
    });
    inputs.push(...files, ...emptyFiles, ...("line" in cell ? [] : [cell]));
  }
  const result = await fit(experiments.length > 1 ? experiments : experiments[0], options);
  const cells = experiments.map(({ cell }) => cell);
  return { result: { ...result, notes: [...notes, ...result.notes] }, cells, inputs };
}

/** The YAML parser is loaded only for a cell file. */
export async function parseCellFile({ data, name }: InputFile): Promise<Cell> {
  return (await import("../../cell/parse.js")).parseCell(data, name);
}

/** The cell of the quick flags. What the file's header says of the holder stands in for a missing one, with a note. */
function quickCell(given: QuickCell, { holder: header = {}, files }: Measurement, notes: string[]): Cell {
  const taken: string[] = [];
  const fromHeader = (flag: string, metres: number | undefined): number | undefined => {
    if (metres) taken.push(`--${flag} ${tidy(metres / MM)}mm`);
    return metres || undefined;
  };
  const length = given.length ?? fromHeader("length", header.thickness);
  const holder = given.holder ?? fromHeader("holder", header.length);
  const offset = given.offset ?? fromHeader("offset", header.distance);
  if (length === undefined) {
    throw new InputError(`Give the sample's length, as in --length 2mm: ${files[0]} does not state it.`);
  }
  const note = taken.length > 0 ? `Taken from the header of ${files[0]}: ${taken.join(" ")}.` : "";
  if (note) notes.push(note);
  try {
    return lineCell({ ...given, length, holder, offset });
  } catch (error) {
    throw error instanceof InputError && note ? new InputError(`${error.message} ${note}`) : error;
  }
}
