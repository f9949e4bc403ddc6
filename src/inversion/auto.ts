// The model `auto`: the sweep is fitted point by point, and those values choose the terms of each unknown.
import { FIXED, type Settings } from "../apparatus/parameter.js";
import { subsamplePoints } from "./data/points.js";
import { AUTO, chosenModel } from "./material/dispersion/auto.js";
import type { Dispersion, PointValue } from "./material/dispersion/model.js";
import { type Spectrum, spectrumOf } from "./material/spectrum.js";
import { isPermittivity } from "./material/unknowns.js";
import { minimum } from "./minimum.js";
import type { Unknown } from "./options.js";
import { solvable } from "./problem/observability.js";
import { type Problem, type Question, pose } from "./problem/problem.js";
import { type Sweep, sampleFits } from "./problem/sweep.js";
import { valuesOf } from "./search/first-sweep.js";
import { solutionFrom } from "./solve.js";

/** The spectrum with each `auto` replaced by what these values of its unknown choose. */
export const spectrumFor = (
  models: readonly Dispersion[],
  names: readonly Unknown[],
  values: readonly (readonly PointValue[])[],
  mayResonate = true,
): Spectrum =>
  spectrumOf(
    models.map((model, k) => (model === AUTO ? chosenModel(values[k], isPermittivity(names[k]), mayResonate) : model)),
    names,
  );

/** Enough to show any shape but a very sharp resonance. */
const POINTS = 120;

export function chosenSpectrum(question: Question, models: readonly Dispersion[], fixture: Settings): Spectrum {
  const onFew = (spectrum?: Spectrum): Problem => {
    const problem = solvable(pose({ ...question, spectrum }));
    // A dimension that single frequencies cannot fix stays as it is until there is a model.
    const parameters = problem.parameters.map((each) =>
      each.isAdjusted && !spectrum ? { otherwise: FIXED, ...each } : each,
    );
    return { ...problem, parameters, points: subsamplePoints(problem.points, POINTS) };
  };
  const chosenBy = (sweep: Sweep, mayResonate: boolean): Spectrum =>
    spectrumFor(models, question.unknowns.names, valuesOf(sampleFits(sweep)), mayResonate);
  const first = minimum(onFew(), fixture, {});
  // A wrong gap makes ε′ rise as a resonance above the band does. So the dimensions are found under a model that has none.
  const isOpen = first.dropped.some(({ otherwise }) => otherwise === FIXED);
  const settings = isOpen ? minimum(onFew(chosenBy(first.sweep, false)), fixture, {}).sweep.settings : fixture;
  const found = isOpen ? minimum(onFew(), settings, {}) : first;
  const spectrum = chosenBy(found.sweep, true);
  // A resonance may be the ring's, which leaves the values once the doubts are settled.
  return spectrum.chosen.some((each) => each?.resonates) ? chosenBy(solutionFrom(found), true) : spectrum;
}
