// The problem at one setting of its sweep-wide parameters: the model of every measurement, and its weighted derivatives.
import type { Fineness, Model } from "../../apparatus/model.js";
import type { Parameter, Settings } from "../../apparatus/parameter.js";
import type { Network } from "../../apparatus/stages/network.js";
import type { Tensor } from "../../cell/material.js";
import { scale } from "../../numerics/complex.js";
import type { Matrix, Vector } from "../../numerics/least-squares.js";
import { largest } from "../../numerics/statistics.js";
import { ACCURACY_RANGE } from "../../scattering/limits.js";
import type { Derivatives, Response, State } from "../../scattering/response.js";
import { DEFAULT_ACCURACY } from "../../scattering/solver.js";
import { NO_CHANGE, addTwoPorts } from "../../scattering/two-port.js";
import { type Point, holdsSample, weighted } from "../data/points.js";
import { type Values, densityOf, isPermittivity } from "../material/unknowns.js";
import { type Boxes, columnThrough, fitBoxes, misfitOf } from "./boxes.js";
import type { Problem } from "./problem.js";

export interface Forward {
  readonly problem: Problem;
  readonly settings: Settings;
  /** The parameters that are solved for. */
  readonly free: readonly Parameter[];
  /** One for each dataset, with what its solves bring along. */
  readonly models: readonly Model[];
  readonly derivatives: readonly Derivatives[];
  /** The variance of the data as a multiple of the assumed one, against which the error terms' priors are weighed. */
  readonly variance: number;
}

/** The model at one point. Where error boxes are fitted, all of it is what they leave. */
export interface Prediction {
  readonly point: Point;
  readonly values: Values;
  /** One for each row. */
  readonly responses: readonly Response[];
  /** Each row's S as the analyser shows it, before any error boxes that are fitted. */
  readonly shown: readonly Network[];
  readonly residuals: Vector;
  /** One complex column for each unknown: S is holomorphic in it. */
  readonly columns: Matrix;
  readonly boxes?: Boxes;
}

/** The sample's values over the sweep, as far as they are known. */
export type Curve = (frequency: number) => Values;

/** The same with these parameters free. Each solve brings their derivatives along, and those of the cheap doubts. */
export function freeing(forward: Omit<Forward, "derivatives" | "free">, free: readonly Parameter[]): Forward {
  const doubts = forward.problem.parameters.filter(({ prior, isCostly }) => prior.u && !isCostly);
  const ids = [...free, ...doubts].map(({ id }) => id);
  const derivatives = forward.models.map((model) => model.derivatives(forward.problem.unknowns.components, ids));
  return { ...forward, free, derivatives };
}

/** The sample that a model is made for. Values that are denser than the problem allows are meaningless, and would need endless modes. */
function bounded({ unknowns, densest, points }: Problem, values: Values, frequency: number): Tensor {
  const limit = densest * (points[points.length - 1].frequency / frequency) ** 2;
  const share = Math.min(1, limit / densityOf(unknowns.tensor(values, frequency)));
  return unknowns.tensor(
    values.map((value, k) => (isPermittivity(unknowns.names[k]) ? scale(value, share) : value)),
    frequency,
  );
}

/** New models, as fine as the curve's values need over each band and at the `hard` frequencies. Nothing is free. */
export function resolve(
  {
    problem,
    settings,
    variance,
    models: earlier,
  }: Pick<Forward, "problem" | "settings" | "variance"> & Partial<Forward>,
  resolution: Fineness,
  curve: Curve,
  hard: readonly number[] = [],
): Forward {
  // The neighbours of a frequency that missed the accuracy are about as hard, so they get a margin.
  const aimOf = ({ accuracy = DEFAULT_ACCURACY, ...rest }: Fineness): Fineness => ({
    accuracy: Math.max(hard.length > 0 ? accuracy / 2 : accuracy, ACCURACY_RANGE[0]),
    isForValues: problem.resolution.accuracy === undefined,
    ...rest,
  });
  const models = problem.apparatuses.map((apparatus, i) => {
    const { points, standard } = apparatus.bench;
    // What is known needs only the one model, at the accuracy that is asked for.
    if (standard && earlier && hard.length === 0) return earlier[i].moved(settings);
    const [low, high] = [
      Math.max(points[0].frequency, problem.points[0].frequency),
      points[points.length - 1].frequency,
    ];
    const frequencies = [...new Set([...hard, ...[1 / 3, 2 / 3, 1].map((share) => low + share * (high - low))])];
    const probes = frequencies.map((f) => ({
      frequency: f,
      sample: standard ? undefined : bounded(problem, curve(f), f),
    }));
    return apparatus.model(settings, aimOf(standard ? problem.resolution : resolution), probes);
  });
  return freeing({ problem, settings, variance, models }, []);
}

/** The same discretisation at other settings. */
export const move = (forward: Forward, settings: Settings): Forward =>
  freeing({ ...forward, settings, models: forward.models.map((model) => model.moved(settings)) }, forward.free);

/** Makes ready the known measurements at these points, and with a curve the sample's too, where a sweep is quicker. */
export function solveAhead({ problem, models, derivatives }: Forward, points: readonly Point[], curve?: Curve): void {
  const states = models.map((): State[] => []);
  for (const point of points) {
    const values = holdsSample(point) ? curve?.(point.frequency) : undefined;
    for (const { dataset, isKnown, measured } of point.rows) {
      const { frequency } = measured;
      if (isKnown) states[dataset].push({ frequency });
      else if (values) states[dataset].push({ frequency, sample: problem.unknowns.tensor(values, frequency) });
    }
  }
  models.forEach((model, i) => model.solveAhead(states[i], derivatives[i]));
}

export function predict(forward: Forward, point: Point, values: Values): Prediction {
  const { problem, models, derivatives } = forward;
  const { unknowns, onPoint } = problem;
  onPoint?.();
  const responses = point.rows.map(({ dataset, isKnown, measured: { frequency } }) => {
    const sample = isKnown ? undefined : unknowns.tensor(values, frequency);
    return models[dataset].solve({ frequency, sample }, derivatives[dataset]);
  });
  const shown = point.rows.map(({ dataset, measured }, r) => models[dataset].show(responses[r], measured));
  const networks = shown.map(({ s }) => s);
  const boxes =
    problem.calibration &&
    fitBoxes(
      point,
      networks,
      largest(responses.map(({ ports }) => ports.length)),
      problem.calibration,
      forward.variance,
    );
  const columns = (holdsSample(point) ? unknowns.sets : []).map((set) =>
    columnOf({ point, boxes }, (r) => {
      if (point.rows[r].isKnown) return undefined;
      return shown[r].derivative(set.map((name) => responses[r].byComponent[name] ?? NO_CHANGE).reduce(addTwoPorts));
    }),
  );
  return {
    point,
    values,
    responses,
    shown: networks,
    residuals: boxes?.residuals ?? misfitOf(point, shown),
    columns,
    boxes,
  };
}

/** A change of each row's S as a column of the problem. */
export const columnOf = (
  { point, boxes }: Pick<Prediction, "point" | "boxes">,
  changeOf: (row: number) => Network | undefined,
): number[] => (boxes ? columnThrough(boxes, point, changeOf) : weighted(point, changeOf));

/** The derivative of a prediction by a parameter of the apparatus. */
export const byParameter = ({ models }: Forward, prediction: Prediction, id: string): number[] =>
  columnOf(prediction, (r) => {
    const { dataset, measured } = prediction.point.rows[r];
    return models[dataset].slope(id)?.(prediction.responses[r], measured);
  });
