import { InputError } from "../input/error.js";
import { type Finding, remarksOf } from "../input/finding.js";
import { option, say } from "../input/message.js";
import { counted } from "../input/wording.js";
import { type Unpacked, isPacked, unpack } from "./binary/unpack.js";
import { isCitifile, readCitifile } from "./citifile.js";
import { parseColumns, type Column } from "./columns.js";
import { readCutoff, readHolder } from "./comments/holder.js";
import { noteOtherImpedance } from "./comments/impedances.js";
import { reportCorrection, reportSettings } from "./comments/processing.js";
import { isMdif, readMdif } from "./mdif.js";
import { PARAMETERS, type Measurement } from "./measurement.js";
import { dropPlaceholders } from "./placeholders.js";
import { noteCopiedDirection, warnOfCopies, warnOfCutNumber, warnOfImplausible } from "./plausibility.js";
import { collectPoints } from "./points.js";
import { checkPorts, choosePorts, parameterOf } from "./ports.js";
import { assignReferences } from "./reference.js";
import { restoreFrequencies } from "./rounding.js";
import { settleScales } from "./scales.js";
import { pairTraces, withZeroPhases } from "./series.js";
import { Source } from "./source.js";
import { bestTraces } from "./standing.js";
import { readTables } from "./table/read.js";
import { isTouchstone } from "./touchstone/header.js";
import { readTouchstone } from "./touchstone/read.js";
import { portsName, type Reading, type Trace } from "./trace.js";
import { readTypedResonance } from "./typed-resonance.js";
import { toTravellingWaves } from "./waves.js";

export interface MeasurementFile {
  /** Shown in messages. The format is recognised by content. */
  name: string;
  data: Uint8Array | string;
}

export interface ReadOptions {
  /** What the columns hold, as in "frequency,s11.re,s11.im": one list for all files, or one for each. */
  columns?: string | readonly string[];
  /** The ports of the file, counted from 1, that become ports 1 and 2. A single one makes a one-port. */
  ports?: readonly number[];
  /** Also read a file that has no phases, which is enough for a resonator. */
  allowMagnitude?: boolean;
}

/**
 * Reads a measurement from Touchstone, CITIfile, MDIF or a table. Several files are parts of one measurement: other
 * parameters, other bands, or magnitude and phase apart. Throws InputError for what it cannot read with certainty.
 */
export function readMeasurement(files: readonly MeasurementFile[], options: ReadOptions = {}): Measurement {
  const packed = files.find(({ data }) => isPacked(data));
  if (packed) {
    throw new InputError(`${packed.name} is a workbook, an archive or a MATLAB file. Read it with loadMeasurement.`);
  }
  return readParts(
    files,
    files.map((file) => [file]),
    options,
    [],
  );
}

/** As `readMeasurement`, and from Excel workbooks and MATLAB files too, whose readers it loads when one appears. */
export async function loadMeasurement(
  files: readonly MeasurementFile[],
  options: ReadOptions = {},
): Promise<Measurement> {
  const findings: Finding[] = [];
  const parts: Unpacked[][] = [];
  for (const file of files) parts.push(await unpack(file, findings));
  return readParts(files, parts, options, findings);
}

/** Characters that hold any typed resonance. */
const TYPED_LENGTH = 100;

/** `parts` has a list for each file. */
function readParts(
  files: readonly MeasurementFile[],
  parts: readonly Unpacked[][],
  options: ReadOptions,
  findings: Finding[],
): Measurement {
  if (files.length === 0) throw new InputError("No measurement file was given.");
  const [{ name, data }] = files;
  const isShort = files.length === 1 && data.length < TYPED_LENGTH;
  const typed = isShort && readTypedResonance(name, typeof data === "string" ? data : new TextDecoder().decode(data));
  if (typed) return typed;
  const columns = columnsByFile(options.columns, files.length);
  const wantedPorts = options.ports && checkPorts(options.ports);
  const readings = parts.flatMap((ofFile, i) =>
    ofFile.map(({ name, data, format }) => ({
      ...readFile(new Source(name, data, findings), columns[i], parts.flat().length > 1),
      ...(format && { format }),
    })),
  );

  const ports = choosePorts(readings, wantedPorts);
  const chosen = bestTraces(
    readings.flatMap(({ traces }) => traces.filter((trace) => parameterOf(trace.ports, ports))),
  );
  const traces = readings.flatMap(({ source }) =>
    settleScales(
      source,
      chosen.filter((trace) => trace.source === source),
    ),
  );
  const series = pairTraces((options.allowMagnitude && withZeroPhases(traces)) || traces);
  if (series.length === 0)
    throw readings[0].source.error(`there is no S-parameter of port ${ports.join(" or ")} alone.`);
  const measured = dropPlaceholders(series);
  const names = new Set(measured.map((one) => portsName(one.ports)));
  const used = traces.filter((trace) => names.has(portsName(trace.ports)));
  const stated = statedBy(readings, used);
  warnOfCopies(used);
  const isMagnitude = options.allowMagnitude && measured.every(({ im }) => !im.some(Boolean));
  if (!isMagnitude) warnOfImplausible(measured);
  noteCopiedDirection(measured);
  const points = collectPoints(restoreFrequencies(measured), ports);
  if (points.length === 0) throw readings[0].source.error("no row has a value at a frequency above 0 Hz.");
  const references = assignReferences(readings, ports, points);
  for (const reading of readings) noteOtherImpedance(reading, references);
  toTravellingWaves(readings, points);

  const { notes, ...remarks } = remarksOf(findings);
  return {
    version: 1,
    ...remarks,
    ...(notes.length > 0 && { notes }),
    files: files.map(({ name }) => name),
    format: [...new Set(readings.map(({ format }) => format))].join(" + "),
    reference: references[0],
    references,
    parameters: PARAMETERS.filter((name) => points.some((point) => point[name])),
    points,
    ...stated,
    ...(isMagnitude && { magnitudeOnly: true }),
  };
}

/** Reports what the files say of the traces in use, and returns what a fit needs of that. */
function statedBy(
  readings: readonly Reading[],
  used: readonly Trace[],
): Pick<Measurement, "smoothed" | "uncorrected" | "cutoff" | "holder"> {
  const uncorrected = readings.filter((reading) =>
    reportCorrection(
      reading,
      used.filter(({ source }) => source === reading.source),
    ),
  );
  const smoothed = readings.filter(reportSettings);
  const [cutoff, holder] = [readings.map(readCutoff).find(Boolean), readings.map(readHolder).find(Boolean)];
  return {
    ...(smoothed.length > 0 && { smoothed: true }),
    ...(uncorrected.length > 0 && { uncorrected: true }),
    ...(cutoff && { cutoff }),
    ...(holder && { holder }),
  };
}

function columnsByFile(given: ReadOptions["columns"], fileCount: number): (Column[] | undefined)[] {
  const lists = (typeof given === "string" ? [given] : (given ?? [])).map(parseColumns);
  if (lists.length > 1 && lists.length !== fileCount) {
    throw new InputError(
      say`${option("columns")} is given ${lists.length} times for ${counted(fileCount, "file")}. Give it once, or
        once for each.`,
    );
  }
  return Array.from({ length: fileCount }, (_, i) => lists[lists.length > 1 ? i : 0]);
}

/** Characters that hold any cell file, and the keys of a result that come before its points. */
const CELL_OR_HEAD = 100_000;

/** The product's other files, and markup, by how they start or by a key that only they have. */
function refuseOtherKinds(source: Source): void {
  const start = source.text.slice(0, CELL_OR_HEAD);
  const isJson = /^\s*\{\s*"/.test(start);
  if (isJson && /"solved"\s*:/.test(start)) {
    throw source.error("this is a result, and not a measurement. Open it with derive, export or plot.");
  }
  if (/(?:^|[{,]\s*)"?sections"?\s*:/m.test(start) && /\b(?:layers|slab)"?\s*:/.test(start)) {
    throw source.error(say`this is a cell file. Give it to ${option("cell")}, beside the analyser's file.`);
  }
  if (isJson || /^\s*<[?!]?(?:xml|doctype|html|svg)/i.test(start)) {
    throw source.error("this is JSON, XML or HTML. A measurement is a Touchstone file, a CITIfile, MDIF or a table.");
  }
}

function readFile(source: Source, columns: Column[] | undefined, merging: boolean): Reading {
  refuseOtherKinds(source);
  warnOfCutNumber(source);
  const readNamed = isCitifile(source) ? readCitifile : isMdif(source) ? readMdif : undefined;
  if (readNamed) {
    if (columns)
      source.warn(
        "columns-ignored",
        say`${option("columns")} is ignored, because a CITIfile or MDIF file names its own data.`,
      );
    return readNamed(source);
  }
  return isTouchstone(source, columns !== undefined)
    ? readTouchstone(source, columns, merging)
    : readTables(source, columns);
}
