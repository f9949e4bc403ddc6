import { type SimulatedChunk, simulateChunk } from "../scattering/simulate.js";
import type { SimulateOptions } from "../scattering/simulation.js";
import { parseCellFile } from "../workflow/cells.js";
import type { InputFile } from "../workflow/setups.js";
import { readInput } from "./input-files.js";
import type { Task } from "./pool.js";

/** A cell travels as its file, since its formulas are functions, which cannot be sent to a worker. */
interface SweepJob {
  readonly cellFile: InputFile;
  readonly chunks: readonly number[][];
  readonly options: SimulateOptions;
}

export const sweepTask: Task<SweepJob, SimulatedChunk> = async ({ cellFile, chunks, options }) => {
  const cell = await parseCellFile(cellFile, readInput);
  return (index, onProgress) => simulateChunk(cell, chunks[index], options, onProgress);
};
