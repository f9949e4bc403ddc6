// The cell that the user describes, by a file or by options.
import { type Cell, SAMPLE, withMaterial } from "../cell/cell.js";
import { withEccentricity } from "../cell/eccentricity.js";
import { freeSpaceCell } from "../cell/free-space.js";
import { lineCell } from "../cell/lines.js";
import type { Material } from "../cell/material.js";
import { probeCell } from "../cell/probe.js";
import { resized } from "../cell/resize.js";
import { splitCylinderCell } from "../cell/resonator.js";
import { guideWithCutoff } from "../cell/standard-guides.js";
import { MM, tidy } from "../cell/units.js";
import { InputError } from "../input/error.js";
import { type Finding, note } from "../input/finding.js";
import { example, option, say } from "../input/message.js";
import type { Measurement } from "../measurement/measurement.js";
import type { Complex } from "../numerics/complex.js";
import { beside } from "./names.js";
import { type Flags, libraryOptions } from "./options/entry.js";
import { CELL, type CELL_FILE, type QUESTION } from "./options/fit.js";
import { isTable } from "./options/kinds.js";
import type { InputFile, ReadInput } from "./setups.js";

export type CellFlags = Flags<typeof CELL & typeof CELL_FILE & Pick<typeof QUESTION, "filled">>;

const materialIn = async (file: InputFile): Promise<Material> =>
  (await import("../derived/known-material.js")).readMaterial(file);

/** The YAML parser is loaded only for a cell file. The paths in it are relative to its own folder. */
export async function parseCellFile({ data, name }: InputFile, readInput: ReadInput): Promise<Cell> {
  const { parseCell } = await import("../cell/parse.js");
  return parseCell(data, name, async (path) => materialIn(readInput(beside(name, path))));
}

/** The cell with the material of each standard that is named by its file. */
export async function withStandards(cell: Cell, names: readonly string[], readInput: ReadInput): Promise<Cell> {
  let known = cell;
  for (const name of names.filter(isTable)) known = withMaterial(known, name, await materialIn(readInput(name)));
  return known;
}

/** What a measurement's file says of its cell. */
type Header = Pick<Measurement, "holder" | "files" | "cutoff" | "parameters">;

/** What the file's header says of the holder stands in for a missing option, with a note. */
function quickCell(flags: CellFlags, measurement: Header | undefined, findings: Finding[]): Cell {
  const { "split-cylinder": cylinder, "free-space": isFree, angle, polarisation, short } = flags;
  const { holder: stated = {}, files = [] } = measurement ?? {};
  const header = (isFree ?? cylinder) ? { thickness: stated.thickness } : stated;
  const taken: Record<string, string> = {};
  const fromHeader = (name: keyof typeof CELL, metres: number | undefined): number | undefined => {
    if (metres) taken[name] = `${tidy(metres / MM)}mm`;
    return metres || undefined;
  };
  const line =
    (isFree ?? cylinder)
      ? ""
      : (flags.line ?? guideWithCutoff(measurement?.cutoff ?? 0) ?? missingCell(flags, measurement));
  if (line && !flags.line) taken.line = line;
  const length = flags.length ?? fromHeader("length", header.thickness);
  const holder = flags.holder ?? fromHeader("holder", header.length);
  const offset = flags.offset ?? fromHeader("offset", header.distance);
  // A sample that is said to fill the line has no diameters of its own.
  const ring = flags.filled ? {} : header;
  const bore = flags.bore ?? fromHeader("bore", ring.bore);
  const diameter = flags.diameter ?? fromHeader("diameter", ring.diameter);
  if (length === undefined) {
    const unstated = measurement ? `: ${files[0]} does not state it` : "";
    throw new InputError(say`Give the sample's length, as in ${option("length", "2mm")}${unstated}.`, "no-length");
  }
  const told = Object.keys(taken).length > 0 && say`Taken from the header of ${files[0]}: ${example(taken)}.`;
  if (told) findings.push(note("from-header", told));
  try {
    if (cylinder) return splitCylinderCell({ diameter: cylinder[0], halfLength: cylinder[1], length });
    if (isFree) return freeSpaceCell({ length, angle, polarisation, short });
    return lineCell({ ...libraryOptions(CELL, flags), line, length, holder, offset, bore, diameter });
  } catch (error) {
    throw error instanceof InputError && told ? error.restated((sentence) => say`${sentence} ${told}`) : error;
  }
}

const PROBE_EXAMPLE = example({ probe: "0.6,1.6", filling: "2.1" });

/** Standards with one reflection and no length are a probe's. */
function missingCell(flags: CellFlags, measurement: Header | undefined): never {
  const line = say`${option("cell", "FILE")} or with options such as ${example({ line: "7mm", length: "2mm" })}`;
  const isProbe = "standard" in flags && measurement?.parameters.length === 1 && flags.length === undefined;
  const message = isProbe
    ? say`Give the probe's diameters and the ε of its insulator, as in ${PROBE_EXAMPLE}. Describe any other cell with ${line}.`
    : say`Describe the cell, with ${line}, or for a probe ${PROBE_EXAMPLE}. A sheet may also be in ${option("free-space")} or in a
        ${option("split-cylinder")}.`;
  throw new InputError(message, "no-cell");
}

function quickProbe({ probe, filling, short }: CellFlags): Cell {
  if (!probe || !filling) {
    throw new InputError(
      say`${option(probe ? "filling" : "probe")} is missing: a probe needs its diameters and the ε of its insulator, as
        in ${PROBE_EXAMPLE}.`,
      "no-cell",
    );
  }
  if (short) {
    throw new InputError(
      say`${option("short")} closes a line, and does not apply to ${option("probe")}. For a sheet on metal, give
        ${option("cell")} a cell file whose sections end in "{ slab: sample, length: 0.8 }", with the sheet's own
        thickness, and that has "termination: short".`,
      "rival-options",
    );
  }
  return probeCell({ inner: probe[0], outer: probe[1], filling });
}

/** A file's cell with the options' dimensions in place of its own. What else they add may not contradict it. */
async function fileCell(file: InputFile, flags: CellFlags, readInput: ReadInput): Promise<Cell> {
  const { eccentricity, wall } = flags;
  const cell = resized(await parseCellFile(file, readInput), flags);
  const refuse = (name: keyof typeof CELL): never => {
    const message = `${file.name} states its ${name} already. Change it there, or leave it out of the file.`;
    throw new InputError(message, "stated-twice").about({ option: name });
  };
  if (wall && (cell.walls.inner !== "electric" || cell.walls.outer !== "electric")) refuse("wall");
  if (!eccentricity) return cell;
  if (cell.kind !== "round")
    throw new InputError(say`${file.name} holds no ring, so ${option("eccentricity")} does not apply.`, "no-ring");
  const sections = cell.sections.map((section) => {
    if (!section.layers.includes(SAMPLE)) return section;
    return section.eccentricity === undefined ? withEccentricity(section, eccentricity) : refuse("eccentricity");
  });
  return { ...cell, sections };
}

/** Notes on what was taken from the `measurement`'s header join `findings`. */
export async function cellOf(
  flags: CellFlags,
  readInput: ReadInput,
  measurement?: Header,
  findings: Finding[] = [],
): Promise<Cell> {
  const { cell: file, probe, filling, wall } = flags;
  if ((flags.angle ?? flags.polarisation) !== undefined && !flags["free-space"]) {
    const stray = option(flags.angle === undefined ? "polarisation" : "angle");
    throw new InputError(say`${stray} is for a sheet between horns. Add ${option("free-space")}.`, "rival-options");
  }
  if (probe ?? filling) return quickProbe(flags);
  const cell = file ? await fileCell(readInput(file), flags, readInput) : quickCell(flags, measurement, findings);
  return wall
    ? { ...cell, walls: { inner: { conductivity: wall }, outer: { conductivity: wall } }, wallIsStated: true }
    : cell;
}

/** The cell with the values that the user expects. An ε replaces the file's ε and σ, and leaves its μ. */
export function expecting(cell: Cell, { eps, mu }: { eps?: Complex; mu?: Complex }): Cell {
  if (!eps && !mu) return cell;
  const kept = Object.entries(cell.materials.get(SAMPLE) ?? {}).filter(([key]) => !(key.startsWith("mu") ? mu : eps));
  const sample: Material = { ...Object.fromEntries(kept), ...(eps && { eps }), ...(mu && { mu }) };
  return { ...cell, materials: new Map(cell.materials).set(SAMPLE, sample) };
}
