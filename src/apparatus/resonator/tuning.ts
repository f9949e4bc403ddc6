// From a resonator's traces to the data of its fit: one complex number for each peak that is a mode of the cell's family.
import { type Cell, type ResonatorCell, SAMPLE } from "../../cell/cell.js";
import { materialAt } from "../../cell/guide.js";
import type { Tensor } from "../../cell/material.js";
import { shut } from "../../cell/resonator.js";
import { InputError } from "../../input/error.js";
import { type Finding, caveat, note, unusable } from "../../input/finding.js";
import { type Message, option, say } from "../../input/message.js";
import { hertz, listed, percent, rounded } from "../../input/wording.js";
import { type Measurement, isPlanned } from "../../measurement/measurement.js";
import { complex, isFiniteComplex } from "../../numerics/complex.js";
import { largest, lowest } from "../../numerics/statistics.js";
import { fieldOf, nameOf } from "../../scattering/resonator/field.js";
import { ERROR_SHARE, firstResonator, refined, simulateResonator } from "../../scattering/resonator/resonances.js";
import { detuningOf } from "../../scattering/resonator/solver.js";
import { COSTLY, ORDINARY_DOUBT } from "../doubts.js";
import type { Preparation, Prepared, Sitting, Taken } from "../prepare.js";
import { UNLOADED, WEAKER } from "./coupling.js";
import { type Peak, peaksOf } from "./peaks.js";
import { NEIGHBOUR_DOUBT, type Reading, readingsOf } from "./readings.js";
import { type ResonatorSummary, summaryOf } from "./summary.js";

const nameIn = ({ files }: Measurement): string => files.join(", ");
const spanOf = ({ points }: Measurement): [number, number] => [
  points[0].frequency,
  points[points.length - 1].frequency,
];

/** A peak whose frequency and Q are given, with the uncertainty of Q as a share of it. */
const peakAt = (frequency: number, q: number, share: number): Peak => ({
  ...{ frequency, width: frequency / q, u: (share * frequency) / q / 2 },
  loading: UNLOADED,
});

/** The share of Q to which the fit of a trace is planned to give it. Real ones reach 0.06 to 0.2 %. */
const PLANNED_FIT = 0.003;

function peaksIn(
  measurement: Measurement,
  cell: ResonatorCell,
  span: readonly number[],
  { use, exact }: Preparation,
): Peak[] {
  const { resonance, parameters } = measurement;
  if (resonance)
    return [
      peakAt(resonance.frequency, resonance.q, resonance.u?.q ? resonance.u.q / resonance.q : ORDINARY_DOUBT.typedQ),
    ];
  const peaks = isPlanned(measurement)
    ? simulateResonator(withMetal(cell), span, {}).resonances!.map(({ frequency, q }) =>
        peakAt(frequency, q ?? 1e9, PLANNED_FIT),
      )
    : peaksOf(
        measurement,
        parameters.filter((trace) => use?.includes(trace) ?? true),
        exact || cell.exact ? 0 : ORDINARY_DOUBT.cableLoss,
      );
  if (peaks.length > 0) return peaks;
  const range = `from ${hertz(span[0])} to ${hertz(span[1])}`;
  throw new InputError(
    isPlanned(measurement)
      ? say`No mode of the cell's family resonates ${range}. Widen ${option("freq")}.`
      : `${nameIn(measurement)} shows no resonance ${range}. Sweep across the peak, with two points or more within its width.`,
    "no-resonance",
  );
}

/** A plan's Q needs some metal. */
function withMetal(cell: ResonatorCell): ResonatorCell {
  const metal = { conductivity: ORDINARY_DOUBT.conductivity };
  return cell.wallIsStated || cell.walls.outer !== "electric"
    ? cell
    : { ...cell, walls: { inner: metal, outer: metal } };
}

/** A peak, and the lossless mode that it is taken for. */
interface Match {
  readonly peak: Peak;
  readonly rank: number;
  readonly lossless: number;
}

/** The measurement as a fit takes it. The modes' names are returned too. */
function tuned(
  measurement: Measurement,
  cell: ResonatorCell,
  sample: Tensor,
  matches: readonly Match[],
  { accuracy }: Preparation,
  summarise: (named: ReadonlyMap<Peak, string>) => ResonatorSummary,
  empty?: ResonatorSummary,
): { taken: Taken; names: string[] } {
  const first = firstResonator(
    cell,
    matches.map(({ lossless }) => ({ frequency: lossless, sample })),
  );
  const found = matches.map(({ rank, lossless }) => ({
    rank,
    sample,
    frequency: first.ranked(rank, lossless, sample),
  }));
  if (!found.every(({ frequency }) => isFiniteComplex(frequency)))
    throw new InputError(`The resonance of ${nameIn(measurement)} cannot be solved. Check the cell's materials.`);
  const { resonator, roots, errors } = refined(first, found, accuracy);
  const names = matches.map(({ rank, lossless }) =>
    nameOf(first, fieldOf(first, { frequency: first.lossless(rank, lossless, sample), sample })),
  );
  const points = matches.map(({ peak: { frequency, width, u } }) => ({
    frequency,
    u: { s11: u / frequency / ERROR_SHARE },
    ...(!isPlanned(measurement) && { s11: detuningOf(complex(frequency, width / 2), frequency) }),
  }));
  const tuning = {
    resonator,
    modes: roots.map((root, i) => ({ ...root, sample, measured: points[i].frequency })),
    loadings: new Map(matches.map(({ peak }) => [peak.frequency, peak.loading])),
    error: Math.hypot(largest(errors), (measurement.resonance?.u?.frequency ?? 0) / points[0].frequency),
    empty,
    summary: summarise(new Map(matches.map(({ peak }, i) => [peak, names[i]]))),
  };
  return {
    taken: { ...measurement, parameters: ["s11"], points, smoothed: undefined, cutoff: undefined, bench: { tuning } },
    names,
  };
}

/** How far from its place the empty resonator's peak is looked for, and how much further than the nearest another may be. */
const [FAR, NEAR] = [0.03, 0.003];

/** The first mode of the empty resonator that has a peak, and the ratio of that peak's frequency to the mode's. */
function emptyOf(
  empty: Measurement,
  loaded: ResonatorCell,
  top: number,
  options: Preparation,
): { taken: Taken; peak: Peak; stretch: number } {
  const sample = materialAt(loaded, "air", top);
  const cell = shut({ ...loaded, materials: new Map(loaded.materials).set(SAMPLE, loaded.materials.get("air")!) });
  const firstMode = (): number => firstResonator(cell, [{ frequency: top }]).lossless(0, top);
  const span = isPlanned(empty) ? [1 - FAR, 1 + FAR].map((share) => share * firstMode()) : spanOf(empty);
  const peaks = peaksIn(empty, cell, span, options);
  const [low, high] = [peaks[0].frequency / (1 + FAR), peaks[peaks.length - 1].frequency * (1 + FAR)];
  const resonator = firstResonator(cell, [{ frequency: high }]);
  const modes = resonator.roots((frequency) => ({ frequency }), low, high);
  const offOf =
    (mode: number) =>
    ({ frequency }: Peak): number =>
      Math.abs(frequency / mode - 1);
  const place = modes.findIndex((mode) => peaks.some((peak) => offOf(mode)(peak) < FAR));
  if (place < 0) {
    throw new InputError(
      say`${nameIn(empty)} has no peak within ${percent(FAR)} of a mode of the empty resonator, whose first is at
        ${hertz(firstMode())}. Check the cell's dimensions and excitation, and the file of ${option("empty")}.`,
      "not-empty",
    );
  }
  const [lossless, off] = [modes[place], offOf(modes[place])];
  const near = peaks.filter((peak) => off(peak) < off(lowest(peaks, off)) + NEAR);
  // TM11p lies beside TE01p in every cylinder, and is the wider.
  const peak = lowest(near, cell.excitation === "TE01" ? ({ width }) => width : off);
  const match = { peak, rank: resonator.countBelow({ frequency: low }) + place, lossless };
  const { taken } = tuned(empty, cell, sample, [match], options, (named) => summaryOf(empty, peaks, named, []));
  // The metal lowers the frequency by half of the width that it causes.
  return { taken, peak, stretch: (peak.frequency + peak.width / 2) / lossless };
}

/** The logarithm of the odds above which one reading stands. */
const DECIDED = Math.log(30);
/** A mode that has less of its electric energy in the sample than this share of the first's gives no point. */
const BLIND = 0.05;

function bandAround({ frequency, width }: Peak, peaks: readonly Peak[]): Message {
  const half = Math.min(3 * width, ...peaks.flatMap((other) => Math.abs(other.frequency - frequency) / 2 || []));
  return option("band", [-half, half].map((side) => hertz(frequency + side, 6).replace(" ", "")).join(":"));
}

function readingFindings(file: string, readings: readonly Reading[], name: string, peaks: readonly Peak[]): Finding[] {
  const [{ score, neighbours, modes }, ...others] = readings;
  const peak = modes[0].peak!;
  const rivals = others.filter((other) => other.score > score - DECIDED).slice(0, 3);
  if (rivals.length > 0) {
    const isOtherPeak = rivals.some((rival) => rival.modes[0].peak !== peak);
    const [likeliest, ...ways] = [readings[0], ...rivals].map(({ resonator, sample, modes: [own], eps }) => {
      const mode = nameOf(
        resonator,
        fieldOf(resonator, { frequency: resonator.lossless(own.rank, own.frequency, sample), sample }),
      );
      const choice = isOtherPeak ? bandAround(own.peak!, peaks) : option("expect", rounded(eps, 3));
      return say`${mode} at ${hertz(own.peak!.frequency, 5)} gives ε′ = ${rounded(eps, 3)} (${choice})`;
    });
    const text = say`It is not certain which peak of ${file} is which mode. ${likeliest}, and is the likeliest
      reading.${ways.map((way) => say` ${way}.`)} Choose one with that option.`;
    return [unusable("ambiguous-mode", text, { readings: rivals.length + 1 })];
  }
  const isUnseen = ({ frequency }: { frequency: number }): boolean =>
    lowest(peaks, (each) => Math.abs(each.frequency - frequency)) === peak;
  const close = neighbours.find(
    (each) => Math.abs(each.frequency / peak.frequency - 1) < 2 * NEIGHBOUR_DOUBT && isUnseen(each),
  );
  if (!close) return [];
  const text = `In ${file}, ${close.name()} is expected at ${hertz(close.frequency, 5)}, beside the peak at ${hertz(peak.frequency, 5)} that was taken for ${name}. Check that the peak is not that mode's, or a sum of both.`;
  return [caveat("mode-beside", text)];
}

/** A coupling above this share of the loaded width has an inverse that a loop can reach too. */
const INVERTIBLE = 0.1;

/** What a reflection alone cannot show. */
function couplingFindings({ files, magnitudeOnly }: Measurement, { trace, width, loading }: Peak): Finding[] {
  if (trace?.parameter !== "s11" && trace?.parameter !== "s22") return [];
  const share = loading.value / (width + loading.value);
  if (!magnitudeOnly || share < INVERTIBLE)
    return [
      note(
        "reflection-only",
        `The Q of ${files.join(", ")} is from a reflection, and is corrected only for the ports whose dips it shows.`,
      ),
    ];
  const text = `The magnitude of ${files.join(", ")} cannot show whether the port is under-coupled, as is assumed. If it is over-coupled, the unloaded Q is ${rounded((1 - share) / share)} times as high. Save the phase too, or couple more weakly.`;
  return [caveat("coupling-unknown", text)];
}

/** Where the cables' loss could hide much of the coupling of a peak that is used. */
function cableFindings(taken: Taken, peaks: readonly Peak[]): Finding[] {
  const { loading, width, trace } = lowest(peaks, (peak) => -peak.loading.hidden / peak.width);
  const cost = loading.hidden / width;
  if (!(trace && cost > COSTLY)) return [];
  const level = (-20 * Math.log10(trace.diameter)).toFixed(0);
  const text = `The peak of ${nameIn(taken)} is at −${level} dB, and the trace does not show the cables' loss. An ordinary one makes the unloaded Q uncertain by ${percent(cost)}, and an attenuator would hide more. ${WEAKER}.`;
  return [caveat("strong-coupling", text, { cost })];
}

function check({ measurement, standards = [] }: Sitting, { modes }: Preparation): void {
  const idle = standards.length > 0 ? "standard" : modes !== undefined ? "modes" : undefined;
  if (!idle) return;
  throw new InputError(
    say`${option(idle)} does not apply to the resonator of ${nameIn(measurement)}, which ${option("empty")} alone calibrates.`,
    "rival-options",
  );
}

export function prepareResonator(sitting: Sitting, cell: ResonatorCell, options: Preparation): Prepared {
  check(sitting, options);
  const { measurement } = sitting;
  const [file, span] = [nameIn(measurement), spanOf(measurement)];
  if (!cell.sections.some(({ layers, length }) => layers.includes(SAMPLE) && length > 0))
    throw new InputError(`No section of the cell has a layer named "${SAMPLE}", so there is nothing to solve for.`);
  const peaks = peaksIn(measurement, cell, span, options);
  const bands = [...(options.band ? [options.band] : []), ...(options.bands ?? [])];
  const chosen = peaks.filter(
    ({ frequency }) => bands.length === 0 || bands.some(([low, high]) => frequency >= low && frequency <= high),
  );
  const places = listed(peaks.slice(0, 8).map(({ frequency }) => hertz(frequency, 5)));
  if (chosen.length === 0)
    throw new InputError(say`${file} has no peak in ${option("band")}. It has some at ${places}.`, "empty-band");
  const empty = sitting.empty && emptyOf(sitting.empty, cell, span[1], options);
  const stretch = empty?.stretch ?? 1;
  const readings = readingsOf(cell, { peaks, span, stretch }, chosen);
  if (readings.length === 0)
    throw new InputError(
      `No permittivity makes a mode of the cell's family resonate at a peak of ${file} (${places}). Check the cell.`,
      "no-mode",
    );

  const [{ sample, modes, neighbours }] = readings;
  const seen = modes.flatMap(({ peak, ...mode }) =>
    peak ? { ...mode, peak, lossless: mode.frequency / stretch } : [],
  );
  const strongest = largest(seen.map(({ sensitivity }) => sensitivity));
  const used = seen
    .filter(({ sensitivity }) => sensitivity >= BLIND * strongest)
    .sort((a, b) => a.frequency - b.frequency);
  const others = neighbours.map(({ name, frequency }) => ({ name: name(), frequency }));
  const { taken, names } = tuned(
    measurement,
    cell,
    sample,
    used,
    options,
    (named) => summaryOf(measurement, peaks, named, others),
    empty?.taken.bench?.tuning?.summary,
  );
  const blind = seen.filter((each) => !used.includes(each)).map(({ peak }) => hertz(peak.frequency, 5));
  const findings = [
    ...couplingFindings(measurement, seen[0].peak),
    ...cableFindings(
      measurement,
      used.map(({ peak }) => peak),
    ),
    ...(empty ? cableFindings(empty.taken, [empty.peak]) : []),
    ...readingFindings(file, readings, names[Math.max(0, used.indexOf(seen[0]))], peaks),
    ...(blind.length > 0
      ? [note("blind-mode", `The mode at ${listed(blind)} hardly sees the sample, and gives no point.`)]
      : []),
  ];
  if (isPlanned(measurement)) {
    const own = used.map(
      ({ peak: { frequency, width } }, i) =>
        `${names[i]} at ${hertz(frequency, 6)}, with an unloaded Q of ${rounded(frequency / width, 3)}`,
    );
    const near = others.map(({ name, frequency }) => `${name} at ${hertz(frequency)}`);
    findings.push(
      note(
        "planned-peaks",
        `Expect ${listed(own)}. ${near.length > 0 ? `Other modes lie near: ${listed(near)}.` : "No other mode lies in the range."}`,
      ),
    );
  }
  const planned: Cell = isPlanned(measurement) && empty ? withMetal(cell) : cell;
  return { cell: planned, measurement: taken, empty: empty?.taken, findings };
}
