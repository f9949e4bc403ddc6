import type { Cell, Excitation } from "./cell.js";
import { readDocument } from "./document.js";
import { type MaterialLoader, parseMaterials, parseWalls } from "./parse-materials.js";
import { parseSections } from "./parse-sections.js";
import { Place } from "./problems.js";
import { type CellFile, cellFileSchema } from "./schema.js";
import { parseReference } from "./units.js";

/**
 * Reads a cell file into a cell in SI units. `source` is the file's YAML or JSON, as text or bytes, or the same data as
 * an object. A fault rejects with an `InputError` that names `fileName`, the line and the remedy. `load` is needed
 * only where a material is a `file`.
 */
export async function parseCell(
  source: string | Uint8Array | object,
  fileName = "cell",
  load?: MaterialLoader,
): Promise<Cell> {
  const document = readDocument(source, fileName);
  const top = new Place(document);
  const checked = cellFileSchema.safeParse(withUsualCase(document.data), { reportInput: true });
  if (!checked.success) throw top.schemaError(checked.error.issues);
  const file = checked.data;
  const { reference } = file;

  const materials = await parseMaterials(file, top.at("materials"), load);
  const geometry = parseSections(file, materials, top);
  return {
    ...geometry,
    materials,
    excitation: excitationOf(file, geometry.kind === "rectangular", top.at("excitation")),
    walls: parseWalls(file.wall, top.at("wall")),
    ...(file.wall !== undefined && { wallIsStated: true }),
    ...(file.exact && { exact: true }),
    ...(file.filled && { filled: true }),
    ...(reference !== undefined && { reference: top.at("reference").reading(() => parseReference(reference)) }),
  };
}

/** A rectangular guide has only TE10, which is what the TEM mode of a very wide line becomes between side walls. */
function excitationOf({ excitation }: CellFile, isRectangular: boolean, place: Place): Excitation {
  if (excitation === undefined) return "TEM";
  if (isRectangular === (excitation === "TE10")) return excitation === "TE10" ? "TEM" : excitation;
  throw place.error(
    isRectangular
      ? "A rectangular guide is fed with TE10. Leave the excitation out."
      : 'TE10 is a mode of a rectangular guide. Give the sections "width" and "heights", or choose another mode.',
  );
}

/** `te11` and `Short` mean what they seem to. */
function withUsualCase(data: unknown): unknown {
  if (typeof data !== "object" || data === null || Array.isArray(data)) return data;
  const { excitation, termination, polarisation, wall } = data as Record<string, unknown>;
  return {
    ...data,
    ...(typeof excitation === "string" && { excitation: excitation.toUpperCase() }),
    ...(typeof termination === "string" && { termination: termination.toLowerCase() }),
    ...(typeof polarisation === "string" && { polarisation: polarisation.toLowerCase() }),
    ...(typeof wall === "string" && { wall: wall.toLowerCase() }),
  };
}
