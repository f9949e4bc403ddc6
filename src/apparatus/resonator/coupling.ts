// What a resonator's ports add to the width of a peak, and the doubt of that.
import { sum } from "../../numerics/statistics.js";

/** In Hz. */
export interface Loading {
  /** What the ports add to the width, if a cable that the trace does not show has no loss. */
  readonly value: number;
  /** Its standard uncertainty from ports that are unlike or lossy, which differs from mode to mode. */
  readonly u: number;
  /** The root mean square of what the loss of such cables hides. It can only add, and to every mode at once. */
  readonly hidden: number;
}

export const UNLOADED: Loading = { value: 0, u: 0, hidden: 0 };

export const doubtOfLoading = ({ u, hidden }: Loading): number => Math.hypot(u, hidden);

/** What a port's reflection shows of a resonance. */
export interface Port {
  /** |S| off resonance, which is the way through its cable and back. Absent if the reflection was not saved. */
  readonly level?: number;
  /** Its share of the loaded width, if it shows a dip. */
  readonly share?: number;
}

/** The doubt of a coupling: from S21, which unlike ports lower, and from a reflection, for a lossy loop. */
const [INFERRED, REFLECTED] = [0.3, 0.05];

/** The middles of 50 steps over five standard deviations, beyond which even the widest doubt here has little weight. */
const DEVIATES = Array.from({ length: 50 }, (_, i) => (i + 0.5) / 10);

/** The root mean square of g − 1, for a factor g that is half-normal in dB and cannot reach `most`. */
function excessOf(decibels: number, most: number): number {
  const factors = DEVIATES.map((z) => 10 ** ((z * decibels) / 20)).filter((factor) => factor < most);
  const weights = factors.map((_, i) => Math.exp(-(DEVIATES[i] ** 2) / 2));
  return Math.sqrt(sum(factors.map((factor, i) => weights[i] * (factor - 1) ** 2)) / sum(weights)) || 0;
}

/**
 * The loading of a peak of a loaded `width`. At the resonator, the circle of S21 is twice the geometric mean of the ports'
 * shares of that width, and `passing` is that circle as the cables leave it. Ports that show no dip are taken to be
 * alike. `cableLoss` is the doubt in dB of each cable whose reflection is missing.
 */
export function loadingOf(width: number, passing: number, ports: readonly Port[], cableLoss: number): Loading {
  const shares = ports.flatMap(({ share }) => share ?? []);
  const levels = ports.flatMap(({ level }) => level ?? []);
  const through = Math.sqrt(levels.reduce((product, level) => product * level, 1));
  // Cables that pass less than S21 does are not what these reflections show.
  const [diameter, unseen] = through > passing ? [passing / through, 2 - levels.length] : [passing, 2];
  const [inferred, power] = shares.length === 0 ? [diameter, 1] : [diameter ** 2 / (4 * shares[0]), 2];
  const [own, reflected] = [shares.length < 2 ? inferred : 0, sum(shares)];
  return {
    value: width * (reflected + own),
    u: width * Math.hypot(INFERRED * own, REFLECTED * reflected),
    hidden: width * own * excessOf(power * unseen * cableLoss, (1 - reflected) / own),
  };
}

/** At −50 dB, ordinary cables hide under 0.5 % of Q, which is near what the fit of a trace leaves. */
export const WEAKER = "Couple more weakly, until S21 peaks below −50 dB, or save S11 and S22 too";
