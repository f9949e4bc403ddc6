// The uncertainties that a fit would give, before anything is measured.
import { type Cell, SAMPLE, portCount } from "../cell/cell.js";
import { tensorAt } from "../cell/material.js";
import { InputError } from "../input/error.js";
import { option, say } from "../input/message.js";
import { type Measurement, PARAMETERS } from "../measurement/measurement.js";
import { abs } from "../numerics/complex.js";
import { checkResolution } from "../scattering/solver.js";
import { planResult } from "./assemble.js";
import { spectrumFor } from "./auto.js";
import { prepareData } from "./data/datasets.js";
import { ASSUMED_NOISE } from "./data/rough-noise.js";
import { thinnedOut } from "./dense.js";
import { foresee } from "./diagnosis/diagnose.js";
import { sketchFor, withDoubts } from "./doubts.js";
import { inferenceOf } from "./inference.js";
import { expectedBeliefs } from "./likelihood/errors.js";
import { parseNamedModel } from "./material/dispersion/parse.js";
import { defineUnknowns, states } from "./material/unknowns.js";
import type { Experiment, PlanOptions } from "./options.js";
import { expectedErrors, expectedSweep } from "./prediction.js";
import type { Curve } from "./problem/forward.js";
import { solvable } from "./problem/observability.js";
import { pose } from "./problem/problem.js";
import { progressCounter } from "./progress.js";
import { modelErrorsOf } from "./refine.js";
import type { Forecast } from "./result.js";

/** The measurements that would be made in each cell. They hold their frequencies, and no values. */
function intended(
  cells: readonly Cell[],
  frequencies: readonly number[],
  { empty, standards = [] }: PlanOptions,
): Experiment[] {
  const blank = (name: string, ports: number): Measurement => ({
    ...{ version: 1, warnings: [], files: [name], format: "planned", reference: 50, references: [50, 50] },
    parameters: ports === 1 ? ["s11"] : [...PARAMETERS],
    points: frequencies.map((frequency) => ({ frequency })),
  });
  const ports = portCount(cells[0]);
  const shared = {
    empty: empty ? blank("the empty holder", ports) : undefined,
    standards: standards.map((name) => ({ name, measurement: blank(name, ports) })),
  };
  return cells.map((cell, i) => ({
    cell,
    measurement: blank(`Cell ${i + 1}`, portCount(cell)),
    reference: "line",
    ...shared,
  }));
}

/**
 * Predicts each unknown's standard uncertainty at frequencies in Hz, for the sample that the cell file gives and a fit
 * with the same options. The noise is 0.001 by default. Several cells are a joint fit.
 */
export function plan(
  input: Cell | readonly Cell[],
  frequencies: readonly number[],
  options: PlanOptions = {},
): Forecast {
  checkResolution(options);
  const cells = "sections" in input ? [input] : input;
  const rising = [...new Set(frequencies)].sort((a, b) => a - b);
  if (rising.length === 0 || !rising.every((f) => f > 0 && f < Infinity))
    throw new InputError("A plan needs frequencies above 0.");
  const { solve, model, noise = ASSUMED_NOISE, accuracy, modes } = options;
  const stated = defineUnknowns(cells, solve);
  if (!states(stated.given, "eps_s")) {
    throw new InputError(
      say`A plan needs the values that you expect. Give ${option("eps")}, or state them in the cell, as in materials: { ${SAMPLE}: { eps: 2.5 } }.`,
    );
  }
  const curve: Curve = (frequency) => stated.valuesOf(tensorAt(stated.given, frequency));
  // The sample is modelled as it is given, even where an isotropic unknown would tie its components together.
  const unknowns = { ...stated, tensor: (_: unknown, frequency: number) => tensorAt(stated.given, frequency) };
  const samples = stated.names.map((_, k) =>
    rising.map((frequency) => ({ frequency, value: curve(frequency)[k], u: 1e-3 * abs(curve(frequency)[k]) })),
  );
  const spectrum =
    model === undefined ? undefined : spectrumFor(parseNamedModel(model, stated.names), stated.names, samples);

  const { findings, ...data } = prepareData(intended(cells, rising, options), { ...options, noise });
  const onPoint = progressCounter(rising.length, options);
  const problem = solvable(pose({ ...data, unknowns, spectrum, resolution: { accuracy, modes }, onPoint }));
  const fitted = thinnedOut(problem);
  const { sweep, dropped } = expectedSweep(fitted, curve, spectrum?.start(samples) ?? new Map());
  const [doubted, errors] = [withDoubts(sweep, sketchFor(sweep)), expectedErrors(sweep)];
  const inference = inferenceOf({
    ...{ ...sweep, dropped, found: new Set(), ...doubted },
    errors: { ...errors, beliefs: expectedBeliefs(doubted.whole, errors) },
    modelErrors: modelErrorsOf(sweep),
  });
  return planResult(inference, foresee(inference, findings), problem.points);
}
