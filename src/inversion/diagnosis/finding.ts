import type { Noise } from "../noise.js";
import type { Flag } from "../result.js";
import type { Solution } from "../solution.js";
import type { Uncertainty } from "../uncertainty.js";

/** What the diagnoses look at. */
export interface Evidence extends Solution {
  readonly noise: Noise;
  readonly uncertainty: Uncertainty;
  /** The error allowed in S; none where the number of modes is fixed instead. */
  readonly accuracy?: number;
}

/** One cause: a flag on the points that it touches, and at most one warning or note for them all. */
export interface Finding {
  readonly flag?: Flag;
  readonly points?: readonly Place[];
  readonly warning?: string;
  readonly note?: string;
}

/** A point of the solution. */
export interface Place {
  readonly index: number;
  readonly frequency: number;
}

export const placesWhere = (
  { terms }: Pick<Solution, "terms">,
  test: (fit: Solution["terms"][number]["fit"], index: number) => boolean,
): Place[] => terms.flatMap(({ fit }, index) => (test(fit, index) ? [{ index, frequency: fit.point.frequency }] : []));

/** The flags of each point. */
export function flagsOf(count: number, findings: readonly Finding[]): Flag[][] {
  const flags = Array.from({ length: count }, (): Flag[] => []);
  for (const { flag, points = [] } of findings) {
    for (const { index } of points) if (flag && !flags[index].includes(flag)) flags[index].push(flag);
  }
  return flags;
}
