/** What a discretisation is made of. The rules were fitted to rings of ε 2 to 100 with gaps of 5 to 300 µm. */
export interface Fineness {
  readonly digits: number;
  /** The least degree of a radial element. */
  readonly degree: number;
  /** The first element at the ring's edge, across and along the line, in widths of the thinnest layer. */
  readonly across: number;
  readonly along: number;
  /** The ratios by which the next ones grow. */
  readonly acrossRatio: number;
  readonly alongRatio: number;
  /** Radians by which one element may shift a wave. */
  readonly phase: number;
  /** The highest azimuthal order, where it is not to follow from the digits. */
  readonly orders?: number;
  /** The least that J counts as in 1/J, where the ring has this much room over the centre conductor's radius. */
  readonly softening: (room: number) => number;
  /** The error in S that the reduced basis may add, by its witnesses. The real one is about a fifth of that. */
  readonly residual: number;
}

/** For an error in S of about 10^−digits beside a sharp resonance, and ten times less elsewhere. */
export function finenessFor(digits: number): Fineness {
  const finer = digits - 4;
  return {
    digits,
    degree: Math.floor((digits + 1) / 2),
    across: 2 * 2.5 ** -finer,
    along: 0.5 * 2.5 ** -finer,
    acrossRatio: 5,
    alongRatio: 3 ** (4 / digits),
    phase: 10 ** -(digits + 1),
    // In a wide gap it also weighs the H that crosses the gap, and costs S about softening·room³/80. Below a fifth of the
    // usual value, Davidson's method runs out of room before it has a solution.
    softening: (room) => 0.7 * 2 ** -finer * Math.min(1, Math.max(0.2, (12 * 10 ** -digits * 2 ** finer) / room ** 3)),
    residual: 10 ** -digits,
  };
}

/** For the first order in the offset's square, where orders 0 and 1 are all there is. */
export const ROUGH: Fineness = { ...finenessFor(2), orders: 1, residual: 3e-4 };
