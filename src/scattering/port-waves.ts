import type { SectionModes } from "../modes/basis.js";
import { type Complex, mul, neg, sqrt } from "../numerics/complex.js";
import { entry } from "../numerics/matrix.js";
import type { ModalLine } from "./modal-line.js";

/** A mode arriving at a port, with the root of its wave admittance that scales it to unit reaction. */
export interface Wave {
  readonly port: number;
  readonly mode: number;
  readonly root: Complex;
}

/** The first modes of a port, in falling Re(kz²). */
export function firstWaves(modes: SectionModes, { gamma, admittance }: ModalLine, port: number, count: number): Wave[] {
  const taken: number[] = [];
  while (taken.length < count) {
    let next = 0;
    for (let m = 0, least = Infinity; m < modes.count; m++) {
      const square = gamma.re[m] * gamma.re[m] - gamma.im[m] * gamma.im[m];
      if (square < least && !taken.includes(m)) [next, least] = [m, square];
    }
    taken.push(next);
  }
  return taken.map((mode) => {
    const root = sqrt(entry(admittance, mode));
    const reversed = mul(root, modes.orientation(mode, entry(admittance, mode))).re < 0;
    return { port, mode, root: reversed ? neg(root) : root };
  });
}
