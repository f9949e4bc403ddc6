// Raw data from horns. All four traces of the empty aperture and a plate fix whole error boxes, which the fit solves for.
// Fewer fix only each trace's scale, so the sample's traces are divided by them, and the echoes are then fitted.
import { type FreeSpaceCell, SAMPLE } from "../../cell/cell.js";
import { C0, wavenumber } from "../../cell/constants.js";
import { InputError } from "../../input/error.js";
import { note } from "../../input/finding.js";
import { option, say } from "../../input/message.js";
import { listed, metres, percent, rounded } from "../../input/wording.js";
import {
  type MeasuredPoint,
  type Measurement,
  type Parameter as Trace,
  isPlanned,
} from "../../measurement/measurement.js";
import { ZERO, abs, arg, div, mul, polar, sub } from "../../numerics/complex.js";
import { lowest, median, sum } from "../../numerics/statistics.js";
import type { Preparation, Prepared, Sitting, Taken } from "../prepare.js";
import { interpolated } from "../stages/interpolation.js";
import { type Echoes, withoutEchoes } from "./echoes.js";

const isReflection = (trace: Trace): boolean => trace === "s11" || trace === "s22";
const has = (measurement: Measurement | undefined, trace: Trace): boolean =>
  measurement?.parameters.includes(trace) ?? false;

/**
 * S21 = M/M_empty, and S11 = (M − M_empty)/(M_empty − M_plate). S22 is the same, but the plate's far face is nearer to
 * port 2 by its thickness, which is `depth` metres along the wave's normal.
 */
function normalised(
  sample: Measurement,
  traces: readonly Trace[],
  depth: number,
  empty?: Measurement,
  plate?: Measurement,
): Measurement {
  if (isPlanned(sample)) return { ...sample, parameters: [...traces] };
  const band = [sample.points[0].frequency, sample.points[sample.points.length - 1].frequency] as const;
  const [emptyAt, plateAt] = [empty, plate].map((each) => each && interpolated(each, band));
  const points = sample.points.map(({ frequency, ...measured }): MeasuredPoint => {
    const [open, metal] = [emptyAt?.(frequency), plateAt?.(frequency)];
    const values = traces.flatMap((trace) => {
      const [value, offset = ZERO] = [measured[trace], open?.[trace]];
      const turn = polar(1, trace === "s22" ? -2 * wavenumber(frequency) * depth : 0);
      const scale = isReflection(trace) ? metal?.[trace] && mul(sub(offset, metal[trace]), turn) : open?.[trace];
      return value && scale ? [[trace, div(isReflection(trace) ? sub(value, offset) : value, scale)] as const] : [];
    });
    return { frequency, ...Object.fromEntries(values) };
  });
  return { ...sample, parameters: [...traces], points };
}

/** Radians by which a transmission's phase falls from the first point to the last, or undefined if there is none. */
export function phaseFall(points: readonly MeasuredPoint[]): number | undefined {
  const values = points.flatMap(({ s21, s12 }) => s21 ?? s12 ?? []);
  return values.length > 1 ? -sum(values.slice(1).map((next, i) => arg(div(next, values[i])))) : undefined;
}

/** The refractive index that a bounce is allowed for at the least, as a reflection alone does not give it. */
const BOUNCE_INDEX = 4;

/** Metres of air by which the transmission is delayed. */
const wayOf = (points: readonly MeasuredPoint[]): number =>
  (phaseFall(points) ?? 0) / wavenumber(points[points.length - 1].frequency - points[0].frequency);

function withEchoesFitted(
  { points, parameters }: Measurement,
  { slabs }: FreeSpaceCell,
): { points: MeasuredPoint[]; echoes: Echoes } {
  const thickness = sum(slabs.map(({ length }) => length));
  const bounce = (2 * Math.max(BOUNCE_INDEX * thickness, thickness + wayOf(points))) / C0;
  const cleaned = points.map((point) => ({ ...point }));
  const echoes = parameters.flatMap((trace) => {
    const own = cleaned.filter((point) => point[trace]);
    const fitted = withoutEchoes(
      own.map(({ frequency }) => frequency),
      own.map((point) => point[trace]!),
      bounce,
    );
    fitted.values.forEach((value, i) => (own[i][trace] = value));
    return fitted.echoes;
  });
  return { points: cleaned, echoes };
}

/** A refractive index that no sheet has unless the user expects it, and that the way between two horns gives any. */
const RAW_INDEX = 20;
/** Metres of air that a thin sheet may add besides, by its resonances. */
const RAW_WAY = 0.05;

function checkCalibrated({ points, files }: Measurement, { slabs, materials }: FreeSpaceCell): void {
  const way = wayOf(points);
  if (materials.has(SAMPLE) || !(Math.abs(way) > RAW_INDEX * sum(slabs.map(({ length }) => length)) + RAW_WAY)) return;
  throw new InputError(
    say`The transmission of ${files.join(", ")} is delayed as by ${metres(Math.abs(way), 2)} of air, so it is not calibrated at the
      sheet's faces. Add the empty aperture with ${option("empty")}, or ${option("expect")} if the sheet is that dense.`,
    "not-calibrated",
  );
}

/** The most that a plate may transmit, as a share of what the empty aperture does. */
const PLATE_LEAK = 0.5;

function checkPlate(plate: Measurement, empty: Measurement): void {
  const [through, open] = [plate, empty].map(({ points }) =>
    points.flatMap(({ s21, s12 }) => s21 ?? s12 ?? []).map(abs),
  );
  if (through.length === 0 || open.length === 0 || median(through) <= PLATE_LEAK * median(open)) return;
  throw new InputError(
    `${plate.files.join(", ")} transmits too much for a metal plate, beside the empty aperture of ${empty.files.join(", ")}. Check that the files are not swapped.`,
    "not-a-plate",
  );
}

export function prepareHorns(sitting: Sitting, cell: FreeSpaceCell, options: Preparation): Prepared {
  const { measurement, standards = [] } = sitting;
  const { use, plate: thickness, solve = [], model } = options;
  const standardOf = (names: RegExp): Taken | undefined => standards.find(({ name }) => names.test(name))?.measurement;
  const [empty, plate] = [sitting.empty ?? standardOf(/^(air|open|empty)$/i), standardOf(/^short$/i)];
  const file = measurement.files.join(", ");
  if (!empty && standards.length === 0) {
    if (options.calibration !== "none") checkCalibrated(measurement, cell);
    return { ...sitting, findings: [] };
  }
  if (plate && empty && !isPlanned(measurement)) checkPlate(plate, empty);
  const wanted = measurement.parameters.filter(
    (trace) => (use?.includes(trace) ?? true) && (cell.termination === "port" || trace === "s11"),
  );
  if (wanted.includes("s22") && has(plate, "s22") && thickness === undefined && !isPlanned(measurement))
    throw new InputError(
      say`Both of the plate's reflections are used, so give its thickness with ${option("plate")}.`,
      "no-plate",
    );
  const placed = (each: Measurement, echoes?: Echoes): Taken => ({
    ...each,
    bench: { horns: { plate: thickness ?? 0, echoes } },
  });

  // The empty aperture and the plate fix six of the boxes' seven terms. The sheet fixes the last, unless ε and μ both trade against it.
  const isWhole =
    wanted.length > 2 && [measurement, empty, plate].every((each) => has(each, "s11") && has(each, "s22"));
  const isOpen = model === undefined && ["eps", "mu"].every((kind) => solve.some((name) => name.startsWith(kind)));
  if ((isWhole && !isOpen) || standards.some((each) => each.measurement !== empty && each.measurement !== plate)) {
    const known = standards.map(({ name, measurement: each }) => ({
      name,
      measurement: placed(each === plate ? { ...each, parameters: each.parameters.filter(isReflection) } : each),
    }));
    return {
      cell,
      measurement: placed(measurement),
      empty: sitting.empty && placed(sitting.empty),
      standards: known,
      findings: [],
    };
  }
  const traces = wanted.filter((trace) => has(isReflection(trace) ? plate : empty, trace));
  if (traces.length === 0) {
    throw new InputError(
      say`Nothing calibrates ${listed(wanted)} of ${file}. A transmission needs the empty aperture, for ${option("empty")}, and a
        reflection a metal plate, as in ${option("standard", "short=plate.s2p")}.`,
      "no-standard",
    );
  }
  const left = wanted.filter((trace) => !traces.includes(trace));
  const divided = normalised(measurement, traces, (thickness ?? 0) * Math.cos(cell.angle), empty, plate);
  const { points, echoes } = withEchoesFitted(divided, cell);
  const strongest = echoes.length > 0 && lowest(echoes, ({ magnitude }) => -magnitude);
  const found = strongest
    ? `Echoes of up to ${percent(strongest.magnitude)}, the strongest ${rounded(strongest.delay * 1e9)} ns late, were fitted and taken out. The uncertainty allows for the rest.`
    : "No echo stands apart from the sheet's own response, and the uncertainty allows for those that hide in it.";
  const text = `${file} was divided by its known measurements${left.length > 0 ? `, without ${listed(left)}` : ""}. ${isPlanned(measurement) ? "" : found}`;
  return {
    cell,
    measurement: placed({ ...divided, points }, echoes),
    findings: [note("divided", text.trim())],
    isCorrected: true,
  };
}
