// The documents of a fit and of a plan.
import { DIMENSIONS } from "../apparatus/bench.js";
import type { Finding, Flag } from "../apparatus/finding.js";
import { flagging } from "../apparatus/finding.js";
import { listedTerms } from "../apparatus/stages/error-boxes.js";
import { COMPONENTS } from "../cell/material.js";
import { type Remarks, note, remarksOf, restated } from "../input/finding.js";
import { partsOf, textOf } from "../input/message.js";
import { span } from "../input/wording.js";
import { PARAMETERS, type Parameter as Trace } from "../measurement/measurement.js";
import { type Complex, add, complex, sub } from "../numerics/complex.js";
import { correlationOf, dot } from "../numerics/least-squares.js";
import { coefficientsIn, pairs, pseudoInverseOf } from "../numerics/pseudo-inverse.js";
import { mean, median, subsample, sum } from "../numerics/statistics.js";
import { NO_CHANGE, addTwoPorts } from "../scattering/two-port.js";
import { type Point, holdsSample, rmsInS, unweighted } from "./data/points.js";
import { everyPoint, neighboursAmong } from "./dense.js";
import type { Diagnosis } from "./diagnosis/diagnose.js";
import { type Inference, type SamplePoint, deviation } from "./inference.js";
import { sizesOf } from "./likelihood/errors.js";
import { sigmaOf } from "./likelihood/noise.js";
import type { Unknowns } from "./material/unknowns.js";
import type { FitOptions } from "./options.js";
import { columnOf } from "./problem/forward.js";
import { accuracyOf } from "./refine.js";
import type {
  BudgetEntry,
  ComponentValue,
  FitPoint,
  FitResult,
  FittedCalibration,
  FittedMeasurement,
  FittedModel,
  Forecast,
  MaterialPoint,
} from "./result.js";

function materialPoint(unknowns: Unknowns, { frequency, fit, covariance }: SamplePoint, flags: Flag[]): MaterialPoint {
  const tensor = unknowns.tensor(fit.values, frequency);
  const [eps_s, eps_z, mu_s, mu_z] = COMPONENTS.map((component): ComponentValue => {
    const { re, im } = tensor[component];
    const role = unknowns.roles[component];
    if (role === "fixed" || role === "tied") return { re, im };
    const k = 2 * unknowns.sets.findIndex((set) => set.includes(component));
    const [ofRe, cross, ofIm] = [covariance[k][k], covariance[k][k + 1], covariance[k + 1][k + 1]];
    const ratio = im / re;
    const ofTanDelta = (ofIm - 2 * ratio * cross + ratio * ratio * ofRe) / (re * re);
    return { re, im, u_re: deviation(ofRe), u_im: deviation(ofIm), u_tan_delta: deviation(ofTanDelta) };
  });
  return { frequency, eps_s, eps_z, mu_s, mu_z, correlation: correlationOf(covariance), flags };
}

/** Points whose median stands for the sweep's. */
const BUDGET_POINTS = 61;

function budgetOf({
  problem,
  points,
  uncertainty,
}: Pick<Inference, "problem" | "points" | "uncertainty">): BudgetEntry[] {
  return uncertainty.sources.map((source) => {
    const covariances = subsample(points, BUDGET_POINTS).map(({ index }) => uncertainty.at(index, source));
    const typical = (part: number): number =>
      median(covariances.map((covariance) => deviation(covariance[part][part])));
    const u = problem.unknowns.names.map((name, k) => [name, { re: typical(2 * k), im: typical(2 * k + 1) }] as const);
    const ordinary = problem.parameters.find((each) => each.source === source && each.unsaid && each.prior.isOrdinary);
    const remedy = ordinary?.unsaid?.remedy;
    return {
      source,
      ...(remedy && { remedy: { text: textOf(remedy), parts: partsOf(remedy) } }),
      u: Object.fromEntries(u),
    };
  });
}

function modelOf(
  { problem, solution, points, noise, uncertainty: { global } }: Inference,
  loose: Diagnosis["loose"],
): FittedModel | undefined {
  const { spectrum, unknowns, stated } = problem;
  if (!spectrum) return undefined;
  const { length } = spectrum.parameters;
  const fits = points.map(({ index }) => solution.blocks[index].fit);
  // What a measurement of the empty fixture fixes costs the sample no freedom.
  const hasKnown = solution.blocks.length > points.length;
  return {
    name: spectrum.name,
    parameters: spectrum.parameters.map(({ id, unknown, name, unit }, p) => ({
      ...{
        unknown: unknowns.names[unknown],
        name,
        unit,
        value: solution.settings.get(id)!,
        u: deviation(global[p][p]),
      },
      ...(loose[p] && { undetermined: true }),
    })),
    correlation: correlationOf(global.slice(0, length).map((row) => row.slice(0, length))),
    // Against the noise as stated; where it was estimated from these residuals, this is near 1 a degree of freedom.
    chiSquare: sum(fits.map(({ cost }) => cost)) / (stated ? 1 : noise.variance),
    degreesOfFreedom:
      sum(fits.map(({ freedom }) => freedom)) -
      solution.forward.free.filter(({ ofFixture, isAdjusted }) => !(ofFixture && isAdjusted && hasKnown)).length,
  };
}

/** The findings that have words, without the points that they flag. */
const remarksIn = (findings: readonly Finding[]): Remarks =>
  remarksOf(findings.flatMap((each) => (each.text === undefined ? [] : restated(each, (sentence) => sentence))));

/** The flags at each frequency. */
function flagsOf(findings: readonly Finding[]): (frequency: number) => Flag[] {
  const flags = new Map<number, Flag[]>();
  for (const { flag, points: flagged = [] } of findings) {
    for (const { frequency } of flag ? flagged : [])
      flags.set(frequency, [...new Set([...(flags.get(frequency) ?? []), flag!])]);
  }
  return (frequency) => flags.get(frequency)?.slice() ?? [];
}

const isUneven = ({ reviews }: Inference): boolean =>
  reviews.some(({ unevenness = {} }) => Object.keys(unevenness).length > 0);

function resultWith<Each extends MaterialPoint>(
  inference: Inference,
  { findings, loose }: Diagnosis,
  points: Each[],
): Forecast & { points: Each[] } {
  const { problem, reviews } = inference;
  const geometry = reviews.slice(0, problem.datasets[0].bench.count).map((review) => review.geometry);
  const unevenness = geometry.map((_, i) => reviews[i].unevenness ?? {});
  const model = modelOf(inference, loose);
  return {
    version: 1,
    ...remarksIn(findings),
    solved: [...problem.unknowns.names],
    components: problem.unknowns.roles,
    points,
    geometry: geometry.length > 1 ? geometry : geometry[0],
    ...(isUneven(inference) && { unevenness: unevenness.length > 1 ? unevenness : unevenness[0] }),
    budget: budgetOf(inference),
    ...(model && { model }),
  };
}

/** A frequency that the inference lacks is as uncertain as the worse of its neighbours there, as in a fit. */
export function planResult(inference: Inference, diagnosis: Diagnosis, all: readonly Point[]): Forecast {
  const flagsAt = flagsOf(diagnosis.findings);
  const around = neighboursAmong(inference.points);
  const points = all.filter(holdsSample).map(({ frequency }) => {
    const { like } = around(frequency);
    return materialPoint(inference.problem.unknowns, { ...like, frequency }, flagsAt(like.frequency));
  });
  return resultWith(inference, diagnosis, points);
}

type Traces = FittedMeasurement["points"][];

/** Adds a point's measured and fitted S to those of each dataset that holds the sample. */
function addTraces(traces: Traces, { problem, noise }: Inference, { index, fit }: SamplePoint): void {
  const inBand = noise.isOutlier[index] || !(fit.cost < Infinity) ? 1 : noise.variances[index] / noise.white;
  const misfits = unweighted(fit.point, fit.residuals);
  fit.point.rows.forEach((row, r) => {
    if (row.isKnown) return;
    const [measured, fitted]: FittedMeasurement["points"][number]["measured"][] = [{}, {}];
    const keep = (trace: Trace, original: Trace): void => {
      measured[trace] = row.measured[original];
      if (fit.cost < Infinity) fitted[trace] = sub(row.measured[original]!, misfits[r][original]!);
    };
    for (const trace of row.traces) keep(trace, trace);
    for (const [copy, original] of problem.datasets[row.dataset].copies) keep(copy, original);
    const sigma = Math.sqrt(row.weights.length / dot(row.weights, row.weights));
    const level = (problem.stated ? 1 : noise.white) * inBand;
    traces[row.dataset].push({ frequency: row.measured.frequency, measured, fitted, noise: sigma * Math.sqrt(level) });
  });
}

/** The points of a fit's result, with their traces, and a finding on those that the diagnosis has not seen. */
function fitPoints(
  inference: Inference,
  { findings }: Diagnosis,
  all: readonly Point[],
): { points: FitPoint[]; traces: Traces; rms: number; strays: Finding } {
  const { problem, solution } = inference;
  const flagsAt = flagsOf(findings);
  const traces = problem.datasets.map((): Traces[number] => []);
  const [points, strays, squares]: [FitPoint[], FitPoint[], number[]] = [[], [], []];
  for (const point of everyPoint(inference, all)) {
    const { fit, like, isStray } = point;
    const residual = deviation(rmsInS(fit.point, fit.residuals, ({ isKnown }) => !isKnown) ** 2);
    const flags = isStray ? [...flagsAt(like.frequency), "poor-fit" as const] : flagsAt(like.frequency);
    const stop = problem.spectrum ? solution.stop : fit.stop;
    points.push(Object.assign(materialPoint(problem.unknowns, point, flags), { residual, stop }));
    if (isStray) strays.push(points[points.length - 1]);
    if (fit.cost < Infinity) squares.push(residual ** 2);
    addTraces(traces, inference, point);
  }
  const explain = (): string =>
    `The fit is poor at ${span(strays)}, as it is at corrupt rows. Those points are flagged.`;
  return { points, traces, rms: deviation(mean(squares)), strays: flagging("poor-fit", strays, explain) };
}

/** The median ε that a fit in the corrected holder gives for the air in the sample's place, to first order. */
function apparentAir({ solution: { forward, blocks } }: Inference, dataset: number): Complex {
  const values = subsample(blocks, 400).flatMap(({ fit: { point, prediction, residuals } }) => {
    const r = point.rows.findIndex((row) => row.dataset === dataset);
    if (r < 0) return [];
    const response = prediction.responses[r];
    const slope = Object.values(response.byComponent).reduce(addTwoPorts, NO_CHANGE);
    const shown = forward.models[dataset].show(response, point.rows[r].measured);
    const column = columnOf(prediction, (row) => (row === r ? shown.derivative(slope) : undefined));
    return add(response.sample!.eps_s, pairs(coefficientsIn(pseudoInverseOf([column]), residuals))[0]);
  });
  return complex(median(values.map(({ re }) => re)), median(values.map(({ im }) => im)));
}

function measurementsOf(inference: Inference, traces: Traces): FittedMeasurement[] {
  const { problem, reviews, outcomes, points } = inference;
  return problem.datasets.slice(0, problem.datasets[0].bench.count).map(({ bench, source, copies }, i) => {
    const { sensitivity, empty, resonances, resonator } = reviews[i];
    const hasImpedance = points.some(({ fit: { point, prediction } }) =>
      point.rows.some((row, r) => row.dataset === i && prediction.responses[r].ports.some((port) => port.impedance)),
    );
    const [first, second] = typeof bench.reference === "string" ? source.references : bench.reference;
    return {
      files: source.files,
      format: source.format,
      parameters: PARAMETERS.filter((trace) => bench.traces.includes(trace) || copies.some(([copy]) => copy === trace)),
      reference: hasImpedance && bench.reference !== "line" ? [first, second] : "line",
      points: traces[i],
      sensitivity,
      ...(empty && { empty: { ...empty, air: apparentAir(inference, bench.empty!), rms: outcomes[bench.empty!].rms } }),
      ...(resonances && { resonances }),
      ...(resonator && { resonator }),
      ...(bench.horns?.echoes && { echoes: bench.horns.echoes }),
    };
  });
}

function calibrationOf(
  { problem, noise, points }: Inference,
  advice: Diagnosis["advice"],
): FittedCalibration | undefined {
  const basis = problem.calibration === "none" ? "none" : problem.calibration ? "stated" : noise.basis;
  if (!noise.calibration) return undefined;
  const ports = problem.datasets.some(({ bench }) => bench.traces.join() !== "s11") ? 2 : 1;
  const terms = points.flatMap(({ frequency, fit: { prediction, cost } }) => {
    // Each port has four terms, of which one in all is redundant.
    if (!prediction.boxes || prediction.boxes.inverse.rank < 4 * ports - 1 || !(cost < Infinity)) return [];
    const { directivity, match, tracking } = listedTerms(prediction.boxes.terms);
    return {
      frequency,
      directivity: directivity.slice(0, ports),
      match: match.slice(0, ports),
      tracking: ports === 2 ? tracking : { s11: tracking.s11 },
    };
  });
  return {
    basis,
    sizes: sizesOf(noise.calibration),
    ...(terms.length > 0 && { terms }),
    ...(advice && { advice }),
  };
}

function appliedOptions({ problem, solution }: Inference, options: FitOptions): FitResult["options"] {
  const adjust =
    options.adjust ??
    DIMENSIONS.filter((name) =>
      solution.forward.free.some((each) => each.isAdjusted && each.otherwise && each.name === name),
    );
  const applied = {
    ...options,
    solve: problem.unknowns.names,
    adjust,
    accuracy: accuracyOf(problem),
    onProgress: undefined,
  };
  return Object.fromEntries(Object.entries(applied).filter(([, value]) => value !== undefined));
}

export function fitResult(
  inference: Inference,
  diagnosis: Diagnosis,
  options: FitOptions,
  all: readonly Point[],
): FitResult {
  const { problem, solution, noise, outcomes } = inference;
  // The values of an uneven sample differ from what its owner has seen before, so those are shown too.
  const comparisons = problem.apparatuses.map((each, i) =>
    options.compare === true || isUneven(inference) ? each.classic(solution.settings, outcomes[i].states) : [],
  );
  const classic = comparisons.find(({ length }) => length > 0) ?? (options.compare ? [] : undefined);
  const { points, traces, rms, strays } = fitPoints(inference, diagnosis, all);
  const findings = [...diagnosis.findings, strays];
  if (classic?.length === 0) {
    findings.push(
      note(
        "no-classic",
        "The classic methods need the calibrated transmission through one ring or block in a uniform line, so there is nothing to compare.",
      ),
    );
  }
  const { version, ...common } = resultWith(inference, { ...diagnosis, findings }, points);
  const harms = findings.flatMap(({ text, harm }) => (text === undefined ? [] : harm));
  const standards = problem.datasets.flatMap(({ label, source, bench }, i) =>
    label !== undefined && bench.empty !== i ? { name: label, files: source.files, rms: outcomes[i].rms } : [],
  );
  const calibration = calibrationOf(inference, diagnosis.advice);
  const widened = problem.stated ? Math.sqrt(noise.white) : 1;
  return {
    version,
    verdict: harms.includes("unusable") ? "unusable" : harms.includes("caveat") ? "caveats" : "sound",
    ...common,
    rms,
    noise: { value: (sigmaOf(solution) * Math.sqrt(noise.white)) / widened, source: noise.source, widened },
    ...(calibration && { calibration }),
    ...(standards.length > 0 && { standards }),
    ...(classic && { classic }),
    measurements: measurementsOf(inference, traces),
    options: appliedOptions(inference, options),
  };
}
