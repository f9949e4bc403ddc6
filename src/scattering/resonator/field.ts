// A resonance's field on a grid, and the name that its nodes give it.
import { innerRadius } from "../../cell/cell.js";
import { wavenumber } from "../../cell/constants.js";
import { HybridModes } from "../../modes/graded/hybrid-modes.js";
import type { ScalarModes } from "../../modes/graded/scalar-modes.js";
import { type ElementForms, type Space, functionsAt } from "../../modes/graded/space.js";
import {
  type Complex,
  ONE,
  ZERO,
  abs,
  abs2,
  add,
  complex,
  div,
  exp,
  mul,
  scale,
  square,
  sub,
} from "../../numerics/complex.js";
import { type ComplexMatrix, entry, multiply, tabulate } from "../../numerics/matrix.js";
import { largest, lowest, sum } from "../../numerics/statistics.js";
import type { State } from "../response.js";
import type { Line } from "./matching.js";
import type { Resonator } from "./resonator.js";

/** The one component of the field that sets a mode apart, in a plane through the axis. Plain data. */
export interface ResonantField {
  readonly component: "E_φ" | "H_φ" | "E_z" | "H_z";
  /** Metres, in even steps. */
  readonly radii: readonly number[];
  /** For each section that has a length, a row at each of some even steps along it. The peak is 1, and metal has 0. */
  readonly sections: readonly (readonly (readonly number[])[])[];
}

const RADII = 48;
/** Rows along a section: this many, and as many more for each half wave that it can hold. */
const ROWS = 8;
/** The field is driven this share above its resonance: near enough to rule, and far enough from rounding. */
const DETUNING = 1e-6;

/** Each mode's V (`sign` 1) or I (−1) at each step along a line. */
function along({ waves, length }: Line, [start, end]: ComplexMatrix[], sign: 1 | -1): ComplexMatrix {
  const rows = Math.ceil(
    ROWS * (1 + (largest(waves.map(({ gamma }) => Math.abs(gamma.im) - gamma.re)) * length) / Math.PI),
  );
  const amplitudes = waves.map(({ gamma, admittance }, m) => {
    const [passage, a, b] = [exp(scale(gamma, -length)), entry(start, m), entry(end, m)];
    const factor = div(sign > 0 ? ONE : admittance, sub(ONE, square(passage)));
    return [mul(factor, sub(a, mul(b, passage))), scale(mul(factor, sub(b, mul(a, passage))), sign)];
  });
  const count = Math.max(ROWS, rows);
  return tabulate(count, waves.length, (row, m) => {
    const [forward, backward] = [row + 0.5, count - row - 0.5].map((steps) =>
      exp(scale(waves[m].gamma, (-steps * length) / count)),
    );
    return add(mul(amplitudes[m][0], forward), mul(amplitudes[m][1], backward));
  });
}

/** A radius, with the mesh's functions there. */
interface Station extends ReturnType<typeof functionsAt> {
  readonly radius: number;
  readonly element: ElementForms;
}

function stationAt(space: Space, radius: number): Station {
  const element = space.find(({ to }) => to >= radius)!;
  return { radius, element, ...functionsAt(element, (2 * (radius - element.from)) / (element.to - element.from) - 1) };
}

/** Σ coefficient·function at a station, for `count` coefficients from `from` on, of the mesh's functions from `first` on. */
function expanded(
  x: ComplexMatrix,
  from: number,
  count: number,
  first: number,
  at: Station,
  functions: number[],
): Complex {
  let [re, im] = [0, 0];
  for (let i = 0, k = at.element.first - first; i < functions.length && k < count; i++, k++) {
    if (k < 0) continue;
    re += functions[i] * x.re[from + k];
    im += functions[i] * x.im[from + k];
  }
  return complex(re, im);
}

/** Each mode's shape at each station: of E_φ or H_φ, or for hybrid modes of √ε·E_z or √μ·H_z, whose squares are energies. */
function across(
  { modes, guide }: Line,
  stations: readonly Station[],
  component: ResonantField["component"],
): ComplexMatrix {
  const { count, functions } = modes;
  const hybrid = modes instanceof HybridModes ? modes : undefined;
  const coefficients = functions.map((_, m) => hybrid?.coefficients(m));
  const layers = stations.map(({ radius }) => guide.radii.findLastIndex((boundary) => boundary < radius));
  return tabulate(count, stations.length, (m, i) => {
    const [at, layer] = [stations[i], layers[i]];
    if (layer < 0 || layer >= guide.layers.length) return ZERO;
    if (!hybrid)
      return scale(
        expanded((modes as ScalarModes).shapes, m * count, count, functions[0], at, at.values),
        1 / at.radius,
      );
    const [{ x, curl, factors }, { space, slopeCount, firstSlope }] = [coefficients[m]!, hybrid.forms];
    const [name, shape] =
      component === "E_z"
        ? (["eps_z", expanded(x, count, space.size, space.first, at, at.values)] as const)
        : (["mu_z", scale(expanded(curl, 0, slopeCount, firstSlope, at, at.slopes), 1 / at.radius)] as const);
    return scale(
      mul(shape, factors[layer][name][0]),
      Math.sqrt(abs(guide.layers[layer][name])) / wavenumber(guide.frequency),
    );
  });
}

/** The field of the lossless cell at one of its resonances. A hybrid mode shows whichever of E_z and H_z holds more energy. */
export function fieldOf(resonator: Resonator, { frequency, sample }: State): ResonantField {
  const matching = resonator.at({ frequency: complex(frequency * (1 + DETUNING)), sample, loss: 0 });
  const { lines, space } = matching;
  const ends = matching.driven();
  const [from, to] = [space[0].from, space[space.length - 1].to];
  const radii = Array.from({ length: RADII }, (_, i) => from + ((i + 0.5) * (to - from)) / RADII);
  const stations = radii.map((radius) => stationAt(space, radius));
  const components = ({ TE: ["E_φ"], TM: ["H_φ"], hybrid: ["E_z", "H_z"] } as const)[resonator.kind.family];
  const candidates = components.map((component) => {
    const sign = component === "E_φ" || component === "H_z" ? 1 : -1;
    const grids = lines.map((line, i) => multiply(along(line, ends[i], sign), across(line, stations, component)));
    let [energy, peak] = [0, ZERO];
    grids.forEach((grid, i) =>
      grid.re.forEach((_, k) => {
        const value = entry(grid, k);
        energy += (abs2(value) * radii[k % RADII] * lines[i].length) / grid.rows;
        if (abs2(value) > abs2(peak)) peak = value;
      }),
    );
    return { component, grids, energy, peak };
  });
  const { component, grids, peak } = lowest(candidates, ({ energy }) => -energy);
  const rowsOf = (grid: ComplexMatrix): number[][] =>
    Array.from({ length: grid.rows }, (_, row) => radii.map((_, i) => div(entry(grid, row * RADII + i), peak).re));
  return { component, radii, sections: grids.map(rowsOf) };
}

/** A lobe under this share of the peak is a ripple beside an edge, and makes no node. */
const FAINT = 0.1;

function nodesOf(values: readonly number[]): number {
  const least = FAINT * largest(values.map(Math.abs));
  const signs = values.filter((value) => Math.abs(value) > least).map(Math.sign);
  return signs.filter((sign, i) => i > 0 && sign !== signs[i - 1]).length;
}

/** Such as TE011: the order around the axis, then the half waves across and along it, on the lines where the field is strongest. */
export function nameOf(resonator: Resonator, { component, radii, sections }: ResonantField): string {
  const lengths = resonator.cell.sections.filter(({ length }) => length > 0);
  const rows = sections.flatMap((own, i) =>
    own.map((values) => ({ values, section: lengths[i], step: lengths[i].length / own.length })),
  );
  const column = lowest(
    [...radii.keys()],
    (i) => -radii[i] * sum(rows.map(({ values, step }) => step * values[i] ** 2)),
  );
  const { values, section } = lowest(rows, (row) => -sum(row.values.map((value, i) => radii[i] * value ** 2)));
  const isElectric = component === "E_φ" || component === "H_z";
  const radial = nodesOf(values) + Number(component !== "H_φ" || innerRadius(section) === 0);
  const indices = [resonator.kind.order, radial, nodesOf(rows.map((row) => row.values[column])) + Number(isElectric)];
  return (isElectric ? "TE" : radial > 0 ? "TM" : "TEM") + indices.join(indices.some((index) => index > 9) ? "," : "");
}
