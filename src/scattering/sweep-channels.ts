import { type Cell, SAMPLE, materialsOf, outerRadius } from "../cell/cell.js";
import { wavenumber } from "../cell/constants.js";
import { materialAt } from "../cell/guide.js";
import { COMPONENTS, type Component, VACUUM } from "../cell/material.js";
import { type Complex, abs, div, equal, mul, scale } from "../numerics/complex.js";
import { type ComplexMatrix, type ComplexVector, entry, rowOf, tabulate } from "../numerics/matrix.js";
import type { PortMode, Response, State, TwoPort } from "./response.js";
import { combineTwoPorts, planeShift, twoPort } from "./two-port.js";

/** A derivative may have this many times the tolerance as its relative error: it steers a fit, but does not score it. */
const DERIVATIVE_SLACK = 10;
/** A derivative is as good as 0 if a change as large as its variable moves S by less than this. */
const FAINT = 0.01;
/** A resonance stands out of a witness by about 1e-2 from afar, and by less if its field is ill matched. */
const WITNESS_TOLERANCE = 1e-5;

/** What a response says of S and its derivatives. */
type Entries = Pick<Response, "s" | "byComponent" | "byLength" | "byBoundary">;

/** Replaces S and each derivative, always in the same order. `by` is what a derivative is taken by. */
function mapEntries(entries: Entries, change: (value: TwoPort, by?: Component | "length") => TwoPort): Entries {
  const s = change(entries.s);
  const byComponent: Response["byComponent"] = {};
  for (const name in entries.byComponent)
    byComponent[name as Component] = change(entries.byComponent[name as Component]!, name as Component);
  return {
    s,
    byComponent,
    byLength: entries.byLength.map((value) => change(value, "length")),
    byBoundary: entries.byBoundary?.map((value) => value && change(value, "length")),
  };
}

/** A row for each state, of the components that formulas or the caller vary. A conductivity is rational as it is. */
function varyingComponents(cell: Cell, states: readonly State[]): ComplexMatrix {
  const columns: Complex[][] = [];
  for (const name of materialsOf(cell)) {
    const isGiven = name === SAMPLE && states[0].sample;
    if (!isGiven && !Object.values(cell.materials.get(name) ?? {}).some((value) => "at" in value)) continue;
    const tensors = states.map(({ frequency, sample }) => materialAt(cell, name, frequency, sample));
    for (const component of COMPONENTS) {
      const column = tensors.map((tensor) => tensor[component]);
      const repeats = (other: Complex[]): boolean => column.every((value, i) => equal(value, other[i]));
      if (column.some((value) => !equal(value, column[0])) && !columns.some(repeats)) columns.push(column);
    }
  }
  return tabulate(states.length, columns.length, (i, j) => columns[j][i]);
}

/**
 * A response as a row of numbers that are all close to rational in frequency: the materials, each port's γ/k₀ and
 * impedance, S and its derivatives without the ports' delays, and the witnesses.
 */
export class SweepChannels {
  /** The first channels, at every state. */
  readonly known: ComplexMatrix;
  readonly allowances: number[] = [];
  /** Where the entries of S start, and how many there are. */
  readonly firstOfS: number;
  readonly entriesOfS: number;
  private readonly lengths: readonly number[];

  /** `model` is any response of the sweep, and shows what all of them hold. */
  constructor(
    cell: Cell,
    private readonly states: readonly State[],
    private readonly model: Response,
    private readonly tolerance: number,
  ) {
    const allow = (count: number, absolute: number, relative: number): void => {
      for (let i = 0; i < count; i++) this.allowances.push(absolute, relative);
    };
    this.lengths = model.ports.map((_, port) => cell.sections.at(-port)!.length);
    this.known = varyingComponents(cell, states);
    allow(this.known.columns, tolerance, tolerance);
    model.ports.forEach(({ impedance }, port) => {
      // An error in γ turns S by twice the port's length.
      const path = wavenumber(states[states.length - 1].frequency) * Math.abs(this.lengths[port]);
      allow(1, tolerance / (1 + 4 * path), 0);
      allow(impedance ? 1 : 0, 0, tolerance);
    });
    this.firstOfS = this.allowances.length / 2;
    this.entriesOfS = 2 * model.ports.length - 1;
    mapEntries(model, (value, by) => {
      const relative = DERIVATIVE_SLACK * tolerance;
      const variable = by === "length" ? outerRadius(cell.sections[0]) : by && 1 + abs(materialOf(cell, model, by));
      if (variable) allow(this.entriesOfS, (relative * FAINT) / variable, relative);
      else allow(this.entriesOfS, tolerance, 0);
      return value;
    });
    allow(model.witnesses?.length ?? 0, Number.MIN_VALUE, Math.min(tolerance, WITNESS_TOLERANCE));
  }

  /** The channels of the response to state `index`. */
  valuesOf(index: number, response: Response): ComplexVector {
    const known = rowOf(this.known, index);
    const values = Array.from(known.re, (_, i) => entry(known, i));
    for (const { gamma, impedance } of response.ports) {
      values.push(scale(gamma, 1 / wavenumber(response.frequency)));
      if (impedance) values.push(impedance);
    }
    const shift = planeShift(response.ports, this.lengths);
    mapEntries(response, (value) => {
      const { s11, s21, s22 } = combineTwoPorts(value, shift, div);
      values.push(...[s11, s21, s22].slice(0, this.entriesOfS));
      return value;
    });
    values.push(...(response.witnesses ?? []));
    // A port whose layers differ at some frequencies only has no impedance there, and its channels cannot be fitted.
    const count = this.allowances.length / 2;
    return tabulate(count, 1, (i) => (values.length === count ? values[i] : { re: NaN, im: NaN }));
  }

  /** The response to state `index` from a row of channels. `near` gives what is not a number. */
  responseOf(index: number, rows: ComplexMatrix, row: number, near: Response, edgeField: number): Response {
    const { frequency, sample } = this.states[index];
    const k0 = wavenumber(frequency);
    let at = row * rows.columns + this.known.columns;
    const ports = near.ports.map(({ impedance, outlasted }): PortMode => ({
      gamma: scale(entry(rows, at++), k0),
      impedance: impedance && entry(rows, at++),
      outlasted,
    }));
    const shift = planeShift(ports, this.lengths);
    const { s, byComponent, byLength, byBoundary } = mapEntries(this.model, () =>
      combineTwoPorts(
        twoPort(ports.length, () => entry(rows, at++)),
        shift,
        mul,
      ),
    );
    return {
      frequency,
      sample,
      s,
      ports,
      edgeField,
      byComponent,
      byLength,
      byBoundary,
      interpolationError: this.tolerance,
    };
  }
}

const materialOf = (cell: Cell, { frequency, sample }: State, component: Component): Complex =>
  (sample ?? (cell.materials.has(SAMPLE) ? materialAt(cell, SAMPLE, frequency) : VACUUM))[component];
