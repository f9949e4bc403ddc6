// Mode matching in a cell that is closed at both ends. With no source, the system of cascade.ts is singular at a resonance.
import { type ResonatorCell, endedBy } from "../../cell/cell.js";
import { wavenumber } from "../../cell/constants.js";
import { type Guide, guideAt } from "../../cell/guide.js";
import type { Tensor } from "../../cell/material.js";
import { type Junction, type Overlaps, crossSectionKey } from "../../modes/basis.js";
import { type GradedModes, eigenvalueFloor } from "../../modes/graded/graded-modes.js";
import { HybridModes } from "../../modes/graded/hybrid-modes.js";
import { GradedJunction } from "../../modes/graded/junction.js";
import type { Mesh } from "../../modes/graded/mesh.js";
import { ScalarModes } from "../../modes/graded/scalar-modes.js";
import { type Space, spaceOn } from "../../modes/graded/space.js";
import type { ModeKind } from "../../modes/kind.js";
import { type Complex, ONE, ZERO, abs, add, arg, complex, div, log, mul } from "../../numerics/complex.js";
import { neg, polar, scale, sub, tanh } from "../../numerics/complex.js";
import { withKernels } from "../../numerics/kernels.js";
import { type ComplexMatrix, dot, entry, multiply, rowOf, setEntry, zeros } from "../../numerics/matrix.js";
import { Skyline } from "../../numerics/skyline.js";
import { addSheets } from "../cascade.js";
import { type Layout, layoutOf } from "../layout.js";
import { type Propagation, propagation } from "../propagation.js";

/** Where the matching is taken. */
export interface Trial {
  /** Hz: f·(1 + j/2Q) for a field that rings down. */
  readonly frequency: Complex;
  readonly sample?: Tensor;
  /** The share of every loss angle and surface impedance that is in force; all by default. */
  readonly loss?: number;
}

/** A section's modes between its two ends. */
export interface Line {
  readonly modes: GradedModes;
  readonly guide: Guide;
  readonly length: number;
  readonly waves: readonly Propagation[];
  /** The current into one end for a unit voltage there, y·coth γL, and for one at the other end, −y·csch γL. */
  readonly near: ComplexMatrix;
  readonly far: ComplexMatrix;
  /** The number of modes, from the first on, that link the two ends. */
  readonly linking: number;
}

/** A mode that loses this many nepers along a section does not link its ends. */
const UNLINKED = 28;

export const chainOf = (cell: ResonatorCell): Layout => layoutOf(endedBy(cell, "short"));

/** ε and μ enter only as ω·ε and ω·μ, so a complex frequency is a real one at which both are scaled by 1 + j/2Q. */
export function guideOf(cell: ResonatorCell, section: Layout["sections"][number], trial: Trial): Guide {
  const { frequency, sample, loss = 1 } = trial;
  const guide = guideAt(cell, section, frequency.re, sample);
  const ringing = complex(1, frequency.im / frequency.re);
  const scaled = (x: Complex): Complex => mul(ringing, loss === 1 ? x : polar(abs(x), loss * arg(x)));
  const [inner, outer] = [guide.inner, guide.outer].map((wall) =>
    typeof wall === "string" ? wall : loss > 0 ? scale(wall, loss) : "electric",
  );
  const layers = guide.layers.map(({ eps_s, eps_z, mu_s, mu_z }) => ({
    ...{ eps_s: scaled(eps_s), eps_z: scaled(eps_z) },
    ...{ mu_s: scaled(mu_s), mu_z: scaled(mu_z) },
  }));
  return { ...guide, layers, inner, outer };
}

function lineOf(modes: GradedModes, guide: Guide, length: number): Line {
  const [near, far] = [zeros(1, modes.count), zeros(1, modes.count)];
  const floor = (1e-8 * wavenumber(guide.frequency)) ** 2;
  let linking = 0;
  const waves = Array.from({ length: modes.count }, (_, m) => {
    const wave = propagation(entry(modes.series, m), entry(modes.shunt, m), floor);
    const isLinking = !(wave.gamma.re * length > UNLINKED);
    const tangent = isLinking ? tanh(scale(wave.gamma, length / 2)) : ONE;
    const [even, odd] = [mul(wave.admittance, tangent), div(wave.admittance, tangent)];
    setEntry(near, m, scale(add(even, odd), 0.5));
    setEntry(far, m, scale(sub(even, odd), 0.5));
    if (isLinking) linking = m + 1;
    return wave;
  });
  return { modes, guide, length, waves, near, far, linking };
}

/** ∑ h² over a mode's overlaps. Its admittance times this does not depend on how the mode is normalised. */
const normOf = ({ overlaps, count }: GradedModes, m: number): Complex =>
  dot(overlaps, m * count, rowOf(overlaps, m), count);

/** The matching of one kind of mode on one mesh. Its walls must stay perfect, or stay imperfect, from trial to trial. */
export class Matching {
  readonly space: Space;
  /** Of the last trial. Section i lies between junctions i and i + 1. */
  lines: Line[] = [];
  private junctions: Junction[] = [];
  private readonly layout: Layout;
  /** For each section, the first one with the same cross-section. */
  private readonly twins: readonly number[];
  private readonly modes: GradedModes[] = [];
  private joints?: GradedJunction[];
  /** Where each junction's unknowns start. */
  private readonly starts = [0];
  private system?: Skyline;

  constructor(
    private readonly cell: ResonatorCell,
    private readonly kind: ModeKind,
    mesh: Mesh,
  ) {
    this.space = spaceOn(mesh);
    this.layout = chainOf(cell);
    const keys = this.layout.sections.map(crossSectionKey);
    this.twins = keys.map((key) => keys.indexOf(key));
  }

  /** Assembles the system as L·D·Lᵀ. */
  factor(trial: Trial): void {
    const { cell, kind, layout, space, modes, starts } = this;
    const guides = layout.sections.map((section) => guideOf(cell, section, trial));
    this.lines = guides.map((guide, i) => {
      const { family, order } = kind;
      if (this.twins[i] < i) modes[i] = modes[this.twins[i]];
      else {
        modes[i] ??=
          family === "hybrid" ? new HybridModes(space, order, [], guide) : new ScalarModes(space, family, [], guide);
        modes[i].update(guide);
      }
      return lineOf(modes[i], guide, layout.sections[i].length);
    });
    this.joints ??= [undefined, ...layout.joints].map(
      (joint, j) => new GradedJunction(space, kind, this.lines.slice(Math.max(0, j - 1), j + 1), joint?.aperture),
    );
    this.junctions = this.joints.map((joint) => joint.at(guides[0]));
    if (!this.system) {
      this.junctions.forEach(({ left }, j) => starts.push(starts[j] + left.rows));
      this.system = new Skyline(
        this.junctions.flatMap(({ left }, j) => new Array<number>(left.rows).fill(starts[Math.max(0, j - 1)])),
      );
    }
    const { system } = this;
    system.clear();
    addSheets(system, starts, this.junctions);
    withKernels((work) => {
      const [profile, target] = [work.putIntegers(system.profile), work.put(system)];
      this.lines.forEach(({ near, far, linking, modes: { count } }, i) => {
        const ends = this.endsOf(i).map((x, end) => ({ at: work.put(x), rows: x.rows, start: starts[i + end] }));
        const addLoad = (a: 0 | 1, b: 0 | 1, load: ComplexMatrix, used: number): void => {
          const [x, y] = [ends[a], ends[b]];
          if (x.rows * y.rows === 0) return;
          const loads = [count, work.put(load), used, work.room(count)];
          work.run.addLoad(profile, target, x.start, y.start, x.at, x.rows, y.at, y.rows, ...loads);
        };
        addLoad(0, 0, near, count);
        addLoad(1, 1, near, count);
        addLoad(1, 0, far, linking);
      });
      work.run.skylineFactor(profile, target, system.size);
      work.take(target, system);
    });
  }

  /** For each section, the number of modes that are near enough to their cutoff, or above it, to resonate in it. */
  resonant(): number[] {
    return this.lines.map(({ waves, guide, linking }) => {
      const floor = eigenvalueFloor(guide);
      return 1 + waves.findLastIndex(({ gamma }, m) => m < linking && gamma.re ** 2 - gamma.im ** 2 < floor);
    });
  }

  /**
   * The logarithm of the determinant, times sinh(γL)/y of the `resonant` modes. That cancels the poles at which a section
   * resonates between shorts, and keeps a resonance that has no E along any joint.
   */
  logDeterminant(resonant: readonly number[]): Complex {
    let total = this.pivots().reduce((sum, inverse) => sub(sum, log(inverse)), ZERO);
    this.lines.forEach(({ modes, far }, i) => {
      for (let m = 0; m < resonant[i]; m++) total = sub(total, log(mul(entry(far, m), normOf(modes, m))));
    });
    return total;
  }

  /**
   * Without loss, the number of resonances below the trial, plus a constant (Wittrick and Williams). Each eigenvalue of a
   * susceptance rises with frequency, through 0 at a resonance, and falls back at a pole. So the count is that of the
   * positive pivots, plus the poles passed: a TM mode's cutoff, and each half wave, which a backward wave takes back.
   */
  count(): number {
    let count = this.pivots().filter((inverse) => inverse.im < 0).length;
    for (const { modes, waves, length } of this.lines) {
      waves.forEach(({ gamma }, m) => {
        const reactance = div(entry(modes.series, m), normOf(modes, m));
        // Complex modes come in pairs, which have one reactance of each sign.
        if (Math.min(Math.abs(gamma.re), Math.abs(gamma.im)) > 1e-5 * abs(gamma)) count += 0.5;
        else
          count +=
            Number(reactance.im > 0) + Math.sign(reactance.im) * Math.floor((Math.abs(gamma.im) * length) / Math.PI);
      });
    }
    return Math.round(count);
  }

  /**
   * The voltages at both ends of each section, when small ones are put in series with its first modes. Beside a resonance
   * they are its field, also where that has no E along any joint.
   */
  driven(): [start: ComplexMatrix, end: ComplexMatrix][] {
    const { lines, starts } = this;
    const unknowns = zeros(1, this.system!.size);
    const drives = lines.map(({ modes, near, far }, i) => {
      const drive = zeros(1, modes.count);
      for (let m = 0; m < modes.count; m++) {
        // No symmetry of the cell may cancel them.
        drive.re[m] = (1 + Math.SQRT2 * i) / (1 + m) ** 3 / Math.sqrt(abs(normOf(modes, m)));
        this.endsOf(i).forEach((x, end) => {
          const current = neg(scale(entry(end ? far : near, m), drive.re[m]));
          for (let k = 0, at = starts[i + end]; k < x.rows; k++, at++)
            setEntry(unknowns, at, add(entry(unknowns, at), mul(current, entry(x, k * x.columns + m))));
        });
      }
      return drive;
    });
    this.system!.solve(unknowns);
    return drives.map((drive, i) => {
      const [start, end] = this.endsOf(i).map((x, side) => {
        const [re, im] = [unknowns.re, unknowns.im].map((part) =>
          part.subarray(starts[i + side], starts[i + side + 1]),
        );
        return x.rows > 0 ? multiply({ rows: 1, columns: x.rows, re, im }, x) : zeros(1, x.columns);
      });
      drive.re.forEach((voltage, m) => (start.re[m] += voltage));
      return [start, end];
    });
  }

  private endsOf(section: number): [start: Overlaps, end: Overlaps] {
    const [before, after] = this.junctions.slice(section, section + 2);
    return [before.right ?? before.left, after.left];
  }

  /** 1/D of L·D·Lᵀ. */
  private pivots(): Complex[] {
    return Array.from(this.system!.offset, (offset, i) => entry(this.system!, offset + i));
  }
}
