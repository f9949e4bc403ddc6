import type { Cell } from "../../cell/cell.js";
import { COMPONENTS } from "../../cell/material.js";
import { InputError } from "../../input/error.js";
import { option, say } from "../../input/message.js";
import { abs, distance } from "../../numerics/complex.js";
import { errorAgainst } from "../error-estimate.js";
import type { Target } from "../graded-solver.js";
import type { CellSolver, Derivatives, Resolution, Response, State } from "../response.js";
import { Discretisation, type Fineness, largestWavenumber } from "./discretisation.js";
import { type Stacks, checkProbe, ratioOf, stacksAt } from "./probe.js";
import { reflectionOf } from "./reflection.js";

/** A fineness with its largest usual error in S: on a 50 Ω probe, from air to salt water, behind gaps and on metal. */
interface Level extends Fineness {
  readonly error: number;
}

/** Each is checked by the next. */
const LEVELS: readonly Level[] = [
  { modes: 1, layers: 3, digits: 12, error: 2e-4 },
  { modes: 2, layers: 4, digits: 13, error: 5e-5 },
  { modes: 3, layers: 6, digits: 14, error: 3e-6 },
  { modes: 4, layers: 8, digits: 17, error: 4e-7 },
  { modes: 5, layers: 10, digits: 19, error: 6e-8 },
  { modes: 6, layers: 12, digits: 21, error: 2e-8 },
  { modes: 7, layers: 15, digits: 24, error: 1e-8 },
];
/** Modes that are added for half waves of the sample across the aperture, at most. */
const MOST_EXTRA_MODES = 20;
/** The error of a reflection that cannot be vouched for. */
const UNKNOWN = 1;
/** A check also serves states whose frequency, materials and S differ from its own by this share, with a margin. */
const NEAR = 0.15;
const NEAR_MARGIN = 1.5;
/** The share of the accuracy that the probes may use up, which leaves that margin for the states between them. */
const HEADROOM = 1 / NEAR_MARGIN;

/** A state whose error was measured. */
interface Checked {
  readonly response: Response;
  readonly stacks: Stacks;
  readonly error: number;
}

function isNear({ response, stacks }: Checked, other: Response, { k0, slabs }: Stacks): boolean {
  const alike = slabs.every(({ material }, i) =>
    COMPONENTS.every((name) => distance(material[name], stacks.slabs[i].material[name]) <= NEAR * abs(material[name])),
  );
  const isLevel = Math.abs(other.edgeField - response.edgeField) <= NEAR * response.edgeField;
  return alike && isLevel && Math.abs(k0 - stacks.k0) <= NEAR * k0 && distance(response.s.s11, other.s.s11) <= NEAR;
}

/** A flanged coaxial line that ends against slabs. */
export class OpenEndSolver implements CellSolver {
  private readonly working: Discretisation;

  private constructor(
    readonly cell: Cell,
    private readonly accuracy: number,
    private readonly fineness: { readonly working: Level; readonly checking: Level },
  ) {
    this.working = Discretisation.of(ratioOf(cell), fineness.working);
  }

  static create(cell: Cell, resolution: Resolution & Omit<Target, "probes">, probes: readonly State[]): OpenEndSolver {
    const { accuracy, modes, portModes, isSketch } = resolution;
    if (modes !== undefined || portModes !== undefined) {
      throw new InputError(
        say`An open end is not solved by counting modes. Leave out ${option("modes")} and ${option("port-modes")}.`,
      );
    }
    checkProbe(cell);
    const ratio = ratioOf(cell);
    const halfWaves = probes.map((probe) => {
      const { k0, feed, slabs } = stacksAt(cell, probe);
      return (largestWavenumber(ratio, [...feed, ...slabs], k0, LEVELS[0].digits) * (1 - ratio)) / Math.PI || 0;
    });
    const extra = Math.min(MOST_EXTRA_MODES, Math.floor(Math.max(0, ...halfWaves)));
    const levels = LEVELS.map((level) => ({ ...level, modes: level.modes + extra }));
    for (let level = 0; ; level++) {
      const isLast = level + 1 === levels.length - 1;
      if (!isLast && levels[level].error > HEADROOM * accuracy) continue;
      const solver = new OpenEndSolver(cell, accuracy, { working: levels[level], checking: levels[level + 1] });
      const misses = (probe: State): boolean => {
        const error = solver.check(solver.solve(probe));
        return error > HEADROOM * accuracy && error < UNKNOWN;
      };
      if (isLast || isSketch || !probes.some(misses)) return solver;
    }
  }

  solve(state: State, derivatives?: Derivatives): Response {
    return reflectionOf(this.cell, this.working, state, derivatives);
  }

  errors(responses: readonly Response[]): number[] {
    let last: Checked | undefined;
    const measured = responses.map((response) => {
      const stacks = stacksAt(this.cell, response);
      if (last && NEAR_MARGIN * last.error <= this.accuracy && this.isSure(stacks) && isNear(last, response, stacks)) {
        return NEAR_MARGIN * last.error;
      }
      last = { response, stacks, error: this.check(response) };
      return last.error;
    });
    // Two levels can agree by chance, so no estimate is below this level's usual error. That is reached where
    // |∂S/∂ln Y| is ½, as on a matched load, and shrinks with it.
    const usual = Math.min(this.fineness.working.error, this.accuracy);
    return measured.map((error, i) => Math.max(error, usual * Math.min(1, 2 * responses[i].edgeField || 1)));
  }

  reshaped(cell: Cell): CellSolver {
    checkProbe(cell);
    return new OpenEndSolver(cell, this.accuracy, this.fineness);
  }

  private isSure({ feed, slabs, k0 }: Stacks): boolean {
    return this.working.sidesFor(feed, slabs, k0).isSure;
  }

  private check(response: Response): number {
    const finer = reflectionOf(this.cell, Discretisation.of(ratioOf(this.cell), this.fineness.checking), response);
    return Math.max(errorAgainst(response, finer), this.isSure(stacksAt(this.cell, response)) ? 0 : UNKNOWN);
  }
}
