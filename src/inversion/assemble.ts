// The result document of a fit.
import type { Parameter } from "../measurement/measurement.js";
import { type Complex, complex, sub } from "../numerics/complex.js";
import { classicResults } from "./classic.js";
import { type Remarks, weightOf } from "./dataset.js";
import { diagnose } from "./diagnosis/diagnose.js";
import { type Evidence, flagsOf } from "./diagnosis/finding.js";
import { cellsAt } from "./geometry/adjustments.js";
import { correlationOf } from "./least-squares.js";
import { deviation, materialPoint } from "./material-point.js";
import type { Experiment, FitOptions } from "./options.js";
import { rmsInS, sigmaOf } from "./point.js";
import type { BudgetEntry, ClassicResult, FitResult, FittedMeasurement, FittedModel, Geometry } from "./result.js";
import { sensitivityOf } from "./sensitivity.js";
import { mean, median, spread, sum } from "../numerics/statistics.js";

function geometryOf({ layout, amounts, uncertainty: { global } }: Evidence): Geometry[] {
  const geometry = layout.cells.map((): Geometry => ({}));
  layout.adjustments.forEach(({ dataset, dimension, origin }, a) => {
    const k = global.length - amounts.length + a;
    geometry[dataset][dimension] = { value: origin + amounts[a], u: deviation(global[k][k]) };
  });
  return geometry;
}

function budgetOf({ forward, terms, uncertainty }: Evidence): BudgetEntry[] {
  return uncertainty.contributions.map((contribution) => {
    const covariances = spread([...terms.keys()], 61).map((i) => contribution.at(i));
    const typical = (part: number): number =>
      median(covariances.map((covariance) => deviation(covariance[part][part])));
    const u = forward.unknowns.names.map((name, k) => [name, { re: typical(2 * k), im: typical(2 * k + 1) }] as const);
    return { source: contribution.source, u: Object.fromEntries(u) };
  });
}

function modelOf({
  model,
  forward,
  terms,
  amounts,
  noise,
  uncertainty: { global },
}: Evidence): FittedModel | undefined {
  if (!model) return undefined;
  const { names } = forward.unknowns;
  const { dispersions, values } = model;
  const parameters = dispersions
    .flatMap((each, k) => each.parameters.map(({ name, unit }) => ({ unknown: names[k], name, unit })))
    .map((parameter, k) => ({ ...parameter, value: values[k], u: deviation(global[k][k]) }));
  const isShared = dispersions.every(({ name }) => name === dispersions[0].name);
  return {
    name: isShared ? dispersions[0].name : dispersions.map(({ name }, k) => `${names[k]}=${name}`).join(";"),
    parameters,
    correlation: correlationOf(global.slice(0, values.length).map((row) => row.slice(0, values.length))),
    // Against the noise as stated; where it was estimated from these residuals, this is near 1 a degree of freedom.
    chiSquare: (sum(terms.map(({ fit }) => fit.cost)) * noise.widened ** 2) / noise.variance,
    degreesOfFreedom: sum(terms.map(({ fit }) => fit.freedom)) - values.length - amounts.length,
  };
}

/** Measured and fitted S of each dataset. */
function tracesOf({ forward, terms, noise }: Evidence): FittedMeasurement["points"][] {
  const traces = forward.datasets.map((): FittedMeasurement["points"] => []);
  for (const [index, { fit }] of terms.entries()) {
    const inBand = noise.isOutlier[index] || !(fit.cost < Infinity) ? 1 : noise.excess[index];
    let i = 0;
    for (const row of fit.point.rows) {
      const [measured, fitted]: Partial<Record<Parameter, Complex>>[] = [{}, {}];
      for (const datum of row.data) {
        const weight = weightOf(datum);
        measured[datum.parameter] = datum.value;
        const misfit = complex(fit.residuals[i++] / weight, fit.residuals[i++] / weight);
        if (fit.cost < Infinity) fitted[datum.parameter] = sub(datum.value, misfit);
      }
      traces[row.dataset].push({
        frequency: row.frequency,
        measured,
        fitted,
        noise: (sigmaOf({ rows: [row] }) * Math.sqrt(noise.variance * inBand)) / noise.widened,
      });
    }
  }
  return traces;
}

/** Of the first cell to which the classic methods apply. */
function classicOf({ forward, layout, amounts, terms }: Evidence): ClassicResult[] {
  for (const [index, cell] of cellsAt(layout, amounts).entries()) {
    const inputs = terms.flatMap(({ fit }) =>
      fit.point.rows
        .filter(({ dataset }) => dataset === index)
        .map(({ frequency, data }) => ({
          frequency,
          s: Object.fromEntries(data.map(({ parameter, value }) => [parameter, value])),
          reference: forward.datasets[index].reference,
          fitted: forward.unknowns.tensor(fit.values, frequency),
        })),
    );
    const results = classicResults(cell, inputs);
    if (results.length > 0) return results;
  }
  return [];
}

function appliedOptions({ forward, layout, accuracy }: Evidence, options: FitOptions): FitResult["options"] {
  const adjust = [...new Set(layout.adjustments.map(({ dimension }) => dimension))];
  const applied = { ...options, solve: forward.unknowns.names, adjust, accuracy, onProgress: undefined };
  return Object.fromEntries(Object.entries(applied).filter(([, value]) => value !== undefined));
}

export function assemble(
  evidence: Evidence,
  experiments: readonly Experiment[],
  options: FitOptions,
  remarks: Remarks,
): FitResult {
  const { forward, terms, noise, uncertainty } = evidence;
  const { unknowns, datasets } = forward;
  const findings = diagnose(evidence);
  const flags = flagsOf(terms.length, findings);
  const notes = [...remarks.notes, ...findings.flatMap(({ note }) => note ?? [])];

  const traces = tracesOf(evidence);
  const sensitivities = datasets.map((_, i) => sensitivityOf(evidence, i));
  if (sensitivities.some(({ usesUpData }) => usesUpData)) {
    notes.push(
      evidence.model
        ? "The residuals cannot confirm the length: if it and the distance between the planes are out alike, ε and μ take that up."
        : "The unknowns use up the data, so the residuals cannot confirm the geometry: a wrong length or gap would leave none.",
    );
  }
  const classic = options.compare ? classicOf(evidence) : undefined;
  if (classic?.length === 0) {
    notes.push(
      "The classic methods need the transmission through one ring in a uniform coaxial line, so there is nothing to compare.",
    );
  }
  const points = terms.map(({ fit }, i) => ({
    ...materialPoint(unknowns, fit.point.frequency, fit.values, uncertainty.points[i], flags[i]),
    residual: deviation(rmsInS(fit.point, fit.residuals) ** 2),
    stop: fit.stop,
  }));
  const [geometry, model] = [geometryOf(evidence), modelOf(evidence)];
  return {
    version: 1,
    warnings: [...new Set([...remarks.warnings, ...findings.flatMap(({ warning }) => warning ?? [])])],
    notes,
    solved: [...unknowns.names],
    components: unknowns.roles,
    points,
    rms: deviation(mean(points.filter((_, i) => terms[i].fit.cost < Infinity).map(({ residual }) => residual ** 2))),
    geometry: geometry.length > 1 ? geometry : geometry[0],
    noise: { value: noise.value, source: noise.source, widened: noise.widened },
    budget: budgetOf(evidence),
    ...(model && { model }),
    ...(classic && { classic }),
    measurements: datasets.map(({ parameters, reference, empty }, i) => ({
      files: experiments[i].measurement.files,
      format: experiments[i].measurement.format,
      parameters: [...parameters],
      reference: terms.some(({ fit }) =>
        fit.point.rows.some(
          (row, r) => row.dataset === i && fit.prediction.responses[r].ports.some((port) => port.impedance),
        ),
      )
        ? reference
        : "line",
      points: traces[i],
      sensitivity: { length: sensitivities[i].length, gap: sensitivities[i].gap },
      ...(empty && { empty }),
    })),
    options: appliedOptions(evidence, options),
  };
}
