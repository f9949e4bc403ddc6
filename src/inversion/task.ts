import type { Resolution } from "../scattering/response.js";
import type { Forward } from "./forward.js";
import type { Layout } from "./geometry/adjustments.js";
import type { Vector } from "./least-squares.js";
import type { StatedNoise } from "./noise.js";
import type { Point } from "./point.js";
import type { Solution } from "./solution.js";

/** A fit that has passed its checks. */
export interface Task {
  /** A coarse model of the layout's cells. */
  readonly coarse: Forward;
  readonly layout: Layout;
  /** For a second attempt: the amounts of the adjustments to start from, and the solution of the first. */
  readonly start?: { readonly amounts: Vector; readonly solution: Solution };
  /** Only the cost matters, roughly, so the discretisation is not refined. */
  readonly isDraft?: boolean;
  readonly points: readonly Point[];
  readonly resolution: Resolution;
  readonly stated: StatedNoise;
  /** Called for each point that is solved. */
  readonly onPoint: () => void;
}
