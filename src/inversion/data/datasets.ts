// From the user's experiments to one dataset for each measurement: the sample's first, then those of what is known.
import type { Bench, Standard } from "../../apparatus/bench.js";
import { prepared } from "../../apparatus/choose.js";
import type { Taken } from "../../apparatus/prepare.js";
import type { Finding } from "../../apparatus/finding.js";
import { adapterOf } from "../../apparatus/stages/adapters.js";
import { type Calibration, parseCalibration } from "../../apparatus/stages/grades.js";
import { SAME_FREQUENCY, interpolated } from "../../apparatus/stages/interpolation.js";
import { standardNamed } from "../../apparatus/standards.js";
import { type Cell, portCount, widthOf } from "../../cell/cell.js";
import { C0 } from "../../cell/constants.js";
import { cellWarnings } from "../../cell/warnings.js";
import { InputError } from "../../input/error.js";
import { caveat, findingsOf, note, unusable } from "../../input/finding.js";
import { keyOf, option, say } from "../../input/message.js";
import { hertz } from "../../input/wording.js";
import { type MeasuredPoint, type Measurement, isPlanned } from "../../measurement/measurement.js";
import { median, sum } from "../../numerics/statistics.js";
import type { Band, Experiment, FitOptions } from "../options.js";
import { roughNoise } from "./rough-noise.js";
import { type Selection, areTwins, select } from "./select.js";

/** Over all the measurements of a fit, which holds about 4 kB for each. */
const MAX_FITTED_POINTS = 120_000;

export interface Dataset {
  readonly bench: Bench;
  readonly source: Pick<Measurement, "files" | "format" | "references" | "smoothed">;
  readonly copies: Selection["copies"];
  /** What the user calls a standard. */
  readonly label?: string;
  /** The standard deviation of each part of each trace, where a point does not state its own or is not to be heeded. */
  readonly sigmas: readonly number[];
  readonly heedsPoints: boolean;
}

export interface Data {
  readonly datasets: readonly Dataset[];
  /** Where the standard deviations were stated. Otherwise they are rough, and the residuals later scale them. */
  readonly stated?: "option" | "file";
  /** Present where error boxes are fitted. */
  readonly calibration?: Calibration;
}

/** A measurement on its way to being a dataset. */
interface Entry extends Selection {
  readonly measurement: Taken;
  /** Of the experiment that it came with. */
  readonly index: number;
  readonly standard?: Standard;
  readonly label?: string;
}

export const isStated = (u: number | undefined): u is number => u !== undefined && u > 0 && u < Infinity;

function checkNoise(noise: number | undefined): void {
  if (noise === undefined || (noise >= 1e-12 && noise < 1)) return;
  throw new InputError(
    say`${option("noise")} is ${noise}. It is the standard deviation of each part of S, such as 0.001.`,
  );
}

function referenceOf({ references, points }: Measurement, stated: "line" | number | undefined): Bench["reference"] {
  if (stated === undefined) return points[0].references ? "points" : references;
  if (stated === "line" || (stated > 0 && stated < Infinity)) return stated === "line" ? stated : [stated, stated];
  throw new InputError(`The reference impedance is ${stated} Ω. Give a positive number, or "line".`);
}

const bandOf = (points: readonly MeasuredPoint[]): Band => [points[0].frequency, points[points.length - 1].frequency];

function sampleEntries(experiments: readonly Experiment[], options: FitOptions): Entry[] {
  const entries = experiments.map(({ measurement, cell }, index) => ({
    ...select(measurement, cell, options),
    measurement,
    index,
  }));
  entries.forEach((entry, index) => {
    const twin = entries.slice(0, index).find((other) => areTwins(other, entry));
    if (!twin) return;
    throw new InputError(
      `${twin.measurement.files[0]} and ${entry.measurement.files[0]} hold the same data, which a joint fit would count twice. Give each measurement once.`,
    );
  });
  return entries;
}

/** The entry at the frequencies of the sample's, so that the two see the same error boxes. */
function alongside(entry: Entry, sample: Entry): Entry {
  const isShared = ({ frequency }: MeasuredPoint, i: number): boolean =>
    Math.abs(frequency / entry.points[i].frequency - 1) <= SAME_FREQUENCY;
  if (entry.points.length === sample.points.length && sample.points.every(isShared)) return entry;
  const { files } = entry.measurement;
  const at = interpolated(
    { ...entry.measurement, points: [...entry.points], parameters: [...entry.traces] },
    bandOf(sample.points),
  );
  const text = `${files.join(", ")} was measured at other frequencies than the sample, and is interpolated.`;
  return {
    ...entry,
    points: sample.points.map(({ frequency }) => at(frequency)),
    findings: [...entry.findings, note("empty-is-sample", text)],
  };
}

/** The empty holders and standards of each experiment. One that several share is the same entry for them all. */
function knownEntries(
  experiments: readonly Experiment[],
  samples: readonly Entry[],
  options: FitOptions,
  hasBoxes: boolean,
): Entry[][] {
  const made: Entry[] = [];
  return experiments.map(({ cell, empty, standards = [] }, index) =>
    [...(empty ? [{ name: "empty", measurement: empty }] : []), ...standards].map(({ name, measurement }) => {
      const standard = standardNamed(name, cell, options.temperature);
      const isSame = (other: Entry): boolean =>
        other.measurement === measurement || areTwins(other.measurement, measurement);
      const twin = [...samples, ...made].find(isSame);
      if (twin?.standard && twin.label === name && twin.index !== index) return twin;
      // A fit of the empty holder against itself is a check that users make, and the released version allows.
      if (twin && (twin.standard || hasBoxes)) {
        throw new InputError(
          `${twin.measurement.files[0]} and ${measurement.files[0]} hold the same data, so one cannot be the standard ${name}. Check the files.`,
        );
      }
      // The sample's band is cut from a standard after it is interpolated, which needs the points beyond its ends.
      const { negate, band, bands } = options;
      const ports = standard.kind === "short" && cell.kind !== "free-space" ? 1 : portCount(cell);
      const selection = select(measurement, cell, hasBoxes ? { negate } : { negate, band, bands }, ports);
      const entry = { ...selection, findings: [], measurement, index, standard, label: name };
      made.push(hasBoxes ? alongside(entry, samples[index]) : entry);
      return made[made.length - 1];
    }),
  );
}

/** A file that shows its ports to be waveguides, with a cell that has none of that cutoff. Guides differ by a tenth or more. */
function wrongGuide({ cutoff, files }: Measurement, cell: Cell): Finding[] {
  const [{ excitation, termination }, width] = [cell, widthOf(cell)];
  if (
    !cutoff ||
    excitation !== "TEM" ||
    termination === "open" ||
    cell.kind === "free-space" ||
    (width && Math.abs((2 * width * cutoff) / C0 - 1) < 0.03)
  )
    return [];
  return [
    unusable(
      "wrong-guide",
      say`${files[0]} says that it was measured in a waveguide with a cutoff of ${hertz(cutoff)}, and this cell
        is not that. Name the guide with ${option("line")}, as in ${option("line", "WR90")}.`,
    ),
  ];
}

/** Options that nothing in this fit can use. */
function idleOptions(given: readonly Experiment[], known: readonly Entry[], options: FitOptions): Finding[] {
  const isWet = known.some(({ standard }) => standard?.kind === "liquid");
  const isTuned = given.every(({ cell }) => cell.kind === "resonator") && !isPlanned(given[0].measurement);
  const isGiven = (name: string): boolean =>
    [options, ...given].some((each) => Reflect.get(each, keyOf(name)) !== undefined);
  return [
    ...(["noise", "thru", "cable-drift", "adapters"] as const)
      .filter((name) => isTuned && isGiven(name))
      .map((name) =>
        note("idle-option", say`${option(name)} has no effect on a resonator, whose peak is fitted alone.`),
      ),
    ...(options.temperature !== undefined && !isWet
      ? [note("idle-option", say`${option("temperature")} has no effect, as no standard is a built-in liquid.`)]
      : []),
    ...(options.separate && given.length < 2
      ? [note("idle-option", say`${option("separate")} has no effect on a single measurement.`)]
      : []),
  ];
}

export function prepareData(given: readonly Experiment[], options: FitOptions): Data & { findings: Finding[] } {
  if (given.length === 0) throw new InputError("There is no measurement to fit.");
  const experiments = given.map(({ empty, standards, ...rest }) => ({
    ...rest,
    ...prepared({ ...rest, empty, standards }, options),
  }));
  const noises = experiments.map(({ noise }) => noise ?? options.noise);
  noises.forEach(checkNoise);
  if (noises.includes(undefined) && noises.some(Boolean))
    throw new InputError("Give the noise of every measurement, or of none.");
  const hasStandards = experiments.some(({ standards }) => standards?.length);
  const isCorrected = options.calibration === "none" && experiments.every((each) => each.isCorrected);
  const grade = isCorrected ? undefined : (options.calibration ?? (hasStandards ? "none" : undefined));
  const calibration = grade === undefined ? undefined : parseCalibration(grade);
  if (calibration && experiments.some(({ measurement }) => measurement.bench?.tuning)) {
    const text = say`A resonator has no calibration, so it cannot be fitted with ${option("calibration")} or with a sweep's standards.`;
    throw new InputError(text, "rival-options");
  }
  const samples = sampleEntries(experiments, options);
  const count = sum(samples.map(({ points }) => points.length));
  if (count > MAX_FITTED_POINTS) {
    throw new InputError(
      say`${count} points are past the limit of ${MAX_FITTED_POINTS} for one fit. Fit part of them with
        ${option("band")}.`,
    );
  }
  const known = knownEntries(experiments, samples, options, calibration !== undefined);
  const entries = [...samples, ...new Set(known.flat())];

  const statedIn = ({ points, traces }: Entry): number[] =>
    traces.map((trace) => median(points.flatMap(({ u }) => (isStated(u?.[trace]) ? u[trace] : []))));
  const fromFiles = entries.map(statedIn);
  // A resonator's data come with their own uncertainty, which says nothing of a sweep's beside them.
  const swept = samples.filter(({ measurement }) => !measurement.bench?.tuning);
  const inFiles = median((swept.length > 0 ? swept : samples).flatMap(statedIn));
  const fallback = noises[0] ?? (inFiles || median(swept.map(({ points, traces }) => roughNoise(points, traces))));

  const datasets = entries.map((entry, e): Dataset => {
    const { measurement, index, points, traces, standard } = entry;
    const { cell, adapters = [], reference = options.reference ?? cell.reference } = experiments[index];
    if (adapters.length > portCount(cell))
      throw new InputError("There are more adapters than the cell has ports. Give one for each.");
    const empty = known[index].find((each) => each.standard?.kind === "empty");
    const bench: Bench = {
      ...measurement.bench,
      name: measurement.files.join(", "),
      cell,
      points,
      traces,
      reference: measurement.bench?.tuning || cell.kind === "free-space" ? "line" : referenceOf(measurement, reference),
      adapters: adapters.map(
        (adapter, port) => adapter && adapterOf(adapter, bandOf(points), measurement.references[port]),
      ),
      thru: options.thru ?? 0,
      isUncalibrated: calibration === "none",
      countsModes: options.modes !== undefined,
      adjust: options.adjust,
      delays: [0, 0],
      cableDrift: options.cableDrift,
      filled: Boolean(options.filled || cell.filled),
      isExact: Boolean(options.exact || cell.exact),
      thickness: options.thickness,
      header: measurement.holder,
      standardCount: known[index].length,
      standard,
      index,
      count: samples.length,
      isSeparate: options.separate ?? false,
      // Unknown error boxes take up the holder's length and loss.
      empty: empty && calibration !== "none" ? entries.indexOf(empty) : undefined,
    };
    const heedsPoints = bench.tuning !== undefined || (noises[index] === undefined && inFiles > 0);
    const sigmas = fromFiles[e].map((typical) => (heedsPoints && typical) || (noises[index] ?? fallback));
    return { bench, source: measurement, copies: entry.copies, label: entry.label, sigmas, heedsPoints };
  });

  const files = [
    ...entries.map(({ measurement }) => measurement),
    ...experiments.flatMap(({ adapters = [] }) => adapters),
  ];
  // Some of a reader's warnings ask for an option that has been given.
  const isUnanswered = ({ code }: { code: string }): boolean =>
    !(calibration === "none" && code === "uncorrected") &&
    !(code === "not-renormalised" && datasets.every(({ bench }) => bench.reference === "line"));
  const findings = [
    ...files.flatMap((file) => (file ? findingsOf(file).filter(isUnanswered) : [])),
    ...samples.flatMap(({ measurement }, i) => wrongGuide(measurement, experiments[i].cell)),
    ...experiments.flatMap((each) => each.findings),
    ...entries.flatMap((entry) => entry.findings),
    ...samples.flatMap(({ points }, i) =>
      cellWarnings(
        experiments[i].cell,
        points.map(({ frequency }) => frequency),
      ).map((text) => caveat("cell-material", text)),
    ),
    ...idleOptions(given, known.flat(), options),
  ];
  return { datasets, stated: noises[0] !== undefined ? "option" : inFiles ? "file" : undefined, calibration, findings };
}
