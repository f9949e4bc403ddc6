// What the texts of a fit and of a plan share.
import { COMPONENTS, type Component } from "../../cell/material.js";
import type { Unknown } from "../../inversion/options.js";
import { FLAGS, type Flag, type MaterialPoint, type Plan } from "../../inversion/result.js";
import { plainLabel } from "../markup.js";
import { LOSS, type Quantity, REAL, TAN_DELTA, componentOf, propertyOf } from "../quantities.js";
import { concise, significant } from "./format.js";
import type { Column } from "./table.js";

/** Such as "ε_z". */
export const nameOf = (unknown: Unknown): string => unknown.replace("eps", "ε").replace("mu", "μ");

/** The real part and the loss, and for ε the loss tangent. */
export const quantitiesOf = (unknown: Unknown): Quantity[] =>
  propertyOf(unknown) === "eps" ? [REAL, LOSS, TAN_DELTA] : [REAL, LOSS];

export const headingOf = (unknown: Unknown, quantity: Quantity): string => plainLabel(quantity.symbol(unknown));

/** Columns for what was solved, and for nothing else: a component that was assumed must not look measured. */
export const materialColumns = (solved: readonly Unknown[]): Column<MaterialPoint>[] =>
  solved.flatMap((unknown) =>
    quantitiesOf(unknown).map((quantity) => ({
      heading: headingOf(unknown, quantity),
      cell: ({ [componentOf(unknown)]: value }: MaterialPoint) => concise(quantity.value(value), quantity.u(value)),
    })),
  );

export const flagColumns = (points: readonly MaterialPoint[]): Column<MaterialPoint>[] =>
  points.some(({ flags }) => flags.length > 0)
    ? [{ heading: "flags", cell: ({ flags }) => flags.join(" "), isText: true }]
    : [];

const flagsIn = (points: readonly MaterialPoint[]): Flag[] => [...new Set(points.flatMap(({ flags }) => flags))];

/** The first point with each flag, which thinning a table must not hide. */
export const firstFlagged = <Point extends MaterialPoint>(points: readonly Point[]): Point[] =>
  flagsIn(points).map((flag) => points.find(({ flags }) => flags.includes(flag))!);

export const flagCounts = (points: readonly MaterialPoint[]): string[] =>
  flagsIn(points).map((flag) => {
    const count = points.filter(({ flags }) => flags.includes(flag)).length;
    return `${flag} at ${count} of ${points.length} points: ${FLAGS[flag]}`;
  });

/** What is assumed of each component that is not solved by itself. */
export function assumptions({ components, points }: Plan): string {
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
