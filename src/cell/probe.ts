import { InputError } from "../input/error.js";
import { metres } from "../input/wording.js";
import { type Complex, complex, isFiniteComplex } from "../numerics/complex.js";
import { type ProbeCell, SAMPLE } from "./cell.js";
import { BUILT_IN_MATERIALS } from "./material.js";
import { sectionOf } from "./parse-sections.js";
import { type StatedLength, halved, stated } from "./units.js";

/** An open-ended coaxial probe. Each diameter is in metres, alone or with its standard uncertainty. */
export interface ProbeDimensions {
  /** The diameter of the centre conductor. */
  readonly inner: number | StatedLength;
  /** The inside diameter of the outer conductor. */
  readonly outer: number | StatedLength;
  /** The relative permittivity of the line's insulator. */
  readonly filling: number | Complex;
}

/** The cell for a flanged probe against a half-space of the sample, with the calibration plane at its face. */
export function probeCell(dimensions: ProbeDimensions): ProbeCell {
  const [inner, outer] = [dimensions.inner, dimensions.outer].map(stated);
  if (!(inner.value > 0 && inner.value < outer.value && outer.value < Infinity)) {
    throw new InputError(
      `The probe's diameters are ${metres(inner.value)} and ${metres(outer.value)}. ` +
        "Give the centre conductor's first, above 0, and then the larger one inside the outer conductor.",
    );
  }
  const eps = typeof dimensions.filling === "number" ? complex(dimensions.filling) : dimensions.filling;
  if (!isFiniteComplex(eps) || eps.re < 1 || eps.im > 0) {
    throw new InputError(
      "The probe's filling is a relative permittivity of 1 or more, such as 2.05 for PTFE. Write a loss with a minus.",
    ).about({ option: "filling" });
  }
  return {
    kind: "probe",
    sections: [sectionOf([inner, outer].map(halved), ["filling"], stated(0))],
    slabs: [{ material: SAMPLE, length: Infinity }],
    materials: new Map([...BUILT_IN_MATERIALS, ["filling", { eps }]]),
    excitation: "TEM",
    walls: { inner: "electric", outer: "electric" },
    termination: "open",
  };
}
