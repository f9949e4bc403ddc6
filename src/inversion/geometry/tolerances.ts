// The stated tolerances that a fit does not adjust, and so has to carry into the uncertainty.
import type { Cell, Section } from "../../cell/cell.js";
import type { Curve, Forward } from "../forward.js";
import type { Dimension } from "../options.js";
import { metres } from "../../input/wording.js";
import type { Layout } from "./adjustments.js";
import {
  extending,
  faceIndex,
  gapAt,
  lengthening,
  resizingAny,
  sampleSection,
  shifting,
  slackSections,
} from "./dimensions.js";
import { type Variation, widening } from "./variation.js";

export interface Tolerance {
  /** Its name in the budget. */
  readonly source: string;
  readonly variation: Variation;
  /** Standard uncertainty of the variation's amount. */
  readonly u: number;
}

function lengthTolerances(forward: Forward, dataset: number, adjusted: readonly Dimension[]): Tolerance[] {
  const { cell } = forward.solvers[dataset];
  const { before, after } = slackSections(cell);
  // The distance before the sample is its position in a holder of known length, unless that beyond it has a tolerance
  // too. An empty holder gives the length whatever is stated; in a shorted cell the first section carries its error.
  const isPosition = forward.datasets[dataset].empty
    ? cell.termination === "port" || before > 0
    : after !== undefined && !cell.sections[after].lengthUncertainty;
  const shift = isPosition ? shifting(cell, dataset) : undefined;
  return cell.sections.flatMap(({ lengthUncertainty: u }, i): Tolerance[] => {
    if (!u) return [];
    if (i === sampleSection(cell)) {
      return adjusted.includes("length") ? [] : [{ source: "length", variation: lengthening(cell, dataset), u }];
    }
    if (i === before && shift)
      return adjusted.includes("position") ? [] : [{ source: "position", variation: shift, u }];
    return [{ source: `length of section ${i + 1}`, variation: extending(cell, dataset, i), u }];
  });
}

function radiusTolerances(
  forward: Forward,
  dataset: number,
  adjusted: readonly Dimension[],
  curve: Curve,
): Tolerance[] {
  const { cell } = forward.solvers[dataset];
  const sample = cell.sections[sampleSection(cell)];
  const stated = cell.sections.flatMap((section) =>
    section.radii.flatMap((radius, i) => {
      const u = section.radiusUncertainties?.[i];
      return u && radius > 0 ? [{ section, i, radius, u }] : [];
    }),
  );
  return stated.flatMap(({ section, i, radius, u }): Tolerance[] => {
    // A radius that several sections share is one surface, and counts once.
    const sharing = stated.filter((other) => other.radius === radius);
    const face = (["bore", "diameter"] as const).find((name) => section === sample && faceIndex(sample, name) === i);
    if (face && (gapAt(sample, face) > 0 || sharing.length === 1)) {
      const variation = adjusted.includes(face) ? undefined : resizingAny(forward, dataset, face, curve);
      return variation ? [{ source: face, variation, u: 2 * u }] : [];
    }
    if (sharing[0].section !== section) return [];
    const moves = ({ radii }: Section, index: number): boolean => radii[index] === radius;
    const variation = widening(dataset, moves, 1, 1e-7 * radius);
    return [{ source: `diameter ${metres(2 * radius)}`, variation, u: Math.max(...sharing.map((other) => other.u)) }];
  });
}

/** The conductivity that the empty holder gave. */
function wallTolerances({ datasets }: Forward, dataset: number): Tolerance[] {
  const conductivity = datasets[dataset].empty?.conductivity;
  if (!conductivity) return [];
  const apply = (cell: Cell, amount: number): Cell => {
    const wall = { conductivity: conductivity.value + amount };
    return { ...cell, walls: { inner: wall, outer: wall } };
  };
  return [
    { source: "wall conductivity", variation: { dataset, apply, step: 1e-3 * conductivity.value }, u: conductivity.u },
  ];
}

export function tolerancesOf(forward: Forward, adjustments: Layout["adjustments"], curve: Curve): Tolerance[] {
  return forward.solvers.flatMap((_, dataset) => {
    const adjusted = adjustments.filter((each) => each.dataset === dataset).map(({ dimension }) => dimension);
    const suffix = forward.solvers.length > 1 ? ` (cell ${dataset + 1})` : "";
    return [
      ...lengthTolerances(forward, dataset, adjusted),
      ...radiusTolerances(forward, dataset, adjusted, curve),
      ...wallTolerances(forward, dataset),
    ].map((tolerance) => ({ ...tolerance, source: `tolerance of ${tolerance.source}${suffix}` }));
  });
}
