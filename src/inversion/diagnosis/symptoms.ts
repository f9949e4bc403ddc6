// What is wrong with a fit, as a few of its points show it, and which parameters could account for that to first order.
import { FLAT, PLAIN, type Parameter } from "../../apparatus/parameter.js";
import { J, ONE, mul } from "../../numerics/complex.js";
import { lazily } from "../../numerics/lazily.js";
import { coefficientsIn, partsOf, productWith, residualOf } from "../../numerics/pseudo-inverse.js";
import { median } from "../../numerics/statistics.js";
import { holdsSample, subsamplePoints } from "../data/points.js";
import type { Inference, SamplePoint } from "../inference.js";
import { usesUpData } from "../likelihood/errors.js";
import { INADEQUACY } from "../likelihood/material-prior.js";
import { sigmaOf } from "../likelihood/noise.js";
import { type Shape, relaxations } from "../material/smooth.js";
import { unknownsFor } from "../material/unknowns.js";
import { freeing, predict } from "../problem/forward.js";
import { type Sweep, alsoFreeing, keeping, sampleFits } from "../problem/sweep.js";
import { accuracyOf } from "../refine.js";
import { isImplausible } from "../search/believable.js";
import { SEARCH_ACCURACY } from "../search/starts.js";
import { CALIBRATION_ERROR } from "./data.js";
import { type Judged, type Misfit, excessOf, judged, misfitOf, worstOf } from "./evidence.js";

/** Points that show a smooth misfit, and those that show one which is under the noise. */
export const [FEW_POINTS, MORE_POINTS] = [32, 100];

export interface Symptoms {
  readonly few: readonly SamplePoint[];
  /** The fit at those points, and at as many of what is known. */
  readonly sweep: Sweep;
  readonly before: Misfit;
  readonly wasImpossible: boolean;
  /** Whether the fit is beyond any calibration's error or any material, so that nothing about it is linear. */
  readonly isFar: boolean;
  /** Whether the parameters of these names, or by default all, could take up a good part of the misfit. */
  couldExplain(names?: readonly string[]): boolean;
  /** The error in S that hypotheses are fitted to, and the variance of that and of the noise. */
  readonly accuracy: number;
  readonly white: number;
  /** A variance as a misfit in S. */
  readonly inS: (variance: number) => number;
}

/** The name of the parameters that stand for a μ which is not solved for. */
export const MU = "mu";

/** The sweep with a smooth μ as further parameters, where residuals could show one. */
function withMu(sweep: Sweep): Sweep {
  const { problem, free } = sweep.forward;
  const { names, given, roles } = problem.unknowns;
  if (roles.mu_s !== "fixed" || !sweep.blocks.some(({ fit }) => fit.freedom > 0)) return sweep;
  const unknowns = unknownsFor(given, [...names, "mu"]);
  const magnetic = freeing({ ...sweep.forward, problem: { ...problem, unknowns } }, []);
  const plain: Shape[] = [() => ONE, ...relaxations(problem.points, 1, 1, 2)];
  const shapes = plain.flatMap((shape): Shape[] => [shape, (frequency) => mul(shape(frequency), J)]);
  const blocks = sweep.blocks.map(({ fit, columns, gradient }) => {
    const { point, values, inverse, residuals } = fit;
    const byMu = holdsSample(point)
      ? predict(magnetic, point, unknowns.valuesOf(problem.unknowns.tensor(values, point.frequency))).columns.at(-1)!
      : residuals.map(() => 0);
    const own = shapes.map((shape) => productWith(byMu, shape(point.frequency)));
    const following = (column: readonly number[]): number[] =>
      partsOf(values).map((_, i) => -(coefficientsIn(inverse, column)[i] ?? 0));
    return {
      fit,
      columns: [...columns, ...own.map((column) => residualOf(inverse, column))],
      gradient: [...gradient, ...own.map(following)],
    };
  });
  const amounts = shapes.map((_, i): Parameter => ({
    ...PLAIN,
    id: `mu ${i}`,
    name: MU,
    source: MU,
    prior: FLAT,
    identifiabilityLimit: 1,
  }));
  return { ...sweep, forward: { ...sweep.forward, free: [...free, ...amounts] }, blocks };
}

/** A hypothesis must explain half of the misfit, and to first order it may seem to explain only this share. */
const SEEMS_TO_EXPLAIN = 0.4;

/** `misfit` is that of `about`, and `floor` the variance that needs no explaining. */
function firstOrder(about: Judged, misfit: Misfit, floor: number): Symptoms["couldExplain"] {
  const { free, problem } = about.sweep.forward;
  const others = problem.parameters.filter(
    (each) => !free.includes(each) && each.opening === undefined && !each.movesResonances,
  );
  const all = withMu(alsoFreeing(about.sweep, others));
  const verdicts = new Map<string | undefined, boolean>();
  const tested = (names?: readonly string[]): boolean => {
    const isFreed = ({ name, lower, upper }: Parameter): boolean => lower < upper && (names?.includes(name) ?? true);
    const sweep = keeping(all, (each) => free.includes(each) || isFreed(each));
    const freed = sweep.forward.free.map((each) => (isFreed(each) ? { ...each, prior: FLAT } : each));
    const left = misfitOf({ ...about, sweep: { ...sweep, forward: { ...sweep.forward, free: freed } } });
    return excessOf(left, floor) < (1 - SEEMS_TO_EXPLAIN) * excessOf(misfit, floor);
  };
  return (names) => {
    const key = names?.join();
    if (!verdicts.has(key)) verdicts.set(key, tested(names));
    return verdicts.get(key)!;
  };
}

/** Undefined if nothing is wrong that a mistake could account for, unless the data are `isSuspect` for another reason. */
export function symptomsOf({ problem, solution, noise, points }: Inference, isSuspect: boolean): Symptoms | undefined {
  const { whole } = solution;
  const smooth = noise.variance - noise.white;
  const usual = whole.blocks.filter((_, i) => !noise.isOutlier[i]).map(({ fit }) => fit.point);
  const chosen = new Set(subsamplePoints(usual, smooth > 0 && smooth < noise.white ? MORE_POINTS : FEW_POINTS));
  const few = points.filter(({ fit }) => chosen.has(fit.point));
  // Fewer points can be fitted by anything.
  if (few.length < 5) return undefined;
  const blocks = whole.blocks.filter(({ fit }) => chosen.has(fit.point));
  const sweep = keeping({ ...whole, blocks }, ({ source }) => source !== INADEQUACY);
  const sigma = sigmaOf(solution);
  const inS = (variance: number): number => sigma * Math.sqrt(2 * variance);
  const wasImpossible = isImplausible(problem, sampleFits(sweep));
  const isStrained = wasImpossible || smooth > 0 || solution.found.size > 0 || noise.inadequacy !== undefined;
  if (!isStrained && !usesUpData(problem) && inS(noise.variance) < CALIBRATION_ERROR) return undefined;

  // A mistake can pass for noise in a sparse sweep, so the noise is taken as no more than the traces themselves show.
  const whiteAt = (error: number): number =>
    Math.min(noise.white, problem.stated ? Infinity : 2) + (error / sigma) ** 2;
  // Stated terms count as residuals, and may be out by a factor of two.
  const ofTerms = typeof problem.calibration === "object" ? 4 * noise.white : 0;
  const floor = Math.max(
    whiteAt(median(solution.modelErrors)),
    Math.min(ofTerms, (CALIBRATION_ERROR / sigma) ** 2 / 2),
  );
  // A mistake shows in the residuals, unless the unknowns take those up. Only a gap shows more in the values, and as a
  // rule the uncertainty covers that. So the material need seldom be looked at yet.
  const isAbsorbed =
    usesUpData(problem) || problem.datasets.some(({ bench }) => bench.isExact || bench.adjust !== undefined);
  const first = judged(sweep, floor, isAbsorbed);
  const seen = misfitOf(first);
  const isFar = wasImpossible || solution.branch?.erratic === true || inS(worstOf(seen)) > CALIBRATION_ERROR;
  const isPlain = worstOf(seen) < 2 * floor && (smooth === 0 || seen.residual < floor + smooth / 4);
  // A model whose resonances lie where the data's do has the bench right, and is slow to fit again.
  const isConfirmed = problem.parameters.some(({ id, mimicsMaterial }) => mimicsMaterial && solution.found.has(id));
  // Values that ripple as the residuals do have no more to say than those.
  const linear = lazily(() =>
    seen.departure > 2 * seen.residual
      ? firstOrder(first, seen, floor)
      : firstOrder({ ...first, material: undefined }, { ...seen, departure: 0 }, floor),
  );
  // Values that stray far beyond the residuals' ripple may come of a gap or a resonance, for which there is no slope.
  const strays = seen.departure > 3 * Math.max(seen.residual, noise.variance);
  const hasSlope = (name: string): boolean =>
    name === MU ||
    whole.forward.free.some((each) => each.name === name) ||
    problem.parameters.some((each) => each.name === name && each.opening === undefined && !each.movesResonances);
  const couldExplain: Symptoms["couldExplain"] = (names) =>
    isFar || (!isPlain && !isConfirmed && ((strays && !names?.every(hasSlope)) || linear()(names)));
  if (!isSuspect && !couldExplain() && !(seen.mismatch > 0)) return undefined;

  const before = isAbsorbed ? seen : misfitOf(judged(sweep, floor));
  const finest = accuracyOf(problem) ?? SEARCH_ACCURACY;
  const accuracy = Math.min(Math.max(inS(worstOf(before)) / 10, finest), Math.max(SEARCH_ACCURACY, finest));
  return { few, sweep, before, wasImpossible, isFar, couldExplain, accuracy, white: whiteAt(accuracy / 3), inS };
}
