import { innerRadius, outerRadius } from "../../cell/cell.js";
import { wavenumber } from "../../cell/constants.js";
import type { Guide } from "../../cell/guide.js";
import type { Component } from "../../cell/material.js";
import { type Complex, ONE, ZERO, abs, add, complex, div, inv, mul, scale, square } from "../../numerics/complex.js";
import { eigenvectors } from "../../numerics/eigen.js";
import {
  type ComplexMatrix,
  combine,
  entry,
  inverse,
  multiply,
  setEntry,
  solveDense,
  tabulate,
  transpose,
  zeros,
} from "../../numerics/matrix.js";
import type { Coupling } from "../basis.js";
import { relativeImpedance } from "../filled.js";
import { type GradedModes, eigenvalueFloor } from "./graded-modes.js";
import { type ElementForms, type SectionSpace, type Space, endsOf, sectionSpace, slopeOf } from "./space.js";

/** A factor for each layer. */
type Weight = (layer: number) => Complex;

/** Σᵢ a[i][m]·b[i][m] for each column m. */
function columnProducts(a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix {
  return tabulate(a.columns, 1, (m) => {
    let sum = ZERO;
    for (let i = 0; i < a.rows; i++) sum = add(sum, mul(entry(a, i * a.columns + m), entry(b, i * a.columns + m)));
    return sum;
  });
}

/**
 * The modes of azimuthal order n ≥ 1 on edge elements. E_ρ ∝ cos nφ is in slope functions; ρ·E_φ ∝ sin nφ and
 * E_z ∝ cos nφ are in value functions. With the gradient D and the curl R, for which R·D = 0 exactly,
 *   Z = jk₀·M[1/μ_s]⁻¹ + D·M_z[ε_z]⁻¹·Dᵀ/jk₀  and  Y = jk₀·M[ε_s] + Rᵀ·M_curl[1/μ_z]·R/jk₀,
 * and the modes are the eigenvectors of Z·Y. An imperfect wall is a conducting sheet in M[ε_s] and M_z.
 */
export class HybridModes implements GradedModes {
  readonly count: number;
  readonly functions: readonly number[];
  readonly real = false;
  series = zeros(0);
  shunt = zeros(0);
  overlaps = zeros(0);
  private readonly space: SectionSpace;
  /** A transverse field has `slopeCount` coefficients of E_ρ, from slope function `firstSlope`, then ρ·E_φ. */
  private readonly firstSlope: number;
  private readonly slopeCount: number;
  private readonly gradient: ComplexMatrix;
  private readonly curl: ComplexMatrix;
  /** What each component multiplies, one mode a column: e, the curl of e, μ_s·h and jk₀·e_z. */
  private fields = { eps_s: zeros(0), mu_z: zeros(0), mu_s: zeros(0), eps_z: zeros(0) };

  constructor(
    space: Space,
    order: number,
    private readonly sampleLayers: readonly number[],
    private guide: Guide,
  ) {
    this.space = sectionSpace(space, guide.radii, [guide.inner === "electric", guide.outer === "electric"]);
    const { first, size, layers } = this.space;
    const [inner, outer] = endsOf(layers.flat());
    const slopes = outer - inner;
    [this.firstSlope, this.slopeCount, this.count] = [inner, slopes, slopes + size];
    this.functions = Array.from({ length: this.count }, (_, i) => (i < slopes ? -1 - inner - i : first + i - slopes));
    this.gradient = zeros(this.count, size);
    this.curl = zeros(slopes, this.count);
    for (let i = 0; i < size; i++) this.gradient.re[(slopes + i) * size + i] = -order;
    for (let i = 0; i < slopes; i++) this.curl.re[i * this.count + i] = order;
    for (const element of layers.flat()) {
      for (let i = 0; i <= element.degree; i++) {
        const [index, sign] = slopeOf(i, element.degree);
        const [row, column] = [element.first - inner + index, element.first - first + i];
        if (column < 0 || column >= size) continue;
        this.gradient.re[row * size + column] = this.curl.re[row * this.count + slopes + column] = sign;
      }
    }
  }

  update(guide: Guide): void {
    this.guide = guide;
    const { gradient, curl, count } = this;
    const k = wavenumber(guide.frequency);
    const electric = this.form("eps_s", (layer) => guide.layers[layer].eps_s);
    const axial = this.form("eps_z", (layer) => guide.layers[layer].eps_z);
    const magnetic = this.form("mu_s", (layer) => inv(guide.layers[layer].mu_s));
    const curling = this.form("mu_z", (layer) => inv(guide.layers[layer].mu_z));
    this.addWalls(electric, axial, k);

    const divergence = transpose(gradient);
    const operator = combine(
      solveDense(magnetic, combine(multiply(transpose(curl), multiply(curling, curl)), complex(-k * k), electric)),
      ONE,
      multiply(gradient, solveDense(axial, multiply(divergence, electric))),
    );
    const plain = this.form("eps_s", () => ONE);
    const weights = Array.from({ length: count }, (_, i) => Math.sqrt(abs(entry(plain, i * count + i))));
    const e = transpose(eigenvectors(operator, weights, eigenvalueFloor(guide)));
    const balanced = inverse(tabulate(count, count, (i, m) => scale(entry(e, i * count + m), weights[i])));
    this.overlaps = tabulate(count, count, (m, i) => scale(entry(balanced, m * count + i), weights[i]));

    // Z and Y as sums of squares, which keep their accuracy where a mode's curl or divergence all but vanishes.
    const h = transpose(this.overlaps);
    const [rotation, sources] = [multiply(curl, e), multiply(divergence, h)];
    this.fields = { eps_s: e, mu_z: rotation, mu_s: solveDense(magnetic, h), eps_z: solveDense(axial, sources) };
    const perLength = (transverse: ComplexMatrix, along: ComplexMatrix): ComplexMatrix =>
      combine(combine(zeros(count), complex(0, k), transverse), complex(0, -1 / k), along);
    this.series = perLength(columnProducts(h, this.fields.mu_s), columnProducts(sources, this.fields.eps_z));
    this.shunt = perLength(
      columnProducts(e, multiply(electric, e)),
      columnProducts(rotation, multiply(curling, rotation)),
    );
  }

  /** ∫ H_φ ρ dρ, the overlap with E_ρ = 1. */
  orientation(mode: number): Complex {
    return this.space.layers.flat().reduce((sum, { first, from, to }) => {
      return add(sum, scale(entry(this.overlaps, mode * this.count + first - this.firstSlope), to - from));
    }, ZERO);
  }

  coupling(component: Component): Coupling {
    const k = wavenumber(this.guide.frequency);
    const field = this.fields[component];
    const form = this.form(component, (layer) => (this.sampleLayers.includes(layer) ? ONE : ZERO));
    const factor = complex(0, component.endsWith("s") ? k : 1 / k);
    const value = this.guide.layers[this.sampleLayers[0]][component];
    return {
      through: component === "eps_s" || component === "mu_z" ? "shunt" : "series",
      factor: component.startsWith("mu") ? div(factor, square(value)) : factor,
      matrix: multiply(transpose(field), multiply(form, field)),
    };
  }

  /** The Gram matrix of the field that a component multiplies. */
  private form(component: Component, weight: Weight): ComplexMatrix {
    const { slopeCount, firstSlope, count } = this;
    const size = { eps_s: count, mu_s: count, eps_z: this.space.size, mu_z: slopeCount }[component];
    const target = zeros(size, size);
    this.space.layers.forEach((elements, layer) => {
      const addBlock = (block: Float64Array, start: number, lowest = 0): void => {
        const width = Math.sqrt(block.length);
        block.forEach((value, at) => {
          const [i, j] = [start + Math.floor(at / width), start + (at % width)];
          if (Math.min(i, j) < lowest || Math.max(i, j) >= size) return;
          setEntry(target, i * size + j, add(entry(target, i * size + j), scale(weight(layer), value)));
        });
      };
      for (const element of elements) {
        const [slope, value] = [element.first - firstSlope, element.first - this.space.first];
        if (component === "mu_z") addBlock(element.slopes, slope);
        else if (component === "eps_z") addBlock(lobattoForm(element), value);
        else {
          addBlock(element.slopesByRadius, slope);
          addBlock(element.values, slopeCount + value, slopeCount);
        }
      }
    });
    return target;
  }

  private addWalls(electric: ComplexMatrix, axial: ComplexMatrix, k: number): void {
    const { guide, slopeCount } = this;
    const walls = [
      { wall: guide.inner, radius: innerRadius(guide), index: 0 },
      { wall: guide.outer, radius: outerRadius(guide), index: axial.rows - 1 },
    ];
    for (const { wall, radius, index } of walls) {
      if (typeof wall === "string" || radius === 0) continue;
      const sheet = inv(mul(complex(0, k), relativeImpedance(wall)));
      const [transverse, along] = [(slopeCount + index) * (electric.rows + 1), index * (axial.rows + 1)];
      setEntry(electric, transverse, add(entry(electric, transverse), scale(sheet, 1 / radius)));
      setEntry(axial, along, add(entry(axial, along), scale(sheet, radius)));
    }
  }
}

/**
 * ∫ u·v ρ dρ as the Gauss–Lobatto rule has it, with more weight on the highest Legendre term. It converges as fast,
 * and parts the TE and TM modes of the smallest elements, which would otherwise be degenerate and mix.
 */
function lobattoForm({ from, to, degree, valuesByRadius }: ElementForms): Float64Array {
  const extra = ((1 + 1 / degree) * (to * to - from * from)) / (8 * (4 * degree * degree - 1));
  const highest = (i: number): number => {
    const [index, sign] = slopeOf(i, degree);
    return index === degree - 1 ? sign : 0;
  };
  return valuesByRadius.map(
    (value, at) => value + extra * highest(Math.floor(at / (degree + 1))) * highest(at % (degree + 1)),
  );
}
