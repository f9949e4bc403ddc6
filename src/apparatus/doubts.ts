// What every quantity of a bench may be out by when the user does not say, as standard uncertainties in SI units. The
// cable's drift and the metal's are from makers' data, and the rest are our own assumptions: see docs/trust.md.
import { DEGREE } from "../cell/constants.js";
import type { Bench } from "./bench.js";
import { type Prior, halfNormal, normal } from "./parameter.js";

export const ORDINARY_DOUBT = {
  /** A length from calipers, but at most this share of a thin one. */
  length: 20e-6,
  lengthShare: 0.05,
  /** A bore, a diameter or a height. */
  face: 10e-6,
  holder: 50e-6,
  position: 100e-6,
  /** An angle of incidence that is read from a scale, and the tilt of a sheet that is set square by eye, which sees twice this. */
  angle: DEGREE,
  tilt: 2.5 * DEGREE,
  /** Air where the sample is drawn touching: at each radial face, at a broad wall, and at a probe or a conductor's end. */
  radialGap: 20e-6,
  broadGap: 40e-6,
  contactGap: 10e-6,
  /** S/m, of the metal whose surface resistance is the standard deviation. */
  conductivity: 1e7,
  /** How much denser a sample is than its mean at one end, and on one side. */
  along: 0.05,
  around: 0.12,
  /** A share of a probe's size. */
  aperture: 0.1,
  /** A resonator from one closing to the next: a share of its frequency, as a kelvin or a change of humidity gives, and of its metal's loss. */
  drift: 2e-5,
  closing: 0.03,
  /** A share of a Q that is typed. */
  typedQ: 0.02,
  /** The loss in dB of each uncalibrated cable to a resonator: a metre or two with its adapters, at 10 GHz. */
  cableLoss: 3,
  /** A cable's phase from one sweep to the next, in degrees for each GHz. */
  cableDrift: 0.05,
} as const;

export const lengthDoubt = (length: number): number =>
  Math.min(ORDINARY_DOUBT.length, ORDINARY_DOUBT.lengthShare * length);

/** The user's tolerance, which may be 0, or else the ordinary doubt. With a `side`, the quantity can only lie on that. */
export function doubt({ isExact }: Bench, tolerance: number | undefined, ordinary: number, side?: 1 | -1): Prior {
  const u = tolerance ?? (isExact ? 0 : ordinary);
  return { ...(side ? halfNormal(u, side) : normal(u)), isOrdinary: tolerance === undefined };
}

/** The share of a value from which an ordinary doubt is worth a further measurement. */
export const COSTLY = 0.02;
