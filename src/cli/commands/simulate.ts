import { type Cell, portCount } from "../../cell/cell.js";
import { InputError } from "../../input/error.js";
import { type OptionValues, option, say } from "../../input/message.js";
import { addNoise } from "../../measurement/noise.js";
import { DEFAULT_REFERENCE } from "../../measurement/reference.js";
import { formatMeasurement } from "../../measurement/write.js";
import { ZERO } from "../../numerics/complex.js";
import { simulationText } from "../../report/text/scattering.js";
import {
  type SimulatedChunk,
  hasLineImpedance,
  joinChunks,
  referSimulation,
  simulate,
  splitSweep,
} from "../../scattering/simulate.js";
import type { Simulation } from "../../scattering/simulation.js";
import { parseCellFile } from "../../workflow/cells.js";
import { SHORTER } from "../../workflow/long-work.js";
import { type Flags, flagsOf } from "../../workflow/options/entry.js";
import { SIMULATE } from "../../workflow/options/others.js";
import type { InputFile } from "../../workflow/setups.js";
import { readInput } from "../input-files.js";
import { VERSION } from "../installation.js";
import { type Output, checkOutputs, writeOutputs } from "../output-files.js";
import { checkPlotName, plotOutput } from "../plots.js";
import { runInParallel } from "../pool.js";
import { withProgress } from "../progress.js";
import { sweepTask } from "../sweep-task.js";
import { printDocument, showStatus } from "../terminal.js";

type SimulateFlags = Flags<typeof SIMULATE>;

const DEFAULT_SEED = 1;
/** Entries of the matrices between modes, over all frequencies. Each is some 60 characters of JSON. */
const MAX_MATRIX_ENTRIES = 2_000_000;

export async function run([cellName]: readonly string[], typed: OptionValues): Promise<void> {
  const flags = flagsOf(SIMULATE, typed);
  const cellFile = readInput(cellName);
  const cell = await parseCellFile(cellFile, readInput);
  checkFlags(cell, cellName, flags);

  const simulation = await simulateInParallel(cell, cellFile, flags);
  const shown = withNoise(simulation, flags);

  const outputs: Output[] = await plotOutput(flags.plot, `S-parameters of ${cellName}`, async () =>
    (await import("../../report/charts/simulation.js")).simulationCharts(shown),
  );
  showStatus("Writing");
  if (flags.out) outputs.unshift([flags.out, measurementFile(flags.out, cell, simulation, flags)]);
  writeOutputs(outputs);
  await printDocument(shown, flags.json, simulationText, outputs);
}

function checkFlags(cell: Cell, cellName: string, flags: SimulateFlags): void {
  const { freq, "port-modes": portModes = 0, noise, seed, reference, out, plot } = flags;
  if (freq.length * (2 * portModes) ** 2 > MAX_MATRIX_ENTRIES) {
    throw new InputError(
      say`The matrices would pass the limit of ${MAX_MATRIX_ENTRIES} entries. Use fewer frequencies or
        ${option("port-modes")}.`,
    );
  }
  if (seed !== undefined && noise === undefined)
    throw new InputError(say`${option("seed")} has no effect without ${option("noise")}. Add that.`);
  if (reference !== undefined && !out) {
    throw new InputError(
      say`${option("reference")} applies to the file of ${option("out")}. What is printed always refers to the
        ports' modes.`,
    );
  }
  checkOutputs([out, plot], [cellName]);
  checkPlotName(plot);
  // A trial with one point refuses a name of the wrong kind now, instead of after the sweep.
  const transmission = portCount(cell) === 1 && cell.kind !== "resonator" ? {} : { s21: ZERO, s12: ZERO, s22: ZERO };
  if (out) formatMeasurement(out, [{ frequency: 1, s11: ZERO, ...transmission }]);
}

async function simulateInParallel(cell: Cell, cellFile: InputFile, flags: SimulateFlags): Promise<Simulation> {
  const options = { accuracy: flags.accuracy, modes: flags.modes, portModes: flags["port-modes"] };
  if (cell.kind === "resonator") return simulate(cell, flags.freq, options);
  const chunks = splitSweep(cell, flags.freq, options);
  const done: SimulatedChunk[] = [];
  await withProgress("Simulating", SHORTER.sweep, ({ update }) =>
    runInParallel({
      command: "simulate",
      task: sweepTask,
      job: { cellFile, chunks, options },
      count: chunks.length,
      jobs: flags.jobs,
      onProgress: update,
      onResult: (chunk) => done.push(chunk),
    }),
  );
  return joinChunks(cell, done, options);
}

function withNoise(simulation: Simulation, { noise, seed = DEFAULT_SEED }: SimulateFlags): Simulation {
  return noise ? { ...simulation, points: addNoise(simulation.points, noise, seed) } : simulation;
}

/** The sweep as an analyser would save it: referred to a real impedance where it can be. */
function measurementFile(name: string, cell: Cell, modal: Simulation, flags: SimulateFlags): string {
  const reference = hasLineImpedance(cell) ? (flags.reference ?? cell.reference ?? DEFAULT_REFERENCE) : "line";
  const { points } = withNoise(reference === "line" ? modal : referSimulation(cell, modal, reference), flags);
  const comments = [
    `Simulated by coaxfit ${VERSION}`,
    ...(flags.noise ? [`Gaussian noise of ${flags.noise} on each part, seed ${flags.seed ?? DEFAULT_SEED}`] : []),
    ...(reference === "line" && (cell.kind === "round" || cell.kind === "rectangular" || cell.kind === "probe")
      ? ["The values refer to each port's own mode: fit them with --reference line"]
      : []),
  ];
  return formatMeasurement(name, points, { reference: reference === "line" ? DEFAULT_REFERENCE : reference, comments });
}
