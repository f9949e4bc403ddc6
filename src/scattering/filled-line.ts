import { type Cell, SAMPLE, innerRadius, outerRadius } from "../cell/cell.js";
import { wavenumber } from "../cell/constants.js";
import { type Guide, boundaryAt, guideAt } from "../cell/guide.js";
import type { Component } from "../cell/material.js";
import { SAME_RADIUS } from "../modes/basis.js";
import { type FilledMode, filledMode, lineImpedance, relativeImpedance } from "../modes/filled.js";
import {
  type Complex,
  ONE,
  ZERO,
  abs,
  add,
  complex,
  div,
  exp,
  mul,
  scale,
  sqrt,
  square,
  sub,
} from "../numerics/complex.js";
import type { Layout } from "./layout.js";
import { INNER_FLOOR, PORT_FLOOR, type Propagation, propagation } from "./propagation.js";
import type { Derivatives, PortMode, Response, State, TwoPort } from "./response.js";
import {
  NO_CHANGE,
  addTwoPorts,
  byPortLength,
  combineTwoPorts,
  planeShift,
  scaleTwoPort,
  twoPort,
} from "./two-port.js";

/** True if all sections are homogeneous and share one cross-section, so that a single mode carries the field. */
export function isFilledLine(cell: Cell, { kind, ports, places }: Layout): boolean {
  const [first] = cell.sections;
  const alike = (a: number, b: number): boolean => Math.abs(a - b) <= SAME_RADIUS * a;
  return (
    cell.sections.every(
      (section) =>
        section.layers.every((name) => name === section.layers[0]) &&
        alike(innerRadius(section), innerRadius(first)) &&
        alike(outerRadius(section), outerRadius(first)),
    ) &&
    (kind.family === "TM" || cell.kind === "rectangular" || innerRadius(first) === 0) &&
    ![cell.walls.inner, cell.walls.outer].includes("magnetic") &&
    ports.every((port) => cell.sections[places[port]].layers[0] !== SAMPLE)
  );
}

/** One section as a transmission line. `delay` is e^(−γL), and 1 in a port. */
export interface Line extends Propagation {
  readonly mode: FilledMode;
  readonly length: number;
  readonly delay: Complex;
}

/** The voltage waves in a section, each at the end where it enters. */
export interface Waves {
  readonly forward: Complex;
  readonly backward: Complex;
}

/** The waves that a unit wave in the first line sets up, with a reflection `load` at the end of the last. */
function wavesAlong(lines: readonly Line[], load: Complex): Waves[] {
  const last = lines.length - 1;
  const reflections = new Array<Complex>(lines.length).fill(load);
  const transmissions = new Array<Complex>(last);
  for (let i = last - 1; i >= 0; i--) {
    const [near, far] = [lines[i].admittance, lines[i + 1].admittance];
    const step = div(sub(near, far), add(near, far));
    const returning = mul(reflections[i + 1], square(lines[i + 1].delay));
    const echoes = add(ONE, mul(step, returning));
    reflections[i] = div(add(step, returning), echoes);
    transmissions[i] = div(add(ONE, step), echoes);
  }
  let forward = div(ONE, sqrt(lines[0].admittance));
  return lines.map(({ delay }, i) => {
    const arriving = mul(forward, delay);
    const waves = { forward, backward: mul(arriving, reflections[i]) };
    if (i < last) forward = mul(arriving, transmissions[i]);
    return waves;
  });
}

/** The reflection that a wave in the first line meets at its end. */
export function reflectionInto([first, ...rest]: readonly Line[], load: Complex): Complex {
  const [{ forward, backward }] = wavesAlong([{ ...first, delay: ONE }, ...rest], load);
  return div(backward, forward);
}

const isInSeries = (component: Component): boolean => component === "mu_s" || component === "eps_z";

/** ½·(∂Z·y² − ∂Y): what a component weighs the product of two waves with, if they run the same way. */
export const weightOf = ({ mode, admittance }: Line, component: Component): Complex =>
  isInSeries(component)
    ? scale(mul(mode.slopes[component], square(admittance)), 0.5)
    : scale(mode.slopes[component], -0.5);

/** δSᵢⱼ = ½ ∫ (δZ·Iᵢ·Iⱼ − δY·Vᵢ·Vⱼ) dz over one section. */
export function byComponentIn(line: Line, waves: readonly Waves[], component: Component): TwoPort {
  const { gamma, delay, length } = line;
  const weight = weightOf(line, component);
  const alike = div(sub(ONE, square(delay)), scale(gamma, 2));
  const opposed = scale(delay, isInSeries(component) ? -length : length);
  return twoPort(waves.length, (i, j) => {
    const [a, b] = [waves[i], waves[j]];
    const same = add(mul(a.forward, b.forward), mul(a.backward, b.backward));
    return mul(weight, add(mul(same, alike), mul(crossed(a, b), opposed)));
  });
}

const crossed = (a: Waves, b: Waves): Complex => add(mul(a.forward, b.backward), mul(a.backward, b.forward));

/** The closed form of a filled line. It is exact with perfect walls, and to first order in their impedance. */
export class FilledLine {
  /** The ports' places among the cell's sections. */
  private readonly portPlaces: readonly number[];
  /** Whether each section has its like at the same place from the other end. */
  private readonly isMirrored: boolean;

  constructor(
    private readonly cell: Cell,
    private readonly layout: Layout,
  ) {
    this.portPlaces = layout.ports.map((section) => layout.places[section]);
    this.isMirrored = layout.mirrored && layout.places.length === cell.sections.length;
  }

  /** The waves in each section for a wave at each port, and the `planeShift`. */
  fieldsAt({ frequency, sample }: State): { lines: Line[]; ports: PortMode[]; fields: Waves[][]; shift: TwoPort } {
    const { cell, layout } = this;
    const { sections } = cell;
    const { portPlaces, isMirrored } = this;
    const last = sections.length - 1;
    const lines: Line[] = [];
    const ports: PortMode[] = [];
    sections.forEach((section, i) => {
      const isPort = portPlaces.includes(i);
      if (isMirrored && i > last / 2) {
        lines.push(lines[last - i]);
        if (isPort) ports.push(ports[0]);
        return;
      }
      const guide = guideAt(cell, section, frequency, sample);
      lines.push(this.lineOf(guide, isPort ? undefined : section.length));
      if (isPort) ports.push({ gamma: lines[i].gamma, impedance: lineImpedance(guide, layout.kind) });
    });
    const metal = mul(relativeImpedance(boundaryAt(cell.walls.outer, frequency)), lines[last].admittance);
    const fields = [wavesAlong(lines, ports.length === 1 ? div(sub(metal, ONE), add(metal, ONE)) : ZERO)];
    if (ports.length === 2) {
      const mirrored = (isMirrored ? fields[0] : wavesAlong(lines.toReversed(), ZERO)).toReversed();
      fields.push(mirrored.map(({ forward, backward }) => ({ forward: backward, backward: forward })));
    }
    const shift = planeShift(
      ports,
      portPlaces.map((place) => sections[place].length),
    );
    return { lines, ports, fields, shift };
  }

  solve(state: State, { components = [], lengths = false }: Derivatives = {}): Response {
    const { portPlaces } = this;
    const { sections } = this.cell;
    const last = sections.length - 1;
    const { lines, ports, fields, shift } = this.fieldsAt(state);
    const toPlanes = (value: TwoPort): TwoPort => combineTwoPorts(value, shift, mul);
    const leaving = (i: number, j: number): Complex =>
      mul(sqrt(lines[portPlaces[i]].admittance), i === 0 ? fields[j][0].backward : fields[j][last].forward);
    const s = toPlanes(twoPort(ports.length, leaving));

    const byComponent: Response["byComponent"] = {};
    for (const component of components) {
      const inSection = (sum: TwoPort, line: Line, i: number): TwoPort =>
        sections[i].layers[0] === SAMPLE && line.mode.slopes[component] !== ZERO
          ? addTwoPorts(
              sum,
              scaleTwoPort(
                byComponentIn(
                  line,
                  fields.map((field) => field[i]),
                  component,
                ),
                complex(sections[i].density ?? 1),
              ),
            )
          : sum;
      byComponent[component] = toPlanes(lines.reduce(inSection, NO_CHANGE));
    }
    const byLength = (lengths ? lines : []).map(({ mode, delay }, place) => {
      if (portPlaces.includes(place)) return byPortLength(s, ports, portPlaces.indexOf(place));
      const weight = scale(mul(mode.shunt, delay), -1);
      return toPlanes(twoPort(ports.length, (i, j) => mul(weight, crossed(fields[i][place], fields[j][place]))));
    });
    return { frequency: state.frequency, sample: state.sample, s, ports, byComponent, byLength, edgeField: 0 };
  }

  /**
   * A bound on what first order leaves out. A wall shifts γ² by δ and mixes in δ/k_c² of the next mode, with
   * k_c ≈ π/span; the square of that changes the impedance, and δ times it changes γ². Side walls mix TE30 into TE10,
   * whose k_c² differ by 8π²/width².
   */
  error({ frequency, sample }: State): number {
    return this.cell.sections.reduce((sum, section) => {
      const guide = guideAt(this.cell, section, frequency, sample);
      const { gamma } = this.lineOf(guide, section.length);
      const perfect = this.lineOf({ ...guide, inner: "electric", outer: "electric" }, section.length);
      const shift = abs(sub(square(gamma), square(perfect.gamma)));
      const span = Math.max(outerRadius(guide) - innerRadius(guide), (guide.width ?? 0) / Math.sqrt(8));
      const mixing = shift * (span / Math.PI) ** 2;
      const path = Math.min(Math.abs(section.length), 1 / gamma.re) + 1 / abs(gamma);
      return sum + mixing * (mixing + (shift * path) / abs(gamma));
    }, 0);
  }

  private lineOf(guide: Guide, length: number | undefined): Line {
    const mode = filledMode(guide, this.layout.kind);
    const floor = (length === undefined ? PORT_FLOOR : INNER_FLOOR) * wavenumber(guide.frequency) ** 2;
    const { gamma, admittance } = propagation(mode.series, mode.shunt, floor);
    return { gamma, admittance, mode, length: length ?? 0, delay: length ? exp(scale(gamma, -length)) : ONE };
  }
}
