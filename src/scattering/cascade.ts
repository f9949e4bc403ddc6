import type { Junction, Overlaps } from "../modes/basis.js";
import { add, mul } from "../numerics/complex.js";
import { type ComplexVector, addRowProducts, addScaled, entry, setEntry, zeros } from "../numerics/matrix.js";
import { Skyline } from "../numerics/skyline.js";
import type { ModalLine } from "./modal-line.js";
import type { Wave } from "./port-waves.js";

/** The voltage of each mode at the two ends of a section. A port has only the end at its joint. */
export interface Voltages {
  readonly start: ComplexVector;
  readonly end: ComplexVector;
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
  private readonly system: Skyline;
  /** The odd half of a mirrored cell; `system` is then the even half. */
  private readonly oddSystem: Skyline;
  private readonly unknowns: ComplexVector;
  private readonly scaled: ComplexVector;
  private readonly fields: Field[] = [];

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
    this.system = new Skyline(profile);
    this.oddSystem = new Skyline(mirrored ? profile : []);
    this.unknowns = zeros(profile.length);
    this.scaled = zeros(Math.max(...lines.map(({ count }) => count)));
  }

  /** The field of each wave, valid until the next call. In a mirrored cell, port 2's waves must repeat port 1's. */
  solve(junctions: readonly Junction[], waves: readonly Wave[]): Field[] {
    const { system, oddSystem, lines, fields } = this;
    this.assemble(junctions);
    while (fields.length < waves.length)
      fields.push(lines.map(({ count }) => ({ start: zeros(count), end: zeros(count) })));
    if (!this.mirrored) {
      system.factor();
      waves.forEach((wave, w) => this.drive(system, junctions, wave, fields[w]));
      return fields;
    }
    // The far end of the middle section has the same voltages as the near end, or their negatives.
    const middle = junctions.length;
    const { right } = junctions[middle - 1];
    const { far, linking } = lines[middle];
    oddSystem.re.set(system.re);
    oddSystem.im.set(system.im);
    if (right) this.addLoad(system, middle - 1, right, middle - 1, right, far, linking);
    for (let i = 0; i < system.re.length; i++) {
      oddSystem.re[i] = 2 * oddSystem.re[i] - system.re[i];
      oddSystem.im[i] = 2 * oddSystem.im[i] - system.im[i];
    }
    system.factor();
    oddSystem.factor();
    for (let w = 0, half = waves.length / 2; w < half; w++) {
      this.drive(system, junctions, waves[w], fields[w]);
      this.drive(oddSystem, junctions, waves[w], fields[w + half]);
      unfold(fields[w], fields[w + half], middle);
    }
    return fields;
  }

  private assemble(junctions: readonly Junction[]): void {
    const { system, lines, starts } = this;
    system.clear();
    junctions.forEach(({ left, right, sheets }, j) => {
      this.addLoad(system, j, left, j, left, lines[j].near, lines[j].count);
      if (right) this.addLoad(system, j, right, j, right, lines[j + 1].near, lines[j + 1].count);
      const before = j > 0 ? junctions[j - 1].right : undefined;
      if (before) this.addLoad(system, j, left, j - 1, before, lines[j].far, lines[j].linking);
      for (const { unknowns, admittance, matrix } of sheets) {
        unknowns.forEach((row, a) => {
          unknowns.forEach((column, b) => {
            const at = system.offset[starts[j] + row] + starts[j] + column;
            if (column <= row)
              setEntry(system, at, add(entry(system, at), mul(admittance, entry(matrix, a * matrix.columns + b))));
          });
        });
      }
    });
  }

  /** Adds Xₐ·diag(load)·X_bᵀ, over the first `count` modes, to the block between junctions a ≥ b. */
  private addLoad(
    system: Skyline,
    a: number,
    xa: Overlaps,
    b: number,
    xb: Overlaps,
    load: ComplexVector,
    count: number,
  ): void {
    const { re: scaledRe, im: scaledIm } = this.scaled;
    const { re: aRe, im: aIm, columns } = xa;
    const { re: loadRe, im: loadIm } = load;
    for (let i = 0; i < xa.rows; i++) {
      for (let m = 0, at = i * columns; m < count; m++, at++) {
        scaledRe[m] = aRe[at] * loadRe[m] - aIm[at] * loadIm[m];
        scaledIm[m] = aRe[at] * loadIm[m] + aIm[at] * loadRe[m];
      }
      const row = system.offset[this.starts[a] + i] + this.starts[b];
      addRowProducts(system, row, xb, xb.real, a === b ? i + 1 : xb.rows, this.scaled, count);
    }
  }

  /** A unit wave is a current source 2·√y in its mode. */
  private drive(system: Skyline, junctions: readonly Junction[], { port, mode, root }: Wave, field: Field): void {
    const { unknowns, starts } = this;
    unknowns.re.fill(0);
    unknowns.im.fill(0);
    const joint = port === 0 ? 0 : junctions.length - 1;
    const fed = (port > 0 && junctions[joint].right) || junctions[joint].left;
    for (let k = 0; k < fed.rows; k++)
      addScaled(unknowns, starts[joint] + k, fed, k * fed.columns + mode, 1, 2 * root.re, 2 * root.im);
    system.solve(unknowns);
    junctions.forEach(({ left, right }, j) => {
      project(left, unknowns, starts[j], field[j].end);
      if (right) project(right, unknowns, starts[j], field[j + 1].start);
    });
  }
}

/** V = Xᵀ·c, for the c that starts at `from`. */
function project(overlaps: Overlaps, unknowns: ComplexVector, from: number, voltages: ComplexVector): void {
  const { re, im, rows, columns } = overlaps;
  const { re: cRe, im: cIm } = unknowns;
  for (let m = 0; m < columns; m++) {
    let sumRe = 0;
    let sumIm = 0;
    for (let k = 0, at = m; k < rows; k++, at += columns) {
      sumRe += re[at] * cRe[from + k] - im[at] * cIm[from + k];
      sumIm += re[at] * cIm[from + k] + im[at] * cRe[from + k];
    }
    voltages.re[m] = sumRe;
    voltages.im[m] = sumIm;
  }
}

/** Turns the even and odd fields of a half cell into the whole fields of a wave at port 1 and at port 2. */
function unfold(even: Field, odd: Field, middle: number): void {
  const last = even.length - 1;
  const mix = (e: ComplexVector, o: ComplexVector, mirrorE: ComplexVector, mirrorO: ComplexVector): void => {
    for (let m = 0; m < e.re.length; m++) {
      const sumRe = (e.re[m] + o.re[m]) / 2;
      const sumIm = (e.im[m] + o.im[m]) / 2;
      o.re[m] = mirrorE.re[m] = e.re[m] - sumRe;
      o.im[m] = mirrorE.im[m] = e.im[m] - sumIm;
      e.re[m] = mirrorO.re[m] = sumRe;
      e.im[m] = mirrorO.im[m] = sumIm;
    }
  };
  for (let s = 0; s <= middle; s++) {
    if (s > 0) mix(even[s].start, odd[s].start, even[last - s].end, odd[last - s].end);
    if (s < middle) mix(even[s].end, odd[s].end, even[last - s].start, odd[last - s].start);
  }
}
