// What the texts of a fit and of a plan share.
import { COMPONENTS, type Component } from "../../cell/material.js";
import { nameOf } from "../../derived/components.js";
import { flagsIn } from "../../derived/trust.js";
import type { Unknown } from "../../inversion/options.js";
import { FLAGS, type Flag, type MaterialPoint, type MaterialSweep } from "../../inversion/result.js";
import { plainLabel } from "../markup.js";
import {
  LOSS,
  type Quantity,
  REAL,
  type Shown,
  allQuantities,
  columnLabel,
  estimateOf,
  propertyOf,
} from "../quantities.js";
import { concise, significant } from "./format.js";
import type { Column } from "./table.js";

/** The columns of a table: for μ only the real part and the loss, so that the table fits a terminal. */
export const quantitiesOf = (unknown: Unknown, withConductivity = false): Quantity[] =>
  propertyOf(unknown) === "eps" ? allQuantities(unknown, withConductivity) : [REAL, LOSS];

export const headingOf = (unknown: Unknown, quantity: Quantity): string => plainLabel(columnLabel(unknown, quantity));

/** Columns for what was solved, and for nothing else: a component that was assumed must not look measured. */
export const materialColumns = (solved: readonly Unknown[], shown: Shown): Column<MaterialPoint>[] =>
  solved.flatMap((unknown) =>
    (propertyOf(unknown) === "eps" ? shown(unknown) : quantitiesOf(unknown)).map((quantity) => ({
      heading: headingOf(unknown, quantity),
      cell: (point: MaterialPoint) => concise(...estimateOf(point, unknown, quantity)),
    })),
  );

type Flagged = { readonly flags: readonly Flag[] };

export const flagColumns = (points: readonly Flagged[]): Column<Flagged>[] =>
  points.some(({ flags }) => flags.length > 0)
    ? [{ heading: "flags", cell: ({ flags }) => flags.join(" "), isText: true }]
    : [];

/** The first point with each flag, which thinning a table must not hide. */
export const firstFlagged = <Point extends Flagged>(points: readonly Point[]): Point[] =>
  flagsIn(points).map((flag) => points.find(({ flags }) => flags.includes(flag))!);

export const flagCounts = (points: readonly MaterialPoint[]): string[] =>
  flagsIn(points).map((flag) => {
    const count = points.filter(({ flags }) => flags.includes(flag)).length;
    return `${flag}, at ${count} of ${points.length} points, means that ${FLAGS[flag]}.`;
  });

/** What is assumed of each component that is not solved by itself. */
export function assumptions({ components, points }: MaterialSweep): string {
  const assumption = (component: Component): string | undefined => {
    const across = nameOf(`${propertyOf(component)}_s`);
    const role = components[component];
    if (role === "tied" || (role === "isotropic" && component.endsWith("z"))) return `${nameOf(component)} = ${across}`;
    if (role !== "fixed") return undefined;
    const { re, im } = points[0][component];
    if (points.some(({ [component]: other }) => other.re !== re || other.im !== im)) {
      return `${nameOf(component)} as the cell file gives it`;
    }
    return `${nameOf(component)} = ${significant(re)}${im === 0 ? "" : `${im > 0 ? "+" : ""}${significant(im)}j`}`;
  };
  const assumed = COMPONENTS.flatMap((component) => assumption(component) ?? []);
  return assumed.length > 0 ? `${assumed.join(", ")} (not measured)` : "";
}

export const NOTATION = "Brackets hold the standard uncertainty of the last digits: 9.801(13) is 9.801 ± 0.013.";
