// What the ring's offset adds to a cell's S-parameters. docs/method-off-centre.md gives the method.
import { type Cell, innerRadius } from "../../cell/cell.js";
import type { Component } from "../../cell/material.js";
import { complex, add, isFiniteComplex, mul, scale, sub } from "../../numerics/complex.js";
import { largest } from "../../numerics/statistics.js";
import type { Derivatives, Response, State, TwoPort } from "../response.js";
import { NO_CHANGE, byPortLength, combineTwoPorts, planeShift } from "../two-port.js";
import type { Fineness } from "./fineness.js";
import { Grid } from "./grid.js";
import { type LooseRing, isPort, looseRingOf } from "./loose-ring.js";
import type { Coefficients } from "./media.js";
import { type Mesh, sharesMesh } from "./mesh.js";
import { Angles } from "./metric.js";
import { Norm } from "./norm.js";
import { Part } from "./part.js";
import { Placement } from "./placement.js";
import { LEAST_OFFSET, Problem } from "./problem.js";
import type { Solution } from "./solution.js";
import { Space } from "./space.js";
import { falloffAt } from "./waves.js";

/** S with the ring off the axis or denser on one side, less S with it centred and the same all round, and the derivatives of that difference. */
export interface OffsetChange extends Pick<
  Response,
  "s" | "byComponent" | "byLength" | "byOffsetSquared" | "byAround"
> {
  /** A bound on the error in `s` that the reduced basis adds to the mesh's. */
  readonly residual: number;
}

const NOT_A_NUMBER = complex(NaN, NaN);
const UNSOLVED: TwoPort = { s11: NOT_A_NUMBER, s21: NOT_A_NUMBER, s22: NOT_A_NUMBER };

/** A cell's shape, which need not be made again when only a port's length changes. */
interface Posed {
  readonly placement: Placement;
  /** The offset in metres that is solved for. */
  readonly offset: number;
  /** The change at the ring's own offset, over that at the one solved for. */
  readonly share: number;
  readonly parts: readonly Part[];
}

function pose(placement: Placement, spaces: readonly Space[], tolerance: number): Posed {
  const { offset: stated, room, along, around } = placement.ring;
  // Beside an unevenness around, S has a term in the offset itself.
  const offset = around ? stated : Math.max(stated, LEAST_OFFSET * room);
  const share = around ? 1 : (stated / offset) ** 2;
  const departures = [{ offset, along, around }];
  // A centred ring has no change to take a difference for.
  if (share > 0) departures.push({ offset: 0, along, around: 0 });
  const problems = departures.map((departure) => new Problem(placement, departure));
  return { placement, offset, share, parts: spaces.map((space) => new Part(space, problems, tolerance)) };
}

/** One discretisation of the offset's effect. */
export class OffsetModel {
  private constructor(
    readonly cell: Cell,
    private readonly posed: Posed,
    private readonly tolerance: number,
  ) {}

  /** It starts its basis from the probes. */
  static create(cell: Cell, ring: LooseRing, mesh: Mesh, fineness: Fineness, probes: readonly State[]): OffsetModel {
    const angles = new Angles(mesh.orders, fineness.softening(ring.room / innerRadius(ring.section)));
    const placement = new Placement(new Grid(mesh), angles, cell, ring);
    const falling = probes.toSorted((a, b) => b.frequency - a.frequency);
    const norm = new Norm(placement, falling[0]);
    const spaces = (mesh.halved ? [true, false] : [false]).map((magnetic) => new Space(norm, magnetic));
    const model = new OffsetModel(cell, pose(placement, spaces, fineness.residual), fineness.residual);
    for (const probe of falling) model.solutions(probe);
    return model;
  }

  /** The same discretisation for a cell that differs only in its offset and its amounts of unevenness, or a little in lengths, radii or walls. */
  reshaped(cell: Cell): OffsetModel {
    const { posed, tolerance } = this;
    const { placement, parts } = posed;
    const ring = looseRingOf(cell);
    if (typeof ring === "string" || !sharesMesh(cell, this.cell)) throw new Error("The cell needs a mesh of its own.");
    const shape = (of: Cell, { section, offset }: LooseRing): string =>
      JSON.stringify([
        of.sections.map(({ length }, place) => isPort(of, place) || length),
        of.walls,
        section.radii,
        section.unevenness,
        offset,
      ]);
    if (cell.materials === this.cell.materials && shape(cell, ring) === shape(this.cell, placement.ring)) {
      return new OffsetModel(cell, posed, tolerance);
    }
    const spaces = parts.map(({ space }) => space);
    return new OffsetModel(
      cell,
      pose(new Placement(placement.grid, placement.angles, cell, ring), spaces, tolerance),
      tolerance,
    );
  }

  /** At the calibration planes. A state that cannot be solved gives NaN. */
  change(
    state: State,
    { components = [], lengths = false, offset = false, around = false }: Derivatives = {},
  ): OffsetChange {
    const { cell, posed } = this;
    const { coefficients, solutions } = this.solutions(state);
    const places = [0, cell.sections.length - 1].slice(0, cell.termination === "port" ? 2 : 1);
    const ports = places.map((_, port) => coefficients.feeds.at(port) ?? coefficients.feeds[0]);
    const shift = planeShift(
      ports,
      places.map((place) => cell.sections[place].length),
    );
    /** From what each part gives, to the whole cell. */
    const joined = (factor: number, of: (solutions: readonly Solution[]) => TwoPort): TwoPort => {
      if (!solutions) return UNSOLVED;
      if (factor === 0) return NO_CHANGE;
      const whole = solutions.length > 1 ? fromHalves(of(solutions[0]), of(solutions[1])) : of(solutions[0]);
      return combineTwoPorts(whole, shift, (a, b) => scale(mul(a, b), factor));
    };
    const difference = (of: (solution: Solution) => TwoPort): TwoPort =>
      joined(posed.share, ([moved, centred]) => combineTwoPorts(of(moved), of(centred), sub));
    const s = difference((solution) => solution.scattering());
    const byComponent: Partial<Record<Component, TwoPort>> = {};
    for (const component of components) {
      const slopes = posed.placement.media.slopes(coefficients, component);
      byComponent[component] = difference((solution) => solution.byCoefficients(slopes));
    }
    const byLength = (lengths ? cell.sections : []).map(({ length }, place) => {
      if (places.includes(place)) return byPortLength(s, ports, places.indexOf(place));
      return length > 0 ? difference((solution) => solution.byDimension(place)) : NO_CHANGE;
    });
    return {
      s,
      byComponent,
      byLength,
      byOffsetSquared:
        offset && posed.offset > 0 ? joined(0.5 / posed.offset, ([moved]) => moved.byDimension("offset")) : undefined,
      byAround: around && posed.placement.ring.around ? joined(1, ([moved]) => moved.byDimension("around")) : undefined,
      residual: solutions ? largest(solutions.flat().flatMap(({ errors }) => errors)) : Infinity,
    };
  }

  /** The highest azimuthal order. */
  get orders(): number {
    return this.posed.placement.grid.mesh.orders;
  }

  /** Nepers by which each of the high orders lies below the one before. */
  falloff(state: State): number {
    const { ring } = this.posed.placement;
    return falloffAt(this.cell, ring, ring, state);
  }

  /** For each part, the energy in each azimuthal order. */
  energies(state: State): number[][] {
    return this.solutions(state).solutions?.map(([moved]) => moved.energies()) ?? [];
  }

  /** Each part's solutions with the ring moved and centred. */
  private solutions(state: State): { coefficients: Coefficients; solutions?: Solution[][] } {
    const { media } = this.posed.placement;
    const coefficients = media.at(state);
    if (!coefficients.terms.every(isFiniteComplex) || !media.holdsAt(state.frequency)) return { coefficients };
    return { coefficients, solutions: this.posed.parts.map((part) => part.solve(coefficients)) };
  }
}

/** A symmetric two-port from its reflections with a magnetic and with an electric wall in the middle. */
function fromHalves({ s11: even }: TwoPort, { s11: odd }: TwoPort): TwoPort {
  const s11 = scale(add(even, odd), 0.5);
  return { s11, s21: scale(sub(even, odd), 0.5), s22: s11 };
}
