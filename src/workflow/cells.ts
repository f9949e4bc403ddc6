// The cell that the user describes, by a file or by flags.
import { type Cell, SAMPLE } from "../cell/cell.js";
import { type Eccentricity, withEccentricity } from "../cell/eccentricity.js";
import { lineCell } from "../cell/lines.js";
import { probeCell } from "../cell/probe.js";
import { guideWithCutoff } from "../cell/standard-guides.js";
import { MM, type StatedLength, tidy } from "../cell/units.js";
import { InputError } from "../input/error.js";
import type { Measurement } from "../measurement/measurement.js";
import type { Complex } from "../numerics/complex.js";
import { type InputFile, valueFor } from "./sources.js";

/** What the user says of one cell. Plain data, which a worker can be sent. */
export interface CellSetup extends Partial<
  Record<"length" | "holder" | "offset" | "bore" | "diameter" | "height", StatedLength>
> {
  readonly file?: InputFile;
  readonly line?: string;
  readonly short?: boolean;
  readonly filled?: boolean;
  readonly probe?: readonly StatedLength[];
  readonly filling?: Complex;
  readonly eccentricity?: Eccentricity;
  /** S/m. */
  readonly wall?: number;
}

const REPEATABLE = [
  "line",
  "length",
  "holder",
  "offset",
  "bore",
  "diameter",
  "height",
  "probe",
  "filling",
  "eccentricity",
  "wall",
] as const;

/** Each is given once for all the measurements, or once for each. */
export type CellFlags = {
  readonly [Name in (typeof REPEATABLE)[number]]?: readonly NonNullable<CellSetup[Name]>[];
} & Pick<CellSetup, "short" | "filled">;

export function cellSetupOf(
  flags: CellFlags,
  files: readonly InputFile[] | undefined,
  index: number,
  count: number,
): CellSetup {
  const own = REPEATABLE.map((name) => [name, valueFor<unknown>(name, flags[name], index, count)]);
  const setup: CellSetup = {
    ...(Object.fromEntries(own) as CellSetup),
    short: flags.short,
    filled: flags.filled,
    file: valueFor("cell", files, index, count),
  };
  if (Boolean(setup.probe) !== Boolean(setup.filling)) {
    throw new InputError("Give --probe and --filling together, as in --probe 0.6,1.6 --filling 2.1.");
  }
  if (setup.probe && setup.short) {
    throw new InputError(
      "--short closes a line, and does not apply to --probe. For a sheet on metal, give --cell a cell file whose " +
        'sections end in "{ slab: sample, length: 0.8 }", with the sheet\'s own thickness, and that has "termination: short".',
    );
  }
  return setup;
}

/** The YAML parser is loaded only for a cell file. */
export async function parseCellFile({ data, name }: InputFile): Promise<Cell> {
  return (await import("../cell/parse.js")).parseCell(data, name);
}

type Header = Pick<Measurement, "holder" | "files" | "cutoff">;

/** What the file's header says of the holder stands in for a missing flag, with a note. */
function quickCell(setup: CellSetup, measurement: Header | undefined, notes: string[]): Cell {
  const { holder: header = {}, files = [] } = measurement ?? {};
  const taken: string[] = [];
  const line = setup.line ?? guideWithCutoff(measurement?.cutoff ?? 0);
  if (!line) throw new InputError("Describe the cell, with --cell FILE or with flags such as --line 7mm --length 2mm.");
  if (!setup.line) taken.push(`--line ${line}`);
  const fromHeader = (flag: string, metres: number | undefined): number | undefined => {
    if (metres) taken.push(`--${flag} ${tidy(metres / MM)}mm`);
    return metres || undefined;
  };
  const length = setup.length ?? fromHeader("length", header.thickness);
  const holder = setup.holder ?? fromHeader("holder", header.length);
  const offset = setup.offset ?? fromHeader("offset", header.distance);
  // A sample that is said to fill the line has no diameters of its own.
  const ring = setup.filled ? {} : header;
  const bore = setup.bore ?? fromHeader("bore", ring.bore);
  const diameter = setup.diameter ?? fromHeader("diameter", ring.diameter);
  if (length === undefined) {
    throw new InputError(
      `Give the sample's length, as in --length 2mm${measurement ? `: ${files[0]} does not state it` : ""}.`,
    );
  }
  const note = taken.length > 0 ? `Taken from the header of ${files[0]}: ${taken.join(" ")}.` : "";
  if (note) notes.push(note);
  try {
    return lineCell({ ...setup, line, length, holder, offset, bore, diameter });
  } catch (error) {
    throw error instanceof InputError && note ? new InputError(`${error.message} ${note}`) : error;
  }
}

/** A file's cell with what the flags add to it. They may not contradict it. */
async function fileCell(file: InputFile, { eccentricity, wall }: CellSetup): Promise<Cell> {
  const cell = await parseCellFile(file);
  const refuse = (flag: string): never => {
    throw new InputError(`${file.name} states its ${flag} already. Change it there, or leave it out of the file.`);
  };
  if (wall && (cell.walls.inner !== "electric" || cell.walls.outer !== "electric")) refuse("wall");
  if (!eccentricity) return cell;
  if (cell.kind !== "round") throw new InputError(`${file.name} holds no ring, so --eccentricity does not apply.`);
  const sections = cell.sections.map((section) => {
    if (!section.layers.includes(SAMPLE)) return section;
    return section.eccentricity === undefined ? withEccentricity(section, eccentricity) : refuse("eccentricity");
  });
  return { ...cell, sections };
}

export async function cellOf(setup: CellSetup, measurement?: Header, notes: string[] = []): Promise<Cell> {
  const { file, probe, filling, wall } = setup;
  if (probe && filling) return probeCell({ inner: probe[0], outer: probe[1], filling });
  const cell = file ? await fileCell(file, setup) : quickCell(setup, measurement, notes);
  return wall
    ? { ...cell, walls: { inner: { conductivity: wall }, outer: { conductivity: wall } }, wallIsStated: true }
    : cell;
}
