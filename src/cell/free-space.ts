import { InputError } from "../input/error.js";
import { metres } from "../input/wording.js";
import { type FreeSpaceCell, type Polarisation, SAMPLE } from "./cell.js";
import { DEGREE } from "./constants.js";
import { BUILT_IN_MATERIALS } from "./material.js";
import { type StatedAngle, type StatedLength, stated } from "./units.js";

/** A sheet between two horns. */
export interface SheetDimensions {
  /** Its thickness in metres, alone or with its standard uncertainty. */
  readonly length: number | StatedLength;
  /** Of incidence, in degrees from the normal, alone or with its standard uncertainty. 0 by default. */
  readonly angle?: number | StatedAngle;
  /** Needed at any other angle. */
  readonly polarisation?: Polarisation;
  /** The sheet lies on metal. */
  readonly short?: boolean;
}

/** Degrees. An angle that is known no better than this is not known, and its effect is far from linear. */
const WIDEST_TOLERANCE = 15;

export function checkedAngle(angle: StatedAngle): StatedAngle {
  const { value: degrees, u = 0 } = angle;
  if (!(degrees >= 0 && degrees < 90))
    throw new InputError(`The angle is ${degrees}°. Measure it from the sheet's normal, from 0 to under 90.`);
  if (!(u >= 0 && u <= WIDEST_TOLERANCE))
    throw new InputError(`The angle's uncertainty is ${u}°. It must be from 0 to ${WIDEST_TOLERANCE}.`);
  return angle;
}

export type Incidence = Pick<FreeSpaceCell, "angle" | "angleUncertainty" | "polarisation">;

/** The plane wave that arrives at so many degrees from the normal. */
export function incidence(angle: number | StatedAngle = 0, polarisation?: Polarisation): Incidence {
  const { value: degrees, u } = checkedAngle(stated(angle));
  if (degrees > 0 && !polarisation) {
    throw new InputError(
      "At an angle the polarisation matters. Give it as te, with E along the sheet's faces, or as tm, with E in the plane of incidence.",
    );
  }
  return {
    angle: degrees * DEGREE,
    ...(u !== undefined && { angleUncertainty: u * DEGREE }),
    polarisation: polarisation ?? "te",
  };
}

/** The cell for one sheet under a plane wave, with the calibration planes at its faces. */
export function freeSpaceCell({ length, angle, polarisation, short }: SheetDimensions): FreeSpaceCell {
  const { value, u } = stated(length);
  if (!(value > 0 && value < Infinity))
    throw new InputError(`The sheet's thickness is ${metres(value)}. It must be above 0.`);
  return {
    kind: "free-space",
    sections: [],
    slabs: [{ material: SAMPLE, length: value, ...(u !== undefined && { lengthUncertainty: u }) }],
    ...incidence(angle, polarisation),
    materials: BUILT_IN_MATERIALS,
    excitation: "TEM",
    walls: { inner: "electric", outer: "electric" },
    termination: short ? "short" : "port",
  };
}
