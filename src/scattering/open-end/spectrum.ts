import { type Complex, complex, square } from "../../numerics/complex.js";
import { COMPLEX_BYTES, withKernels } from "../../numerics/kernels.js";
import { type ComplexMatrix, type ComplexVector, entry, setEntry, zeros } from "../../numerics/matrix.js";

/** A radial wavenumber ζ, whose share of an admittance matrix is y(ζ)·weight·u·uᵀ. */
export interface ComplexNode {
  readonly zetaSquared: Complex;
  readonly weight: Complex;
  /** The parts of u. */
  readonly re: readonly number[];
  readonly im: readonly number[];
}

/** The same on the real axis, where the share is y(ζ)·weight·Σ u·uᵀ over some real vectors u. */
export interface RealNode {
  readonly zetaSquared: number;
  readonly weight: number;
  readonly vectors: readonly (readonly number[])[];
}

/** One side of the aperture as a sum over radial wavenumbers. It depends on no material and no frequency. */
export class Spectrum {
  /** ζ² of each node, the complex ones first. */
  readonly nodes: ComplexVector;
  /** The number of entries in the matrix's lower triangle. */
  private readonly entries: number;
  /** A row of those for each node, as the kernels take complex numbers. */
  private readonly shares: Float64Array;
  private readonly sums: ComplexVector;
  private readonly strengths: ComplexVector;

  constructor(
    private readonly size: number,
    complexNodes: readonly ComplexNode[],
    realNodes: readonly RealNode[],
  ) {
    const count = complexNodes.length + realNodes.length;
    this.entries = (size * (size + 1)) / 2;
    this.nodes = zeros(count);
    this.strengths = zeros(count);
    this.sums = zeros(this.entries);
    this.shares = withKernels((space) => {
      const shares = space.zeros(count * this.entries);
      const [parts, u] = [space.room(size), space.room(size)];
      const addShare = (j: number, weight: Complex, re: readonly number[], im: readonly number[]): void => {
        space.setReals(parts, re.concat(im));
        space.run.interleave(u, parts, size);
        space.run.addOuter(shares + j * this.entries * COMPLEX_BYTES, u, size, weight.re, weight.im);
      };
      complexNodes.forEach(({ zetaSquared, weight, re, im }, j) => {
        setEntry(this.nodes, j, zetaSquared);
        addShare(j, weight, re, im);
      });
      const none = new Array<number>(size).fill(0);
      realNodes.forEach(({ zetaSquared, weight, vectors }, i) => {
        this.nodes.re[complexNodes.length + i] = zetaSquared;
        for (const vector of vectors) addShare(complexNodes.length + i, complex(weight), vector, none);
      });
      return space.takeReals(shares, 2 * count * this.entries);
    });
  }

  /** Adds this side's admittance matrix, for the admittance y at each node. */
  addTo(matrix: ComplexMatrix, y: ComplexVector): void {
    const { size, entries, sums, shares } = this;
    withKernels((space) => {
      const sum = space.zeros(entries);
      space.run.multiply(sum, space.put(y), space.putReals(shares), 1, y.re.length, entries);
      space.take(sum, sums);
    });
    for (let m = 0, row = 0; m < size; m++) {
      for (let n = 0; n <= m; n++, row++) {
        matrix.re[n * size + m] = matrix.re[m * size + n] += sums.re[row];
        matrix.im[n * size + m] = matrix.im[m * size + n] += sums.im[row];
      }
    }
  }

  /** ∂(xᵀ·matrix·x)/∂y at each node. The next call overwrites it. */
  strengthsOf(x: ComplexVector): ComplexVector {
    const { size, entries, shares, strengths } = this;
    const count = strengths.re.length;
    return withKernels((space) => {
      const [products, sums] = [space.zeros(entries), space.zeros(count)];
      // An entry below the diagonal counts for its mirror image too.
      space.run.addOuter(products, space.put(x), size, 2, 0);
      for (let m = 0, at = 0; m < size; at += ++m + 1) space.putComplex(products, at, square(entry(x, m)));
      space.run.addRowProducts(sums, space.putReals(shares), entries, count, products, entries);
      return space.take(sums, strengths);
    });
  }
}
