import { type Cell, SAMPLE, offsetOf } from "../../cell/cell.js";
import { materialAt } from "../../cell/guide.js";
import { abs, sub } from "../../numerics/complex.js";
import { option, say } from "../../input/message.js";
import { lazily } from "../../numerics/lazily.js";
import { largest } from "../../numerics/statistics.js";
import type { Target } from "../graded-solver.js";
import type { CellSolver, Derivatives, Resolution, Response, State } from "../response.js";
import { NO_CHANGE, addTwoPorts, combineTwoPorts, largestDifference } from "../two-port.js";
import { COARSEST, FINEST, digitsFor, modelWith, refusal, ringIn, tooLarge } from "./discretise.js";
import { finenessFor } from "./fineness.js";
import { isLopsided, looseRingOf } from "./loose-ring.js";
import { sharesMesh } from "./mesh.js";
import type { OffsetChange, OffsetModel } from "./model.js";

/** The shares of the accuracy that the centred cell and the offset's effect may use. Each usually needs far less. */
const [CENTRED_SHARE, OFFSET_SHARE] = [0.5, 0.7];
/** The checking model is this many digits finer. */
const FINER = 0.5;
/** Its own error is then not much smaller than the working model's, and may have the same sign. */
const MARGIN = 2;
/** The share of the witnesses' bound that the reduced basis's error comes to. */
const RESIDUAL_SHARE = 0.2;

const isOffCentre = (cell: Cell): boolean => isLopsided(cell) || cell.sections.some((section) => offsetOf(section) > 0);

/** Makes the solver of a cell as if it were the same all round. */
type Concentric = (cell: Cell, target: Target) => CellSolver;

/** The error of a change that the working model gave. Where the orders fall off slowly, more of them take away little of it. */
function errorOf(state: State, change: OffsetChange, working: OffsetModel, checking: OffsetModel): number {
  const added = checking.orders - working.orders;
  // At contact with a conducting ring they do not fall off at all, and the error goes as 1/orders.
  const margin = Math.min(1 / (1 - Math.exp(-2 * added * working.falloff(state))), checking.orders / added);
  const difference = largestDifference(change.s, checking.change(state).s);
  return Math.max(MARGIN, margin) * difference + RESIDUAL_SHARE * change.residual;
}

/** |ε·∂ΔS/∂ε| where that has been worked out and is above 1, as it is at a resonance. */
function steepnessOf(cell: Cell, { frequency, sample }: State, { byComponent: { eps_s } }: OffsetChange): number {
  if (!eps_s) return 1;
  return Math.max(1, largestDifference(eps_s, NO_CHANGE) * abs(materialAt(cell, SAMPLE, frequency, sample).eps_s));
}

/** Refuses a ring off the axis where the cell or the options do not allow one. */
export function checkOffCentre(cell: Cell, { modes, portModes }: Resolution): void {
  if (!isOffCentre(cell)) return;
  ringIn(cell);
  if (modes !== undefined)
    throw refusal(
      cell,
      say`it has no analytic modes for ${option("modes")} to count`,
      say`Use ${option("accuracy")} instead.`,
    );
  if (portModes !== undefined)
    throw refusal(cell, "it couples the ports' modes of every order", say`Leave out ${option("port-modes")}.`);
}

/** The model that gives the answers and the one that checks them, on the first meshes that meet the target or the last that fit. */
function checkedModels(cell: Cell, { accuracy, probes, isForValues }: Target): OffsetModel[] {
  const modelFor = (digits: number): OffsetModel | undefined => modelWith(cell, finenessFor(digits), probes);
  let digits = digitsFor(accuracy);
  let checking = modelFor(digits + FINER);
  while (!checking && digits > COARSEST) checking = modelFor((digits -= FINER) + FINER);
  let working = checking && modelFor(digits);
  let best: { models: OffsetModel[]; error: number } | undefined;
  while (working && checking) {
    const models = [working, checking];
    const errorAt = (probe: State): number => {
      const change = models[0].change(probe, { components: isForValues ? ["eps_s"] : [] });
      return errorOf(probe, change, models[0], models[1]) / steepnessOf(cell, probe, change);
    };
    const error = largest(probes.map(errorAt));
    // Refinement that does harm has met a state that cannot be solved.
    if (best && !(error < 2 * best.error)) break;
    if (!best || error < best.error) best = { models, error };
    if (!(error > OFFSET_SHARE * accuracy) || (digits += FINER) > FINEST) break;
    [working, checking] = [checking, modelFor(digits + FINER)];
  }
  return best?.models ?? tooLarge(cell);
}

/** A cell with a ring between gaps, or one that is denser on one side: S as if it were the same all round, plus the change. */
export class OffCentreSolver implements CellSolver {
  private readonly isMoved: boolean;

  /** The models of the offset are made when they are first needed, so a centred ring pays nothing for them. */
  private constructor(
    readonly cell: Cell,
    private readonly centred: CellSolver,
    private readonly offsetModel: () => OffsetModel,
    private readonly checking: () => OffsetModel,
    private readonly anew: (cell: Cell) => CellSolver,
  ) {
    this.isMoved = isOffCentre(cell);
  }

  static takes(cell: Cell, resolution: Resolution): boolean {
    checkOffCentre(cell, resolution);
    return (resolution.modes ?? resolution.portModes) === undefined && typeof looseRingOf(cell) !== "string";
  }

  static create(cell: Cell, target: Target, concentric: Concentric): OffCentreSolver {
    const anew = (other: Cell): CellSolver => OffCentreSolver.create(other, target, concentric);
    const { accuracy, probes } = target;
    if (!isOffCentre(cell)) {
      const [working, checking] = [0, FINER].map((finer) =>
        lazily(() => modelWith(cell, finenessFor(digitsFor(accuracy) + finer), probes) ?? tooLarge(cell)),
      );
      return new OffCentreSolver(cell, concentric(cell, target), working, checking, anew);
    }
    const [working, checking] = checkedModels(cell, target).map((model) => () => model);
    const centred = concentric(cell, { ...target, accuracy: CENTRED_SHARE * accuracy });
    return new OffCentreSolver(cell, centred, working, checking, anew);
  }

  /** Off the axis there is no `byBoundary`. Nor are there `witnesses` to anything that the offset enters. */
  solve(state: State, derivatives: Derivatives = {}): Response {
    const { components, lengths, offset } = derivatives;
    if (!this.isMoved && !offset) return this.centred.solve(state, derivatives);
    if (!this.isMoved) {
      const { byOffsetSquared } = this.offsetModel().change(state, { offset });
      return { ...this.centred.solve(state, { ...derivatives, witnesses: false }), byOffsetSquared };
    }
    const centred = this.centred.solve(state, { components, lengths });
    const change = this.offsetModel().change(state, derivatives);
    const byComponent: Response["byComponent"] = {};
    for (const name of components ?? []) {
      byComponent[name] = addTwoPorts(centred.byComponent[name] ?? NO_CHANGE, change.byComponent[name] ?? NO_CHANGE);
    }
    return {
      ...centred,
      s: addTwoPorts(centred.s, change.s),
      byComponent,
      byLength: centred.byLength.map((slope, place) => addTwoPorts(slope, change.byLength[place])),
      byOffsetSquared: change.byOffsetSquared,
      byAround: change.byAround,
    };
  }

  errors(responses: readonly Response[]): number[] {
    if (!this.isMoved) return this.centred.errors(responses);
    const changes = responses.map((response) => this.offsetModel().change(response));
    const centred = responses.map((response, i) => ({
      ...response,
      s: combineTwoPorts(response.s, changes[i].s, sub),
    }));
    return this.centred.errors(centred).map((error, i) => {
      const total = error + errorOf(responses[i], changes[i], this.offsetModel(), this.checking());
      return Number.isNaN(total) ? Infinity : total;
    });
  }

  reshaped(cell: Cell): CellSolver {
    if (!sharesMesh(cell, this.cell)) return this.anew(cell);
    const [working, checking] = [this.offsetModel, this.checking].map((model) => lazily(() => model().reshaped(cell)));
    return new OffCentreSolver(cell, this.centred.reshaped(cell), working, checking, this.anew);
  }
}
