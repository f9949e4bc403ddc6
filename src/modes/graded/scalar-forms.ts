import { type Complex, ZERO, add, complex } from "../../numerics/complex.js";
import { withKernels } from "../../numerics/kernels.js";
import { type ComplexMatrix, type ComplexVector, entry, rowOf, setEntry, zeros } from "../../numerics/matrix.js";
import { Skyline } from "../../numerics/skyline.js";
import { type ElementForms, type SectionSpace, type Space, endsOf } from "./space.js";

const valueOf = ({ values, degree }: ElementForms, i: number, j: number): number => values[i * (degree + 1) + j];

/** The derivative of the inner hat is minus the first slope function, and that of the outer hat is plus it. */
const stiffnessOf = ({ slopes, degree }: ElementForms, i: number, j: number): number =>
  ((i === 0) === (j === 0) ? 1 : -1) * slopes[(i % degree) * degree + (j % degree)];

/** ∫ dρ/ρ between a section's slope functions. */
interface Sloped {
  /** Of its skyline, of which `forms` has a row for each layer. */
  readonly profile: Int32Array;
  readonly forms: ComplexMatrix;
  /** For each slope function, the two coefficients of u whose difference it has: an element's hats, or a bubble and none (−1). */
  readonly places: readonly number[];
}

function slopedOf({ layers, first, size }: SectionSpace): Sloped {
  const elements = layers.flat();
  const [start] = endsOf(elements);
  const { profile, offset, re } = new Skyline(
    elements.flatMap((element) => new Array<number>(element.degree).fill(element.first - start)),
  );
  const forms = zeros(layers.length, re.length);
  const places: number[] = [];
  layers.forEach((own, layer) => {
    for (const { degree, slopes, first: number } of own) {
      const [at, inner] = [number - start, number - first];
      // A wall may lack its hat.
      places.push(inner + degree < size ? inner + degree : -1, inner);
      for (let i = 0; i < degree; i++) {
        if (i > 0) places.push(inner + i, -1);
        forms.re.set(slopes.subarray(i * degree, i * degree + i + 1), layer * re.length + offset[at + i] + at);
      }
    }
  });
  return { profile, forms, places };
}

/** Integrals of a scalar u over one section, whose coefficients are numbered from 0. */
export class ScalarForms {
  /** The profile of the section's banded matrices. */
  readonly profile: readonly number[];
  /** ∫ u dρ of each function. */
  readonly integrals: ComplexVector;

  /** A row for each layer's ∫ u·v dρ/ρ, and then for each one's ∫ u′·v′ dρ/ρ, stored as the section's matrices are. */
  private readonly layerForms: ComplexMatrix;
  private readonly factors: ComplexVector;
  private sloped?: Sloped;

  constructor(private readonly space: SectionSpace) {
    const { first, size, layers } = space;
    const profile = new Array<number>(size).fill(0);
    this.integrals = zeros(size);
    for (const { first: start, degree, integrals } of layers.flat()) {
      for (let i = Math.max(0, first - start), index = start + i - first; i <= degree && index < size; i++, index++) {
        this.integrals.re[index] += integrals[i];
        if (i > 0) profile[index] = Math.max(0, start - first);
      }
    }
    this.profile = profile;
    const { offset, re } = new Skyline(profile);
    this.factors = zeros(2 * layers.length);
    this.layerForms = zeros(2 * layers.length, re.length);
    layers.forEach((elements, layer) => {
      this.addElements(rowOf(this.layerForms, layer).re, offset, elements, valueOf);
      this.addElements(rowOf(this.layerForms, layers.length + layer).re, offset, elements, stiffnessOf);
    });
  }

  /** Sets `target` to Σ values·∫ u·v dρ/ρ + stiffness·∫ u′·v′ dρ/ρ over the layers. A factor that is left out is 0. */
  combine(target: Skyline, values: readonly Complex[], stiffness: readonly Complex[] = []): void {
    const { factors, layerForms } = this;
    for (let layer = 0, count = layerForms.rows / 2; layer < count; layer++) {
      setEntry(factors, layer, values[layer] ?? ZERO);
      setEntry(factors, count + layer, stiffness[layer] ?? ZERO);
    }
    withKernels((space) => {
      const sum = space.zeros(layerForms.columns);
      space.run.multiply(sum, space.put(factors), space.put(layerForms), 1, layerForms.rows, layerForms.columns);
      space.take(sum, target);
    });
  }

  /** Sets `target` to the `values` of these elements. */
  valuesOver(target: Skyline, elements: Space): void {
    target.clear();
    this.addElements(target.re, target.offset, elements, valueOf);
  }

  private addElements(
    target: Float64Array,
    offset: Int32Array,
    elements: Space,
    form: (element: ElementForms, i: number, j: number) => number,
  ): void {
    for (const element of elements) {
      const start = element.first - this.space.first;
      const lowest = Math.max(0, -start);
      for (let i = lowest; i <= element.degree && start + i < offset.length; i++) {
        for (let j = lowest; j <= i; j++) target[offset[start + i] + start + j] += form(element, i, j);
      }
    }
  }

  /** Adds factor·u·v at a wall. */
  addWall(target: Skyline, wall: "inner" | "outer", factor: Complex): void {
    const index = wall === "inner" ? 0 : target.size - 1;
    const diagonal = target.offset[index] + index;
    setEntry(target, diagonal, add(entry(target, diagonal), factor));
  }

  /**
   * Puts ∫ weight·uₘ′·uₙ′ dρ/ρ between the rows of `shapes` into `target`, for m ≥ n. Differences are taken first, since
   * across a thin gap the stiffness matrix would lose them in rounding.
   */
  slopeProducts(shapes: ComplexMatrix, weights: readonly Complex[], target: ComplexMatrix): void {
    const { size } = this.space;
    const { profile, forms, places } = (this.sloped ??= slopedOf(this.space));
    const count = profile.length / 2;
    withKernels((space) => {
      const [form, factors] = [space.zeros(forms.columns), space.room(weights.length)];
      weights.forEach((weight, layer) => space.putComplex(factors, layer, weight));
      space.run.multiply(form, factors, space.put(forms), 1, forms.rows, forms.columns);
      const [slopes, products] = [space.room(size * count), space.zeros(size * size)];
      space.run.columnDifferences(slopes, space.put(shapes), size, space.putIntegers(places), count);
      space.run.skylineBetween(space.putIntegers(profile), form, count, slopes, size, products, space.room(count));
      space.take(products, target);
    });
  }

  /** ∫ u′² dρ/ρ over a layer, for the u that starts at `from`. Differences are taken before they are squared. */
  slopeEnergy({ re, im }: ComplexVector, from: number, layer: number): Complex {
    let sumRe = 0;
    let sumIm = 0;
    for (const { first, degree, slopes } of this.space.layers[layer]) {
      const inner = from + first - this.space.first;
      const hasInner = inner >= from;
      const hasOuter = inner + degree < from + this.space.size;
      const riseRe = (hasOuter ? re[inner + degree] : 0) - (hasInner ? re[inner] : 0);
      const riseIm = (hasOuter ? im[inner + degree] : 0) - (hasInner ? im[inner] : 0);
      for (let i = 0; i < degree; i++) {
        const a = i === 0 ? riseRe : re[inner + i];
        const b = i === 0 ? riseIm : im[inner + i];
        for (let j = 0; j < degree; j++) {
          const c = j === 0 ? riseRe : re[inner + j];
          const d = j === 0 ? riseIm : im[inner + j];
          sumRe += slopes[i * degree + j] * (a * c - b * d);
          sumIm += slopes[i * degree + j] * (a * d + b * c);
        }
      }
    }
    return complex(sumRe, sumIm);
  }
}
