import { type Cell, type Excitation, type Section, innerRadius, outerRadius } from "../cell/cell.js";
import type { Guide } from "../cell/guide.js";
import type { Component } from "../cell/material.js";
import type { Complex } from "../numerics/complex.js";
import type { ComplexMatrix, ComplexVector } from "../numerics/matrix.js";
import type { ModeKind } from "./kind.js";

/** The modes that each excitation couples to. */
const KIND_OF: Readonly<Record<Excitation, ModeKind>> = {
  TEM: { order: 0, family: "TM" },
  TM01: { order: 0, family: "TM" },
  TE01: { order: 0, family: "TE" },
  TE11: { order: 1, family: "hybrid" },
};

/** The modes that a cell's ports couple to. TE10 of a rectangular guide has half a wave across the width. */
export const kindOf = (cell: Cell): ModeKind =>
  cell.kind === "rectangular" ? { order: 1, family: "hybrid", width: cell.width } : KIND_OF[cell.excitation];

/** A range of radii in metres. */
export type Annulus = readonly [from: number, to: number];

/** Where section `left` meets the next one, or the short, which has no aperture. */
export interface Joint {
  readonly left: number;
  readonly aperture?: Annulus;
}

/** A cell as a basis sees it. Joint i follows section i. */
export interface Shape {
  readonly sections: readonly Section[];
  readonly joints: readonly Joint[];
  readonly kind: ModeKind;
}

/** The metal that a section sees at a joint, and the conductor it is part of. */
export interface Face {
  readonly annulus: Annulus;
  readonly wall: "inner" | "outer";
}

/** Radii closer than this, relative to their size, differ only by rounding. */
export const SAME_RADIUS = 1e-10;

export function facesOf(section: Pick<Section, "radii">, aperture: Annulus | undefined): Face[] {
  const [from, to] = [innerRadius(section), outerRadius(section)];
  if (!aperture) return [{ annulus: [from, to], wall: "outer" }];
  const faces: Face[] = [
    { annulus: [from, aperture[0]], wall: "inner" },
    { annulus: [aperture[1], to], wall: "outer" },
  ];
  return faces.filter(({ annulus }) => annulus[1] - annulus[0] > SAME_RADIUS * annulus[1]);
}

/** How a component of the sample couples the modes: ∂Z (series) or ∂Y (shunt) is `factor`·`matrix`, for m ≥ n. */
export interface Coupling {
  readonly through: "series" | "shunt";
  readonly factor: Complex;
  readonly matrix: ComplexMatrix;
}

/** A part of what moving a boundary changes: all along a section, or on the imperfect metal `at` one of its ends. */
export interface Change {
  readonly section: number;
  readonly coupling: Coupling;
  readonly at?: "start" | "end";
}

/**
 * A section's modes as uncoupled transmission lines: E = Σ V·e and H = Σ I·h with ∫ eₘ × hₙ = δₘₙ,
 * and −V′ = Z·I, −I′ = Y·V, so that γ² = Z·Y. They stand roughly in rising Re γ².
 */
export interface SectionModes {
  readonly count: number;
  /** Z of each mode, 1/m. */
  readonly series: ComplexVector;
  /** Y of each mode, 1/m. */
  readonly shunt: ComplexVector;
  /** Fixes a port mode's sign: its wave admittance y has the root with Re(√y · orientation) > 0. */
  orientation(mode: number, admittance: Complex): Complex;
  /** Undefined for a component that these modes cannot see. A basis without exact derivatives lacks the method. */
  coupling?(component: Component): Coupling | undefined;
}

/** Metal that is not perfect: it adds `admittance`·`matrix` between the listed unknowns of a junction. */
export interface Sheet {
  readonly unknowns: readonly number[];
  readonly admittance: Complex;
  readonly matrix: ComplexMatrix;
}

/** ∫ φₖ × hₘ between a junction's functions φ (rows) and a section's modes (columns). */
export type Overlaps = ComplexMatrix;

/** The electric field in the plane of a joint is Σ cₖ·φₖ, over the aperture and any imperfect metal. */
export interface Junction {
  readonly left: Overlaps;
  /** Absent at a short. */
  readonly right?: Overlaps;
  readonly sheets: readonly Sheet[];
}

/** A cell's modes at one frequency. Valid until the basis expands again. */
export interface Expansion {
  readonly sections: readonly SectionModes[];
  junction(joint: number): Junction;
  /** True if the junctions' functions φ are the same at every frequency. */
  readonly fixedJunctions?: boolean;
  /** What moving radius `index` of a section outward changes, for each metre. Undefined if the basis cannot tell. */
  moving?(section: number, index: number): Change[] | undefined;
}

/** All that the junction and cascade code knows of modes. Analytic and graded modes both implement it. */
export interface Basis {
  /** `guides` has one entry for each section. */
  expand(guides: readonly Guide[]): Expansion;
}

/** Sections with equal keys have the same modes. */
export const crossSectionKey = (section: Section): string =>
  JSON.stringify([section.radii, section.layers, section.density]);
