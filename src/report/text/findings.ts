// The cell and the details, as the texts of a fit and of a plan give them.
import { type Cell, type Section, slabsOf, widthOf } from "../../cell/cell.js";
import { formatDiameters, formatLength, formatMaterials, formatSettings } from "../../cell/format.js";
import { nameOf } from "../../derived/components.js";
import { textOf } from "../../input/message.js";
import type { Forecast } from "../../inversion/result.js";
import type { Detail } from "../details.js";
import { type Label, plainLabel } from "../markup.js";
import { type Column, type Fact, table } from "./table.js";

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

/** In plain ASCII numbers, so that they can be pasted into other programs. */
const cellText = (cell: Label): string => plainLabel(cell).replace(" × 10^", "e").replaceAll("−", "-");

/** A detail's sentences and its table. */
function linesOf(detail: Detail | undefined): Fact[1] {
  if (!detail) return [];
  const { sentences = [], headings, rows } = detail;
  const columns = headings.map((heading, i): Column<(typeof rows)[number]> => ({
    heading: plainLabel(heading),
    cell: (row) => cellText(row[i]),
    isText: i === 0,
  }));
  const lines = rows.length > 0 ? table(columns, rows).split("\n") : [];
  return [...sentences.map(textOf), ...lines.map((line) => ({ line }))];
}

/** One fact for each detail that there is. Several of a kind, as a joint fit has, are numbered. */
export const factsOf = (...details: (Detail | undefined)[]): Fact[] =>
  forEach(details.find(Boolean)?.name ?? "", details, linesOf);
