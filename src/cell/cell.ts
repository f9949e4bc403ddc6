import type { Complex } from "../numerics/complex.js";
import type { Material } from "./material.js";

/** The name of the material that a fit solves for. */
export const SAMPLE = "sample";

export const EXCITATIONS = ["TEM", "TM01", "TE01", "TE11"] as const;
/** The mode at the ports. */
export type Excitation = (typeof EXCITATIONS)[number];

/** A perfect electric or magnetic wall, a metal (S/m), or a surface impedance (Ω). */
export type Wall = "electric" | "magnetic" | { readonly conductivity: number } | { readonly impedance: Complex };

/** How ε − 1 and μ − 1 vary within a section. Each amount lies between −1 and 1, and the two factors multiply. */
export interface Unevenness {
  /** As 1 + along·x, with x from −1 at the face toward port 1 to 1 at the other. */
  readonly along?: number;
  /** As 1 + around·cos φ. A ring that is also off the axis has moved toward φ = 0. */
  readonly around?: number;
}

/** A length of guide whose cross-section does not change. All lengths are in metres. */
export interface Section {
  /**
   * Boundaries of the layers from the inside out. A first value of 0 means no centre conductor. In a rectangular guide,
   * which is a coaxial one of infinite radius, they are heights above the floor.
   */
  readonly radii: readonly number[];
  /** The material of each layer, by name. */
  readonly layers: readonly string[];
  /** For a port, the distance from the calibration plane to the junction. */
  readonly length: number;
  /** Standard uncertainty of each radius: undefined where none is stated, and 0 where it is said to be exact. */
  readonly radiusUncertainties?: readonly (number | undefined)[];
  /** Standard uncertainty of the length, likewise. */
  readonly lengthUncertainty?: number;
  /** From the axis of this section's ring to the line's. `resting` is the smaller radial gap. Absent if not stated. */
  readonly eccentricity?: number | "resting";
  /** Air that a fit has put between a disc and a conductor's end. No cell file has it. */
  readonly isContactGap?: true;
  /** Standard uncertainty of the eccentricity. */
  readonly eccentricityUncertainty?: number;
  /** The materials' values are then their means. A kind that is absent is not stated. */
  readonly unevenness?: Unevenness;
  /** The factor on ε − 1 and μ − 1 in one of the even slices that a solver cuts an uneven section into. */
  readonly density?: number;
}

/** A flat layer with no side wall: in free space, or beyond an open end's infinite flange. */
export interface Slab {
  readonly material: string;
  /** Metres. An open end's last slab is a half-space if this is infinite, and otherwise lies on metal. */
  readonly length: number;
  /** Standard uncertainty of the length. */
  readonly lengthUncertainty?: number;
}

/** What every kind of cell has, in SI units. */
interface CellBase {
  /** From port 1 on. */
  readonly sections: readonly Section[];
  /** Holds `air` and `vacuum`, and `sample` only where the user gave it values. */
  readonly materials: ReadonlyMap<string, Material>;
  readonly excitation: Excitation;
  /** The face of a step is of the conductor that steps; a short is of the outer one. */
  readonly walls: { readonly inner: Wall; readonly outer: Wall };
  /** The user named the walls, if only as perfect ones. */
  readonly wallIsStated?: true;
  /** The holder's length was stated by itself, so the tolerance of the sample's leaves the planes where they are. */
  readonly holderIsStated?: true;
  /** The cell and the sample are just as stated, as in a simulation. */
  readonly exact?: true;
  /** The sample touches the metal wherever it is drawn so. */
  readonly filled?: true;
  /** What measured data refer to: the line's own mode, or an impedance in Ω. By default, what the file says. */
  readonly reference?: "line" | number;
}

/** Lengths of coaxial line or circular guide. */
export interface RoundCell extends CellBase {
  readonly kind: "round";
  /** `short` closes the last section with metal, which makes a one-port. */
  readonly termination: "port" | "short";
}

/** Lengths of rectangular guide, whose ports' mode is TE10. */
export interface RectangularCell extends CellBase {
  readonly kind: "rectangular";
  readonly termination: "port" | "short";
  /** Metres. */
  readonly width: number;
}

/** A coaxial line that ends in a flange against flat layers: a one-port. */
export interface ProbeCell extends CellBase {
  readonly kind: "probe";
  readonly termination: "open";
  /** From the flange outward. */
  readonly slabs: readonly Slab[];
}

/** Lengths of round guide that metal closes at both ends. Its excitation is the family of modes that is used. */
export interface ResonatorCell extends CellBase {
  readonly kind: "resonator";
  readonly termination: "closed";
}

export const POLARISATIONS = ["te", "tm"] as const;
/** `te` has E along the faces, and `tm` has it in the plane of incidence. */
export type Polarisation = (typeof POLARISATIONS)[number];

/** Flat layers under a plane wave. It has no sections, and z is normal to the faces. */
export interface FreeSpaceCell extends CellBase {
  readonly kind: "free-space";
  /** `short` puts metal behind the last slab. */
  readonly termination: "port" | "short";
  /** From port 1 on. */
  readonly slabs: readonly Slab[];
  /** Of incidence, in radians from the normal. */
  readonly angle: number;
  /** Its standard uncertainty in radians, where one is stated. */
  readonly angleUncertainty?: number;
  readonly polarisation: Polarisation;
}

/** A measuring cell. What differs by kind switches on `kind` with no default, so that the compiler asks for a new one. */
export type Cell = RoundCell | RectangularCell | ProbeCell | ResonatorCell | FreeSpaceCell;

/** The broad wall of a rectangular guide, in metres. */
export const widthOf = (cell: Cell): number | undefined => (cell.kind === "rectangular" ? cell.width : undefined);

/** The flat layers that lie outside the metal. */
export function slabsOf(cell: Cell): readonly Slab[] {
  switch (cell.kind) {
    case "round":
    case "rectangular":
    case "resonator":
      return [];
    case "probe":
    case "free-space":
      return cell.slabs;
  }
}

/** The cell's line with an open end against these slabs. */
export const withSlabs = (cell: Cell, slabs: readonly Slab[]): ProbeCell => ({
  ...cell,
  kind: "probe",
  termination: "open",
  slabs,
});

/** The cell's sections, with a second port or a short in place of whatever ends them. */
export const endedBy = (cell: Cell, termination: "port" | "short"): RoundCell | RectangularCell =>
  cell.kind === "rectangular" ? { ...cell, termination } : { ...cell, kind: "round", termination };

export const innerRadius = (section: Pick<Section, "radii">): number => section.radii[0];
export const outerRadius = (section: Pick<Section, "radii">): number => section.radii[section.radii.length - 1];

export const portCount = (cell: Pick<Cell, "termination">): 1 | 2 => (cell.termination === "port" ? 2 : 1);

/** The solid part of a round section that has a gap beside it. */
export interface Ring {
  /** Indices into the section's `radii`. */
  readonly inner: number;
  readonly outer: number;
  /** Radial gaps in metres, 0 where the ring touches. With no centre conductor, the inner one is infinite. */
  readonly innerGap: number;
  readonly outerGap: number;
}

/**
 * The ring of a round section: the one solid body between the gaps at its conductors. A gap is air or vacuum, or, where
 * an eccentricity is stated, any one material that lies on both sides. Undefined if there is no gap, or no one body.
 */
export function ringOf(section: Pick<Section, "radii" | "layers" | "eccentricity">): Ring | undefined {
  const { radii, layers, eccentricity } = section;
  const isBathed = eccentricity !== undefined && layers[0] !== SAMPLE && layers[0] === layers[layers.length - 1];
  const solid = layers.map((name) => !/^(air|vacuum)$/i.test(name) && !(isBathed && name === layers[0]));
  const [inner, outer] = [solid.indexOf(true), solid.lastIndexOf(true) + 1];
  if (inner < 0 || outer - inner === layers.length || solid.slice(inner, outer).includes(false)) return undefined;
  const innerGap = radii[0] > 0 ? radii[inner] - radii[0] : Infinity;
  return { inner, outer, innerGap, outerGap: outerRadius(section) - radii[outer] };
}

/** The largest eccentricity in metres. A ring that is tight on one conductor can still have its other face off the axis. */
export const roomOf = ({ innerGap, outerGap }: Ring): number => Math.min(innerGap || Infinity, outerGap || Infinity);

/** Metres from the ring's axis to the line's: 0 unless stated, and never more than there is room for. */
export function offsetOf(section: Pick<Section, "radii" | "layers" | "eccentricity">): number {
  const { eccentricity = 0 } = section;
  const ring = ringOf(section);
  if (!ring) return 0;
  return eccentricity === "resting" ? Math.min(ring.innerGap, ring.outerGap) : Math.min(roomOf(ring), eccentricity);
}

/** The names of the materials that a cell holds. */
export const materialsOf = (cell: Cell): Set<string> =>
  new Set([...cell.sections.flatMap(({ layers }) => layers), ...slabsOf(cell).map(({ material }) => material)]);

/** The cell with one more material, such as a calibration standard's. */
export const withMaterial = (cell: Cell, name: string, material: Material): Cell => ({
  ...cell,
  materials: new Map(cell.materials).set(name, material),
});
