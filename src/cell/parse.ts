import type { Cell } from "./cell.js";
import { readDocument } from "./document.js";
import { parseMaterials, parseWalls } from "./parse-materials.js";
import { parseSections } from "./parse-sections.js";
import { Place } from "./problems.js";
import { cellFileSchema } from "./schema.js";
import { parseReference } from "./units.js";

/**
 * Reads a cell file into a cell in SI units. `source` is the file's YAML or JSON, as text or bytes, or the same data as
 * an object. A fault rejects with an `InputError` that names `fileName`, the line and the remedy.
 */
export async function parseCell(source: string | Uint8Array | object, fileName = "cell"): Promise<Cell> {
  const document = readDocument(source, fileName);
  const top = new Place(document);
  const checked = cellFileSchema.safeParse(withUsualCase(document.data), { reportInput: true });
  if (!checked.success) throw top.schemaError(checked.error.issues);
  const file = checked.data;
  const { excitation = "TEM", termination = "port", reference } = file;

  const materials = await parseMaterials(file.materials, top.at("materials"));
  return {
    sections: parseSections(file, materials, top),
    materials,
    excitation,
    walls: parseWalls(file.wall, top.at("wall")),
    termination,
    ...(reference !== undefined && { reference: top.at("reference").reading(() => parseReference(reference)) }),
  };
}

/** `te11` and `Short` mean what they seem to. */
function withUsualCase(data: unknown): unknown {
  if (typeof data !== "object" || data === null || Array.isArray(data)) return data;
  const { excitation, termination, wall } = data as Record<string, unknown>;
  return {
    ...data,
    ...(typeof excitation === "string" && { excitation: excitation.toUpperCase() }),
    ...(typeof termination === "string" && { termination: termination.toLowerCase() }),
    ...(typeof wall === "string" && { wall: wall.toLowerCase() }),
  };
}
