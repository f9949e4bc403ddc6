import { type Cell, widthOf } from "../cell/cell.js";
import { guideAt } from "../cell/guide.js";
import { InputError } from "../input/error.js";
import { option, say } from "../input/message.js";
import { SAME_RADIUS, crossSectionKey } from "../modes/basis.js";
import { breaksOf, demandsOf } from "../modes/graded/demands.js";
import { GradedBasis } from "../modes/graded/graded-basis.js";
import { type Mesh, gradedMesh, raiseDegree, stretchMesh, unknownsOf } from "../modes/graded/mesh.js";
import { lazily } from "../numerics/lazily.js";
import { errorAgainst, sweepErrors } from "./error-estimate.js";
import { type Layout, layoutOf } from "./layout.js";
import { MAX_GRADED_MODES } from "./limits.js";
import { ModeMatching } from "./mode-matching.js";
import type { CellSolver, Derivatives, Response, State } from "./response.js";
import { sideWallError } from "./side-walls.js";

/** What a discretisation is chosen for. */
export interface Target {
  readonly accuracy: number;
  readonly probes: readonly State[];
  readonly portModes?: number;
  /** Whether a rule of thumb may choose it unchecked, where that saves time. */
  readonly isSketch?: boolean;
  /** Whether S only serves to find the sample. An error at a sharp resonance then counts as the share of ε that it amounts to. */
  readonly isForValues?: boolean;
}

/** The checking mesh has this share of the working mesh's tolerance, and one degree more everywhere. */
const FINER = 0.25;
/** The first tolerance tried, over the accuracy. */
const FIRST_TOLERANCE = 10;
const COARSEST_TOLERANCE = 0.3;
/** The share of the accuracy that the probes may use; the rest is for the frequencies between them. */
const HEADROOM = 0.9;
/** The share that they may use of a mesh made coarser for speed. A miss at a resonance between them would cost more. */
const COARSENED_HEADROOM = 0.3;
/** A coarser mesh is tried only for this many times the tolerance. Less would save under a tenth of the unknowns. */
const WORTH_COARSENING = 2;
/** A step between meshes changes the tolerance by this factor. */
const STEP = 2;
/** Up to so many unknowns a solution's time hardly depends on their number, so a check for a coarser mesh does not pay. */
const SMALL_SKETCH = 30;

export class TooManyModes extends InputError {
  constructor() {
    super(
      say`The cell needs more than the limit of ${MAX_GRADED_MODES} graded modes: it has too many radii, or is
        too many wavelengths across. Check the units of its lengths and of the frequencies, or use
        ${option("modes")}.`,
    );
  }
}

/** A mesh and the modes on it, neither of which is made before it is needed. */
interface Level {
  readonly mesh: () => Mesh;
  readonly basis: () => GradedBasis;
}

function levelOf(layout: Layout, meshOf: () => Mesh): Level {
  const mesh = lazily(meshOf);
  return { mesh, basis: lazily(() => new GradedBasis(layout, mesh())) };
}

/** Mode matching with graded modes, on a mesh that is about as coarse as the accuracy at the probes allows. */
export class GradedSolver implements CellSolver {
  private readonly models: ModeMatching[] = [];

  private constructor(
    readonly cell: Cell,
    private readonly layout: Layout,
    private readonly target: Target,
    /** The one that gives the answers, and the finer one that checks them. */
    private readonly levels: readonly [working: Level, checking: Level],
  ) {}

  /** Where the accuracy cannot be met within the limit on modes, this is the best that can; `errors` will tell. */
  static create(cell: Cell, target: Target): GradedSolver {
    const { accuracy, probes, portModes = 1, isSketch } = target;
    const layout = layoutOf(cell);
    const guides = probes.map(({ frequency, sample }) =>
      layout.sections.map((section) => guideAt(cell, section, frequency, sample)),
    );
    const mostUnknowns = MAX_GRADED_MODES / (layout.kind.family === "hybrid" ? 2 : 1);
    // The checking mesh has two unknowns or more between any two radii.
    if (2 * breaksOf(layout).length > mostUnknowns) throw new TooManyModes();
    const demands = demandsOf(layout, guides, portModes);
    const solverFor = (tolerance: number): GradedSolver =>
      new GradedSolver(cell, layout, target, [
        levelOf(layout, () => gradedMesh(demands, tolerance)),
        levelOf(layout, () => raiseDegree(gradedMesh(demands, tolerance * FINER))),
      ]);

    let best: { solver: GradedSolver; error: number } | undefined;
    let tolerance = Math.min(COARSEST_TOLERANCE, FIRST_TOLERANCE * accuracy);
    for (let failed = Infinity; ;) {
      const solver = solverFor(tolerance);
      if (unknownsOf(solver.levels[1].mesh()) > mostUnknowns) {
        if (!best && tolerance === COARSEST_TOLERANCE) throw new TooManyModes();
        tolerance = Math.min(COARSEST_TOLERANCE, tolerance * STEP);
      } else {
        if (isSketch && unknownsOf(solver.levels[0].mesh()) <= SMALL_SKETCH) return solver;
        const truths = probes.map((probe) => solver.checking.solve(probe)).reverse();
        const error = solver.errorAt(truths);
        if (error <= HEADROOM * accuracy) return solver.coarsened(truths, error, [tolerance, failed], solverFor);
        // Refinement that does harm has met rounding, or a singularity that has no limit.
        if (best && !(error < 2 * best.error)) return best.solver;
        if (!best || error < best.error) best = { solver, error };
        failed = tolerance;
        tolerance /= Math.min(1000, (STEP * error) / accuracy);
      }
      if (best && (tolerance * STEP > failed || tolerance < 1e-14)) return best.solver;
    }
  }

  /** Several times more accurate than `solve`. */
  get checking(): ModeMatching {
    return this.model(1);
  }

  solve(state: State, derivatives?: Derivatives): Response {
    return this.model(0).solve(state, derivatives);
  }

  errors(responses: readonly Response[]): number[] {
    return sweepErrors(this.cell, responses, this.target.accuracy, (response) =>
      errorAgainst(response, this.checking.solve(response)),
    ).map((error, i) => error + sideWallError(this.cell, responses[i]));
  }

  reshaped(cell: Cell): CellSolver {
    const { target } = this;
    const layout = layoutOf(cell);
    const shape = (of: Cell, { sections, joints }: Layout): string =>
      JSON.stringify([of.walls, of.excitation, widthOf(of), sections.map(crossSectionKey), joints]);
    // Where only lengths differ, the modes carry over.
    if (shape(cell, layout) === shape(this.cell, this.layout))
      return new GradedSolver(cell, layout, target, this.levels);
    const [breaks, moved] = [breaksOf(this.layout), breaksOf(layout)];
    if (String(ranksOf(this.layout, breaks)) !== String(ranksOf(layout, moved)))
      return GradedSolver.create(cell, target);
    const [working, checking] = this.levels.map(({ mesh }) => {
      const stretched = stretchMesh(mesh(), breaks, moved);
      return levelOf(layout, () => stretched);
    });
    return new GradedSolver(cell, layout, target, [working, checking]);
  }

  private model(level: 0 | 1): ModeMatching {
    return (this.models[level] ??= new ModeMatching(
      this.cell,
      this.layout,
      this.levels[level].basis(),
      this.target.portModes,
    ));
  }

  private errorAt(truths: readonly Response[]): number {
    return Math.max(...truths.map((truth) => errorAgainst(this.solve(truth), truth)));
  }

  /** Looks between a tolerance that met the accuracy with this error and one that failed. The error goes about as the tolerance. */
  private coarsened(
    truths: readonly Response[],
    error: number,
    [met, failed]: readonly [number, number],
    solverFor: (tolerance: number) => GradedSolver,
  ): GradedSolver {
    const allowed = COARSENED_HEADROOM * this.target.accuracy;
    const tolerance = Math.min(
      (met * allowed) / (Math.sqrt(STEP) * error),
      Math.sqrt(met * failed),
      COARSEST_TOLERANCE,
    );
    if (tolerance < WORTH_COARSENING * met) return this;
    const coarser = solverFor(tolerance);
    const reached = coarser.errorAt(truths);
    return reached <= allowed
      ? coarser.coarsened(truths, reached, [tolerance, failed], solverFor)
      : this.coarsened(truths, error, [met, tolerance], solverFor);
  }
}

/** Which break points each section and joint lies between. A run of like ones counts once, so that slices may be added. */
function ranksOf({ sections, joints }: Layout, breaks: readonly number[]): string[] {
  const ranks = (radii: readonly number[] = []): string =>
    String(radii.map((radius) => breaks.findIndex((at) => at >= radius * (1 - SAME_RADIUS))));
  const all = sections.map(({ radii }, i) => `${ranks(radii)} ${ranks(joints.at(i)?.aperture)};`);
  return all.filter((one, i) => one !== all[i - 1]);
}
