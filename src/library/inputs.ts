// The library's functions that make cells, measurements and materials. Each checks its arguments, and hands them on.
import * as cells from "../cell/cell.js";
import * as freeSpace from "../cell/free-space.js";
import * as lines from "../cell/lines.js";
import { MATERIAL_KEYS, type Material } from "../cell/material.js";
import * as parse from "../cell/parse.js";
import type { MaterialLoader } from "../cell/parse-materials.js";
import * as probe from "../cell/probe.js";
import * as resonator from "../cell/resonator.js";
import * as known from "../derived/known-material.js";
import type { Measurement } from "../measurement/measurement.js";
import * as read from "../measurement/read.js";
import * as check from "../workflow/options/checks.js";
import { libraryChecks } from "../workflow/options/entry.js";
import * as table from "../workflow/options/fit.js";
import {
  CELL,
  type Data,
  type GivenFile,
  LIST,
  NAME,
  bytesOrText,
  fileOf,
  isBuffer,
  verify,
  verifyKeys,
} from "./arguments.js";

const { length, short } = libraryChecks(table.CELL);

/** The cell for a sample in a standard air line or guide, with an air gap wherever it does not touch a conductor. */
export function lineCell(dimensions: lines.LineDimensions): cells.Cell {
  verifyKeys("lineCell's dimensions", dimensions, libraryChecks(table.CELL), ["line", "length"]);
  return lines.lineCell(dimensions);
}

/** The cell for a flanged probe against a half-space of the sample, with the calibration plane at its face. */
export function probeCell(dimensions: probe.ProbeDimensions): cells.Cell {
  const checks = { inner: check.dimension(0.1), outer: check.dimension(0.1), filling: check.VALUE };
  verifyKeys("probeCell's dimensions", dimensions, checks, ["inner", "outer", "filling"]);
  return probe.probeCell(dimensions);
}

/** The cell for one sheet under a plane wave, with the calibration planes at its faces. */
export function freeSpaceCell(dimensions: freeSpace.SheetDimensions): cells.Cell {
  const checks = {
    length,
    short,
    angle: check.ANGLE,
    polarisation: check.choice(cells.POLARISATIONS),
  };
  verifyKeys("freeSpaceCell's dimensions", dimensions, checks, ["length"]);
  return freeSpace.freeSpaceCell(dimensions);
}

/** The cell for a sheet that is clamped between the halves of a TE01 resonator. */
export function splitCylinderCell(dimensions: resonator.SplitCylinderDimensions): cells.Cell {
  const checks = { diameter: check.dimension(1), halfLength: check.dimension(1), length: check.dimension(0.05) };
  verifyKeys("splitCylinderCell's dimensions", dimensions, checks, ["diameter", "halfLength", "length"]);
  return resonator.splitCylinderCell(dimensions);
}

/**
 * Reads a cell file: its YAML or JSON, as text or bytes, or the same data as an object. A fault rejects with an
 * `InputError` that names `fileName`, the line and the remedy. `load` is needed only where a material is a `file`.
 */
export async function parseCell(source: Data | object, fileName = "cell", load?: MaterialLoader): Promise<cells.Cell> {
  verify("parseCell's fileName", NAME, fileName);
  if (load !== undefined) verify("parseCell's load", check.FUNCTION, load);
  const isParsed =
    Object(source) === source && !ArrayBuffer.isView(source) && !isBuffer(source) && !(source instanceof Promise);
  return parse.parseCell(isParsed ? source : bytesOrText("parseCell", source as Data), fileName, load);
}

function filesOf(name: string, files: readonly GivenFile[], options: read.ReadOptions): read.MeasurementFile[] {
  verify(name, { ...LIST, takes: "a list of files, as in [{ name, data }]" }, files);
  verifyKeys(`${name}'s options`, options, { ...libraryChecks(table.READING), allowMagnitude: check.SWITCH });
  return files.map((file) => fileOf(name, file));
}

/**
 * Reads a measurement from Touchstone, CITIfile, MDIF or a table. Several files are parts of one measurement: other
 * parameters, other bands, or magnitude and phase apart.
 */
export const readMeasurement = (files: readonly GivenFile[], options: read.ReadOptions = {}): Measurement =>
  read.readMeasurement(filesOf("readMeasurement", files, options), options);

/** As `readMeasurement`, and from Excel workbooks and MATLAB files too. */
export const loadMeasurement = async (
  files: readonly GivenFile[],
  options: read.ReadOptions = {},
): Promise<Measurement> => read.loadMeasurement(filesOf("loadMeasurement", files, options), options);

/** Reads a material, with its uncertainty, from a fit's result.json or from a table with the columns of result.csv. */
export const readMaterial = async (file: GivenFile): Promise<Material> =>
  known.readMaterial(fileOf("readMaterial", file));

/** The cell with one more material, or with another in place of the one of that name. */
export function withMaterial(cell: cells.Cell, name: string, material: Material): cells.Cell {
  verify("withMaterial's cell", CELL, cell);
  verify("withMaterial's name", NAME, name);
  const value = check.either(check.COMPLEX.takes, check.COMPLEX, {
    takes: "",
    schema: (z) => z.object({ text: z.string(), at: check.FUNCTION.schema(z) }),
  });
  const checks = Object.fromEntries(MATERIAL_KEYS.map((key) => [key, value])) as Record<keyof Material, check.Check>;
  verifyKeys("withMaterial's material", material, checks);
  return cells.withMaterial(cell, name, material);
}
