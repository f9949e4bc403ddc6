// The one thing that the user has left unsaid which costs most, where it rules the uncertainty.
import { COSTLY } from "../../apparatus/doubts.js";
import { type Parameter } from "../../apparatus/parameter.js";
import { type Finding, caveat } from "../../input/finding.js";
import { say } from "../../input/message.js";
import { listed, percent } from "../../input/wording.js";
import { abs } from "../../numerics/complex.js";
import { lowest, median, subsample } from "../../numerics/statistics.js";
import type { Inference } from "../inference.js";
import { type SamplePoint } from "../inference.js";

/** Points whose median stands for the sweep's. */
const FEW_POINTS = 21;

/** The share of the band that is its top, where a probe's size and a cable's movement cost most. */
const TOP = 0.1;

/** The relative uncertainty of an unknown from one doubt, and from all else. */
type Cost = NonNullable<Parameter["unsaid"]> & { name: string; own: number; rest: number };

/** The ordinary doubts that are over half of some unknown's variance, at most of the points. */
function costsAt({ problem, solution, uncertainty }: Inference, few: readonly SamplePoint[]): Cost[] {
  return solution.held
    .flatMap(({ id, source, unsaid, prior }) => {
      if (!unsaid || !prior.isOrdinary || solution.found.has(id)) return [];
      return problem.unknowns.names.map((name, k) => {
        const relative = (variance: (point: SamplePoint) => number): number =>
          median(few.map((point) => Math.sqrt(Math.max(0, variance(point))) / abs(point.fit.values[k])));
        const partOf = (covariance: SamplePoint["covariance"]): number =>
          covariance[2 * k][2 * k] + covariance[2 * k + 1][2 * k + 1];
        const own = relative(({ index }) => partOf(uncertainty.at(index, source)));
        const rest = relative(({ index, covariance }) => partOf(covariance) - partOf(uncertainty.at(index, source)));
        return { ...unsaid, name, own, rest };
      });
    })
    .filter(({ own, rest }) => own > Math.max(COSTLY, rest));
}

/** The costliest such doubt over the sweep, or else at its top. */
export function rulingDoubt(inference: Inference): Finding | undefined {
  const { points } = inference;
  const edge = (1 - TOP) * points[points.length - 1].frequency + TOP * points[0].frequency;
  const overall = costsAt(inference, subsample(points, FEW_POINTS));
  const top = subsample(
    points.filter(({ frequency }) => frequency >= edge),
    FEW_POINTS / 3,
  );
  const ruling = overall.length > 0 ? overall : costsAt(inference, top);
  if (ruling.length === 0) return undefined;
  const { what, remedy, name, own, rest } = lowest(ruling, (each) => -each.own);
  const cost =
    own < 1
      ? `makes ${name} uncertain by ${percent(own)}`
      : `could hide any higher ${name}, so the value is only a lower bound`;
  return caveat(
    "ruling-doubt",
    say`Nothing is stated of ${what}, and an ordinary one ${cost}${overall.length > 0 ? "" : " at the top of the band"}. ${remedy}. The uncertainty would then be as low as ${percent(rest)}.`,
    { cost: own, rest },
  );
}

/** Doubts whose effect could not be computed. The ring's offset has its own words. */
export function lostDoubts({ problem, solution: { whole, isRough } }: Inference): Finding[] {
  const lost = problem.parameters.filter((each) => each.prior.u && each.isCostly && !whole.forward.free.includes(each));
  if (lost.length === 0 || isRough) return [];
  const names = listed([...new Set(lost.map(({ name }) => name))]);
  return [
    caveat(
      "doubt-left-out",
      `The uncertainty leaves out the doubt about the ${names}, as the cell is too many wavelengths across to model that.`,
    ),
  ];
}
