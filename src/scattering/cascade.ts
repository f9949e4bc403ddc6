import type { Junction, Overlaps } from "../modes/basis.js";
import { type Complex, scale } from "../numerics/complex.js";
import { type Address, COMPLEX_BYTES, type Workspace } from "../numerics/kernels.js";
import type { ComplexVector } from "../numerics/matrix.js";
import { Skyline } from "../numerics/skyline.js";
import type { ModalLine } from "./modal-line.js";
import type { Wave } from "./port-waves.js";
import { arbitrarySources } from "./witnesses.js";

/** The voltage of each mode at the two ends of a section. A port's outer end has zeros. */
export interface Voltages {
  readonly start: Address;
  readonly end: Address;
}

/** The voltages in every section that one arriving wave sets up. */
export type Field = readonly Voltages[];

/**
 * Matches the fields at all joints at once. With E = Σ cₖ·φₖ on each, a section's voltages are V = Xᵀ·c, and H is
 * continuous where Σ X·I = 0. That is one symmetric block-tridiagonal system, which holds the generalised scattering
 * matrix of any junction or chain of them. It takes only coth γL and csch γL, so no evanescent mode can grow in it.
 */
export class Cascade {
  /** Where each junction's unknowns start. */
  private readonly starts: number[] = [0];
  /** What imperfect metal adds to the system. */
  private readonly sheets: Skyline;
  private arbitrary?: ComplexVector[];

  /** A mirrored cell is given its junctions up to the middle section only. */
  constructor(
    private readonly lines: readonly ModalLine[],
    junctions: readonly Junction[],
    private readonly mirrored: boolean,
  ) {
    junctions.forEach(({ left }, j) => this.starts.push(this.starts[j] + left.rows));
    const profile = junctions.flatMap(({ left }, j) =>
      new Array<number>(left.rows).fill(this.starts[Math.max(0, j - 1)]),
    );
    this.sheets = new Skyline(profile);
  }

  /**
   * The field of each wave, in the workspace, where the lines must lie too; and `Response.witnesses` if asked for. In a
   * mirrored cell, port 2's waves must repeat port 1's.
   */
  solve(
    space: Workspace,
    junctions: readonly Junction[],
    waves: readonly Wave[],
    witnessed: boolean,
  ): { fields: Field[]; witnesses?: Complex[] } {
    const { size } = this.sheets;
    const profile = space.putIntegers(this.sheets.profile);
    const joints = junctions.map(({ left, right }) => ({
      left: place(space, left),
      right: right && place(space, right),
    }));
    const systems = this.assemble(space, profile, joints, this.placeSheets(space, junctions));
    for (const system of systems) space.run.skylineFactor(profile, system, size);
    const solved = (system: Address, source: Address): Address => {
      space.run.skylineSolve(profile, system, size, source);
      return source;
    };
    const fields: Field[] = [];
    const each = waves.length / systems.length;
    for (let w = 0; w < each; w++) {
      const unknowns = systems.map((system) => solved(system, this.sourceOf(space, joints, waves[w])));
      if (!this.mirrored) {
        fields[w] = this.project(space, joints, unknowns[0]);
        continue;
      }
      // The even field plus the odd one is the half that faces the wave, and their difference is the other.
      space.run.sumAndDifference(unknowns[0], unknowns[1], size);
      const [near, far] = unknowns.map((half) => this.project(space, joints, half));
      fields[w] = joinHalves(near, far);
      fields[w + each] = joinHalves(far, near);
    }
    if (!witnessed) return { fields };
    const witnesses = (this.arbitrary ??= arbitrarySources(size)).map((source) => {
      const reaction = space.zeros(1);
      for (const system of systems)
        space.run.multiply(reaction, space.put(source), solved(system, space.put(source)), 1, size, 1);
      return space.takeComplex(reaction);
    });
    return { fields, witnesses };
  }

  private placeSheets(space: Workspace, junctions: readonly Junction[]): Address {
    const { sheets: sum, starts } = this;
    if (junctions.every(({ sheets }) => sheets.length === 0)) return space.zeros(sum.re.length);
    sum.clear();
    addSheets(sum, starts, junctions);
    return space.put(sum);
  }

  /** Completes the system; or, of a mirrored cell, the even and the odd one. */
  private assemble(space: Workspace, profile: Address, junctions: readonly Joint[], system: Address): Address[] {
    const { lines, starts } = this;
    // Adds Xₐ·diag(load)·X_bᵀ, over the first `count` modes, to the block between junctions a ≥ b.
    const addLoad = (
      target: Address,
      a: number,
      xa: Placed,
      b: number,
      xb: Placed,
      load: Address,
      count = xa.columns,
    ): void =>
      void space.run.addLoad(
        profile,
        target,
        starts[a],
        starts[b],
        xa.at,
        xa.rows,
        xb.at,
        xb.rows,
        xa.columns,
        load,
        count,
        space.room(count),
      );
    junctions.forEach(({ left, right }, j) => {
      addLoad(system, j, left, j, left, lines[j].addressOf("near"));
      if (right) addLoad(system, j, right, j, right, lines[j + 1].addressOf("near"));
      const before = j > 0 ? junctions[j - 1].right : undefined;
      if (before) addLoad(system, j, left, j - 1, before, lines[j].addressOf("far"), lines[j].linking);
    });
    if (!this.mirrored) return [system];
    // The far end of the middle section has the same voltages as the near end, or their negatives.
    const last = junctions.length - 1;
    const { right } = junctions[last];
    const odd = space.zeros(this.sheets.re.length);
    if (right) addLoad(odd, last, right, last, right, lines[last + 1].addressOf("far"), lines[last + 1].linking);
    space.run.sumAndDifference(system, odd, this.sheets.re.length);
    return [system, odd];
  }

  /** A unit wave is a current source 2·√y in its mode, which the even and the odd system share. */
  private sourceOf(space: Workspace, joints: readonly Joint[], { port, mode, root }: Wave): Address {
    const source = space.zeros(this.sheets.size);
    const joint = port === 0 ? 0 : joints.length - 1;
    const { at, rows, columns } = (port > 0 && joints[joint].right) || joints[joint].left;
    const { re, im } = scale(root, this.mirrored ? 1 : 2);
    space.run.scaledColumn(source + this.starts[joint] * COMPLEX_BYTES, at, rows, columns, mode, re, im);
    return source;
  }

  /** V = Xᵀ·c on both sides of each joint. */
  private project(space: Workspace, joints: readonly Joint[], unknowns: Address): Voltages[] {
    const voltages = (side: Placed | undefined, j: number, count: number): Address => {
      const product = space.zeros(count);
      if (side) space.run.multiply(product, unknowns + this.starts[j] * COMPLEX_BYTES, side.at, 1, side.rows, count);
      return product;
    };
    return this.lines.slice(0, joints.length + 1).map(({ count }, j) => ({
      start: voltages(j > 0 ? joints[j - 1].right : undefined, j - 1, count),
      end: voltages(joints.at(j)?.left, j, count),
    }));
  }
}

/** Adds what imperfect metal contributes to a system whose junctions' unknowns begin at `starts`. */
export function addSheets(sum: Skyline, starts: readonly number[], junctions: readonly Junction[]): void {
  junctions.forEach(({ sheets }, j) => {
    for (const { unknowns, admittance, matrix } of sheets) {
      for (let a = 0, from = 0; a < unknowns.length; a++) {
        const row = sum.offset[starts[j] + unknowns[a]] + starts[j];
        for (let b = 0; b < unknowns.length; b++, from++) {
          if (unknowns[b] > unknowns[a]) continue;
          sum.re[row + unknowns[b]] += admittance.re * matrix.re[from] - admittance.im * matrix.im[from];
          sum.im[row + unknowns[b]] += admittance.re * matrix.im[from] + admittance.im * matrix.re[from];
        }
      }
    }
  });
}

/** Overlaps in the kernels' memory. */
interface Placed {
  readonly at: Address;
  readonly rows: number;
  readonly columns: number;
}

interface Joint {
  readonly left: Placed;
  readonly right?: Placed;
}

const place = (space: Workspace, overlaps: Overlaps): Placed => ({
  at: space.put(overlaps),
  rows: overlaps.rows,
  columns: overlaps.columns,
});

/** The field of a mirrored cell from those of its two halves, each given from its port to the middle section. */
function joinHalves(first: Field, second: Field): Field {
  const middle = first.length - 1;
  const rest = second.slice(0, middle).map(({ start, end }) => ({ start: end, end: start }));
  return [...first.slice(0, middle), { start: first[middle].start, end: second[middle].start }, ...rest.reverse()];
}
