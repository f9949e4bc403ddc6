// From measurements and their cells to the sample: the steps of a fit, in order.
import { cellWarnings } from "../cell/warnings.js";
import { checkResolution } from "../scattering/solver.js";
import { accuracyOf } from "./accuracy.js";
import { assemble } from "./assemble.js";
import { checkOptions } from "./check-options.js";
import { type Remarks, prepareDatasets } from "./dataset.js";
import { parseModel } from "./dispersion/parse.js";
import { layOut } from "./geometry/adjustments.js";
import { tryingBothSplits } from "./geometry/other-split.js";
import { fitModel } from "./model-fit.js";
import { assessNoise } from "./noise.js";
import { aboveCutoff, checkVisible, coarseForward, solvablePoints } from "./observability.js";
import type { Experiment, FitOptions } from "./options.js";
import { gatherPoints } from "./point.js";
import { fitPointwise } from "./pointwise.js";
import type { FitResult } from "./result.js";
import { propagate } from "./uncertainty.js";
import { defineUnknowns, requireFixedPermittivity } from "./unknowns.js";

/** Reports progress for work whose length is not known: the first sweep takes most of the bar, and later ones the rest. */
function progressCounter(points: number, onProgress: FitOptions["onProgress"]): () => void {
  let solved = 0;
  return () => {
    const sweeps = ++solved / points;
    onProgress?.(sweeps < 1 ? 0.7 * sweeps : 1 - 0.3 / Math.sqrt(sweeps));
  };
}

/**
 * Fits the sample's ε and μ to measured S-parameters. A list of experiments is a joint fit of one sample.
 * Throws `InputError` for what the data cannot give; what is merely doubtful is in the result's warnings and flags.
 */
export async function fit(input: Experiment | readonly Experiment[], options: FitOptions = {}): Promise<FitResult> {
  checkOptions(options);
  const experiments = "cell" in input ? [input] : input;
  checkResolution(options);
  const remarks: Remarks = { warnings: [], notes: [] };
  const unknowns = defineUnknowns(
    experiments.map(({ cell }) => cell),
    options.solve,
  );
  const dispersions = options.model === undefined ? undefined : await parseModel(options.model, unknowns.names);
  const { datasets, stated } = prepareDatasets(experiments, options, remarks);
  for (const { cell, rows } of datasets)
    remarks.warnings.push(
      ...cellWarnings(
        cell,
        rows.map(({ frequency }) => frequency),
      ),
    );

  const layout = layOut(datasets, options.adjust);
  const whole = coarseForward(datasets, unknowns, layout.cells);
  const coarse = { ...whole, datasets: datasets.map((dataset) => aboveCutoff(whole, dataset, remarks)) };
  const fixed = checkVisible(coarse);
  requireFixedPermittivity(unknowns);
  const measured = gatherPoints(coarse.datasets);
  const points = dispersions ? measured : solvablePoints(coarse, measured, fixed, remarks);

  const [accuracy, modes] = [accuracyOf(options), options.modes];
  const onPoint = progressCounter(points.length, options.onProgress);
  const task = { coarse, layout, points, resolution: { accuracy, modes }, stated, onPoint };
  const solution = tryingBothSplits(task, (each) => (dispersions ? fitModel(each, dispersions) : fitPointwise(each)));
  if (solution.layout !== layout)
    remarks.notes.push("The data do not fix the sample's position, so it was taken as stated.");

  const noise = assessNoise(
    solution.terms.map((term) => term.fit),
    solution.terms[0].columns.length,
    stated,
  );
  const result = assemble(
    { ...solution, noise, uncertainty: propagate(solution, noise), accuracy },
    experiments,
    options,
    remarks,
  );
  options.onProgress?.(1);
  return result;
}
