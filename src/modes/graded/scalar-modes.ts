import { innerRadius, outerRadius } from "../../cell/cell.js";
import { wavenumber } from "../../cell/constants.js";
import { type Boundary, type Guide, isHomogeneous } from "../../cell/guide.js";
import { type Component, VACUUM } from "../../cell/material.js";
import {
  type Complex,
  ONE,
  add,
  complex,
  div,
  equal,
  inv,
  mul,
  scale,
  sqrt,
  square,
  sub,
} from "../../numerics/complex.js";
import { type ComplexMatrix, type ComplexVector, dot, entry, setEntry, zeros } from "../../numerics/matrix.js";
import { Pencil } from "../../numerics/pencil.js";
import { Skyline } from "../../numerics/skyline.js";
import type { Coupling } from "../basis.js";
import { relativeImpedance } from "../filled.js";
import { type GradedModes, eigenvalueFloor } from "./graded-modes.js";
import { type SectionSpace, type Space, sectionSpace } from "./space.js";

/**
 * At order 0 one scalar holds a mode: u = ρ·H_φ for TM, and its dual u = ρ·E_φ for TE. With the components below,
 * ∫ (u′v′/axial − k₀²·own·u·v) dρ/ρ + jk₀·Σ wall·u·v/ρ = γ² ∫ u·v/other dρ/ρ.
 */
const FAMILIES = {
  TM: { axial: "eps_z", own: "mu_s", other: "eps_s", vanishesOn: "magnetic" },
  TE: { axial: "mu_z", own: "eps_s", other: "mu_s", vanishesOn: "electric" },
} as const;

/** The TM or TE modes of one cross-section, continued from one frequency and sample to the next. */
export class ScalarModes implements GradedModes {
  readonly count: number;
  readonly functions: readonly number[];
  readonly series: ComplexVector;
  readonly shunt: ComplexVector;
  readonly overlaps: ComplexMatrix;
  real = false;
  private readonly space: SectionSpace;
  private readonly pencil: Pencil;
  /** u of each mode, one a row, with ∫ u²/other dρ/ρ = 1. */
  private readonly shapes: ComplexMatrix;
  /** ∫ u dρ of each function. */
  private readonly integrals: ComplexVector;
  private readonly work: ComplexVector;
  private readonly form: Skyline;
  private readonly products: ComplexMatrix;
  /** Cutoff wavenumbers squared, while the pencil holds the shapes of a homogeneous guide. */
  private cutoffs?: Float64Array;
  /** The component that `shapes` are normalised for, while they are those of a homogeneous guide. */
  private normalisedFor?: Complex;

  constructor(
    space: Space,
    private readonly family: "TM" | "TE",
    private readonly sampleLayers: readonly number[],
    private guide: Guide,
  ) {
    const vanishes = [guide.inner, guide.outer].map((wall) => wall === FAMILIES[family].vanishesOn);
    this.space = sectionSpace(space, guide.radii, vanishes);
    const { first, size, layers } = this.space;
    this.count = size;
    this.functions = Array.from({ length: size }, (_, i) => first + i);
    const elements = layers.flat();
    const profile = this.functions.map((id) =>
      Math.max(0, (elements.findLast((e) => e.first < id)?.first ?? 0) - first),
    );
    this.pencil = new Pencil(profile);
    this.form = new Skyline(profile);
    this.series = zeros(size);
    this.shunt = zeros(size);
    this.integrals = zeros(size);
    for (const element of elements) {
      // A function that a wall removes falls outside the array, which ignores it.
      element.integrals.forEach((value, i) => (this.integrals.re[element.first + i - first] += value));
    }
    this.work = zeros(size + 1);
    this.shapes = zeros(size, size);
    this.products = zeros(size, size);
    this.overlaps = family === "TM" ? this.shapes : zeros(size, size);
  }

  update(guide: Guide): void {
    this.guide = guide;
    const k = wavenumber(guide.frequency);
    const [varying, constant] = this.family === "TM" ? [this.series, this.shunt] : [this.shunt, this.series];
    const perfect = typeof guide.inner === "string" && typeof guide.outer === "string";
    if (perfect && isHomogeneous(guide)) this.scaleHomogeneous(guide, varying);
    else this.solveLayered(guide, varying);
    for (let m = 0; m < this.count; m++) {
      // γ² = Z·Y, and the other of the two is jk₀.
      const re = varying.re[m];
      varying.re[m] = varying.im[m] / k;
      varying.im[m] = -re / k;
      constant.im[m] = k;
    }
    if (this.family === "TE") this.weighShapes();
  }

  orientation(mode: number, admittance: Complex): Complex {
    const integral = dot(this.shapes, mode * this.count, this.integrals, this.count);
    return this.family === "TM" ? integral : div(integral, admittance);
  }

  coupling(component: Component): Coupling | undefined {
    const { axial, own, other } = FAMILIES[this.family];
    if (component !== axial && component !== own && component !== other) return undefined;
    const { form, shapes, work, products, count } = this;
    form.clear();
    for (const layer of this.sampleLayers)
      this.addLayer(form, layer, component === axial ? "stiffness" : "values", ONE);
    for (let m = 0; m < count; m++) {
      form.times(shapes, m * count, work);
      for (let n = 0; n <= m; n++) setEntry(products, m * count + n, dot(shapes, n * count, work, count));
    }
    const k = wavenumber(this.guide.frequency);
    const value = this.guide.layers[this.sampleLayers[0]][component];
    const factor = component === own ? complex(0, k) : div(complex(0, component === axial ? 1 / k : k), square(value));
    return { through: (component === other) === (this.family === "TM") ? "shunt" : "series", factor, matrix: products };
  }

  /** A homogeneous guide keeps its shapes at every frequency: γ² = other·(k_c²/axial − k₀²·own). */
  private scaleHomogeneous(guide: Guide, squares: ComplexVector): void {
    const { axial, own, other } = FAMILIES[this.family];
    if (!this.cutoffs) {
      this.solveLayered({ ...guide, frequency: 0, layers: guide.layers.map(() => VACUUM) }, squares);
      this.cutoffs = squares.re.slice();
    }
    const tensor = guide.layers[0];
    const ratio = div(tensor[other], tensor[axial]);
    const free = scale(mul(tensor[other], tensor[own]), wavenumber(guide.frequency) ** 2);
    for (let m = 0; m < this.count; m++) {
      squares.re[m] = this.cutoffs[m] * ratio.re - free.re;
      squares.im[m] = this.cutoffs[m] * ratio.im - free.im;
    }
    if (this.normalisedFor && equal(this.normalisedFor, tensor[other])) return;
    this.normalisedFor = tensor[other];
    const root = sqrt(tensor[other]);
    this.real = root.im === 0;
    this.pencil.vectors.re.forEach((value, i) => setEntry(this.shapes, i, scale(root, value)));
  }

  private solveLayered(guide: Guide, squares: ComplexVector): void {
    const { axial, own, other } = FAMILIES[this.family];
    const { pencil, count } = this;
    const k = wavenumber(guide.frequency);
    const stiffness = guide.layers.map((tensor) => inv(tensor[axial]));
    const addSmoothTerms = (target: Skyline): void => {
      target.clear();
      guide.layers.forEach((tensor, layer) => this.addLayer(target, layer, "values", scale(tensor[own], -k * k)));
      if (innerRadius(guide) > 0) this.addWall(target, 0, guide.inner, k / innerRadius(guide));
      this.addWall(target, count - 1, guide.outer, k / outerRadius(guide));
    };
    addSmoothTerms(pencil.a);
    pencil.b.clear();
    guide.layers.forEach((tensor, layer) => {
      this.addLayer(pencil.a, layer, "stiffness", stiffness[layer]);
      this.addLayer(pencil.b, layer, "values", inv(tensor[other]));
    });
    pencil.solve(eigenvalueFloor(guide));
    squares.re.set(pencil.values.re);
    squares.im.set(pencil.values.im);
    this.shapes.re.set(pencil.vectors.re);
    this.shapes.im.set(pencil.vectors.im);
    [this.cutoffs, this.normalisedFor, this.real] = [undefined, undefined, false];

    // At low frequency the TEM-like γ² drowns in the rounding of the stiffness matrix. Its Rayleigh quotient does
    // not, if the differences of u are taken before they are squared.
    const lowest = smallestEntry(squares, count);
    if (Number.isNaN(squares.re[lowest])) return;
    addSmoothTerms(this.form);
    this.form.times(this.shapes, lowest * count, this.work);
    const smooth = dot(this.shapes, lowest * count, this.work, count);
    const total = stiffness.reduce(
      (sum, factor, layer) => add(sum, mul(factor, this.slopeEnergy(lowest, layer))),
      smooth,
    );
    setEntry(squares, lowest, total);
  }

  /** ∫ u′² dρ/ρ over a layer. */
  private slopeEnergy(mode: number, layer: number): Complex {
    const { re, im } = this.work;
    let sumRe = 0;
    let sumIm = 0;
    for (const { first, degree, slopes } of this.space.layers[layer]) {
      const at = (i: number): Complex => this.coefficient(mode, first + i);
      for (let i = 0; i < degree; i++) setEntry(this.work, i, i === 0 ? sub(at(degree), at(0)) : at(i));
      for (let i = 0; i < degree; i++) {
        for (let j = 0; j < degree; j++) {
          sumRe += slopes[i * degree + j] * (re[i] * re[j] - im[i] * im[j]);
          sumIm += slopes[i * degree + j] * 2 * re[i] * im[j];
        }
      }
    }
    return complex(sumRe, sumIm);
  }

  /** For TE the junction's functions are electric, and meet h = u/(ρ·μ_s). */
  private weighShapes(): void {
    const { form, count, work, overlaps } = this;
    form.clear();
    this.guide.layers.forEach(({ mu_s }, layer) => this.addLayer(form, layer, "values", inv(mu_s)));
    for (let m = 0; m < count; m++) {
      form.times(this.shapes, m * count, work);
      for (let i = 0; i < count; i++) setEntry(overlaps, m * count + i, entry(work, i));
    }
  }

  private coefficient(mode: number, id: number): Complex {
    const i = id - this.space.first;
    return i >= 0 && i < this.count ? entry(this.shapes, mode * this.count + i) : complex(0);
  }

  private addLayer(target: Skyline, layer: number, name: "values" | "stiffness", factor: Complex): void {
    for (const element of this.space.layers[layer]) {
      const form = element[name];
      const start = element.first - this.space.first;
      const width = element.degree + 1;
      const lowest = Math.max(0, -start);
      for (let i = lowest; i < width && start + i < this.count; i++) {
        const row = target.offset[start + i] + start;
        for (let j = lowest; j <= i; j++) {
          target.re[row + j] += factor.re * form[i * width + j];
          target.im[row + j] += factor.im * form[i * width + j];
        }
      }
    }
  }

  private addWall(target: Skyline, index: number, wall: Boundary, weight: number): void {
    if (typeof wall === "string") return;
    const impedance = relativeImpedance(wall);
    const term = mul(complex(0, weight), this.family === "TM" ? impedance : inv(impedance));
    setEntry(target, target.offset[index] + index, add(entry(target, target.offset[index] + index), term));
  }
}

function smallestEntry({ re, im }: ComplexVector, count: number): number {
  let smallest = 0;
  for (let m = 1; m < count; m++) {
    if (Math.abs(re[m]) + Math.abs(im[m]) < Math.abs(re[smallest]) + Math.abs(im[smallest])) smallest = m;
  }
  return smallest;
}
