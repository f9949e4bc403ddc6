import { InputError } from "../input/error.js";
import { rounded } from "../input/wording.js";
import { type Section, ringOf, roomOf } from "./cell.js";
import { MM, type StatedLength, parseLength } from "./units.js";

/** Where a ring lies: a distance in metres from the line's axis, or against a conductor. */
export type Eccentricity = StatedLength | "resting";

/** Metres. A gap is a difference of radii, so an offset that equals it may exceed it by their rounding. */
const ROUNDING = 1e-13;

/** Reads `resting`, or a length whose bare numbers are in units of `bare` metres. */
export function parseEccentricity(given: string | number, bare = MM): Eccentricity {
  if (/^\s*resting\s*$/i.test(String(given))) return "resting";
  if (/\d/.test(String(given))) return parseLength(given, bare);
  throw new InputError('An eccentricity is a length such as 15 um, 0 for a centred ring, or "resting".');
}

/** The round section with its ring at this eccentricity. One that the ring cannot have is refused. */
export function withEccentricity(section: Section, eccentricity: Eccentricity): Section {
  const { value, u = 0 } = eccentricity === "resting" ? { value: 0 } : eccentricity;
  const placed: Section = {
    ...section,
    eccentricity: eccentricity === "resting" ? eccentricity : value,
    ...(u > 0 && { eccentricityUncertainty: u }),
  };
  const ring = ringOf(placed);
  if (!ring) {
    throw new InputError(
      "There is no loose ring to lie off the axis: that needs one solid ring with a gap at each conductor. " +
        "State the ring's bore and diameter, or leave the eccentricity out.",
    ).about({ option: "eccentricity" });
  }
  if (!(value >= 0)) throw new InputError("An eccentricity is a distance from the axis. Give one of 0 or more.");
  const gap = roomOf(ring);
  if (value <= gap + ROUNDING) return placed;
  const conductor = gap === ring.innerGap ? "centre conductor" : "outer conductor";
  const mm = (metres: number): string => `${rounded(metres / MM, 6)} mm`;
  throw new InputError(
    `An eccentricity of ${mm(value)} is more than the radial gap of ${mm(gap)} at the ${conductor}. ` +
      'Give at most that, or "resting".',
  ).about({ option: "eccentricity" });
}
