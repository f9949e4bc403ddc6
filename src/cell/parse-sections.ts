import { quote } from "../input/wording.js";
import { SAMPLE, type Section, innerRadius, outerRadius } from "./cell.js";
import type { Material } from "./material.js";
import { type Place, suggestion } from "./problems.js";
import type { CellFile } from "./schema.js";
import { MM, type StatedLength, parseLength, parseLengthUnit, tidy } from "./units.js";

type SectionEntry = CellFile["sections"][number];

/** Metres. No cell is outside this range, so a dimension that is has the wrong unit. */
const SMALLEST_RADIUS = 1e-9;
const LARGEST_DIMENSION = 1e4;
/** Metres. A guide narrower than this, in a file that names no unit, was written in metres. */
const SMALLEST_GUIDE_IN_MM = 5e-5;

export function parseSections(file: CellFile, materials: ReadonlyMap<string, Material>, top: Place): Section[] {
  const bare = top.at("unit").reading(() => parseLengthUnit(file.unit ?? "mm"));
  const last = file.sections.length - 1;
  const sections = file.sections.map((entry, index): Section => {
    const place = top.at("sections", index);
    const radii = parseRadii(entry, bare, place);
    checkLayers(entry, radii.length - 1, materials, place.at("layers"));
    const isPort = index === 0 || (index === last && file.termination !== "short");
    if (entry.length === undefined && !isPort) {
      throw place.error('It has no "length". Add one: only a port may leave it out.');
    }
    const length = readLength(entry.length ?? 0, bare, place.at("length"));
    if (length.value < 0 && !isPort) throw place.at("length").error("It is negative. Only a port's length may be.");
    return sectionOf(radii, entry.layers, length);
  });
  sections.forEach((section, index) => {
    const place = top.at("sections", index);
    if (file.unit === undefined && outerRadius(section) < SMALLEST_GUIDE_IN_MM) {
      throw place.error('It is under 0.1 mm wide, as bare lengths are in mm. State the unit, as in "unit: m".');
    }
    if (index > 0 && !overlap(sections[index - 1], section)) {
      throw place.error(`It shares no opening with section ${index}. Check for radii given as diameters.`);
    }
  });
  return sections;
}

/** A section that carries uncertainties only where some are stated. */
export function sectionOf(radii: readonly StatedLength[], layers: readonly string[], length: StatedLength): Section {
  return {
    radii: radii.map(({ value }) => value),
    layers,
    length: length.value,
    ...(radii.some(({ u }) => u > 0) && { radiusUncertainties: radii.map(({ u }) => u) }),
    ...(length.u > 0 && { lengthUncertainty: length.u }),
  };
}

const overlap = (a: Section, b: Section): boolean =>
  Math.max(innerRadius(a), innerRadius(b)) < Math.min(outerRadius(a), outerRadius(b));

function readLength(given: string | number, bare: number, place: Place): StatedLength {
  const length = place.reading(() => parseLength(given, bare));
  if (Math.max(Math.abs(length.value), length.u) <= LARGEST_DIMENSION) return length;
  throw place.error(`It is over the limit of ${LARGEST_DIMENSION} m. Check its unit.`);
}

function parseRadii(entry: SectionEntry, bare: number, section: Place): StatedLength[] {
  const given = entry.diameters ?? entry.radii;
  if (!given || (entry.diameters && entry.radii)) {
    throw section.error('Give either "diameters" or "radii", from the inside out, as in diameters: [3.04, 7].');
  }
  const key = entry.diameters ? "diameters" : "radii";
  const place = section.at(key);
  const lengths = given.map((item, index) => readLength(item, bare, place.at(index)));
  lengths.forEach(({ value }, index) => {
    if (value < 0) throw place.at(index).error("It is negative. Use 0 where there is no centre conductor.");
    if (value > 0 && value < SMALLEST_RADIUS)
      throw place.at(index).error("It is under the limit of 1 nm. Check its unit.");
    if (index === 0 || value > lengths[index - 1].value) return;
    const [before, after] = [lengths[index - 1].value, value].map((metres) => `${tidy(metres / MM)} mm`);
    const remedy = before === after ? "Leave out a layer of no thickness." : "Put them in order, with decimal points.";
    throw place.error(`They must increase from the inside out, but ${after} follows ${before}. ${remedy}`);
  });
  return key === "radii" ? lengths : lengths.map(({ value, u }) => ({ value: value / 2, u: u / 2 }));
}

function checkLayers(entry: SectionEntry, count: number, materials: ReadonlyMap<string, Material>, place: Place): void {
  if (entry.layers.length !== count) {
    const bounds = `${count + 1} ${entry.diameters ? "diameters" : "radii"} bound ${count} layer${count > 1 ? "s" : ""}`;
    throw place.error(
      `${bounds}, but the list names ${entry.layers.length}. Name one material for each, and write no decimal commas.`,
    );
  }
  const known = [...new Set([...materials.keys(), SAMPLE])];
  const missing = entry.layers.findIndex((name) => !known.includes(name));
  if (missing < 0) return;
  const name = entry.layers[missing];
  throw place
    .at(missing)
    .error(`The material ${quote(name)} is not defined. ${suggestion(name, known)}Add it under "materials".`);
}
