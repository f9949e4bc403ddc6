// A section that is denser at one end, as a stack of even slices. docs/method-off-centre.md gives the method.
import type { Cell, Section } from "../cell/cell.js";
import { unevennessOf } from "../cell/unevenness.js";
import { add, scale } from "../numerics/complex.js";
import { lazily } from "../numerics/lazily.js";
import { largest } from "../numerics/statistics.js";
import { electricalSize, errorAgainst, sweepErrors } from "./error-estimate.js";
import type { Target } from "./graded-solver.js";
import type { CellSolver, Derivatives, Response, State, TwoPort } from "./response.js";
import { NO_CHANGE, combineTwoPorts } from "./two-port.js";

/**
 * A panel is a slice at the density of its middle, between two of this share at the densities of its ends. The share w has
 * w·(1 − w) = 1/6, which gives the panel the gradient's first moment, so that the error falls as its length to the fourth.
 */
const END_SHARE = (1 - Math.sqrt(1 / 3)) / 2;
/** Radians in a panel at most. Far longer ones could reflect in step, and pass a check by chance. */
const LONGEST_PANEL = 2;
const MOST_PANELS = 128;
/** The share of the accuracy that the slices may use at the probes. */
const SLICING_SHARE = 0.3;

export const hasGradient = ({ sections }: Cell): boolean =>
  sections.some((section) => unevennessOf(section).along !== 0);

/** Neighbouring panels share their end slices. */
function slicesOf(section: Section, panels: number): Section[] {
  const { along } = unevennessOf(section);
  if (along === 0) return [section];
  const { radii, layers, length } = section;
  return Array.from({ length: 2 * panels + 1 }, (_, i) => {
    const share = i % 2 === 1 ? 1 - 2 * END_SHARE : i % (2 * panels) === 0 ? END_SHARE : 2 * END_SHARE;
    return { radii, layers, length: (length * share) / panels, density: 1 + along * (i / panels - 1) };
  });
}

const sliced = (cell: Cell, panels: number): Cell => ({
  ...cell,
  sections: cell.sections.flatMap((section) => slicesOf(section, panels)),
});

export class SlicedSolver implements CellSolver {
  /** On twice the panels. */
  private readonly finer = lazily(() => this.stack.reshaped(sliced(this.cell, 2 * this.panels)));

  private constructor(
    readonly cell: Cell,
    private readonly panels: number,
    private readonly stack: CellSolver,
    private readonly accuracy: number,
  ) {}

  /** `evenSolver` takes a cell of even sections. */
  static create(cell: Cell, target: Target, evenSolver: (cell: Cell, target: Target) => CellSolver): SlicedSolver {
    const { accuracy, probes, isSketch } = target;
    const graded = cell.sections.filter((section) => unevennessOf(section).along !== 0);
    const phase = largest(
      probes.map(electricalSize({ ...cell, sections: [cell.sections[0], ...graded, cell.sections[0]] })),
    );
    let panels = Math.min(Math.ceil(phase / LONGEST_PANEL) || 1, MOST_PANELS);
    const stack = evenSolver(sliced(cell, panels), { ...target, accuracy: (1 - SLICING_SHARE) * accuracy });
    let solver = new SlicedSolver(cell, panels, stack, accuracy);
    const misses = (probe: State): boolean => solver.slicingError(solver.solve(probe)) > SLICING_SHARE * accuracy;
    while (!isSketch && 2 * panels <= MOST_PANELS && probes.some(misses))
      solver = new SlicedSolver(cell, (panels *= 2), solver.finer(), accuracy);
    return solver;
  }

  /** There is no `byBoundary`, since the slices share their radii. */
  solve(state: State, { components, lengths, witnesses }: Derivatives = {}): Response {
    const response = this.stack.solve(state, { components, lengths, witnesses });
    let at = 0;
    const byLength = (lengths ? this.cell.sections : []).map((section) =>
      slicesOf({ ...section, length: 1 }, this.panels).reduce<TwoPort>(
        (total, { length }) => combineTwoPorts(total, response.byLength[at++], (a, b) => add(a, scale(b, length))),
        NO_CHANGE,
      ),
    );
    return { ...response, byLength };
  }

  errors(responses: readonly Response[]): number[] {
    const slicing = sweepErrors(this.cell, responses, this.accuracy, (response) => this.slicingError(response));
    return this.stack.errors(responses).map((error, i) => error + slicing[i]);
  }

  reshaped(cell: Cell): CellSolver {
    return new SlicedSolver(cell, this.panels, this.stack.reshaped(sliced(cell, this.panels)), this.accuracy);
  }

  private slicingError(response: Response): number {
    return errorAgainst(response, this.finer().solve(response));
  }
}
