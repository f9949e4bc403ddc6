// The cell, the model, the geometry and the budget, as the texts of a fit and of a plan give them.
import { type Cell, type Section, slabsOf, widthOf } from "../../cell/cell.js";
import { formatDiameters, formatLength, formatMaterials, formatSettings } from "../../cell/format.js";
import { nameOf } from "../../derived/components.js";
import { DIMENSIONS } from "../../inversion/options.js";
import type { BudgetEntry, Estimate, Forecast, FoundUnevenness, Geometry } from "../../inversion/result.js";
import { DIMENSION_NAMES, budgetBySize, unevennessRows } from "../explanations.js";
import { plainLabel } from "../markup.js";
import { formatEstimate } from "../numbers.js";
import { scientific } from "./format.js";
import { headingOf, quantitiesOf } from "./material.js";
import { type Column, type Fact, table } from "./table.js";

export const estimateText = ({ value, u }: Estimate, unit: string): string =>
  plainLabel(formatEstimate(value, u, unit));

/** A fact for each measurement. In a joint fit they are numbered. */
export const forEach = <T>(label: string, items: readonly T[], lines: (item: T) => Fact[1]): Fact[] =>
  items.map((item, i) => [items.length > 1 ? `${label} ${i + 1}` : label, lines(item)]);

function describeCrossSection(section: Section, width?: number): string {
  const { radii, radiusUncertainties, eccentricity, eccentricityUncertainty: u } = section;
  if (width !== undefined) {
    const heights = radii.map((height, i) => formatLength(height, radiusUncertainties?.[i]));
    return `width ${formatLength(width)} mm, heights ${heights.join(", ")} mm`;
  }
  const diameters = `diameters ${formatDiameters(section)} mm`;
  if (eccentricity === undefined) return diameters;
  if (eccentricity === "resting") return `${diameters}; resting on a conductor`;
  return `${diameters}; ${eccentricity || u ? `${formatLength(eccentricity, u)} mm off the axis` : "centred"}`;
}

export function describeCell(cell: Cell): string[] {
  const sections = cell.sections.map((section) => {
    const [layers, across] = [section.layers.join(", "), describeCrossSection(section, widthOf(cell))];
    if (cell.kind === "probe" && section.length === 0) return `an open-ended line of ${layers}; ${across}`;
    const uneven = Object.entries(section.unevenness ?? {}).map(([kind, amount]) => `; unevenness ${kind} ${amount}`);
    return `${formatLength(section.length, section.lengthUncertainty)} mm of ${layers}; ${across}${uneven.join("")}`;
  });
  const slabs = slabsOf(cell).map(({ material, length, lengthUncertainty }) =>
    length < Infinity
      ? `a flat layer of ${formatLength(length, lengthUncertainty)} mm of ${material}`
      : `a half-space of ${material}`,
  );
  return [...sections, ...slabs, ...formatMaterials(cell), ...formatSettings({ ...cell, reference: undefined })];
}

export const describeSolved = ({ solved, model }: Forecast): string =>
  `${solved.map(nameOf).join(", ")}, ${model ? `with the model ${model.name}` : "at each frequency by itself"}`;

export const describeParameters = ({ model }: Forecast): string[] =>
  (model?.parameters ?? []).map((one) => {
    const value = one.undetermined ? "is undetermined: the data do not fix it" : `= ${estimateText(one, one.unit)}`;
    return `${nameOf(one.unknown)}: ${one.name} ${value}`;
  });

const describeGeometry = (geometry: Geometry): string[] =>
  DIMENSIONS.flatMap((name) =>
    geometry[name] ? `${DIMENSION_NAMES[name]} is ${estimateText(geometry[name], "m")}.` : [],
  );

const describeUnevenness = (found?: FoundUnevenness): string[] =>
  unevennessRows(found).map(([name, amount]) => `${name}, it is ${estimateText(amount, "")}.`);

export const geometryFacts = ({ geometry, unevenness }: Forecast): Fact[] => [
  ...forEach("Adjusted", [geometry].flat(), describeGeometry),
  ...forEach("Unevenness", [unevenness].flat(), describeUnevenness),
];

/** What is left of 0 after rounding is shown as 0. */
const contribution = (u: number): string => (u < 1e-12 ? "0" : scientific(u));

export function budgetTable(plan: Forecast): string {
  const columns = plan.solved.flatMap((unknown) =>
    (["re", "im"] as const).map((part, i): Column<BudgetEntry> => ({
      heading: headingOf(unknown, quantitiesOf(unknown)[i]),
      cell: ({ u }) => contribution(u[unknown]?.[part] ?? NaN),
    })),
  );
  const source: Column<BudgetEntry> = { heading: "source", cell: (entry) => entry.source, isText: true };
  const title = "Each source adds this much to the standard uncertainty, in the median over the sweep:";
  return `${title}\n${table([source, ...columns], budgetBySize(plan))}`;
}
