// The stated tolerances that a fit does not adjust, and so has to carry into the uncertainty.
import type { Cell, Section } from "../../cell/cell.js";
import type { Curve, Forward } from "../forward.js";
import type { Dimension } from "../options.js";
import { metres } from "../../input/wording.js";
import type { Layout } from "./adjustments.js";
import { faceIndex, gapAt, lengthening, resizingAny, sampleSection, shifting, slackSections } from "./dimensions.js";
import { type Variation, stretching, widening } from "./variation.js";

export interface Tolerance {
  /** Its name in the budget. */
  readonly source: string;
  readonly variation: Variation;
  /** Standard uncertainty of the variation's amount. */
  readonly u: number;
}

function lengthTolerances(cell: Cell, dataset: number, adjusted: readonly Dimension[]): Tolerance[] {
  const { before, after } = slackSections(cell);
  return cell.sections.flatMap(({ lengthUncertainty: u }, i): Tolerance[] => {
    if (!u) return [];
    if (i === sampleSection(cell)) {
      return adjusted.includes("length") ? [] : [{ source: "length", variation: lengthening(cell, dataset), u }];
    }
    if (i === before && adjusted.includes("position")) return [];
    // Where the distance beyond the sample has no tolerance, the holder's length is taken to be known.
    const shift = i === before && !cell.sections[after ?? i].lengthUncertainty && shifting(cell, dataset);
    if (shift) return [{ source: "position", variation: shift, u }];
    const alone = stretching(
      dataset,
      cell.sections.map((_, other) => Number(other === i)),
    );
    return [{ source: `length of section ${i + 1}`, variation: alone, u }];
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
  return forward.solvers.flatMap(({ cell }, dataset) => {
    const adjusted = adjustments.filter((each) => each.dataset === dataset).map(({ dimension }) => dimension);
    const suffix = forward.solvers.length > 1 ? ` (cell ${dataset + 1})` : "";
    return [
      ...lengthTolerances(cell, dataset, adjusted),
      ...radiusTolerances(forward, dataset, adjusted, curve),
      ...wallTolerances(forward, dataset),
    ].map((tolerance) => ({ ...tolerance, source: `tolerance of ${tolerance.source}${suffix}` }));
  });
}
