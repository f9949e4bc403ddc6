// The angle of incidence as a parameter. S is even in it, so the parameter is sin²θ. To a sheet, a wrong angle is very
// nearly another thickness with another ε, and for TE exactly: the data fix one mixture of the two, and the priors share it out.
import type { FreeSpaceCell } from "../../cell/cell.js";
import { DEGREE } from "../../cell/constants.js";
import { caveat, unusable } from "../../input/finding.js";
import { option, say } from "../../input/message.js";
import { metres, rounded } from "../../input/wording.js";
import { sum } from "../../numerics/statistics.js";
import type { Mistake, Outcome } from "../apparatus.js";
import type { Bench } from "../bench.js";
import { ORDINARY_DOUBT, doubt, lengthDoubt } from "../doubts.js";
import type { Finding } from "../finding.js";
import { type Estimate, FLAT } from "../parameter.js";
import { SIGNIFICANT, ofCell } from "../review.js";
import { type Variation, changingCell, dimension, radian } from "../variation.js";

const squaredSine = (angle: number): number => Math.sin(angle) ** 2;
const angleOf = (square: number): number => Math.asin(Math.sqrt(Math.min(Math.max(square, 0), 1)));
const degrees = (angle: number): string => `${rounded(angle / DEGREE, 3)}°`;

/** The root mean square change of sin²θ: to first order from `turn`, and to second from `tilt`, whose fourth moment is 3. */
const spreadOf = (angle: number, turn: number, tilt: number): number =>
  Math.hypot(Math.sin(2 * angle) * turn, Math.sqrt(3) * (Math.cos(angle) * tilt) ** 2);

export function angleVariation(bench: Bench, cell: FreeSpaceCell): Variation {
  const { angle, angleUncertainty: u, slabs } = cell;
  const origin = squaredSine(angle);
  const ordinary = spreadOf(angle, ORDINARY_DOUBT.angle, ORDINARY_DOUBT.tilt);
  const prior = doubt(bench, u && spreadOf(angle, u, u), ordinary, angle === 0 ? 1 : undefined);
  const isAdjusted = bench.adjust?.includes("angle") ?? false;
  const thickness = sum(slabs.map(({ length }) => Math.abs(length)));
  return {
    ...dimension("angle", String(bench.index), origin, isAdjusted, isAdjusted ? FLAT : prior),
    lower: 0,
    // Short of grazing, where the wave has no impedance: cos θ keeps a tenth of its stated value.
    upper: 1 - (1 - origin) / 100,
    // About 10° at 45°, which the eye does better than.
    identifiabilityLimit: 0.2,
    // The faces' reflection goes with cos θ, and the phase across the sheet with its thickness.
    extent: (value, frequency) => Math.min((1 - value) / 2, (2 * radian(frequency)) / thickness),
    // A difference over this has seven good digits.
    step: 1e-8 * (1 - origin),
    apply: changingCell((moved, change) =>
      moved.kind === "free-space" ? { ...moved, angle: angleOf(squaredSine(moved.angle) + change) } : moved,
    ),
    unsaid: {
      what: "an error in the angle of incidence",
      remedy: say`Measure the angle, and give ${option("angle")} its tolerance with ±`,
    },
  };
}

/** In radians, from that of sin²θ. */
export const angleEstimate = ({ value, u }: Estimate): Estimate => ({
  value: angleOf(value),
  u: (angleOf(value + u) - angleOf(value - u)) / 2,
});

/** A wrong angle, or a forgotten one in either polarisation. The remedy sets nothing, as it would also fit a wrong thickness. */
export function angleMistakes(bench: Bench, cell: FreeSpaceCell): Mistake[] {
  const isForgotten = cell.angle === 0;
  return (isForgotten ? (["te", "tm"] as const) : [cell.polarisation]).map((polarisation) => ({
    name: polarisation === cell.polarisation ? "angle" : `angle ${polarisation}`,
    rarity: 0.5,
    bench: { ...bench, cell: { ...cell, polarisation }, adjust: [...(bench.adjust ?? []), "angle"] },
    describe: (fitted) => ({
      cause: `a wrong angle of incidence, which the data put at ${degrees((fitted.cell as FreeSpaceCell).angle)} for ${polarisation.toUpperCase()}`,
      remedy: say`Check ${option("angle")}${isForgotten ? say` and ${option("polarisation")}` : ""}, and the thickness too`,
    }),
  }));
}

/** A thickness and an angle that together have left their doubts. An adjusted thickness counts until the angle is vouched for. */
export function strayPair(bench: Bench, length: Variation, angle: Variation, { settings }: Outcome): Finding[] {
  const [thickness, square] = [length, angle].map(({ id }) => settings.get(id)!);
  const isUnsaid = angle.prior.isOrdinary === true && angle.prior.u !== undefined;
  const ofLength = length.prior.u ?? (isUnsaid ? lengthDoubt(length.stated) : Infinity);
  const moves = [(thickness - length.stated) / ofLength, (square - angle.stated) / (angle.prior.u ?? Infinity)];
  if (!(Math.hypot(...moves) > SIGNIFICANT)) return [];
  // One of them is a blunder. If the other was dragged beyond its doubt too, the values are right for neither.
  const isShared = moves.every((move) => Math.abs(move) > 1);
  return [
    (isShared ? unusable : caveat)(
      "dimension-off",
      say`The data${ofCell(bench)} do not fit a thickness of ${metres(length.stated)} at ${degrees(angleOf(angle.stated))}, and the fit took
        ${metres(thickness)} at ${degrees(angleOf(square))}. A wrong angle looks like a wrong thickness but gives another ε, so the values may be
        far off. Measure both again, and give them with ${option("length")} and ${option("angle")}.`,
    ),
  ];
}
