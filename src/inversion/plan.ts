// The uncertainties that a fit would give, before anything is measured.
import { type Cell, SAMPLE } from "../cell/cell.js";
import { tensorAt } from "../cell/material.js";
import { cellWarnings } from "../cell/warnings.js";
import { InputError } from "../input/error.js";
import { PARAMETERS } from "../measurement/measurement.js";
import { ZERO } from "../numerics/complex.js";
import { checkResolution } from "../scattering/solver.js";
import { accuracyOf, modelErrorsOf } from "./accuracy.js";
import { checkOptions } from "./check-options.js";
import { type Dataset, type Remarks, checkNoise, checkSample } from "./dataset.js";
import { flagsOf } from "./diagnosis/finding.js";
import { te11Findings } from "./diagnosis/te11.js";
import { correlatedUnknowns, inaccurateModel, weakUnknowns } from "./diagnosis/values.js";
import { type Curve, predict, resolve } from "./forward.js";
import { covarianceOf } from "./least-squares.js";
import { materialPoint } from "./material-point.js";
import { aboveCutoff, checkVisible, coarseForward, solvablePoints } from "./observability.js";
import type { PlanOptions } from "./options.js";
import { gatherPoints } from "./point.js";
import type { Plan } from "./result.js";
import { ASSUMED_NOISE } from "./scatter.js";
import { type Term, termOf } from "./solution.js";
import { propagate } from "./uncertainty.js";
import { defineUnknowns, states } from "./unknowns.js";

/** A measurement of every S-parameter that the cell has. Only its noise matters. */
function intendedDataset(cell: Cell, dataset: number, frequencies: readonly number[], sigma: number): Dataset {
  checkSample(cell);
  const parameters = cell.termination === "short" ? (["s11"] as const) : PARAMETERS;
  const data = parameters.map((parameter) => ({ parameter, value: ZERO, sigma, share: 1 }));
  const rows = frequencies.map((frequency) => ({ dataset, frequency, data }));
  return { name: `Cell ${dataset + 1}`, cell, reference: "line", parameters, rows };
}

/**
 * Predicts each unknown's standard uncertainty at frequencies in Hz, for the sample that the cell file gives, from the
 * noise (0.001 by default), the cell's tolerances and the model's error. Several cells are a joint fit.
 */
export function plan(input: Cell | readonly Cell[], frequencies: readonly number[], options: PlanOptions = {}): Plan {
  checkOptions(options, ["solve", "noise", "accuracy", "modes", "onProgress"]);
  const cells = "sections" in input ? [input] : input;
  const rising = [...new Set(frequencies)].sort((a, b) => a - b);
  if (rising.length === 0 || !rising.every((f) => f > 0 && f < Infinity))
    throw new InputError("A plan needs frequencies above 0.");
  checkNoise(options.noise);
  checkResolution(options);
  const unknowns = defineUnknowns(cells, options.solve);
  if (!states(unknowns.given, "eps_s")) {
    throw new InputError(
      `A plan needs the values that you expect. Give them in the cell file, as in materials: { ${SAMPLE}: { eps: 2.5 } }.`,
    );
  }
  const remarks: Remarks = { warnings: cells.flatMap((cell) => cellWarnings(cell, rising)), notes: [] };
  const intended = cells.map((cell, i) => intendedDataset(cell, i, rising, options.noise ?? ASSUMED_NOISE));
  const whole = coarseForward(intended, unknowns, cells);
  const coarse = { ...whole, datasets: intended.map((dataset) => aboveCutoff(whole, dataset, remarks)) };
  const points = solvablePoints(coarse, gatherPoints(coarse.datasets), checkVisible(coarse), remarks);

  // The sample is modelled as it is given, even where an isotropic unknown would tie its components together.
  const expected = { ...unknowns, tensor: (_: unknown, frequency: number) => tensorAt(unknowns.given, frequency) };
  const curve: Curve = (frequency) => unknowns.valuesOf(tensorAt(unknowns.given, frequency));

  const forward = resolve({ ...coarse, unknowns: expected }, cells, options, curve);
  const terms = points.map((point, i): Term => {
    const prediction = predict(forward, point, curve(point.frequency));
    const { values, jacobian, residuals } = prediction;
    options.onProgress?.((i + 1) / points.length);
    const perfect = {
      residuals: residuals.map(() => 0),
      cost: 0,
      freedom: 0,
      stop: "small-step",
      converged: true,
    } as const;
    return termOf({ ...perfect, point, values, prediction, covariance: covarianceOf(jacobian) }, []);
  });
  const solution = {
    forward,
    layout: { cells, adjustments: [] },
    amounts: [],
    terms,
    converged: true,
    modelErrors: modelErrorsOf(forward, terms),
  };
  const uncertainty = propagate(solution, { variance: 1, excess: terms.map(() => 1), systematic: 0 });
  const evidence = { ...solution, uncertainty, accuracy: accuracyOf(options) };
  const findings = [
    ...weakUnknowns(evidence),
    correlatedUnknowns(evidence),
    ...te11Findings(evidence),
    inaccurateModel(evidence),
  ];
  const flags = flagsOf(terms.length, findings);
  return {
    version: 1,
    warnings: [...new Set([...remarks.warnings, ...findings.flatMap(({ warning }) => warning ?? [])])],
    solved: [...unknowns.names],
    components: unknowns.roles,
    points: terms.map(({ fit }, i) =>
      materialPoint(expected, fit.point.frequency, fit.values, uncertainty.points[i], flags[i]),
    ),
  };
}
