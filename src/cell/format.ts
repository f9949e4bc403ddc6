import type { Complex } from "../numerics/complex.js";
import type { Cell, Section, Wall } from "./cell.js";
import { BUILT_IN_MATERIALS, type Formula, type Material } from "./material.js";
import { MM, tidy } from "./units.js";

/** The cell as the YAML of a cell file, in millimetres, which `parseCell` reads back to the same cell. */
export function formatCell(cell: Cell): string {
  const materials = [...cell.materials].filter(
    ([name, material]) => !BUILT_IN_MATERIALS.has(name) || Object.keys(material).length > 0,
  );
  const [inner, outer] = [cell.walls.inner, cell.walls.outer].map(formatWall);
  const wall = inner === outer ? inner : `{ inner: ${inner}, outer: ${outer} }`;
  const lines = [
    "version: 1",
    "unit: mm",
    cell.excitation !== "TEM" && `excitation: ${cell.excitation}`,
    cell.termination !== "port" && `termination: ${cell.termination}`,
    cell.reference !== undefined && `reference: ${cell.reference}`,
    wall !== "electric" && `wall: ${wall}`,
    materials.length > 0 && "materials:",
    ...materials.map(([name, material]) => `  ${formatName(name)}: ${formatMaterial(material)}`),
    "sections:",
    ...cell.sections.map((section) => `  - ${formatSection(section)}`),
  ];
  return `${lines.filter(Boolean).join("\n")}\n`;
}

/** Quoted unless YAML is sure to read it as this text. */
const formatName = (name: string): string =>
  /^(?!(true|false|null)$)[a-z][\w.-]*$/i.test(name) ? name : JSON.stringify(name);

const formatLength = (metres: number, u = 0): string => `${tidy(metres / MM)}${u > 0 ? ` ± ${tidy(u / MM)}` : ""}`;

function formatValue(value: Complex | Formula): string {
  if ("text" in value) return JSON.stringify(value.text);
  return value.im === 0 ? `${value.re}` : `${value.re}${value.im > 0 ? "+" : ""}${value.im}j`;
}

function formatMaterial(material: Material): string {
  const values = Object.entries(material).map(([key, value]) => `${key}: ${formatValue(value)}`);
  return `{ ${values.join(", ") || "eps: 1"} }`;
}

function formatWall(wall: Wall): string {
  if (typeof wall === "string") return wall;
  if ("impedance" in wall) return `{ impedance: ${formatValue(wall.impedance)} }`;
  return `{ conductivity: ${wall.conductivity.toExponential().replace("+", "")} }`;
}

function formatSection({ radii, radiusUncertainties, layers, length, lengthUncertainty }: Section): string {
  const diameters = radii.map((radius, i) => formatLength(2 * radius, 2 * (radiusUncertainties?.[i] ?? 0))).join(", ");
  const names = layers.map(formatName).join(", ");
  return `{ diameters: [${diameters}], layers: [${names}], length: ${formatLength(length, lengthUncertainty)} }`;
}
