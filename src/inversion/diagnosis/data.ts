// Diagnoses of the data themselves, whatever the sample.
import { type Complex, ZERO, abs, abs2, add, arg, conj, distance, mul } from "../../numerics/complex.js";
import { type Dataset, type Row, measured, reflection, transmission } from "../dataset.js";
import { sigmaOf } from "../point.js";
import { FALSE_ALARM, largest, median, normalDeviate, shareOf } from "../../numerics/statistics.js";
import { percent, rounded, span } from "../../input/wording.js";
import type { Evidence, Finding } from "./finding.js";

/** The error in S that a fair calibration leaves. */
export const CALIBRATION_ERROR = 0.01;
const IMPEDANCE_MISMATCH = 0.02;

/** The variance of the white noise as a multiple of the assumed one. A misfit must not hide what caused it. */
export const whiteVariance = ({ noise }: Evidence): number =>
  noise.source === "option" || noise.source === "file" || noise.systematic > 0
    ? Math.min(noise.variance, 1)
    : noise.variance;

/** The rows at which a quantity with the standard deviation of one part of S, times `gain`, is out of bounds. */
function beyond(evidence: Evidence, rows: readonly Row[], gain: number, measure: (row: Row) => number): Row[] {
  const deviations = gain * normalDeviate(FALSE_ALARM / rows.length / 10) * Math.sqrt(whiteVariance(evidence));
  return rows.filter((row) => measure(row) > CALIBRATION_ERROR + deviations * sigmaOf({ rows: [row] }));
}

/** The largest singular value of S, or a lower bound on it where parameters are missing. */
function largestGain(row: Row): number {
  const [s11, s21, s12, s22] = (["s11", "s21", "s12", "s22"] as const).map((name) => measured(row, name));
  const [first, second] = [abs2(s11 ?? ZERO) + abs2(s21 ?? ZERO), abs2(s12 ?? ZERO) + abs2(s22 ?? ZERO)];
  const overlap = s11 && s21 && s12 && s22 ? abs(add(mul(conj(s11), s12), mul(conj(s21), s22))) : 0;
  return Math.sqrt((first + second) / 2 + Math.hypot((first - second) / 2, overlap));
}

function passivity(evidence: Evidence, { name, rows }: Dataset): Finding {
  const active = beyond(evidence, rows, 1.2, (row) => largestGain(row) - 1);
  if (active.length === 0) return {};
  const gain = percent(largest(active.map(largestGain)) - 1);
  return {
    warning: `${name} is not passive at ${span(active)}: up to ${gain} more comes out than goes in. Check the calibration, and that the columns were read rightly (coaxfit read).`,
  };
}

function reciprocity(evidence: Evidence, { name, rows }: Dataset): Finding {
  const difference = (row: Row): number => {
    const [s21, s12] = [measured(row, "s21"), measured(row, "s12")];
    return s21 && s12 ? distance(s21, s12) : 0;
  };
  const unequal = beyond(evidence, rows, Math.SQRT2, difference);
  if (unequal.length === 0) return {};
  return {
    warning:
      `${name} is not reciprocal at ${span(unequal)}: S21 and S12 differ by up to ${rounded(largest(unequal.map(difference)))}. ` +
      "Check the calibration and for drift, or fit one direction with --use s11,s21. A magnetised ferrite is not modelled.",
  };
}

/** A delay makes the phase fall as the frequency rises. A sparse sweep can mimic the opposite, so the fit must be bad too. */
function convention({ branch }: Evidence, { name, rows }: Dataset, suspect: boolean): Finding {
  if (branch?.convincing && !suspect) return {};
  const signal = (row: Row): Complex | undefined => transmission(row) ?? reflection(row);
  const risesOver = (stride: number): boolean => {
    const turns = rows.slice(stride).flatMap((row, i) => {
      const [from, to] = [signal(rows[i]), signal(row)];
      return from && to && abs(to) > 5 * sigmaOf({ rows: [row] }) ? [arg(mul(to, conj(from)))] : [];
    });
    return turns.length >= 3 && shareOf(turns, (turn) => turn > 0) > 0.8 && median(turns) < 1.5;
  };
  const steps = rows.slice(1).map((row, i) => Math.abs(arg(mul(signal(row) ?? ZERO, conj(signal(rows[i]) ?? ZERO)))));
  // Far enough apart to stand out of the noise, and near enough not to wrap.
  const stride = Math.max(1, Math.min(Math.floor(0.3 / median(steps)), rows.length >> 2));
  if (!risesOver(stride)) return {};
  return {
    warning:
      `The phase in ${name} rises with frequency, so the data seem conjugated: they follow exp(−iωt), and coaxfit takes exp(+jωt) ` +
      "as analysers do. Negate the phases or imaginary parts. Too long a port extension does the same.",
  };
}

function impedance({ terms }: Evidence, { name, reference }: Dataset, index: number): Finding {
  if (reference === "line") return {};
  const top = terms.findLast(({ fit }) => fit.point.rows.some(({ dataset }) => dataset === index))?.fit;
  const ports = top?.prediction.responses[top.point.rows.findIndex(({ dataset }) => dataset === index)].ports ?? [];
  const port = ports.findIndex(
    ({ impedance: line }, i) => line && Math.abs(reference[i] / line.re - 1) > IMPEDANCE_MISMATCH,
  );
  if (port < 0) return {};
  return {
    warning:
      `${name} refers to ${rounded(reference[port], 4)} Ω at port ${port + 1}, but the line there has ${rounded(ports[port].impedance?.re ?? NaN, 4)} Ω, ` +
      "and the data were converted. If the analyser was calibrated in the line itself, use --reference line.",
  };
}

/** `suspect` says whether anything else is wrong with the fit. */
export const dataFindings = (evidence: Evidence, suspect: boolean): Finding[] =>
  evidence.forward.datasets.flatMap((dataset, index) => [
    convention(evidence, dataset, suspect),
    impedance(evidence, dataset, index),
    passivity(evidence, dataset),
    reciprocity(evidence, dataset),
  ]);
