import { CELL_LIMITS } from "../cell/limits.js";

/** Graded modes in one section, on the finer mesh that checks the error. */
export const MAX_GRADED_MODES = 400;
/** Analytic modes in the widest section. */
export const MAX_ANALYTIC_MODES = 400;
/** Modes of each port in the full scattering matrix. */
export const MAX_PORT_MODES = 20;
/** Frequencies in one simulation. */
export const MAX_FREQUENCIES = CELL_LIMITS.frequencies;
/** The range of `accuracy`. Below it, rounding rules. */
export const ACCURACY_RANGE = [1e-8, 0.1] as const;
