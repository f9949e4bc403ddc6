import { FULL_BASIS, enrich } from "./enrich.js";
import type { Coefficients } from "./media.js";
import type { Problem } from "./problem.js";
import { Projection } from "./projection.js";
import { Solution } from "./solution.js";
import type { Space } from "./space.js";

/** An enrichment aims at this share of the tolerance, so that it serves the states around it too. */
const HEADROOM = 0.2;

/** The whole of a cell, or its even or its odd half. */
export class Part {
  /** Of each problem. They are made anew when the space restarts. */
  private projections: readonly Projection[] = [];
  private generation = -1;

  /** `tolerance` is the error in S that the witnesses may see. */
  constructor(
    readonly space: Space,
    private readonly problems: readonly Problem[],
    private readonly tolerance: number,
  ) {}

  /** The solution of each problem. They use the same fields, so that their errors cancel. */
  solve(coefficients: Coefficients): Solution[] {
    const { space, tolerance } = this;
    const on = (size: number): Solution[] => {
      space.sizes.set(coefficients.frequency, size);
      return this.projected().map((projection) => new Solution(projection, coefficients, size));
    };
    const holds = (solution: Solution): boolean =>
      coefficients.feeds.every((_, port) => solution.holds(port, tolerance));
    const size = space.sizes.get(coefficients.frequency) ?? space.basis.fields.length;
    let solutions = on(size);
    if (!solutions.every(holds) && size < space.basis.fields.length) solutions = on(space.basis.fields.length);
    if (solutions.every(holds)) return solutions;
    const isFull = space.basis.fields.length >= FULL_BASIS;
    if (isFull) space.restart();
    this.projected().forEach((projection, i) => {
      coefficients.feeds.forEach((_, port) => {
        if (isFull || !solutions[i].holds(port, tolerance))
          enrich(projection, coefficients, port, HEADROOM * tolerance);
      });
    });
    return on(space.basis.fields.length);
  }

  private projected(): readonly Projection[] {
    const { space, problems } = this;
    if (this.generation !== space.generation)
      this.projections = problems.map((problem) => new Projection(space, problem));
    this.generation = space.generation;
    return this.projections;
  }
}
