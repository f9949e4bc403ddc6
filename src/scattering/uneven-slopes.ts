// How S starts to change as an even sample becomes uneven, in closed form. docs/method-off-centre.md gives the method.
import { type Cell, SAMPLE, type Section, innerRadius, outerRadius } from "../cell/cell.js";
import { wavenumber } from "../cell/constants.js";
import { materialAt } from "../cell/guide.js";
import { COMPONENTS, type Component, type Tensor } from "../cell/material.js";
import { coaxialCutoff } from "../modes/te-cutoff.js";
import {
  type Complex,
  ONE,
  ZERO,
  add,
  complex,
  div,
  exp,
  inv,
  mul,
  neg,
  scale,
  square,
  sub,
} from "../numerics/complex.js";
import {
  FilledLine,
  type Line,
  type Waves,
  byComponentIn,
  isFilledLine,
  reflectionInto,
  weightOf,
} from "./filled-line.js";
import { layoutOf } from "./layout.js";
import { INNER_FLOOR, propagation } from "./propagation.js";
import type { State, TwoPort } from "./response.js";
import { addTwoPorts, combineTwoPorts, scaleTwoPort, twoPort } from "./two-port.js";

/** ∂S at the calibration planes, for an even sample that lies centred. */
export interface UnevenSlopes {
  readonly byAlong: (state: State) => TwoPort;
  /** S is even in `around`. Only a coaxial line has this. */
  readonly byAroundSquared?: (state: State) => TwoPort;
}

/** The one material that stands for a section's layers, and how it changes with their density d. */
interface Blend {
  readonly tensor: Tensor;
  /** ∂/∂d of each component. */
  readonly slope: Tensor;
  /** ½·∂²ε_s/∂d². */
  readonly bend: Complex;
}

/** A layer's share of the empty line's inductance, and the metres across for all of that, at its start, middle and end. */
interface Span {
  readonly share: number;
  readonly widths: readonly number[];
}

const SIMPSON = [1 / 6, 2 / 3, 1 / 6];

/**
 * As the frequency rises the field draws into the densest layer, which raises ε by the share k₀²·∫ ε_z·(width·g)² ds/μ.
 * Here s runs over the shares, and g = ∫ (μ_s − ε·μ/ε_s) ds, with the blend's ε and μ.
 */
function dispersion(layers: readonly Tensor[], spans: readonly Span[], eps: Complex, mu: Complex, k0: number): Complex {
  let [g, integral] = [ZERO, ZERO];
  layers.forEach(({ eps_s, eps_z, mu_s }, i) => {
    const { share, widths } = spans[i];
    const rise = scale(sub(mu_s, div(mul(eps, mu), eps_s)), share);
    widths.forEach((width, n) => {
      integral = add(
        integral,
        scale(mul(eps_z, square(add(g, scale(rise, n / 2)))), SIMPSON[n] * share * (k0 * width) ** 2),
      );
    });
    g = add(g, rise);
  });
  return div(integral, mu);
}

/** ε_s adds in series, and all else side by side. */
function blend(layers: readonly Tensor[], spans: readonly Span[], k0: number): Blend {
  const mean = (of: (layer: Tensor) => Complex): Complex =>
    layers.reduce((total, layer, i) => add(total, scale(of(layer), spans[i].share)), ZERO);
  const [eps_z, mu_s, mu_z] = (["eps_z", "mu_s", "mu_z"] as const).map((name) => mean((layer) => layer[name]));
  const eps_s = inv(mean((layer) => inv(layer.eps_s)));
  // 1/ε_s goes as 1/ε_s − first·δ + second·δ².
  const first = mean((layer) => div(sub(layer.eps_s, ONE), square(layer.eps_s)));
  const second = mean((layer) => div(square(sub(ONE, inv(layer.eps_s))), layer.eps_s));
  const squared = square(eps_s);
  return {
    tensor: { eps_s: mul(eps_s, add(ONE, dispersion(layers, spans, eps_s, mu_s, k0))), eps_z, mu_s, mu_z },
    slope: { eps_s: mul(squared, first), eps_z: sub(eps_z, ONE), mu_s: sub(mu_s, ONE), mu_z: sub(mu_z, ONE) },
    bend: mul(squared, sub(mul(eps_s, square(first)), second)),
  };
}

/** ½ ∫ x·(δZ·Iᵢ·Iⱼ − δY·Vᵢ·Vⱼ) dz. Waves that run against each other add nothing, as their product is the same all along. */
function byGradient(line: Line, waves: readonly Waves[], { slope }: Blend): TwoPort {
  const { gamma, delay, length } = line;
  const weight = COMPONENTS.reduce((total, name) => add(total, mul(weightOf(line, name), slope[name])), ZERO);
  const echo = square(delay);
  const moment = div(sub(div(sub(ONE, echo), scale(gamma, length)), add(ONE, echo)), scale(gamma, 2));
  return twoPort(waves.length, (i, j) =>
    mul(mul(weight, moment), sub(mul(waves[i].forward, waves[j].forward), mul(waves[i].backward, waves[j].backward))),
  );
}

/**
 * cos φ couples TEM to TE11, whose field is all but the TEM wave's times √2·cos φ. So TE11 is a line with the sources
 * z·I and y·V of TEM. Its field is p·V and q·I, plus the free waves that meet the `reflections` at the sample's faces.
 */
function byCosine(
  tem: Line,
  te11: Line,
  reflections: readonly Complex[],
  waves: readonly Waves[],
  mixed: Blend,
): TwoPort {
  const jk = tem.mode.slopes.eps_s;
  const [z, y] = [mixed.slope.mu_s, mixed.slope.eps_s].map((slope) => scale(mul(jk, slope), Math.SQRT1_2));
  const [{ series, shunt }, { admittance, delay }] = [tem.mode, te11];
  const detuning = mul(series, sub(shunt, te11.mode.shunt));
  const p = div(add(mul(series, y), mul(z, shunt)), detuning);
  const q = div(add(mul(te11.mode.shunt, z), mul(y, series)), detuning);
  const ratio = div(mul(q, tem.admittance), admittance);
  const [alike, opposed] = [scale(add(p, ratio), 0.5), scale(sub(p, ratio), 0.5)];
  /** The forced field at a face, as TE11's wave into the sample and out of it, from those of TEM. */
  const forced = (inward: Complex, outward: Complex): Complex[] => [
    add(mul(alike, inward), mul(opposed, outward)),
    add(mul(opposed, inward), mul(alike, outward)),
  ];
  const faces = waves.map(({ forward, backward }) => [
    forced(forward, mul(backward, tem.delay)),
    forced(backward, mul(forward, tem.delay)),
  ]);
  const trips = reflections.map((reflection) => mul(reflection, delay));
  const free = faces.map((both) => {
    const launched = both.map(([inward, outward], face) => sub(mul(reflections[face], outward), inward));
    return launched.map((own, face) =>
      div(add(own, mul(trips[face], launched[1 - face])), sub(ONE, mul(trips[0], trips[1]))),
    );
  });
  // By reciprocity, what the free waves give back to TEM is an integral over the faces.
  const resonant = twoPort(waves.length, (i, j) =>
    faces[i].reduce(
      (total, [inward, outward], face) =>
        add(total, mul(admittance, sub(mul(outward, free[j][face]), mul(inward, mul(delay, free[j][1 - face]))))),
      ZERO,
    ),
  );
  const changed = (name: Component, by: Complex): TwoPort => scaleTwoPort(byComponentIn(tem, waves, name), by);
  const eps = add(div(mul(y, p), jk), scale(mixed.bend, 0.5));
  return [resonant, changed("eps_s", eps), changed("mu_s", div(mul(z, q), jk))].reduce(addTwoPorts);
}

/** A section's TE11, which loses as much to the walls as TEM does. */
function te11Of({ mode, length }: Line, { mu_z }: Tensor, cutoff: number, k0: number): Line {
  const shunt = add(mode.shunt, div(complex(0, -(cutoff ** 2) / k0), mu_z));
  const { gamma, admittance } = propagation(mode.series, shunt, INNER_FLOOR * k0 * k0);
  return { gamma, admittance, mode: { ...mode, shunt }, length, delay: exp(scale(gamma, -length)) };
}

/**
 * For the sample in the section at `place`, in a line or a guide of one size throughout; undefined for any other cell.
 * Layers count as their blend, which puts the resonances of a machined ring within 3 %.
 */
export function unevenSlopes(cell: Cell, place: number): UnevenSlopes | undefined {
  const section = cell.sections[place];
  const [inner, outer] = [innerRadius(section), outerRadius(section)];
  const whole: Section = { radii: [inner, outer], layers: [SAMPLE], length: section.length };
  const filled = { ...cell, sections: cell.sections.with(place, whole) };
  const isCoaxial = cell.kind === "round" && cell.excitation === "TEM" && inner > 0;
  if (!(isCoaxial || cell.kind === "rectangular") || !(section.length > 0)) return undefined;
  const layout = layoutOf(filled);
  if (!isFilledLine(filled, layout)) return undefined;
  const line = new FilledLine(filled, layout);
  const span = (from: number, to: number): number => (isCoaxial ? Math.log(to / from) : to - from);
  const spans = section.layers.map((_, i): Span => {
    const [from, to] = section.radii.slice(i, i + 2);
    const widths = [from, Math.sqrt(from * to), to].map((radius) => (isCoaxial ? radius : 1) * span(inner, outer));
    return { share: span(from, to) / span(inner, outer), widths };
  });
  const slope =
    (
      of: (lines: readonly Line[], waves: readonly Waves[], mixed: Blend, frequency: number) => TwoPort,
      isDispersive: boolean,
    ) =>
    ({ frequency, sample }: State): TwoPort => {
      const mixed = blend(
        section.layers.map((name) => materialAt(cell, name, frequency, sample)),
        spans,
        isDispersive ? wavenumber(frequency) : 0,
      );
      const { lines, fields, shift } = line.fieldsAt({ frequency, sample: mixed.tensor });
      return combineTwoPorts(
        of(
          lines,
          fields.map((field) => field[place]),
          mixed,
          frequency,
        ),
        shift,
        mul,
      );
    };
  // Only the place of a resonance needs the dispersion, which a thin sample has less of than a long one.
  const byAlong = slope((lines, waves, mixed) => byGradient(lines[place], waves, mixed), false);
  if (!isCoaxial) return { byAlong };
  const cutoff = coaxialCutoff(1, inner, outer);
  const byAroundSquared = slope((lines, waves, mixed, frequency) => {
    const te11 = lines.map((each, i) =>
      te11Of(
        each,
        materialAt(cell, filled.sections[i].layers[0], frequency, mixed.tensor),
        cutoff,
        wavenumber(frequency),
      ),
    );
    const reflections = [
      reflectionInto(te11.slice(0, place + 1).reverse(), ZERO),
      reflectionInto(te11.slice(place), cell.termination === "short" ? neg(ONE) : ZERO),
    ];
    return byCosine(lines[place], te11[place], reflections, waves, mixed);
  }, true);
  return { byAlong, byAroundSquared };
}
