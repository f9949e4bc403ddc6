import { quote } from "../input/wording.js";
import {
  type FreeSpaceCell,
  type ProbeCell,
  type RectangularCell,
  type ResonatorCell,
  type RoundCell,
  SAMPLE,
  type Section,
  type Slab,
  innerRadius,
  outerRadius,
} from "./cell.js";
import { parseEccentricity, withEccentricity } from "./eccentricity.js";
import { type Incidence, incidence } from "./free-space.js";
import type { Material } from "./material.js";
import { commonName } from "./parse-materials.js";
import { LAYERS_ERROR, type Place, suggestion } from "./problems.js";
import type { CellFile } from "./schema.js";
import { MM, type StatedLength, halved, parseAngle, parseLength, parseLengthUnit, tidy } from "./units.js";

type SectionEntry = CellFile["sections"][number];

/** Metres. No cell is outside this range, so a dimension that is has the wrong unit. */
const SMALLEST_RADIUS = 1e-9;
const LARGEST_DIMENSION = 1e4;
/** Metres. A guide narrower than this, in a file that names no unit, was written in metres. */
const SMALLEST_GUIDE_IN_MM = 5e-5;

/** What every section of a file is read with. */
interface Context {
  /** Metres in a bare length. */
  readonly bare: number;
  readonly names: readonly string[];
}

type Shape = "kind" | "sections" | "termination";
/** A cell's lengths of guide, and what ends them. */
type Geometry =
  | Pick<RoundCell, Shape>
  | Pick<RectangularCell, Shape | "width">
  | Pick<ProbeCell, Shape | "slabs">
  | Pick<ResonatorCell, Shape>
  | Pick<FreeSpaceCell, Shape | "slabs" | keyof Incidence>;

export function parseSections(file: CellFile, materials: ReadonlyMap<string, Material>, top: Place): Geometry {
  const bare = top.at("unit").reading(() => parseLengthUnit(file.unit ?? "mm"));
  const context = { bare, names: [...new Set([...materials.keys(), SAMPLE])] };
  const place = (index: number): Place => top.at("sections", index);
  const last = file.sections.length - 1;
  const shorted = file.termination === "short";
  const firstSlab = file.sections.findIndex(({ slab }) => slab !== undefined);
  const isClosed = file.termination === "closed";
  if (isClosed && firstSlab >= 0)
    throw place(firstSlab).error('A resonator has no slabs. Give this section "diameters" and "layers".');
  if (firstSlab === 0) return parseStack(file, context, top);
  const stray = (["angle", "polarisation"] as const).find((key) => file[key] !== undefined);
  if (stray) throw top.at(stray).error("It is for a sheet in free space, whose cell has slabs alone. Leave it out.");
  const guides = firstSlab < 0 ? file.sections : file.sections.slice(0, firstSlab);
  const width = parseWidth(guides, bare, place);
  const sections = guides.map((entry, index) =>
    parseSection(entry, !isClosed && (index === 0 || (index === last && !shorted)), context, place(index)),
  );
  sections.forEach((section, index) => {
    if (file.unit === undefined && (width === undefined ? outerRadius(section) : width / 2) < SMALLEST_GUIDE_IN_MM) {
      throw place(index).error('It is under 0.1 mm wide, as bare lengths are in mm. State the unit, as in "unit: m".');
    }
    if (index > 0 && !overlap(sections[index - 1], section)) {
      const remedy =
        width === undefined ? "Check for radii given as diameters." : "Measure all heights from one floor.";
      throw place(index).error(`It shares no opening with section ${index}. ${remedy}`);
    }
  });
  if (isClosed) {
    if (width !== undefined) throw place(0).error('A resonator is round. Give its sections "diameters".');
    const flat = [0, last].find((index) => sections[index].length === 0);
    if (flat !== undefined) throw place(flat).error("A section at a resonator's end needs a length above 0.");
    for (const key of ["eccentricity", "unevenness"] as const) {
      const index = sections.findIndex((section) => section[key]);
      if (index >= 0) throw place(index).at(key).error("A resonator is concentric and even. Leave this key out.");
    }
    return { kind: "resonator", sections, termination: "closed" };
  }
  if (firstSlab < 0) {
    const line = { sections, termination: shorted ? "short" : "port" } as const;
    return width === undefined ? { kind: "round", ...line } : { kind: "rectangular", ...line, width };
  }
  if (width !== undefined) {
    throw place(firstSlab).error(
      'Slabs can follow only a coaxial line. In a rectangular guide, use "heights" and "layers".',
    );
  }
  const uneven = sections.findIndex(({ unevenness }) => unevenness);
  if (uneven >= 0) throw place(uneven).at("unevenness").error("A probe's line is even. Leave this key out.");
  const slabs = file.sections.slice(firstSlab).map((entry, i) => {
    const backing = firstSlab + i < last ? "slab" : shorted ? "metal" : "none";
    return parseSlab(entry, backing, context, place(firstSlab + i));
  });
  return { kind: "probe", sections, termination: "open", slabs };
}

/** Slabs alone, in free space. */
function parseStack(file: CellFile, context: Context, top: Place): Geometry {
  if (file.sections.some(({ slab }) => slab === undefined)) {
    throw top
      .at("sections", 0)
      .error("A slab cannot come first. Start with the line, as in { diameters: [0.6, 1.6], layers: [ptfe] }.");
  }
  if (file.excitation) throw top.at("excitation").error('A plane wave has an "angle" and a "polarisation" instead.');
  const slabs = file.sections.map((entry, i) => {
    if (entry.length !== undefined) return parseSlab(entry, "slab", context, top.at("sections", i));
    throw top.at("sections", i).error(`It has no "length". Add its thickness, or start with a probe's line.`);
  });
  const wave = top.at("angle").reading(() => incidence(parseAngle(file.angle ?? 0), file.polarisation));
  return {
    kind: "free-space",
    sections: [],
    termination: file.termination === "short" ? "short" : "port",
    slabs,
    ...wave,
  };
}

function parseSection(entry: SectionEntry, isPort: boolean, context: Context, place: Place): Section {
  const { bare } = context;
  const radii = parseRadii(entry, bare, place);
  const layers = parseLayers(entry, radii.length - 1, context, place.at("layers"));
  if (entry.length === undefined && !isPort) {
    throw place.error('It has no "length". Add one: only a port may leave it out.');
  }
  const length = readLength(entry.length ?? 0, bare, place.at("length"));
  if (length.value < 0 && !isPort) throw place.at("length").error("It is negative. Only a port's length may be.");
  const { eccentricity, unevenness, heights } = entry;
  if (unevenness && isPort) throw place.at("unevenness").error("A port is even. Give the sample a section of its own.");
  if (unevenness?.around && heights) {
    throw place.at("unevenness", "around").error('A rectangular guide has no ring. Only "along" applies to it.');
  }
  const section = { ...sectionOf(radii, layers, length), ...(unevenness && { unevenness }) };
  if (eccentricity === undefined) return section;
  if (heights)
    throw place.at("eccentricity").error('A rectangular guide has no ring. Place the sample with "heights".');
  return place.at("eccentricity").reading(() => withEccentricity(section, parseEccentricity(eccentricity, bare)));
}

function parseSlab(entry: SectionEntry, backing: "slab" | "metal" | "none", context: Context, place: Place): Slab {
  const { slab, length: given, ...others } = entry;
  if (slab === undefined) throw place.error("It follows a slab, but slabs come last. Move it before them.");
  const [other] = Object.keys(others);
  if (other) throw place.at(other).error('A slab has only a material and a "length". Leave this key out.');
  const material = materialNamed(slab, context.names, place.at("slab"));
  if (backing === "none") {
    if (given === undefined) return { material, length: Infinity };
    throw place
      .at("length")
      .error(
        'The last slab is a half-space. Leave out its length, or add what lies behind it: { slab: air }, or "termination: short" for metal.',
      );
  }
  if (given === undefined)
    throw place.error('It has no "length". Add one: only a last slab with no metal behind it has none.');
  const { value, u } = readLength(given, context.bare, place.at("length"));
  if (value < 0) throw place.at("length").error("It is negative. Give the slab's thickness.");
  if (value === 0 && backing === "metal") throw place.at("length").error("A slab on metal needs a thickness above 0.");
  return { material, length: value, ...(u !== undefined && { lengthUncertainty: u }) };
}

/** The one width of a rectangular cell's sections; undefined if they are round. */
function parseWidth(
  entries: readonly SectionEntry[],
  bare: number,
  place: (index: number) => Place,
): number | undefined {
  const widths = entries.map(({ width, heights, radii, diameters }, index) => {
    if (width === undefined && !heights) return undefined;
    if (width === undefined || !heights || radii || diameters) {
      throw place(index).error(
        'A rectangular section has "width" and "heights", and no radii, as in width: 22.86, heights: [0, 10.16].',
      );
    }
    const here = place(index).at("width");
    const { value, u } = readLength(width, bare, here);
    if (value < SMALLEST_RADIUS) throw here.error("It must be above 0.");
    if (u) throw here.error("The width is taken as exact. Leave out its uncertainty.");
    return value;
  });
  const odd = widths.findIndex((width) => width !== widths[0]);
  if (odd < 0) return widths[0];
  throw widths[0] === undefined || widths[odd] === undefined
    ? place(odd).error("Round and rectangular sections cannot be joined. Make them all of one kind.")
    : place(odd).at("width").error("It differs from that of section 1. Give all sections one width.");
}

/** A section that carries uncertainties only where some are stated. */
export function sectionOf(radii: readonly StatedLength[], layers: readonly string[], length: StatedLength): Section {
  return {
    radii: radii.map(({ value }) => value),
    layers,
    length: length.value,
    ...(radii.some(({ u }) => u !== undefined) && { radiusUncertainties: radii.map(({ u }) => u) }),
    ...(length.u !== undefined && { lengthUncertainty: length.u }),
  };
}

const overlap = (a: Section, b: Section): boolean =>
  Math.max(innerRadius(a), innerRadius(b)) < Math.min(outerRadius(a), outerRadius(b));

function readLength(given: string | number, bare: number, place: Place): StatedLength {
  const length = place.reading(() => parseLength(given, bare));
  if (Math.max(Math.abs(length.value), length.u ?? 0) <= LARGEST_DIMENSION) return length;
  throw place.error(`It is over the limit of ${LARGEST_DIMENSION} m. Check its unit.`);
}

function parseRadii(entry: SectionEntry, bare: number, section: Place): StatedLength[] {
  const key = boundaryKey(entry);
  const given = entry[key];
  if (!given || (entry.diameters && entry.radii)) {
    throw section.error('Give either "diameters" or "radii", from the inside out, as in diameters: [3.04, 7].');
  }
  const [zero, direction] = entry.heights
    ? ["for the floor", "floor up"]
    : ["where there is no centre conductor", "inside out"];
  const place = section.at(key);
  const lengths = given.map((item, index) => readLength(item, bare, place.at(index)));
  lengths.forEach(({ value }, index) => {
    if (value < 0) throw place.at(index).error(`It is negative. Use 0 ${zero}.`);
    if (value > 0 && value < SMALLEST_RADIUS)
      throw place.at(index).error("It is under the limit of 1 nm. Check its unit.");
    if (index === 0 || value > lengths[index - 1].value) return;
    const [before, after] = [lengths[index - 1].value, value].map((metres) => `${tidy(metres / MM)} mm`);
    const remedy = before === after ? "Leave out a layer of no thickness." : "Put them in order, with decimal points.";
    throw place.error(`They must increase from the ${direction}, but ${after} follows ${before}. ${remedy}`);
  });
  return key !== "diameters" ? lengths : lengths.map(halved);
}

const boundaryKey = (entry: SectionEntry): "diameters" | "heights" | "radii" =>
  entry.diameters ? "diameters" : entry.heights ? "heights" : "radii";

function parseLayers(entry: SectionEntry, count: number, { names }: Context, place: Place): string[] {
  if (!entry.layers) throw place.error(`Missing. It ${LAYERS_ERROR}.`);
  if (entry.layers.length !== count) {
    const bounds = `${count + 1} ${boundaryKey(entry)} bound ${count} layer${count > 1 ? "s" : ""}`;
    throw place.error(
      `${bounds}, but the list names ${entry.layers.length}. Name one material for each, and write no decimal commas.`,
    );
  }
  return entry.layers.map((name, index) => materialNamed(name, names, place.at(index)));
}

/** YAML reads a name such as 5880 as a number. */
function materialNamed(given: string | number, names: readonly string[], place: Place): string {
  const text = String(given);
  const found =
    names.find((name) => name === text) ??
    (typeof given === "number" ? names.find((name) => Number(name) === given) : undefined) ??
    commonName(text);
  if (found !== undefined) return found;
  throw place.error(`The material ${quote(text)} is not defined. ${suggestion(text, names)}Add it under "materials".`);
}
