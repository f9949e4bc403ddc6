import { type Cell, SAMPLE } from "../cell/cell.js";
import { wavenumber } from "../cell/constants.js";
import { type Guide, guideAt, materialAt } from "../cell/guide.js";
import type { Component } from "../cell/material.js";
import type { Basis, Change, Expansion } from "../modes/basis.js";
import { type Complex, ONE, abs, add, complex, exp, mul, scale, sub } from "../numerics/complex.js";
import { type Workspace, withKernels } from "../numerics/kernels.js";
import { entry } from "../numerics/matrix.js";
import { Cascade, type Field } from "./cascade.js";
import { FieldDerivatives } from "./derivatives.js";
import type { Layout } from "./layout.js";
import { ModalLine } from "./modal-line.js";
import { type Wave, describePort, firstWaves } from "./port-waves.js";
import type { Derivatives, ModeMatrix, PortMode, Response, State, TwoPort } from "./response.js";
import {
  NO_CHANGE,
  addTwoPorts,
  byPortLength,
  combineTwoPorts,
  planeShift,
  scaleTwoPort,
  twoPort,
} from "./two-port.js";

/** A cell's S-parameters by mode matching, in any basis. */
export class ModeMatching {
  private lines: ModalLine[] = [];
  private cascade?: Cascade;
  private readonly sampleSections: readonly number[];

  /** With `portModes`, each response also holds the matrix between that many modes of each port. */
  constructor(
    private readonly cell: Cell,
    private readonly layout: Layout,
    readonly basis: Basis,
    private readonly portModes?: number,
  ) {
    this.sampleSections = layout.sections.flatMap(({ layers }, index) => (layers.includes(SAMPLE) ? index : []));
  }

  solve(state: State, derivatives: Derivatives = {}): Response {
    return withKernels((space) => this.solveIn(space, state, derivatives));
  }

  private solveIn(
    space: Workspace,
    state: State,
    { components = [], lengths = false, boundaries, witnesses = false }: Derivatives,
  ): Response {
    const { cell, layout, portModes } = this;
    const guides = layout.sections.map((section) => guideAt(cell, section, state.frequency, state.sample));
    const expansion = this.basis.expand(guides);
    const matched = this.match(space, expansion, guides, witnesses && expansion.fixedJunctions === true);
    const { waves, ports, fields } = matched;
    const leaving = (i: number, j: number): Complex => {
      const { port, mode, root } = waves[i];
      const total = mul(
        root,
        space.takeComplex(port === 0 ? fields[j][0].end : fields[j][layout.ports[port]].start, mode),
      );
      return i === j ? sub(total, ONE) : total;
    };
    const perPort = portModes ?? 1;
    const shift = planeShift(
      ports,
      layout.ports.map((section) => layout.sections[section].length),
    );
    const toPlanes = (value: TwoPort): TwoPort => combineTwoPorts(value, shift, mul);
    const s = toPlanes(twoPort(ports.length, (i, j) => leaving(i * perPort, j * perPort)));
    const fed = ports.map((_, port) => fields[port * perPort]);
    const fedWaves = ports.map((_, port) => waves[port * perPort]);
    const derivatives = new FieldDerivatives(space, layout, this.lines, fedWaves, fed);
    const byChanges = (changes: readonly Change[]): TwoPort => toPlanes(derivatives.byChanges(changes));
    const { frequency, sample } = state;
    return {
      frequency,
      sample,
      s,
      ports,
      edgeField: this.edgeField(space, fed, wavenumber(frequency)),
      witnesses: matched.witnesses,
      matrix: portModes === undefined ? undefined : this.modeMatrix(waves, leaving),
      byLength: (lengths ? cell.sections : []).map((_, place) => {
        const section = layout.places.indexOf(place);
        if (section < 0) return NO_CHANGE;
        const port = layout.ports.indexOf(section);
        return port < 0 ? toPlanes(derivatives.byLength(section)) : byPortLength(s, ports, port);
      }),
      byBoundary: boundaries?.map(({ section: place, index }) => {
        const section = layout.places.indexOf(place);
        const changes = section < 0 ? undefined : expansion.moving?.(section, index);
        return changes && byChanges(changes);
      }),
      // Last, since differences solve the cell anew.
      byComponent: this.byComponents(state, components, expansion, byChanges),
    };
  }

  private match(
    space: Workspace,
    expansion: Expansion,
    guides: readonly Guide[],
    witnessed: boolean,
  ): { waves: Wave[]; ports: PortMode[]; fields: Field[]; witnesses?: Complex[] } {
    const { sections, joints, ports, mirrored, kind } = this.layout;
    const k0 = wavenumber(guides[0].frequency);
    const solved = mirrored ? joints.length / 2 : joints.length;
    if (!this.cascade) {
      this.lines = expansion.sections.map(
        ({ count }, index) => new ModalLine(count, ports.includes(index) ? undefined : sections[index].length),
      );
      if (mirrored) this.lines = this.lines.map((_, index, lines) => lines[Math.min(index, joints.length - index)]);
    }
    for (let index = 0; index <= solved && index < sections.length; index++) {
      this.lines[index].place(space, expansion.sections[index], k0);
    }
    const junctions = joints.slice(0, solved).map(({ left }) => expansion.junction(left));
    this.cascade ??= new Cascade(this.lines, junctions, mirrored);
    const perPort = this.portModes ?? 1;
    const waves: Wave[] = [];
    const fed = ports.slice(0, mirrored ? 1 : 2).map((section, index) => {
      const port = { guide: guides[section], modes: expansion.sections[section], line: this.lines[section] };
      waves.push(...firstWaves(port, kind, index, perPort));
      return describePort(port, kind, waves[index * perPort]);
    });
    if (mirrored) {
      waves.push(...waves.map(({ mode, root }) => ({ port: 1, mode, root })));
      fed.push(fed[0]);
    }
    const { fields, witnesses } = this.cascade.solve(space, junctions, waves, witnessed);
    return { waves, ports: fed, fields, witnesses };
  }

  /** The power stored in the finest modes, raised near a port's cutoffs, where S hangs on the root of γ². */
  private edgeField({ run }: Workspace, fields: readonly Field[], k0: number): number {
    let stored = 0;
    let slowest = k0 * k0;
    this.lines.forEach(({ address, count, length }, section) => {
      for (const field of fields) stored += run.finePower(address, count, field[section].start, field[section].end);
      if (length === undefined) slowest = Math.min(slowest, run.slowestSquare(address, count));
    });
    return (stored * k0) / Math.sqrt(slowest);
  }

  private modeMatrix(waves: readonly Wave[], leaving: (i: number, j: number) => Complex): ModeMatrix {
    const { ports, sections } = this.layout;
    const gammas = waves.map(({ port, mode }) => entry(this.lines[ports[port]].gamma, mode));
    const delays = waves.map(({ port }, i) => exp(scale(gammas[i], -sections[ports[port]].length)));
    return {
      modes: waves.map(({ port }, i) => ({
        port: port === 0 ? 1 : 2,
        index: (i % (waves.length / ports.length)) + 1,
        kz: complex(gammas[i].im, -gammas[i].re),
      })),
      s: waves.map((_, i) => waves.map((_, j) => mul(leaving(i, j), mul(delays[i], delays[j])))),
    };
  }

  private byComponents(
    state: State,
    components: readonly Component[],
    { sections }: Expansion,
    byChanges: (changes: readonly Change[]) => TwoPort,
  ): Response["byComponent"] {
    const exact = (component: Component): TwoPort =>
      this.sampleSections.reduce((sum, section) => {
        const coupling = sections[section].coupling?.(component);
        const density = complex(this.layout.sections[section].density ?? 1);
        return coupling ? addTwoPorts(sum, scaleTwoPort(byChanges([{ section, coupling }]), density)) : sum;
      }, NO_CHANGE);
    const result: Response["byComponent"] = {};
    for (const name of components) result[name] = sections[0].coupling ? exact(name) : this.byDifference(state, name);
    return result;
  }

  /** For analytic modes. */
  private byDifference({ frequency, sample }: State, component: Component): TwoPort {
    const tensor = materialAt(this.cell, SAMPLE, frequency, sample);
    const step = 1e-5 * (abs(tensor[component]) + 0.1);
    const [above, below] = [step, -step].map(
      (change) =>
        this.solve({ frequency, sample: { ...tensor, [component]: add(tensor[component], complex(change)) } }).s,
    );
    return combineTwoPorts(above, below, (a, b) => scale(sub(a, b), 0.5 / step));
  }
}
