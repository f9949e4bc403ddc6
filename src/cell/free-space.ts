import { InputError } from "../input/error.js";
import { metres } from "../input/wording.js";
import { type FreeSpaceCell, type Polarisation, SAMPLE } from "./cell.js";
import { DEGREE } from "./constants.js";
import { BUILT_IN_MATERIALS } from "./material.js";
import { type StatedLength, stated } from "./units.js";

/** A sheet between two horns. */
export interface SheetDimensions {
  /** Its thickness in metres, alone or with its standard uncertainty. */
  readonly length: number | StatedLength;
  /** Of incidence, in degrees from the normal. 0 by default. */
  readonly angle?: number;
  /** Needed at any other angle. */
  readonly polarisation?: Polarisation;
  /** The sheet lies on metal. */
  readonly short?: boolean;
}

/** The plane wave that arrives at so many degrees from the normal. */
export function incidence(degrees = 0, polarisation?: Polarisation): Pick<FreeSpaceCell, "angle" | "polarisation"> {
  if (!(degrees >= 0 && degrees < 90))
    throw new InputError(`The angle is ${degrees}°. Measure it from the sheet's normal, from 0 to under 90.`);
  if (degrees > 0 && !polarisation) {
    throw new InputError(
      "At an angle the polarisation matters. Give it as te, with E along the sheet's faces, or as tm, with E in the plane of incidence.",
    );
  }
  return { angle: degrees * DEGREE, polarisation: polarisation ?? "te" };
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
