import { type Complex, add, complex } from "../../numerics/complex.js";
import { type ComplexVector, entry, setEntry, zeros } from "../../numerics/matrix.js";
import type { Skyline } from "../../numerics/skyline.js";
import type { SectionSpace } from "./space.js";

/** Integrals of a scalar u over one section, whose coefficients are numbered from 0. */
export class ScalarForms {
  /** The profile of the section's banded matrices. */
  readonly profile: readonly number[];
  /** ∫ u dρ of each function. */
  readonly integrals: ComplexVector;

  constructor(private readonly space: SectionSpace) {
    const { first, size } = space;
    const elements = space.layers.flat();
    const startOf = (i: number): number => elements.findLast((element) => element.first < first + i)?.first ?? 0;
    this.profile = Array.from({ length: size }, (_, i) => Math.max(0, startOf(i) - first));
    this.integrals = zeros(size);
    for (const element of elements) {
      element.integrals.forEach((value, i) => {
        const index = element.first + i - first;
        if (index >= 0 && index < size) this.integrals.re[index] += value;
      });
    }
  }

  /** Adds factor·∫ u·v dρ/ρ ("values") or factor·∫ u′·v′ dρ/ρ ("stiffness") over a layer. */
  addLayer(target: Skyline, layer: number, name: "values" | "stiffness", factor: Complex): void {
    const { re, im, offset, size } = target;
    for (const element of this.space.layers[layer]) {
      const form = name === "values" ? element.values : element.stiffness;
      const start = element.first - this.space.first;
      const width = element.degree + 1;
      const lowest = Math.max(0, -start);
      for (let i = lowest; i < width && start + i < size; i++) {
        const row = offset[start + i] + start;
        for (let j = lowest; j <= i; j++) {
          re[row + j] += factor.re * form[i * width + j];
          im[row + j] += factor.im * form[i * width + j];
        }
      }
    }
  }

  /** Adds factor·u·v at a wall. */
  addWall(target: Skyline, wall: "inner" | "outer", factor: Complex): void {
    const index = wall === "inner" ? 0 : target.size - 1;
    const diagonal = target.offset[index] + index;
    setEntry(target, diagonal, add(entry(target, diagonal), factor));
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
