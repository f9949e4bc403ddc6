import type { Cell } from "../cell/cell.js";
import { unevenKinds } from "../cell/unevenness.js";
import { InputError } from "../input/error.js";
import { option, say } from "../input/message.js";
import { AnalyticBasis } from "../modes/analytic-basis.js";
import { ROUNDING, errorAgainst } from "./error-estimate.js";
import { FilledLine, isFilledLine } from "./filled-line.js";
import { freeSpaceSolver } from "./free-space.js";
import { GradedSolver, type Target, TooManyModes } from "./graded-solver.js";
import { layoutOf } from "./layout.js";
import { ACCURACY_RANGE, MAX_ANALYTIC_MODES, MAX_PORT_MODES } from "./limits.js";
import { ModeMatching } from "./mode-matching.js";
import { OffCentreSolver, checkOffCentre } from "./off-centre/solver.js";
import { OpenEndSolver } from "./open-end/solver.js";
import type { CellSolver, Resolution, State } from "./response.js";
import { SlicedSolver, hasGradient } from "./sliced-solver.js";

export const DEFAULT_ACCURACY = 1e-4;

export function checkResolution({ accuracy, modes, portModes }: Resolution): void {
  const [finest, coarsest] = ACCURACY_RANGE;
  if (accuracy !== undefined && !(accuracy >= finest && accuracy <= coarsest)) {
    throw new InputError(`An accuracy of ${accuracy} is outside the limits. Ask for ${finest} to ${coarsest}.`);
  }
  const checkCount = (count: number | undefined, what: string, limit: number): void => {
    if (count === undefined || (Number.isInteger(count) && count >= 1 && count <= limit)) return;
    throw new InputError(`${count} ${what} are outside the limits. Ask for a whole number from 1 to ${limit}.`);
  };
  checkCount(modes, "modes", MAX_ANALYTIC_MODES);
  checkCount(portModes, "port modes", MAX_PORT_MODES);
}

/** The closed form, where the cell has one that meets the target. */
function filledSolver(cell: Cell, target: Target, otherwise: (cell: Cell) => CellSolver): CellSolver {
  const layout = layoutOf(cell);
  if (target.portModes !== undefined || !isFilledLine(cell, layout)) return otherwise(cell);
  const line = new FilledLine(cell, layout);
  const lossless = cell.walls.inner === "electric" && cell.walls.outer === "electric";
  const error = (state: State): number => ROUNDING + (lossless ? 0 : line.error(state));
  if (target.probes.some((probe) => error(probe) > target.accuracy)) return otherwise(cell);
  return {
    cell,
    solve: (state, derivatives) => line.solve(state, derivatives),
    errors: (responses) => responses.map(error),
    reshaped: (other) => filledSolver(other, target, otherwise),
  };
}

function analyticModel(cell: Cell, { portModes }: Target, modes: number): ModeMatching {
  const layout = layoutOf(cell);
  return new ModeMatching(cell, layout, new AnalyticBasis(layout, modes, portModes), portModes);
}

/** What analytic modes are judged by: graded ones, which share none of their mathematics, or else three times as many. */
function judgeOfAnalytic(cell: Cell, target: Target, modes: number): ModeMatching {
  try {
    return GradedSolver.create(cell, target).checking;
  } catch (error) {
    if (error instanceof TooManyModes) return analyticModel(cell, target, 3 * modes);
    throw error;
  }
}

function analyticSolver(cell: Cell, target: Target, modes: number): CellSolver {
  const model = analyticModel(cell, target, modes);
  return {
    cell,
    solve: (state, derivatives) => model.solve(state, derivatives),
    errors: (responses) => {
      const judge = judgeOfAnalytic(cell, target, modes);
      return responses.map((response) => errorAgainst(response, judge.solve(response)));
    },
    reshaped: (other) => analyticSolver(other, target, modes),
  };
}

/**
 * A solver for the cell, discretised to meet the accuracy at the probes: a few states that span those to come. A sketch
 * takes the discretisation that usually does, and is spared the solutions that make sure.
 */
export function createSolver(
  cell: Cell,
  resolution: Resolution & Pick<Target, "isSketch" | "isForValues">,
  probes: readonly State[],
): CellSolver {
  checkResolution(resolution);
  const { accuracy = DEFAULT_ACCURACY, modes, portModes, isSketch, isForValues } = resolution;
  checkOffCentre(cell, resolution);
  switch (cell.kind) {
    case "round":
    case "rectangular":
      return closedSolver(cell, resolution, { accuracy, probes, portModes, isSketch, isForValues });
    case "probe":
      return OpenEndSolver.create(cell, { accuracy, modes, portModes, isSketch }, probes);
    case "free-space":
      if ((modes ?? portModes) !== undefined)
        throw new InputError("A plane wave is one mode, so there are none to count.");
      return freeSpaceSolver(cell);
    case "resonator":
      throw new InputError("A resonator has no ports, and so no S-parameters.");
  }
}

function closedSolver(cell: Cell, resolution: Resolution, target: Target): CellSolver {
  const { modes } = resolution;
  if (cell.kind === "rectangular" && modes !== undefined) {
    throw new InputError(say`A rectangular guide has no analytic modes for ${option("modes")} to count. Use ${option("accuracy")}
      instead.`);
  }
  const even = (other: Cell, aim: Target): CellSolver =>
    filledSolver(other, aim, (layered) =>
      modes === undefined ? GradedSolver.create(layered, aim) : analyticSolver(layered, aim, modes),
    );
  const concentric = (other: Cell, aim: Target): CellSolver =>
    hasGradient(other) ? SlicedSolver.create(other, aim, even) : even(other, aim);
  /** Cells of one route can share a solver. */
  const routeOf = (other: Cell): string => `${OffCentreSolver.takes(other, resolution)} ${unevenKinds(other)}`;
  const routed = (solver: CellSolver): CellSolver => ({
    cell: solver.cell,
    solve: (state, derivatives) => solver.solve(state, derivatives),
    errors: (responses) => solver.errors(responses),
    reshaped: (other) => routed(routeOf(other) === routeOf(solver.cell) ? solver.reshaped(other) : anew(other)),
  });
  const anew = (other: Cell): CellSolver =>
    OffCentreSolver.takes(other, resolution)
      ? OffCentreSolver.create(other, target, concentric)
      : concentric(other, target);
  return routed(anew(cell));
}
