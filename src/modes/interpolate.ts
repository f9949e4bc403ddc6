// The modes along a long sweep, from those at a few of its frequencies.
import { outerRadius } from "../cell/cell.js";
import { wavenumber } from "../cell/constants.js";
import type { Guide } from "../cell/guide.js";
import { COMPONENTS } from "../cell/material.js";
import { fitPieces } from "../numerics/adaptive-rational.js";
import { type Complex, complex, distance, equal, neg, square } from "../numerics/complex.js";
import { entry, tabulate } from "../numerics/matrix.js";
import type { Identity } from "./analytic/names.js";
import { lowerRoot } from "./analytic/radial.js";

export interface NamedMode extends Identity {
  /** rad/m. */
  readonly kz: Complex;
  /** V/m and A/m by the component's name, at a radius or height in metres. On an interface, `side` says in which layer. */
  readonly fieldAt: (position: number, side: "inner" | "outer") => Readonly<Record<string, Complex>>;
}

/** Of kz², and of a cutoff. The zeros themselves are found to about 1e-13. */
const TOLERANCE = 1e-10;

const isForward = ({ kz }: NamedMode): boolean =>
  distance(kz, lowerRoot(square(kz))) <= distance(neg(kz), lowerRoot(square(kz)));

/** Whether the modes between two frequencies can take their names, and the sign of kz, from those at the ends. */
const areAlike = (below: readonly NamedMode[], above: readonly NamedMode[]): boolean =>
  below.every(
    (mode, i) =>
      mode.name === above[i].name && !mode.cutoff === !above[i].cutoff && isForward(mode) && isForward(above[i]),
  );

/** The modes of each guide, which rise in frequency. `solve` gives the same number of them for any. */
export function interpolateModes(guides: readonly Guide[], solve: (guide: Guide) => NamedMode[]): NamedMode[][] {
  const modes = new Array<NamedMode[]>(guides.length);
  const solved = (index: number): NamedMode[] => (modes[index] ??= solve(guides[index]));
  // A fit must follow the materials too, so that it cannot step over a narrow resonance of theirs.
  const materials = guides[0].layers
    .flatMap((_, layer) => COMPONENTS.map((name) => guides.map(({ layers }) => layers[layer][name])))
    .filter((column) => column.some((value) => !equal(value, column[0])));
  // kz² passes through 0 at a cutoff, but that of a mode with none is small only with the frequency.
  const floor = (mode: NamedMode): number =>
    (mode.cutoff === 0 ? wavenumber(guides[0].frequency) : 1 / outerRadius(guides[0])) ** 2;
  const allowances = [
    ...materials.flatMap(() => [TOLERANCE, TOLERANCE]),
    ...solved(0).flatMap((mode) => [TOLERANCE * floor(mode), TOLERANCE, 1, TOLERANCE]),
  ];
  const xs = Float64Array.from(guides, ({ frequency }) => frequency / guides[guides.length - 1].frequency);
  const at = (index: number): ReturnType<typeof tabulate> => {
    const values = [
      ...materials.map((column) => column[index]),
      ...solved(index).flatMap(({ kz, cutoff }) => [square(kz), complex(cutoff ?? 0)]),
    ];
    return tabulate(values.length, 1, (i) => values[i]);
  };
  const known = tabulate(guides.length, materials.length, (i, j) => materials[j][i]);
  for (const { from, to, fit } of fitPieces({ xs, at, allowances, known }, [])) {
    const rows = fit.at(xs.subarray(from, to + 1));
    const fillBetween = (low: number, high: number): void => {
      if (high - low < 2) return;
      const [below, above] = [solved(low), solved(high)];
      if (!areAlike(below, above)) {
        fillBetween(low, (low + high) >> 1);
        fillBetween((low + high) >> 1, high);
        return;
      }
      for (let index = low + 1; index < high; index++) {
        modes[index] = below.map((mode, i) => {
          const channel = (index - from) * rows.columns + materials.length + 2 * i;
          const { re, im } = entry(rows, channel);
          // The fit's error must not give a mode without loss any, nor one with hardly any a gain.
          const losses = [mode, above[i]].map(({ kz }) => square(kz).im);
          const loss = losses.every((each) => each === 0)
            ? 0
            : losses.every((each) => each <= 0)
              ? Math.min(im, 0)
              : im;
          return {
            ...mode,
            kz: lowerRoot(complex(re, loss)),
            cutoff: mode.cutoff === above[i].cutoff ? mode.cutoff : rows.re[channel + 1],
            fieldAt: (position, side) => solve(guides[index])[i].fieldAt(position, side),
          };
        });
      }
    };
    const nodes = [...modes.keys()].filter((index) => index >= from && index <= to && index in modes);
    nodes.slice(1).forEach((high, i) => fillBetween(nodes[i], high));
  }
  return guides.map((_, index) => solved(index));
}
