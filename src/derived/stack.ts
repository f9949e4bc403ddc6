// An absorber of two or three measured layers on metal.
import { InputError } from "../input/error.js";
import { caveat, note, remarksOf, restated } from "../input/finding.js";
import { say } from "../input/message.js";
import { listed, metres } from "../input/wording.js";
import type { Flag, MaterialPoint } from "../inversion/result.js";
import { type Complex, ONE, ZERO, abs, abs2, add, div, exp, mul, scale, sub } from "../numerics/complex.js";
import { bracket } from "../numerics/interpolate.js";
import { subsample, sum } from "../numerics/statistics.js";
import { type Absorption, BAND_LIMIT, absorptionOf } from "./absorption.js";
import { DB, waveIn } from "./plane-wave.js";
import { type Medium, sigmaPointsOf, uncertaintyOf } from "./propagation.js";
import { checkThicknesses } from "./thicknesses.js";
import { type Inherited, type MaterialResult, flagWarnings, inherit, isUnusable, isUsable } from "./trust.js";

export interface Stack extends Absorption {
  /** Metres, from the metal outward. */
  thicknesses: number[];
  points: { frequency: number; reflection_loss: number; u_reflection_loss: number; flags: Flag[] }[];
}

/** The result of `designStack`. Plain data, in SI units and dB. */
export interface StackDesign extends Inherited {
  stack: Stack;
  /** The best design of each material by itself, among the same thicknesses. */
  singles: Omit<Stack, "points">[];
}

/** From 0.2 to 5 mm. */
const USUAL_THICKNESSES = Array.from({ length: 25 }, (_, i) => (i + 1) / 5000);
/** The search takes about a second for this many. */
const MAX_DESIGNS = 50_000;
/** The search looks at so many frequencies, and its best few designs are then judged on all. */
const [SEARCHED_POINTS, FINALISTS] = [201, 8];

/** A layer as a length of line: its impedance η, and tanh(γd). */
type Line = readonly [impedance: Complex, tanh: Complex];

function lineOf(medium: Medium, frequency: number, thickness: number): Line {
  const { impedance, gamma } = waveIn(medium, frequency);
  const trip = exp(scale(gamma, -2 * thickness));
  return [impedance, div(sub(ONE, trip), add(ONE, trip))];
}

/** Z′ = η·(Z + η·tanh γd)/(η + Z·tanh γd), where Z is what lies behind the layer. */
const through = (behind: Complex, [impedance, tanh]: Line): Complex =>
  mul(impedance, div(add(behind, mul(impedance, tanh)), add(impedance, mul(behind, tanh))));

/** A result at a frequency within its sweep: ε and μ interpolated, with the doubts of the nearer point and the flags of both. */
function resampled({ points }: MaterialResult, frequencies: readonly number[]): MaterialPoint[] {
  const nodes = points.map(({ frequency }) => frequency);
  return frequencies.map((frequency) => {
    const { share, ...places } = bracket(nodes, frequency);
    const [below, above] = [points[places.below], points[places.above]];
    if (share === 0 || share === 1) return share ? above : below;
    const near = share < 0.5 ? below : above;
    const [eps_s, mu_s] = (["eps_s", "mu_s"] as const).map((key) => ({
      ...near[key],
      ...add(below[key], scale(sub(above[key], below[key]), share)),
    }));
    return { ...near, frequency, eps_s, mu_s, flags: [...new Set([...below.flags, ...above.flags])] };
  });
}

interface Layer {
  readonly points: readonly MaterialPoint[];
  readonly solved: MaterialResult["solved"];
}

/** The layers were most likely measured on one bench, so their effects on |Γ| are added up, and not their squares. */
function judged(layers: readonly Layer[], thicknesses: number[]): Stack {
  const points = layers[0].points.map(({ frequency }, i) => {
    const doubts = layers.map(({ points, solved }) => sigmaPointsOf(points[i], solved));
    const lines = doubts.map(({ media }, k) => media.map((medium) => lineOf(medium, frequency, thicknesses[k])));
    const reflection = (k: number, moved: Line): number => {
      const impedance = lines.map(([stated], j) => (j === k ? moved : stated)).reduce(through, ZERO);
      return abs(sub(impedance, ONE)) / abs(add(impedance, ONE));
    };
    const sizes = lines.map((own, k) => own.map((line) => reflection(k, line)));
    const u = sum(sizes.map((own, k) => uncertaintyOf(own, doubts[k].isWorstCase)));
    const flags = [...new Set(layers.flatMap((layer) => layer.points[i].flags))];
    return { frequency, reflection_loss: DB * Math.log(sizes[0][0]), u_reflection_loss: (DB * u) / sizes[0][0], flags };
  });
  const usable = points.map((_, i) => layers.every((layer) => isUsable(layer.points[i])));
  return { thicknesses, ...absorptionOf(points, usable), points };
}

/** Tries every choice of thicknesses. Of designs that have no band, the one that reflects least comes first. */
function widest(layers: readonly Layer[], choices: readonly number[]): Stack {
  const all = layers[0].points;
  const sampled = subsample([...all.keys()], SEARCHED_POINTS);
  const widths = sampled.map(
    (_, n) => all[sampled[n + 1] ?? sampled[n]].frequency - all[sampled[n - 1] ?? sampled[n]].frequency,
  );
  const counts = sampled.map((i) => layers.every(({ points }) => isUsable(points[i])));
  const lines = layers.map(({ points }) =>
    choices.map((thickness) =>
      sampled.map((i) => lineOf({ eps: points[i].eps_s, mu: points[i].mu_s }, all[i].frequency, thickness)),
    ),
  );
  const limit = Math.exp((2 * BAND_LIMIT) / DB);
  const designs: { thicknesses: number[]; width: number; least: number }[] = [];
  const extend = (thicknesses: number[], behind: readonly Complex[]): void => {
    if (thicknesses.length < layers.length) {
      return lines[thicknesses.length].forEach((line, c) =>
        extend(
          [...thicknesses, choices[c]],
          behind.map((impedance, n) => through(impedance, line[n])),
        ),
      );
    }
    const design = { thicknesses, width: 0, least: Infinity };
    behind.forEach((impedance, n) => {
      const power = counts[n] ? abs2(sub(impedance, ONE)) / abs2(add(impedance, ONE)) : Infinity;
      if (power < limit) design.width += widths[n];
      design.least = Math.min(design.least, power);
    });
    designs.push(design);
  };
  extend(
    [],
    sampled.map(() => ZERO),
  );
  const finalists = designs.sort((a, b) => b.width - a.width || a.least - b.least).slice(0, FINALISTS);
  return finalists.map(({ thicknesses }) => judged(layers, thicknesses)).sort((a, b) => b.bandwidth - a.bandwidth)[0];
}

/** The thicknesses in metres, out of `choices`, that give the most total bandwidth below −10 dB. The results are from the metal outward. */
export function designStack(
  results: readonly MaterialResult[],
  given: readonly number[] = USUAL_THICKNESSES,
): StackDesign {
  const refuse = (problem: string): InputError => new InputError(problem, "impossible-stack");
  if (results.length < 2 || results.length > 3)
    throw refuse(`A stack has two or three layers, and not ${results.length}.`);
  const choices = [...new Set(given)].sort((a, b) => a - b);
  checkThicknesses(choices, 1);
  if (choices.length === 0 || choices.length ** results.length > MAX_DESIGNS)
    throw refuse(
      `For ${results.length} layers, give from 1 to ${Math.floor(MAX_DESIGNS ** (1 / results.length))} thicknesses.`,
    );
  const spoilt = results.findIndex(isUnusable);
  if (spoilt >= 0)
    throw refuse(`The result of layer ${spoilt + 1} is not to be used. ${results[spoilt].warnings[0] ?? ""}`);
  const frequencies = results[0].points
    .map(({ frequency }) => frequency)
    .filter((frequency) =>
      results.every(({ points }) => points[0].frequency <= frequency && frequency <= points.at(-1)!.frequency),
    );
  if (frequencies.length < 2) throw refuse("The layers' sweeps share no band.");

  const layers = results.map((result) => ({ points: resampled(result, frequencies), solved: result.solved }));
  const stack = widest(layers, choices);
  const singles = layers.map((layer) => {
    const { thicknesses, bandwidth, u_bandwidth, bands, peak } = widest([layer], choices);
    return { thicknesses, bandwidth, u_bandwidth, bands, peak };
  });
  const atEnds = [choices[0], choices.at(-1)!].filter((end) => choices.length > 1 && stack.thicknesses.includes(end));
  const remarks = remarksOf([
    ...results.flatMap((result, k) =>
      inherit(result, flagWarnings(result, "no band rests on them")).findings.map((finding) =>
        restated(finding, (sentence) => say`Layer ${k + 1}: ${sentence}`),
      ),
    ),
    ...(stack.bandwidth > 0
      ? []
      : [
          caveat(
            "no-band",
            `No choice of these thicknesses reflects less than ${BAND_LIMIT} dB. Try others, or another order of the layers.`,
          ),
        ]),
    ...(atEnds.length > 0
      ? [
          note(
            "end-of-list",
            `The design has ${listed(atEnds.map((end) => metres(end)))}, where the list ends, so a longer list may give more bandwidth.`,
          ),
        ]
      : []),
  ]);
  return { version: 1, verdict: remarks.warnings.length > 0 ? "caveats" : "sound", ...remarks, stack, singles };
}
