// The library's functions that fit, plan and simulate. Each checks its arguments, and hands them on.
import type { Cell } from "../cell/cell.js";
import * as fitting from "../inversion/fit.js";
import type { Experiment, FitOptions as Options, PlanOptions as Planning } from "../inversion/options.js";
import * as planning from "../inversion/plan.js";
import type { FitResult, Forecast } from "../inversion/result.js";
import * as fields from "../modes/fields.js";
import * as modes from "../modes/list.js";
import { type Complex, complex } from "../numerics/complex.js";
import * as scattering from "../scattering/simulate.js";
import type { SimulateOptions, Simulation } from "../scattering/simulation.js";
import { expecting } from "../workflow/cells.js";
import * as check from "../workflow/options/checks.js";
import { libraryChecks } from "../workflow/options/entry.js";
import { DATA, EXPECTATION, GRADE, QUESTION, RESOLUTION } from "../workflow/options/fit.js";
import { MODES } from "../workflow/options/others.js";
import { OF_FIT } from "../workflow/setups.js";
import { CELL, FREQUENCIES, LIST, MEASUREMENT, NAME, oneOrMore, verify, verifyKeys } from "./arguments.js";
import { fitInThread } from "./thread.js";

/** Options of `fit`. */
export interface FitOptions extends Options {
  /** Stops the fit, which then rejects with the signal's reason. With a signal, the fit runs in a thread of its own. */
  readonly signal?: AbortSignal;
}

/** Options of `plan`. */
export interface PlanOptions extends Planning {
  /** The sample's relative ε that is expected, in place of the cell's. A loss has `im` below 0. */
  readonly eps?: number | Complex;
  /** Its μ likewise. By default it is the cell's, or 1. */
  readonly mu?: number | Complex;
}

/** The options that the command has under another name, or not at all. */
const BESIDES = {
  thickness: { takes: check.metres(0.5).takes, schema: (z) => z.number().check(z.positive(), z.lt(0.5)) },
  onProgress: check.FUNCTION,
} satisfies Record<string, check.Check>;

function verifyExperiment(experiment: Experiment): void {
  const adapter: check.Check = { takes: "", schema: (z) => z.optional(MEASUREMENT.schema(z)) };
  const { noise, reference } = libraryChecks(DATA);
  const checks = {
    ...{ measurement: MEASUREMENT, cell: CELL, empty: MEASUREMENT, standards: LIST, noise, reference },
    adapters: check.list(adapter, "a list of the measurement for each port, or undefined where there is none"),
  };
  verifyKeys("fit's experiment", experiment, checks, ["measurement", "cell"]);
  for (const standard of experiment.standards ?? [])
    verifyKeys("a standard", standard, { name: NAME, measurement: MEASUREMENT }, ["name", "measurement"]);
}

/**
 * Fits the sample's ε and μ to measured S-parameters. A list of experiments is a joint fit of one sample. Rejects with
 * an `InputError` for what the data cannot give; what is merely doubtful is in the result's warnings and flags.
 */
export async function fit(input: Experiment | readonly Experiment[], options: FitOptions = {}): Promise<FitResult> {
  const experiments = oneOrMore("fit's first argument", input);
  experiments.forEach(verifyExperiment);
  verifyKeys("fit's options", options, {
    ...libraryChecks(OF_FIT),
    ...BESIDES,
    band: check.BAND,
    bands: check.list(check.BAND, "a list of bands in Hz, such as [[1e9, 4e9], [5e9, 8e9]]"),
    signal: { takes: "an AbortSignal", schema: (z) => z.instanceof(AbortSignal) },
  });
  const { signal, ...rest } = options;
  return signal ? fitInThread(experiments, rest, signal) : fitting.fit(experiments, rest);
}

/**
 * Predicts each unknown's standard uncertainty at frequencies in Hz, for the sample that `eps` or the cell gives and a fit with
 * the same options. The noise is 0.001 by default. Several cells are a joint fit.
 */
export function plan(
  input: Cell | readonly Cell[],
  frequencies: readonly number[],
  options: PlanOptions = {},
): Forecast {
  const cells = oneOrMore("plan's first argument", input);
  for (const cell of cells) verify("plan", CELL, cell);
  verify("plan", FREQUENCIES, frequencies);
  verifyKeys("plan's options", options, {
    ...libraryChecks({ ...QUESTION, ...GRADE, ...EXPECTATION }),
    ...BESIDES,
    ...{ eps: check.VALUE, mu: check.VALUE },
    standards: check.list(NAME, 'a list of names, such as ["short", "air", "water"]'),
  });
  const [eps, mu] = [options.eps, options.mu].map((value) => (typeof value === "number" ? complex(value) : value));
  return planning.plan(
    cells.map((cell) => expecting(cell, { eps, mu })),
    frequencies,
    options,
  );
}

/** A cell's S-parameters at frequencies in Hz, each referred to its port's own mode, with their estimated error. */
export function simulate(cell: Cell, frequencies: readonly number[], options: SimulateOptions = {}): Simulation {
  verify("simulate", CELL, cell);
  verify("simulate", FREQUENCIES, frequencies);
  const checks = { ...libraryChecks(RESOLUTION), portModes: check.NUMBER, onProgress: check.FUNCTION };
  verifyKeys("simulate's options", options, checks);
  return scattering.simulate(cell, frequencies, options);
}

const OF_MODES = {
  ...libraryChecks(MODES),
  decay: {
    takes: "{ decibels, distance }, with the distance in metres and under 1",
    schema: (z) => z.strictObject({ decibels: z.number(), distance: check.metres(1).schema(z) }),
  } satisfies check.Check,
};

/** The modes of one section, at one or several frequencies in Hz. */
export function listModes(
  cell: Cell,
  frequencies: number | readonly number[],
  options: modes.ModeOptions = {},
): modes.ModeListing {
  verify("listModes", CELL, cell);
  verify("listModes", Array.isArray(frequencies) ? FREQUENCIES : check.FREQUENCY, frequencies);
  verifyKeys("listModes' options", options, OF_MODES);
  return modes.listModes(cell, frequencies, options);
}

/** The same modes at one frequency in Hz, with all six components of their fields. */
export function modeFields(cell: Cell, frequency: number, options: fields.FieldOptions = {}): fields.ModeFields {
  verify("modeFields", CELL, cell);
  verify("modeFields", check.FREQUENCY, frequency);
  verifyKeys("modeFields' options", options, { ...OF_MODES, samples: check.NUMBER });
  return fields.modeFields(cell, frequency, options);
}
