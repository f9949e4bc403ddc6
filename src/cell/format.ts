import type { Complex } from "../numerics/complex.js";
import { type Cell, type FreeSpaceCell, type Section, type Slab, type Wall, slabsOf, widthOf } from "./cell.js";
import { DEGREE } from "./constants.js";
import { BUILT_IN_MATERIALS, type Formula, type Material, tableOf } from "./material.js";
import { MM, tidy } from "./units.js";

/** The cell as the YAML of a cell file, in millimetres, which `parseCell` reads back to the same cell. */
export function formatCell(cell: Cell): string {
  const materials = formatMaterials(cell).map((line) => `  ${line}`);
  const sections = [
    ...cell.sections.map((section) => formatSection(section, widthOf(cell))),
    ...slabsOf(cell).map(formatSlab),
  ].map((line) => `  - ${line}`);
  const lines = [
    ...["version: 1", "unit: mm", ...formatSettings(cell)],
    ...(materials.length > 0 ? ["materials:", ...materials] : []),
    ...["sections:", ...sections],
  ];
  return `${lines.join("\n")}\n`;
}

/** A line for each setting that is not at its default. */
export function formatSettings(cell: Cell): string[] {
  const [inner, outer] = [cell.walls.inner, cell.walls.outer].map(formatWall);
  const wall = inner === outer ? inner : `{ inner: ${inner}, outer: ${outer} }`;
  return [
    cell.excitation !== "TEM" && `excitation: ${cell.excitation}`,
    (cell.termination === "short" || (cell.kind === "probe" && cell.slabs.at(-1)!.length < Infinity)) &&
      "termination: short",
    cell.termination === "closed" && "termination: closed",
    ...(cell.kind === "free-space" ? formatIncidence(cell) : []),
    cell.reference !== undefined && `reference: ${cell.reference}`,
    (wall !== "electric" || cell.wallIsStated === true) && `wall: ${wall}`,
    cell.exact === true && "exact: true",
    cell.filled === true && "filled: true",
  ].filter((line) => line !== false);
}

function formatIncidence({ angle, angleUncertainty: u, polarisation }: FreeSpaceCell): string[] {
  if (angle === 0 && u === undefined && polarisation === "te") return [];
  const tolerance = u === undefined ? "" : ` ± ${tidy(u / DEGREE)}`;
  return [`angle: ${tidy(angle / DEGREE)}${tolerance}`, `polarisation: ${polarisation}`];
}

/** A line for each material that the cell defines. */
export const formatMaterials = (cell: Cell): string[] =>
  [...cell.materials]
    .filter(([name, material]) => !BUILT_IN_MATERIALS.has(name) || Object.keys(material).length > 0)
    .map(([name, material]) => `${formatName(name)}: ${formatMaterial(material)}`);

/** Quoted unless YAML is sure to read it as this text. */
const formatName = (name: string): string =>
  /^(?!(true|false|null)$)[a-z][\w.-]*$/i.test(name) ? name : JSON.stringify(name);

export const formatDiameters = ({ radii, radiusUncertainties }: Section): string =>
  radii
    .map((radius, i) => {
      const u = radiusUncertainties?.[i];
      return formatLength(2 * radius, u && 2 * u);
    })
    .join(", ");

/** In millimetres. */
export const formatLength = (metres: number, u?: number): string =>
  `${tidy(metres / MM)}${u === undefined ? "" : ` ± ${tidy(u / MM)}`}`;

function formatValue(value: Complex | Formula): string {
  if ("text" in value) return JSON.stringify(value.text);
  return value.im === 0 ? `${value.re}` : `${value.re}${value.im > 0 ? "+" : ""}${value.im}j`;
}

function formatMaterial(material: Material): string {
  const table = tableOf(material);
  if (table) return `{ file: ${JSON.stringify(table.text)} }`;
  const values = Object.entries(material).map(([key, value]) => `${key}: ${formatValue(value)}`);
  return `{ ${values.join(", ") || "eps: 1"} }`;
}

function formatWall(wall: Wall): string {
  if (typeof wall === "string") return wall;
  if ("impedance" in wall) return `{ impedance: ${formatValue(wall.impedance)} }`;
  return `{ conductivity: ${wall.conductivity.toExponential().replace("+", "")} }`;
}

function formatSection(section: Section, width?: number): string {
  const { radii, radiusUncertainties, eccentricity, eccentricityUncertainty } = section;
  const heights = radii.map((height, i) => formatLength(height, radiusUncertainties?.[i])).join(", ");
  const entries = [
    width === undefined
      ? `diameters: [${formatDiameters(section)}]`
      : `width: ${formatLength(width)}, heights: [${heights}]`,
    `layers: [${section.layers.map(formatName).join(", ")}]`,
    `length: ${formatLength(section.length, section.lengthUncertainty)}`,
  ];
  if (eccentricity === "resting") entries.push("eccentricity: resting");
  else if (eccentricity !== undefined)
    entries.push(`eccentricity: ${formatLength(eccentricity, eccentricityUncertainty)}`);
  const amounts = Object.entries(section.unevenness ?? {}).map(([kind, amount]) => `${kind}: ${amount}`);
  if (section.unevenness) entries.push(`unevenness: { ${amounts.join(", ")} }`);
  return `{ ${entries.join(", ")} }`;
}

const formatSlab = ({ material, length, lengthUncertainty }: Slab): string =>
  `{ slab: ${formatName(material)}${length < Infinity ? `, length: ${formatLength(length, lengthUncertainty)}` : ""} }`;
