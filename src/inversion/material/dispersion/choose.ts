// Which terms a spectrum needs. They are added one at a time, and the sum is kept that has the lowest score.
import { dot } from "../../../numerics/least-squares.js";
import { lowest, subsample } from "../../../numerics/statistics.js";
import { type Data, type Family, type Member, type Sum, complementOf, memberOf, refine } from "./separable.js";

/** A pole may lie this factor outside the sweep. Further out, it acts as a constant or as conduction. */
const REACH = 100;
/** So many starting frequencies are tried for a resonance within the sweep. */
const STARTS = 60;
/** A resonance's widths to start from, over its frequency. */
const WIDTHS = [0.01, 0.04, 0.16, 0.6, 2.4];

/** Two frequencies in each factor of e, over all that a pole may reach. */
function gridOver(frequencies: readonly number[]): number[] {
  const [low, high] = [frequencies[0] / REACH, frequencies[frequencies.length - 1] * REACH];
  return Array.from({ length: Math.ceil(2 * Math.log(high / low)) + 1 }, (_, i) => low * Math.exp(i / 2));
}

const bounded = <F extends Family>(family: F, ...bounds: [lower: number, upper: number][]): F => ({
  ...family,
  parameters: family.parameters.map((each, k) =>
    bounds[k] ? { ...each, lower: bounds[k][0], upper: bounds[k][1] } : each,
  ),
});

/** The relaxations to start from. The family's first parameter is τ, and `rest` are values of its others. */
export function relaxationStarts<F extends Family>(family: F, data: Data, ...rest: number[]): Member<F>[] {
  const times = gridOver(data.frequencies).map((frequency) => 1 / (2 * Math.PI * frequency));
  return times.map((time) => memberOf(bounded(family, [times[times.length - 1], times[0]]), [time, ...rest], data));
}

/** The resonances to start from, for points at these frequencies. The family's parameters are f₀ and the width. */
export function resonanceStarts<F extends Family>(family: F, data: Data, frequencies = data.frequencies): Member<F>[] {
  const grid = gridOver(frequencies);
  const [low, high] = [grid[0], grid[grid.length - 1]];
  return [...grid, ...subsample(frequencies, STARTS)].flatMap((centre) => {
    // A peak is at least as wide as the points are apart, or it could hide between them.
    const above = frequencies.findIndex((frequency) => frequency >= centre);
    const i = above < 0 ? frequencies.length - 1 : Math.max(1, above);
    const least = Math.max(2e-4, Math.min(1, Math.log(frequencies[i] / frequencies[i - 1]) || 1));
    const own = bounded(family, [low, high], [least * centre, 2 * REACH * centre]);
    return WIDTHS.filter((width) => width >= least).map((width) => memberOf(own, [centre, width * centre], data));
  });
}

export interface Choice<F extends Family> {
  /** What every sum has. */
  readonly base: readonly Member<F>[];
  /** The members to start from, in one list for each kind. */
  readonly starts: readonly (readonly Member<F>[])[];
  /** Whether a sum may have these members. */
  readonly admits: (members: readonly Member<F>[]) => boolean;
  /** Weighs misfit against size. Lower is better, and a difference under `negligible` is none. */
  readonly score: (sum: Sum<F>) => number;
  readonly negligible: number;
}

/** The search ends when so many added terms in a row have not helped, as two sometimes help only together. */
const PATIENCE = 2;

export function chooseTerms<F extends Family>(
  data: Data,
  { base, starts, admits, score, negligible }: Choice<F>,
): Sum<F> {
  const refined = (members: readonly Member<F>[]): Sum<F> =>
    // A gain of a thousandth of the cost changes no choice between sums.
    refine(members, data, {
      maxEvaluations: 40,
      reductionTolerance: 1e-3,
      isLastStep: ({ change, cost }) => change < 1e-3 * Math.max(cost, 1e-3),
    });
  /** A later term may do the work of an earlier one. */
  const pruned = (full: Sum<F>): Sum<F> => {
    const fewer = full.members
      .slice(base.length, -1)
      .map((_, k) => refined(full.members.toSpliced(base.length + k, 1)));
    const best = lowest([full, ...fewer], score);
    return best === full ? full : pruned(best);
  };
  let best = refined(base);
  for (let current = best, misses = 0; misses < PATIENCE;) {
    const [{ members, residuals }, complement] = [current, complementOf(current)];
    /** How far the cost would fall if the best shape of a member were added, with a positive amplitude. */
    const gainOf = ({ columns }: Member): number =>
      Math.max(
        ...columns.map((column) => {
          const pull = dot(column, residuals);
          const rest = pull > 0 ? complement(column) : [];
          return pull > 0 ? (pull * pull) / dot(rest, rest) || 0 : 0;
        }),
      );
    const longer = starts
      // A shape with no parameter is of no use twice.
      .filter(([one]) => !members.includes(one) && admits([...members, one]))
      .map((kind) => refined([...members, lowest(kind, (member) => -gainOf(member))]));
    if (longer.length === 0) break;
    const tidied = lowest(longer.map(pruned), score);
    if (score(tidied) < score(best) - negligible) [best, current, misses] = [tidied, tidied, 0];
    else [current, misses] = [lowest(longer, score), misses + 1];
  }
  return best;
}
