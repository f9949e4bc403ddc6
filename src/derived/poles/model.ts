import { EPS0 } from "../../cell/constants.js";
import type { Component } from "../../cell/material.js";
import { InputError } from "../../input/error.js";
import { type Finding, caveat, note } from "../../input/finding.js";
import { hertz, percent, rounded } from "../../input/wording.js";
import type { Unknown } from "../../inversion/options.js";
import { type Complex, abs, add, complex, sub } from "../../numerics/complex.js";
import { lowest, mean, median } from "../../numerics/statistics.js";
import { componentOf, nameOf, propertyOf } from "../components.js";
import { type Inherited, type MaterialResult, flagWarnings, inherit, usablePoints } from "../trust.js";
import { type Sample, rowsOf, toleranceOf } from "./samples.js";
import { searchTerms } from "./search.js";
import { CONDUCTION, type Pole, polesOf, sumOfPoles } from "./terms.js";

/** The value is infinity + conductivity/(jωε₀) + Σ residue/(jω − pole). */
export interface PoleModel {
  infinity: number;
  /** S/m, for ε only. */
  conductivity?: number;
  /** Conjugates are listed too. */
  terms: Pole[];
  /**
   * The distance from the result's points, as shares of their size: its root mean square, and its `worst` with the
   * frequency in Hz. `deviations` is the root mean square in standard uncertainties of the points.
   */
  misfit: { rms: number; worst: number; worst_frequency: number; deviations: number };
  /** The points' median standard uncertainty, as a share of their size. The model is known no better than that. */
  uncertainty: number;
}

/** The result of `fitPoles`: a model for each solved component, and the `band` in Hz in which they hold. */
export interface PoleModels extends Inherited, Partial<Record<Component, PoleModel>> {
  band: [number, number];
}

export interface PoleOptions {
  /** The most poles of each component, conjugates included. 8 by default. */
  readonly poles?: number;
}

/** The search takes many seconds beyond this. */
const MAX_POLES = 16;
/** A time-domain solver's step shrinks with the root of the value at infinity, so that is never below this. */
const LEAST_INFINITY = 0.1;
/** Noise alone leaves a misfit of one standard uncertainty. Beyond this many, the model has missed something. */
const POOR_MISFIT = 2;

function fitComponent(samples: readonly Sample[], conducts: boolean, mostPoles: number): Omit<PoleModel, Figures> {
  // The value at infinity is at least vacuum's, unless the sweep itself goes below that.
  const least = samples.reduce((low, { re, u_re = 0 }) => Math.min(low, re + 2 * u_re || low), 1);
  const floor = Math.max(LEAST_INFINITY, least);
  const { members, amplitudes } = searchTerms(rowsOf(samples, floor), conducts, mostPoles);
  const poles = members.flatMap((member, k) => (amplitudes[k].some(Boolean) ? polesOf(member, amplitudes[k]) : []));
  return {
    infinity: floor + amplitudes[0][0],
    ...(conducts && { conductivity: amplitudes[members.findIndex(({ family }) => family === CONDUCTION)]?.[0] ?? 0 }),
    terms: poles.toSorted((a, b) => abs(a.pole) - abs(b.pole)),
  };
}

type Figures = "misfit" | "uncertainty";

const valueAt = ({ infinity, conductivity = 0, terms }: Omit<PoleModel, Figures>, omega: number): Complex =>
  add(complex(infinity, -conductivity / (omega * EPS0)), sumOfPoles(terms, omega));

/** Each point is judged by its own uncertainty, widened by `tolerance`, and nothing is gained from their number. */
function deviationsOf(
  samples: readonly Sample[],
  errors: readonly Complex[],
  tolerance: (sample: Sample) => readonly number[],
): number {
  const squares = samples.map((sample, i) => {
    const [{ re, im }, [ofRe, ofIm]] = [errors[i], tolerance(sample)];
    return ((re / Math.hypot(sample.u_re ?? 0, ofRe)) ** 2 + (im / Math.hypot(sample.u_im ?? 0, ofIm)) ** 2) / 2 || 0;
  });
  return Math.sqrt(mean(squares));
}

function modelOf(unknown: Unknown, samples: readonly Sample[], mostPoles: number): [PoleModel, warnings: Finding[]] {
  const model = fitComponent(samples, propertyOf(unknown) === "eps", mostPoles);
  const errors = samples.map((sample) => sub(valueAt(model, 2 * Math.PI * sample.frequency), sample));
  const shares = errors.map((error, i) => abs(error) / abs(samples[i]));
  const worst = lowest([...shares.keys()], (i) => -shares[i]);
  const misfit = {
    rms: Math.sqrt(mean(shares.map((share) => share * share))),
    worst: shares[worst],
    worst_frequency: samples[worst].frequency,
    deviations: deviationsOf(samples, errors, () => [0, 0]),
  };
  const uncertainty = median(samples.map((sample) => Math.hypot(sample.u_re ?? 0, sample.u_im ?? 0) / abs(sample)));
  const warnings = [
    deviationsOf(samples, errors, toleranceOf) > POOR_MISFIT &&
      caveat(
        "poles-misfit",
        `The pole model of ${nameOf(unknown)} misses the points by ${rounded(misfit.deviations)} times their ` +
          `uncertainty, and by ${percent(misfit.worst)} at ${hertz(misfit.worst_frequency)}. Either it needs more ` +
          "poles, or no passive material has this curve and the measurement is at fault.",
      ),
    model.terms.length === 0 &&
      !model.conductivity &&
      caveat(
        "poles-no-loss",
        `The pole model of ${nameOf(unknown)} has no loss, since none that a passive material can have stands out ` +
          "from the scatter of the points. If the loss matters, measure a longer sample.",
      ),
  ];
  return [{ ...model, misfit, uncertainty }, warnings.filter((warning) => warning !== false)];
}

/** Fits each solved component with a few poles, as a time-domain solver needs: stable, and passive at all frequencies. */
export function fitPoles(result: MaterialResult, { poles = 8 }: PoleOptions = {}): PoleModels {
  if (!Number.isInteger(poles) || poles < 0 || poles > MAX_POLES) {
    throw new InputError(`The most poles must be a whole number from 0 to ${MAX_POLES}, not ${poles}.`).about({
      option: "poles",
    });
  }
  const points = usablePoints(result);
  const band: [number, number] = [points[0].frequency, points[points.length - 1].frequency];
  const findings = [
    ...flagWarnings(result, "they are left out"),
    note("poles-band", "Outside the measured band the model is still stable and passive, but it is not the material."),
  ];
  const models: Partial<Record<Component, PoleModel>> = {};
  for (const unknown of result.solved) {
    const component = componentOf(unknown);
    const samples = points.map((point) => ({ ...point[component], frequency: point.frequency }));
    const [model, own] = modelOf(unknown, samples, poles);
    models[component] = model;
    findings.push(...own);
    if (model.infinity < 1) {
      findings.push(
        note(
          "poles-infinity",
          `${nameOf(unknown)} at infinity is below 1, so a time-domain solver may need a shorter step.`,
        ),
      );
    }
  }
  return { ...inherit(result, findings), band, ...models };
}
