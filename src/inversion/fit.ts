// From measurements and their cells to the sample: the steps of a fit, in order.
import type { Settings } from "../apparatus/parameter.js";
import { subsample } from "../numerics/statistics.js";
import { checkResolution } from "../scattering/solver.js";
import { fitResult } from "./assemble.js";
import { chosenSpectrum } from "./auto.js";
import { prepareData } from "./data/datasets.js";
import { thinnedOut } from "./dense.js";
import { diagnose } from "./diagnosis/diagnose.js";
import { inferenceOf } from "./inference.js";
import { AUTO } from "./material/dispersion/auto.js";
import { parseModel } from "./material/dispersion/parse.js";
import { spectrumOf } from "./material/spectrum.js";
import { defineUnknowns } from "./material/unknowns.js";
import { minimum } from "./minimum.js";
import type { Experiment, FitOptions } from "./options.js";
import { expectedErrors } from "./prediction.js";
import { solvable } from "./problem/observability.js";
import { type Problem, pose } from "./problem/problem.js";
import { progressCounter } from "./progress.js";
import type { FitResult } from "./result.js";
import { asItStands, solve } from "./solve.js";

/** Points that bring a fixture's few parameters within a linear step of their minimum. */
const FIXTURE_POINTS = 40;

/** What the known measurements alone say of the fixture, so that the search for the sample starts from the right one. */
function fixtureSettings(problem: Problem): Settings {
  const datasets = problem.datasets.filter(({ bench }) => bench.standard);
  const apparatuses = problem.apparatuses.filter(({ bench }) => bench.standard);
  if (!apparatuses.some(({ parameters }) => parameters.some(({ isAdjusted }) => isAdjusted))) return new Map();
  const known = pose({ ...problem, datasets, spectrum: undefined });
  const { sweep, ...rest } = minimum({ ...known, points: subsample(known.points, FIXTURE_POINTS) }, new Map(), {
    isDraft: true,
  });
  // A measurement that cannot be of what it is said to be is refused here. That needs no estimate of the calibration.
  inferenceOf(asItStands(sweep, rest, expectedErrors(sweep)));
  return sweep.settings;
}

/**
 * Fits the sample's ε and μ to measured S-parameters. A list of experiments is a joint fit of one sample.
 * Throws `InputError` for what the data cannot give; what is merely doubtful is in the result's warnings and flags.
 */
export async function fit(input: Experiment | readonly Experiment[], options: FitOptions = {}): Promise<FitResult> {
  checkResolution(options);
  const experiments = "cell" in input ? [input] : input;
  const { solve: names, model, accuracy, modes, onProgress } = options;
  const unknowns = defineUnknowns(
    experiments.map(({ cell }) => cell),
    names,
  );
  const models = model === undefined ? undefined : await parseModel(model, unknowns.names);
  const { findings, ...data } = prepareData(experiments, options);
  const onPoint = progressCounter(data.datasets[0].bench.points.length, options);
  const question = { ...data, unknowns, resolution: { accuracy, modes }, onPoint };
  const named = models && !models.includes(AUTO) ? spectrumOf(models, unknowns.names) : undefined;
  const asked = solvable(pose({ ...question, spectrum: named }));
  const fixture = fixtureSettings(asked);
  const whole =
    models && !named ? solvable(pose({ ...question, spectrum: chosenSpectrum(question, models, fixture) })) : asked;
  const inference = inferenceOf(solve(thinnedOut(whole), fixture));
  const result = fitResult(inference, diagnose(inference, findings, fixture), options, whole.points);
  onProgress?.(1);
  return result;
}
