import type { SectionModes } from "../modes/basis.js";
import { abs2, add, complex, div, mul, scale, sub, tanh } from "../numerics/complex.js";
import { type ComplexVector, entry, setEntry, zeros } from "../numerics/matrix.js";
import { INNER_FLOOR, PORT_FLOOR, propagation } from "./propagation.js";

/** A mode that loses this many nepers along a section does not link its ends: e⁻²⁸ is 7e-13. */
const UNLINKED = 28;

/** Each mode of a section as the load that it puts on the joints at its ends. */
export class ModalLine {
  readonly gamma: ComplexVector;
  readonly admittance: ComplexVector;
  /** tanh(γL/2). */
  readonly tangent: ComplexVector;
  /** Current into one end for a unit voltage there: y·coth γL, or y in a port. */
  readonly near: ComplexVector;
  /** Current into one end for a unit voltage at the other: −y·csch γL. */
  readonly far: ComplexVector;
  /** `far` is zero from this mode on. */
  linking = 0;

  constructor(readonly count: number) {
    this.gamma = zeros(count);
    this.admittance = zeros(count);
    this.tangent = zeros(count);
    this.near = zeros(count);
    this.far = zeros(count);
  }

  /** `length` is undefined for a port, which never reflects. */
  update(modes: SectionModes, k0: number, length: number | undefined): void {
    const floor = (length === undefined ? PORT_FLOOR : INNER_FLOOR) * k0 * k0;
    const { gamma, admittance, tangent, near, far } = this;
    this.linking = 0;
    for (let m = 0; m < this.count; m++) {
      if (!this.setEvanescent(modes, m, floor)) {
        const line = propagation(entry(modes.series, m), entry(modes.shunt, m), floor);
        setEntry(gamma, m, line.gamma);
        setEntry(admittance, m, line.admittance);
      }
      if (length === undefined || gamma.re[m] * length > UNLINKED) {
        tangent.re[m] = 1;
        near.re[m] = admittance.re[m];
        near.im[m] = admittance.im[m];
        tangent.im[m] = far.re[m] = far.im[m] = 0;
      } else {
        this.link(m, length);
      }
    }
  }

  /** `propagation` without allocation, for the many modes that are well below cutoff. False for any other. */
  private setEvanescent({ series, shunt }: SectionModes, m: number, floor: number): boolean {
    const squareRe = series.re[m] * shunt.re[m] - series.im[m] * shunt.im[m];
    const squareIm = series.re[m] * shunt.im[m] + series.im[m] * shunt.re[m];
    if (!(squareRe > floor)) return false;
    const size = Math.sqrt(squareRe * squareRe + squareIm * squareIm);
    const re = Math.sqrt((size + squareRe) / 2);
    const im = squareIm / (2 * re);
    this.gamma.re[m] = re;
    this.gamma.im[m] = im;
    this.admittance.re[m] = (shunt.re[m] * re + shunt.im[m] * im) / size;
    this.admittance.im[m] = (shunt.im[m] * re - shunt.re[m] * im) / size;
    return true;
  }

  private link(m: number, length: number): void {
    const half = scale(entry(this.gamma, m), length / 2);
    let tangent = tanh(half);
    // A lossless mode exactly at resonance has a pole; a trace of loss keeps the other modes' digits.
    if (abs2(tangent) > 1e16) tangent = complex(1e8);
    else if (abs2(tangent) < 1e-16 * Math.min(1, abs2(half))) tangent = complex(1e-8);
    const even = mul(entry(this.admittance, m), tangent);
    const odd = div(entry(this.admittance, m), tangent);
    setEntry(this.tangent, m, tangent);
    setEntry(this.near, m, scale(add(even, odd), 0.5));
    setEntry(this.far, m, scale(sub(even, odd), 0.5));
    this.linking = m + 1;
  }
}
