import type { Resolution } from "../scattering/response.js";
import type { Forward } from "./forward.js";
import type { Layout } from "./geometry/adjustments.js";
import type { StatedNoise } from "./noise.js";
import type { Point } from "./point.js";

/** A fit that has passed its checks. */
export interface Task {
  /** A coarse model of the layout's cells. */
  readonly coarse: Forward;
  readonly layout: Layout;
  readonly points: readonly Point[];
  readonly resolution: Resolution;
  readonly stated: StatedNoise;
  /** Called for each point that is solved. */
  readonly onPoint: () => void;
}
