import { innerRadius, outerRadius } from "../../cell/cell.js";
import { wavenumber } from "../../cell/constants.js";
import { type Guide, isHomogeneous } from "../../cell/guide.js";
import { type Component, type Tensor, VACUUM } from "../../cell/material.js";
import {
  type Complex,
  ONE,
  ZERO,
  add,
  complex,
  div,
  equal,
  inv,
  mul,
  scale,
  sqrt,
  square,
} from "../../numerics/complex.js";
import { withKernels } from "../../numerics/kernels.js";
import { type ComplexMatrix, type ComplexVector, dot, rowOf, setEntry, zeros } from "../../numerics/matrix.js";
import { Pencil } from "../../numerics/pencil.js";
import { Skyline } from "../../numerics/skyline.js";
import type { Coupling } from "../basis.js";
import { relativeImpedance } from "../filled.js";
import { type GradedModes, eigenvalueFloor } from "./graded-modes.js";
import { ScalarForms } from "./scalar-forms.js";
import { type Space, sectionSpace } from "./space.js";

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
  private readonly forms: ScalarForms;
  /** Whether u is held at 0 on the inner and on the outer wall. */
  private readonly vanishes: readonly boolean[];
  private readonly pencil: Pencil;
  /** u of each mode, one a row, with ∫ u²/other dρ/ρ = 1. */
  readonly shapes: ComplexMatrix;
  private readonly work: ComplexVector;
  private readonly form: Skyline;
  private readonly products: ComplexMatrix;
  /** Cutoff wavenumbers squared, while the pencil holds the shapes of a homogeneous guide. */
  private cutoffs?: Float64Array;
  /** The component that `shapes` are normalised for, while they are those of a homogeneous guide. */
  private normalisedFor?: Complex;
  /** For each change of the mesh: its forms, and their products between the shapes if those are `normalisedFor` one value. */
  private readonly stretches = new Map<Space, { forms: ScalarForms; products: ComplexMatrix[]; validFor?: Complex }>();

  constructor(
    space: Space,
    private readonly family: "TM" | "TE",
    private readonly sampleLayers: readonly number[],
    private guide: Guide,
  ) {
    const vanishes = [guide.inner, guide.outer].map((wall) => wall === FAMILIES[family].vanishesOn);
    this.vanishes = vanishes;
    const own = sectionSpace(space, guide.radii, vanishes);
    const { first, size } = own;
    this.count = size;
    this.functions = Array.from({ length: size }, (_, i) => first + i);
    this.forms = new ScalarForms(own);
    this.pencil = new Pencil(this.forms.profile);
    this.form = new Skyline(this.forms.profile);
    this.series = zeros(size);
    this.shunt = zeros(size);
    this.work = zeros(size);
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
    const integral = dot(this.shapes, mode * this.count, this.forms.integrals, this.count);
    return this.family === "TM" ? integral : div(integral, admittance);
  }

  coupling(component: Component): Coupling | undefined {
    const { axial, own, other } = FAMILIES[this.family];
    if (component !== axial && component !== own && component !== other) return undefined;
    const k = wavenumber(this.guide.frequency);
    const value = this.guide.layers[this.sampleLayers[0]][component];
    const factor = component === own ? complex(0, k) : div(complex(0, component === axial ? 1 / k : k), square(value));
    const through = (component === other) === (this.family === "TM") ? "shunt" : "series";
    const { form, shapes, products, count, cutoffs, normalisedFor, guide } = this;
    if (cutoffs && normalisedFor && this.sampleLayers.length === guide.layers.length) {
      // A sample that fills the guide changes each mode, but couples none to another.
      products.re.fill(0);
      products.im.fill(0);
      for (let m = 0; m < count; m++) products.re[m * count + m] = component === axial ? cutoffs[m] : 1;
      return { through, factor: mul(factor, normalisedFor), matrix: products };
    }
    const inSample = guide.layers.map((_, layer) => (this.sampleLayers.includes(layer) ? ONE : ZERO));
    this.forms.combine(form, component === axial ? [] : inSample, component === axial ? inSample : []);
    form.between(shapes, products);
    return { through, factor, matrix: products };
  }

  /** What a change of the elements' forms does to the lines: A changes with the first two, and B with the third. */
  stretched(change: Space): Coupling[] {
    const { axial, own, other } = FAMILIES[this.family];
    const { form, shapes, count, guide, normalisedFor } = this;
    const stretch = this.stretches.get(change) ?? {
      forms: new ScalarForms(sectionSpace(change, guide.radii, this.vanishes)),
      products: [zeros(count, count), zeros(count, count), zeros(count, count)],
    };
    this.stretches.set(change, stretch);
    // A homogeneous guide's components are taken out of the integrals, which then hold at every frequency.
    const weights = [
      (tensor: Tensor) => inv(tensor[axial]),
      (tensor: Tensor) => tensor[own],
      (tensor: Tensor) => inv(tensor[other]),
    ];
    const inside = (term: number): Complex[] => guide.layers.map(normalisedFor ? () => ONE : weights[term]);
    if (!normalisedFor || stretch.validFor !== normalisedFor) {
      stretch.validFor = normalisedFor;
      stretch.forms.slopeProducts(shapes, inside(0), stretch.products[0]);
      for (const term of [1, 2]) {
        stretch.forms.combine(form, inside(term));
        form.between(shapes, stretch.products[term]);
      }
    }
    const k = wavenumber(guide.frequency);
    return [-1 / k, k, -k].map((factor, term) => ({
      through: (term === 2) === (this.family === "TM") ? "shunt" : "series",
      factor: mul(complex(0, factor), normalisedFor ? weights[term](guide.layers[0]) : ONE),
      matrix: stretch.products[term],
    }));
  }

  /** The same for a face of surface impedance `wall` (Ω), which lies on the elements of `change`. */
  stretchedFace(change: Space, wall: Complex): Coupling {
    const { form, count } = this;
    this.forms.valuesOver(form, change);
    const matrix = zeros(count, count);
    form.between(this.shapes, matrix);
    const impedance = relativeImpedance(wall);
    return this.family === "TM"
      ? { through: "series", factor: impedance, matrix }
      : { through: "shunt", factor: inv(impedance), matrix };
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
    withKernels((space) => {
      const scaled = space.room(this.count ** 2);
      space.run.scaledColumn(scaled, space.put(this.pencil.vectors), this.count ** 2, 1, 0, root.re, root.im);
      space.take(scaled, this.shapes);
    });
  }

  private solveLayered(guide: Guide, squares: ComplexVector): void {
    const { axial, own, other } = FAMILIES[this.family];
    const { pencil, count } = this;
    const k = wavenumber(guide.frequency);
    const stiffness = guide.layers.map((tensor) => inv(tensor[axial]));
    const free = guide.layers.map((tensor) => scale(tensor[own], -k * k));
    const assemble = (target: Skyline, withStiffness: readonly Complex[]): void => {
      this.forms.combine(target, free, withStiffness);
      this.addWall(target, "inner", innerRadius(guide), k);
      this.addWall(target, "outer", outerRadius(guide), k);
    };
    assemble(pencil.a, stiffness);
    this.forms.combine(
      pencil.b,
      guide.layers.map((tensor) => inv(tensor[other])),
    );
    pencil.solve(eigenvalueFloor(guide));
    squares.re.set(pencil.values.re);
    squares.im.set(pencil.values.im);
    this.shapes.re.set(pencil.vectors.re);
    this.shapes.im.set(pencil.vectors.im);
    [this.cutoffs, this.normalisedFor] = [undefined, undefined];

    // At low frequency the TEM-like γ² drowns in the rounding of the stiffness matrix. Its Rayleigh quotient does
    // not.
    const lowest = smallestEntry(squares, count);
    if (Number.isNaN(squares.re[lowest])) return;
    assemble(this.form, []);
    this.form.times(rowOf(this.shapes, lowest), this.work);
    const smooth = dot(this.shapes, lowest * count, this.work, count);
    const total = stiffness.reduce(
      (sum, factor, layer) => add(sum, mul(factor, this.forms.slopeEnergy(this.shapes, lowest * count, layer))),
      smooth,
    );
    setEntry(squares, lowest, total);
  }

  /** For TE the junction's functions are electric, and meet h = u/(ρ·μ_s). */
  private weighShapes(): void {
    const { form, overlaps } = this;
    this.forms.combine(
      form,
      this.guide.layers.map(({ mu_s }) => inv(mu_s)),
    );
    form.times(this.shapes, overlaps);
  }

  private addWall(target: Skyline, wall: "inner" | "outer", radius: number, k: number): void {
    if (typeof this.guide[wall] === "string" || radius === 0) return;
    const impedance = relativeImpedance(this.guide[wall]);
    this.forms.addWall(target, wall, mul(complex(0, k / radius), this.family === "TM" ? impedance : inv(impedance)));
  }
}

function smallestEntry({ re, im }: ComplexVector, count: number): number {
  let smallest = 0;
  for (let m = 1; m < count; m++) {
    if (Math.abs(re[m]) + Math.abs(im[m]) < Math.abs(re[smallest]) + Math.abs(im[smallest])) smallest = m;
  }
  return smallest;
}
