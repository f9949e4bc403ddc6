import { type Cell, endedBy, portCount } from "../cell/cell.js";
import { guideAt } from "../cell/guide.js";
import { cellWarnings } from "../cell/warnings.js";
import { InputError } from "../input/error.js";
import { option, say, textOf } from "../input/message.js";
import { hertz } from "../input/wording.js";
import { kindOf } from "../modes/basis.js";
import { lineImpedance } from "../modes/filled.js";
import { ZERO, complex, isFiniteComplex } from "../numerics/complex.js";
import { layoutOf } from "./layout.js";
import { MAX_FREQUENCIES } from "./limits.js";
import { renormalise } from "./reference.js";
import { simulateResonator } from "./resonator/resonances.js";
import type { PortMode, Resolution, Response, TwoPort } from "./response.js";
import type { SimulateOptions, SimulatedPoint, Simulation } from "./simulation.js";
import { DEFAULT_ACCURACY, createSolver } from "./solver.js";
import { FINEST_TOLERANCE, INTERPOLATION_SHARE, sweep } from "./sweep.js";

const PROBES = 3;
/** Times that the points which miss the accuracy are solved again, with a discretisation chosen for the worst. */
const RETRIES = 3;
/** The points of a chunk that is interpolated, which bounds the memory for their responses. */
const INTERPOLATED_CHUNK = 20_000;
/** The solutions that an interpolated sweep usually takes. */
const USUAL_SOLVES = 20;

/** A part of a simulation. Plain data. */
export interface SimulatedChunk {
  readonly points: SimulatedPoint[];
  /** The frequencies at which a port's mode does not propagate. */
  readonly belowCutoff: number[];
  /** Those at which another mode of a port is attenuated less. */
  readonly outlasted: number[];
}

/** Where every point is solved for, about half a second of work, so that choosing a discretisation is a small part of it. */
function chunkPoints(cell: Cell, { accuracy = DEFAULT_ACCURACY, modes, portModes }: Resolution): number {
  if (modes === undefined && portModes === undefined && INTERPOLATION_SHARE * accuracy >= FINEST_TOLERANCE)
    return INTERPOLATED_CHUNK;
  if (modes !== undefined) return 32;
  if (kindOf(cell).family === "hybrid") return 256;
  const radii = new Set(cell.sections.flatMap((section) => section.radii)).size;
  return Math.max(64, Math.round(2048 / Math.max(1, radii / 4) ** 4));
}

/** Each chunk chooses its own discretisation, so a result does not depend on who solves which. */
export function splitSweep(cell: Cell, frequencies: readonly number[], resolution: Resolution): number[][] {
  if (frequencies.length === 0) throw new InputError("No frequency was given. Give at least one, in Hz.");
  if (frequencies.length > MAX_FREQUENCIES) {
    throw new InputError(`${frequencies.length} frequencies are past the limit of ${MAX_FREQUENCIES}. Use fewer.`);
  }
  const bad = frequencies.findIndex((frequency) => !(frequency > 0 && Number.isFinite(frequency)));
  if (bad >= 0) throw new InputError(`Frequency ${bad + 1} is ${frequencies[bad]} Hz. Give frequencies above 0.`);
  const count = Math.ceil(frequencies.length / chunkPoints(cell, resolution));
  const edge = (chunk: number): number => Math.round((chunk * frequencies.length) / count);
  return Array.from({ length: count }, (_, chunk) => frequencies.slice(edge(chunk), edge(chunk + 1)));
}

const pointOf = (cell: Cell, frequency: number, { s11, s21, s22 }: TwoPort, error: number): SimulatedPoint =>
  portCount(cell) === 1 ? { frequency, s11, error } : { frequency, s11, s21, s12: s21, s22, error };

/** `onShare` is told from 0 to 1 how far the work has come. */
export function simulateChunk(
  cell: Cell,
  frequencies: readonly number[],
  resolution: Resolution,
  onShare?: (share: number) => void,
): SimulatedChunk {
  const isRising = frequencies.every((frequency, i) => i === 0 || frequency > frequencies[i - 1]);
  const rising = isRising ? frequencies : [...new Set(frequencies)].sort((a, b) => a - b);
  const places = isRising ? undefined : new Map(rising.map((frequency, i) => [frequency, i]));
  // It is not known beforehand whether a few solutions will do, or each point needs its own.
  let solves = 0;
  const onSolve = (): void => onShare?.((++solves / (solves + USUAL_SOLVES) + Math.min(1, solves / rising.length)) / 2);
  const { responses, errors } = solveToAccuracy(cell, rising, resolution, onSolve);
  const belowCutoff: number[] = [];
  const outlasted: number[] = [];
  const points = frequencies.map((frequency, i): SimulatedPoint => {
    const place = places?.get(frequency) ?? i;
    const response = responses[place];
    if (!Number.isFinite(errors[place]) || !isFiniteComplex(response.s.s11)) {
      throw new InputError(
        `The cell cannot be solved at ${hertz(frequency)}. Check that each ε and μ there is finite and not 0.`,
      );
    }
    if (response.ports.some(isBelowCutoff)) belowCutoff.push(frequency);
    else if (response.ports.some(isOutlasted)) outlasted.push(frequency);
    const point = pointOf(cell, frequency, response.s, errors[place]);
    if (response.matrix) point.matrix = response.matrix;
    return point;
  });
  return { points, belowCutoff, outlasted };
}

const isBelowCutoff = ({ gamma }: PortMode): boolean => gamma.re > Math.abs(gamma.im);
const isOutlasted = ({ outlasted }: PortMode): boolean => outlasted === true;

/** The best response found at each rising frequency, and its error, which is infinite where there is none. */
function solveToAccuracy(
  cell: Cell,
  frequencies: readonly number[],
  resolution: Resolution,
  onSolve: () => void,
): { responses: Response[]; errors: number[] } {
  const { accuracy = DEFAULT_ACCURACY, modes } = resolution;
  const responses = new Array<Response>(frequencies.length);
  const errors = new Array<number>(frequencies.length).fill(Infinity);
  let open = [...frequencies.keys()];
  let probes = Array.from({ length: PROBES }, (_, i) => Math.ceil(((i + 1) * open.length) / PROBES) - 1);
  for (let attempt = 0; open.length > 0 && attempt <= (modes === undefined ? RETRIES : 0); attempt++) {
    // Points that missed once get a margin, as their neighbours are about as hard.
    const aim = attempt === 0 ? resolution : { ...resolution, accuracy: Math.max(1e-8, accuracy / 2) };
    const states = [...new Set(probes)].map((place) => ({ frequency: frequencies[place] }));
    const solver = createSolver(cell, aim, states);
    const wanted = open.map((place) => frequencies[place]);
    const swept = sweep(solver, wanted, { tolerance: INTERPOLATION_SHARE * accuracy, onSolve });
    solver.errors(swept.responses).forEach((modelError, i) => {
      const error = modelError + (swept.responses[i].interpolationError ?? 0);
      if (!(error <= errors[open[i]])) return;
      errors[open[i]] = error;
      responses[open[i]] = swept.responses[i];
    });
    const misses = (place: number): boolean => errors[place] > accuracy;
    open = probes.every(misses) ? [] : open.filter(misses);
    probes = [open.reduce((a, b) => (errors[b] > errors[a] ? b : a), open[0]), open[open.length - 1]];
  }
  return { responses, errors };
}

function describeFrequencies(frequencies: readonly number[]): string {
  const sorted = frequencies.toSorted((a, b) => a - b);
  return sorted.length === 1
    ? hertz(sorted[0])
    : `${sorted.length} frequencies from ${hertz(sorted[0])} to ${hertz(sorted[sorted.length - 1])}`;
}

export function joinChunks(
  cell: Cell,
  chunks: readonly SimulatedChunk[],
  { accuracy = DEFAULT_ACCURACY, modes }: Resolution,
): Simulation {
  const points = chunks.flatMap((chunk) => chunk.points);
  const belowCutoff = chunks.flatMap((chunk) => chunk.belowCutoff);
  const outlasted = chunks.flatMap((chunk) => chunk.outlasted);
  const inaccurate = points.filter(({ error }) => modes === undefined && error > accuracy);
  const warnings = cellWarnings(
    cell,
    points.map(({ frequency }) => frequency),
  );
  if (belowCutoff.length > 0) {
    const mode = cell.kind === "rectangular" ? "TE10" : cell.excitation === "TEM" ? "first" : cell.excitation;
    warnings.push(
      `A port's ${mode} mode is below its cutoff at ${describeFrequencies(belowCutoff)}. ` +
        "S there is that of the evanescent mode, and |S| may exceed 1.",
    );
  }
  if (outlasted.length > 0) {
    warnings.push(
      textOf(say`A port's first mode is not its least attenuated one at ${describeFrequencies(outlasted)}, and the two
        may have traded places. S refers to the first in falling Re(kz²); ${option("port-modes")} shows the
        others.`),
    );
  }
  if (inaccurate.length > 0) {
    const worst = inaccurate.reduce((largest, { error }) => Math.max(largest, error), 0);
    warnings.push(
      `The accuracy of ${accuracy.toExponential()} was not reached at ${describeFrequencies(inaccurate.map((point) => point.frequency))}: ` +
        `the estimated error in S is up to ${worst.toExponential(1)}.`,
    );
  }
  return { version: 1, warnings, points };
}

/**
 * The S-parameters of a cell at frequencies in Hz, each with its estimated error. They refer to the ports' own modes at
 * the calibration planes, with time as exp(+jωt).
 */
export function simulate(cell: Cell, frequencies: readonly number[], options: SimulateOptions = {}): Simulation {
  if (cell.kind === "resonator") return simulateResonator(cell, frequencies, options);
  let [finished, told] = [0, 0];
  const tell = (done: number): void => {
    if (done > told) options.onProgress?.((told = done), frequencies.length);
  };
  const chunks = splitSweep(cell, frequencies, options).map((chunk) => {
    const result = simulateChunk(cell, chunk, options, (share) => tell(finished + Math.floor(share * chunk.length)));
    tell((finished += chunk.length));
    return result;
  });
  return joinChunks(cell, chunks, options);
}

function portImpedances(cell: Cell, frequency: number): Pick<PortMode, "impedance">[] {
  if (cell.kind === "resonator" || cell.kind === "free-space") return [];
  // What ends a one-port has no bearing on its port.
  const { ports, sections, kind } = layoutOf(portCount(cell) === 1 ? endedBy(cell, "short") : cell);
  return ports.map((port) => ({ impedance: lineImpedance(guideAt(cell, sections[port], frequency), kind) }));
}

/** True if a port is a homogeneous coaxial line, which alone can be referred to an impedance. */
export const hasLineImpedance = (cell: Cell): boolean => portImpedances(cell, 1e9).some(({ impedance }) => impedance);

/** Refers a simulation's homogeneous coaxial ports to a real impedance in Ω, as an analyser reports them. */
export function referSimulation(cell: Cell, simulation: Simulation, ohms: number): Simulation {
  const points = simulation.points.map(({ frequency, s11, s21 = ZERO, s22 = ZERO, error }) => {
    const { s } = renormalise({ s11, s21, s22 }, portImpedances(cell, frequency), [complex(ohms), complex(ohms)]);
    return pointOf(cell, frequency, s, error);
  });
  return { ...simulation, points };
}
