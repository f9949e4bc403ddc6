import { InputError } from "../input/error.js";
import { counted } from "../input/wording.js";
import { isCitifile, readCitifile } from "./citifile.js";
import { parseColumns, type Column } from "./columns.js";
import { PARAMETERS, type Measurement } from "./measurement.js";
import { dropPlaceholders } from "./placeholders.js";
import { warnOfCutNumber, warnOfImplausible } from "./plausibility.js";
import { collectPoints } from "./points.js";
import { checkPorts, choosePorts, parameterOf } from "./ports.js";
import { commonReferences } from "./reference.js";
import { settleScales } from "./scales.js";
import { pairTraces } from "./series.js";
import { Source } from "./source.js";
import { readTables } from "./table/read.js";
import { isTouchstone } from "./touchstone/header.js";
import { readTouchstone } from "./touchstone/read.js";
import type { Reading } from "./trace.js";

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
}

/**
 * Reads a measurement from Touchstone, CITIfile or a table. Several files are parts of one measurement: other
 * parameters, other bands, or magnitude and phase apart. Throws InputError for what it cannot read with certainty.
 */
export function readMeasurement(files: readonly MeasurementFile[], options: ReadOptions = {}): Measurement {
  if (files.length === 0) throw new InputError("No measurement file was given.");
  const columns = columnsByFile(options.columns, files.length);
  const wantedPorts = options.ports && checkPorts(options.ports);
  const warnings = new Set<string>();
  const readings = files.map(({ name, data }, i) =>
    readFile(new Source(name, data, warnings), columns[i], files.length > 1),
  );

  const ports = choosePorts(readings, wantedPorts);
  const references = commonReferences(readings, ports);
  const traces = readings.flatMap(({ source, traces }) =>
    settleScales(
      source,
      traces.filter((trace) => parameterOf(trace.ports, ports)),
    ),
  );
  const series = pairTraces(traces);
  if (series.length === 0)
    throw readings[0].source.error(`there is no S-parameter of port ${ports.join(" or ")} alone.`);
  const measured = dropPlaceholders(series);
  warnOfImplausible(measured);
  const points = collectPoints(measured, ports);
  if (points.length === 0) throw readings[0].source.error("no row has a value at a frequency above 0 Hz.");

  const holder = readings.find((reading) => reading.holder)?.holder;
  return {
    version: 1,
    warnings: [...warnings],
    files: files.map(({ name }) => name),
    format: [...new Set(readings.map(({ format }) => format))].join(" + "),
    reference: references[0],
    references,
    parameters: PARAMETERS.filter((name) => points.some((point) => point[name])),
    points,
    ...(holder && { holder }),
  };
}

function columnsByFile(option: ReadOptions["columns"], fileCount: number): (Column[] | undefined)[] {
  const lists = (typeof option === "string" ? [option] : (option ?? [])).map(parseColumns);
  if (lists.length > 1 && lists.length !== fileCount) {
    throw new InputError(
      `--columns is given ${lists.length} times for ${counted(fileCount, "file")}. Give it once, or once for each.`,
    );
  }
  return Array.from({ length: fileCount }, (_, i) => lists[lists.length > 1 ? i : 0]);
}

function readFile(source: Source, columns: Column[] | undefined, merging: boolean): Reading {
  if (/^\s*(?:\{\s*"|<[?!]?(?:xml|doctype|html|svg))/i.test(source.text.slice(0, 200))) {
    throw source.error("this is JSON, XML or HTML. A measurement is a Touchstone file, a CITIfile or a table.");
  }
  warnOfCutNumber(source);
  if (isCitifile(source)) {
    if (columns) source.warn("--columns is ignored, because a CITIfile names its own data.");
    return readCitifile(source);
  }
  return isTouchstone(source, columns !== undefined)
    ? readTouchstone(source, columns, merging)
    : readTables(source, columns);
}
