// What the writers of all formats are given.
import type { Component } from "../../cell/material.js";
import type { Property } from "../../derived/components.js";
import type { Inherited } from "../../derived/trust.js";
import type { Finding } from "../../input/finding.js";
import type { MaterialPoint } from "../../inversion/result.js";
import { equal } from "../../numerics/complex.js";

/** A passive material, with what is to be said of it. */
export interface ExportedMaterial extends Inherited {
  /** Of letters, digits and underscores, as solvers allow. */
  readonly name: string;
  readonly points: readonly MaterialPoint[];
}

/** One file of an export. */
export interface ExportedFile {
  /** What tells it from the main file, which comes first and has none. */
  readonly part?: string;
  readonly extension: string;
  readonly text: string;
}

/** The files of one format, and what a user of that format must know. */
export type Writer = (material: ExportedMaterial) => { files: ExportedFile[]; findings: (Finding | false)[] };

/** A property's components, each with its name: one if the property is isotropic, and else s and z. */
export function partsOf({ points }: ExportedMaterial, property: Property): [name: string, component: Component][] {
  const [s, z] = [`${property}_s`, `${property}_z`] as const;
  return points.every((point) => equal(point[s], point[z]))
    ? [[property, s]]
    : [
        [s, s],
        [z, z],
      ];
}

export const isMagnetic = ({ points }: ExportedMaterial): boolean =>
  points.some(({ mu_s, mu_z }) => [mu_s, mu_z].some(({ re, im }) => re !== 1 || im !== 0));

/** Ten digits keep any sweep's frequencies apart, and are more than a measured value has. */
export const numeral = (value: number): string => String(Number(value.toPrecision(10)));
