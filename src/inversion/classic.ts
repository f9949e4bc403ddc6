// The single-mode methods that users compare with. Both take the line to be lossless and the sample to fill it.
import { type Cell, SAMPLE, type Section, innerRadius, outerRadius } from "../cell/cell.js";
import { ETA0, wavenumber } from "../cell/constants.js";
import { materialAt } from "../cell/guide.js";
import type { Tensor } from "../cell/material.js";
import type { Parameter } from "../measurement/measurement.js";
import {
  type Complex,
  ONE,
  ZERO,
  abs,
  add,
  complex,
  div,
  exp,
  inv,
  isFiniteComplex,
  log,
  mul,
  scale,
  sqrt,
  square,
  sub,
} from "../numerics/complex.js";
import { renormalise } from "../scattering/reference.js";
import type { TwoPort } from "../scattering/response.js";
import type { ClassicResult } from "./result.js";
import { type Gap, type Medium, apparentMaterial, correctForGap } from "./static-gap.js";

/** The measurement at one frequency. */
export interface ClassicInput {
  readonly frequency: number;
  readonly s: Partial<Record<Parameter, Complex>>;
  /** What `s` refers to: the line's own mode, or each port's impedance in Ω. */
  readonly reference: "line" | readonly [number, number];
  /** The full fit's result. It only chooses the branch. */
  readonly fitted: Tensor;
}

/** One ring in a uniform line. Lengths are in metres. */
interface Holder {
  readonly gap: Gap;
  /** The material of the rest of the line and of the gaps. */
  readonly filler: string;
  readonly before: number;
  readonly length: number;
  readonly after: number;
}

/** The sample alone. Inside this file, ε and μ are relative to the filler's. */
interface Slab {
  /** At the sample's faces, referred to the empty line. */
  readonly s: Partial<TwoPort>;
  /** γ·d of the empty line over the sample's length. */
  readonly emptyPhase: Complex;
  readonly expected: Medium;
}

function holderOf({ sections, excitation, termination }: Cell): Holder | undefined {
  const place = sections.findIndex((section) => section.layers.includes(SAMPLE));
  if (excitation !== "TEM" || termination !== "port" || place < 1) return undefined;
  const [inner, outer, filler] = [innerRadius(sections[0]), outerRadius(sections[0]), sections[0].layers[0]];
  const { radii, layers, length } = sections[place];
  const layer = layers.indexOf(SAMPLE);
  const uniform = sections.every(
    (section, i) =>
      innerRadius(section) === inner &&
      outerRadius(section) === outer &&
      section.layers.every((name, k) => name === filler || (i === place && k === layer)),
  );
  if (!uniform || inner === 0) return undefined;
  const total = (part: readonly Section[]): number => part.reduce((sum, section) => sum + section.length, 0);
  const gap = { inner, bore: radii[layer], diameter: radii[layer + 1], outer };
  return { gap, filler, length, before: total(sections.slice(0, place)), after: total(sections.slice(place + 1)) };
}

function slabOf(holder: Holder, filler: Medium, { frequency, s, reference, fitted }: ClassicInput): Slab | undefined {
  const s21 = s.s21 && s.s12 ? scale(add(s.s21, s.s12), 0.5) : (s.s21 ?? s.s12);
  if (!s21) return undefined;
  const gamma = mul(complex(0, wavenumber(frequency)), sqrt(mul(filler.eps, filler.mu)));
  const advance = (value: Complex, length: number): Complex => mul(value, exp(scale(gamma, length)));
  // The sample is symmetric, so one reflection stands in for the other where the change of reference needs both.
  const offset = 2 * (holder.before - holder.after);
  let line: TwoPort = {
    s11: s.s11 ?? advance(s.s22 ?? ZERO, -offset),
    s21,
    s22: s.s22 ?? advance(s.s11 ?? ZERO, offset),
  };
  if (reference !== "line") {
    const geometric = Math.log(holder.gap.outer / holder.gap.inner) / (2 * Math.PI);
    const impedance = ETA0 * geometric * sqrt(div(filler.mu, filler.eps)).re;
    const ports = reference.map((ohms) => ({ gamma, impedance: complex(ohms) }));
    line = renormalise(line, ports, [impedance, impedance]).s;
  }
  return {
    s: {
      s11: s.s11 && advance(line.s11, 2 * holder.before),
      s21: advance(line.s21, holder.before + holder.after),
      s22: s.s22 && advance(line.s22, 2 * holder.after),
    },
    emptyPhase: scale(gamma, holder.length),
    expected: apparentMaterial({ eps: div(fitted.eps_s, filler.eps), mu: div(fitted.mu_s, filler.mu) }, holder.gap),
  };
}

/** The refractive index, with the sign of a wave that decays. */
const indexOf = ({ eps, mu }: Medium): Complex => mul(sqrt(eps), sqrt(mu));

/** Nicolson–Ross–Weir: ε and μ in closed form from one reflection and the transmission. */
function nicolsonRossWeir({ s, emptyPhase, expected }: Slab): Medium | undefined {
  const reflected = s.s11 ?? s.s22;
  if (!reflected || !s.s21) return undefined;
  // Γ solves Γ² − 2XΓ + 1 = 0, whose roots are each other's inverse.
  const x = div(add(sub(square(reflected), square(s.s21)), ONE), scale(reflected, 2));
  const root = add(x, sqrt(sub(square(x), ONE)));
  const reflection = abs(root) <= 1 ? root : inv(root);
  const sum = add(reflected, s.s21);
  const principal = log(div(sub(ONE, mul(sum, reflection)), sub(sum, reflection)));
  const turns = Math.round((mul(emptyPhase, indexOf(expected)).im - principal.im) / (2 * Math.PI));
  const index = div(add(principal, complex(0, 2 * Math.PI * turns)), emptyPhase);
  const impedance = div(add(ONE, reflection), sub(ONE, reflection));
  return { eps: div(index, impedance), mu: mul(index, impedance) };
}

/**
 * The NIST iteration for μ = 1, by Newton's method in the index n. With z = exp(−γ₀nd) and Γ = (1 − n)/(1 + n) it solves
 * S21² − S11·S22 = (z² − Γ²)/(1 − z²Γ²), which does not depend on where the sample lies, or without both reflections
 * S21 = z(1 − Γ²)/(1 − z²Γ²).
 */
function nistIteration({ s: { s11, s21 = ZERO, s22 }, emptyPhase, expected }: Slab): Medium | undefined {
  const measured = s11 && s22 ? sub(square(s21), mul(s11, s22)) : s21;
  const misfit = (n: Complex): Complex => {
    const z = exp(scale(mul(emptyPhase, n), -1));
    const reflection2 = square(div(sub(ONE, n), add(ONE, n)));
    const numerator = s11 && s22 ? sub(square(z), reflection2) : mul(z, sub(ONE, reflection2));
    return sub(div(numerator, sub(ONE, mul(square(z), reflection2))), measured);
  };
  // A step of more than half a radian through the sample could leave the branch.
  const longestStep = 0.5 / abs(emptyPhase);
  let n = indexOf(expected);
  for (let iteration = 0; iteration < 50; iteration++) {
    const h = complex(1e-5 * abs(n));
    const step = div(mul(misfit(n), scale(h, 2)), sub(misfit(add(n, h)), misfit(sub(n, h))));
    n = sub(n, scale(step, Math.min(1, longestStep / abs(step))));
    if (abs(step) < 1e-9 * abs(n)) return { eps: square(n), mu: ONE };
  }
  return undefined;
}

const METHODS = [
  { method: "nrw", solve: nicolsonRossWeir },
  { method: "nist", solve: nistIteration },
] as const;

/**
 * Each classic method that the data allow, and where the cell has a gap, the same with the static gap correction.
 * They need a transmission, and one ring in an otherwise uniform coaxial line: else the list is empty.
 */
export function classicResults(cell: Cell, inputs: readonly ClassicInput[]): ClassicResult[] {
  const holder = holderOf(cell);
  if (!holder) return [];
  const { gap } = holder;
  const corrections = gap.bore > gap.inner || gap.diameter < gap.outer ? [false, true] : [false];
  const results = METHODS.flatMap(({ method, solve }) => {
    const solved = inputs.flatMap((input) => {
      const { eps_s, mu_s } = materialAt(cell, holder.filler, input.frequency);
      const filler = { eps: eps_s, mu: mu_s };
      const slab = slabOf(holder, filler, input);
      const medium = slab && solve(slab);
      const found = medium && isFiniteComplex(medium.eps) && isFiniteComplex(medium.mu);
      return found ? [{ frequency: input.frequency, filler, medium }] : [];
    });
    return corrections.map((gapCorrected) => ({
      method,
      gapCorrected,
      points: solved.map(({ frequency, filler, medium }) => {
        const { eps, mu } = gapCorrected ? correctForGap(medium, gap) : medium;
        return { frequency, eps: mul(eps, filler.eps), mu: mul(mu, filler.mu) };
      }),
    }));
  });
  return results.filter((result) => result.points.length > 0);
}
