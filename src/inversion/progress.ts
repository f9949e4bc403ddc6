// The progress of work whose length is not known.
import { countFittedTogether } from "./dense.js";
import type { FitOptions } from "./options.js";

/** The steps of a usual fit: at each point that is fitted with the others, and in the search. Any other point takes one. */
const [STEPS_OF_A_POINT, STEPS_OF_A_SEARCH] = [5, 1000];

/** What to call for each step at one of so many points. After x usual fits the share is x/√(1 + x²), so it always moves. */
export function progressCounter(points: number, { model, onProgress }: FitOptions): (() => void) | undefined {
  const together = model === undefined ? countFittedTogether(points) : points;
  const usual = STEPS_OF_A_POINT * together + (points - together) + STEPS_OF_A_SEARCH;
  let steps = 0;
  return onProgress && ((): void => onProgress(++steps / Math.hypot(steps, usual)));
}
