import * as z from "zod/mini";
import { EXCITATIONS, POLARISATIONS } from "./cell.js";
import { CELL_LIMITS } from "./limits.js";
import type { MaterialKey } from "./material.js";
import { LAYERS_ERROR } from "./problems.js";

// The shape of a cell file. Each `error` completes "<place> …"; each description goes into the JSON Schema.
// What the values mean, and whether they fit together, is checked in parse.ts.

function described<T extends z.ZodMiniType>(schema: T, description: string): T {
  z.globalRegistry.add(schema, { description });
  return schema;
}

const optional = <T extends z.ZodMiniType>(schema: T, description: string): z.ZodMiniOptional<T> =>
  described(z.optional(schema), description);

/** A map that has only the given keys. */
function map<Shape extends z.core.$ZodLooseShape>(
  shape: Shape,
  example: string,
): z.ZodMiniObject<Shape, z.core.$strict> {
  const error = (issue: { code: string }): string =>
    issue.code === "unrecognized_keys" ? Object.keys(shape).join(", ") : `must hold keys and values, as in ${example}`;
  return z.strictObject(shape, { error });
}

type Scalar = z.ZodMiniUnion<readonly [z.ZodMiniNumber<number>, z.ZodMiniString<string>]>;
const scalar = (error: string): Scalar => z.union([z.number(), z.string()], { error });

const length = scalar("must be a length, such as 6, 25 um or 6 ± 0.005");
const value = scalar("must be a number, a complex number such as 3.8-0.02j, or a formula in f");

const name = scalar("must be a material's name");

const atMostTheLayers = z.maxLength(
  CELL_LIMITS.layers + 1,
  `bounds more layers than the limit of ${CELL_LIMITS.layers}`,
);
const boundaries = z
  .array(length, "must be a list from the inside out, such as [3.04, 7]")
  .check(
    z.minLength(2, "needs an inner and an outer value; the first is 0 where there is no centre conductor"),
    atMostTheLayers,
  );
const heights = z
  .array(length, "must be a list from the floor up, such as [0, 10.16]")
  .check(z.minLength(2, "needs a lower and an upper value, such as [0, 10.16]"), atMostTheLayers);

const AMOUNT_ERROR = `must be a number from −${CELL_LIMITS.unevenness} to ${CELL_LIMITS.unevenness}, such as 0.1 for 10 %`;
const amount = z
  .number(AMOUNT_ERROR)
  .check(z.gte(-CELL_LIMITS.unevenness, AMOUNT_ERROR), z.lte(CELL_LIMITS.unevenness, AMOUNT_ERROR));
const unevenness = map(
  {
    along: optional(amount, "ε − 1 and μ − 1 vary as 1 + along·x, with x from −1 at port 1's face to 1."),
    around: optional(amount, "They vary as 1 + around·cos φ."),
  },
  "{ around: 0.1 }",
);

const section = map(
  {
    diameters: optional(boundaries, "Boundaries of the layers from the inside out; 0 first means no centre conductor."),
    radii: optional(boundaries, "In place of diameters."),
    width: optional(length, "Of a rectangular guide's broad wall; the same in every section."),
    heights: optional(heights, "In a rectangular guide, the boundaries of the layers from the floor up."),
    layers: optional(z.array(name, LAYERS_ERROR), "The material of each layer, from the inside out or the floor up."),
    slab: optional(name, "The material of a flat layer, beyond an open end or in free space. It has only a length."),
    eccentricity: optional(
      scalar("must be a length or resting"),
      "From the ring's axis to the line's: a length, or resting.",
    ),
    unevenness: optional(unevenness, "How much denser the section is at one end, or on one side."),
    length: optional(length, "For a port, from the calibration plane to the junction, and 0 by default."),
  },
  "{ diameters: [3.04, 7], layers: [air], length: 20 }",
);

const material = map(
  {
    eps: optional(value, "Relative permittivity, ε′ − jε″."),
    eps_s: optional(value, "Relative permittivity across the axis."),
    eps_z: optional(value, "Relative permittivity along the axis."),
    mu: optional(value, "Relative permeability, μ′ − jμ″."),
    mu_s: optional(value, "Relative permeability across the axis."),
    mu_z: optional(value, "Relative permeability along the axis."),
    sigma: optional(value, "Conductivity in S/m."),
    sigma_s: optional(value, "Conductivity across the axis, in S/m."),
    sigma_z: optional(value, "Conductivity along the axis, in S/m."),
    file: optional(z.string("must be a path"), "A saved result or a table of ε and μ, relative to the cell file."),
  } satisfies Record<MaterialKey | "file", unknown>,
  "{ eps: 2.05-0.0005j }",
);

const WALL_ERROR = "must be electric, magnetic, { conductivity: 5.8e7 } or { impedance: 0.1+0.1j }";
const perfectWall = z.enum(["electric", "magnetic"]);
const surface = {
  conductivity: optional(scalar("must be a number of S/m"), "Of the metal, in S/m."),
  impedance: optional(scalar("must be a complex number of ohms"), "Surface impedance in Ω."),
};
const oneWall = z.union([perfectWall, map(surface, "{ conductivity: 5.8e7 }")], { error: WALL_ERROR });
const eachWall = {
  inner: optional(oneWall, "The centre conductor."),
  outer: optional(oneWall, "The outer conductor."),
};
const walls = z.union([perfectWall, map({ ...surface, ...eachWall }, "{ conductivity: 5.8e7 }")], {
  error: WALL_ERROR,
});

export const cellFileSchema = map(
  {
    $schema: optional(z.string("must be a path or an address"), "Where an editor finds this schema."),
    version: optional(z.literal([1, "1"], "must be 1: a later version needs a newer coaxfit"), "Of the file's format."),
    unit: optional(z.string("must be a unit of length, such as mm"), "Of bare lengths; mm by default."),
    excitation: optional(
      z.enum([...EXCITATIONS, "TE10"], `must be one of ${EXCITATIONS.join(", ")}, or TE10 in a rectangular guide`),
      "The mode at the ports, or the family of modes of a resonator.",
    ),
    termination: optional(
      z.enum(["port", "short", "closed"], "must be short, closed or port. An open end is written as slab sections"),
      "A short closes the last section, or backs the last slab. A resonator is closed at both ends.",
    ),
    angle: optional(
      scalar("must be a number of degrees, such as 45 or 45 ± 0.5"),
      "Of a plane wave in free space, in degrees from the normal.",
    ),
    polarisation: optional(z.enum(POLARISATIONS, "must be te or tm"), "Of a plane wave at an angle."),
    reference: optional(scalar("must be line, or an impedance in ohms"), "What the data refer to: line, or ohms."),
    wall: optional(walls, "The conductors; perfect electric walls by default."),
    exact: optional(
      z.boolean("must be true or false"),
      "The cell and the sample are just as stated, as in a simulation.",
    ),
    filled: optional(z.boolean("must be true or false"), "The sample touches the metal wherever it is drawn so."),
    materials: optional(
      z.nullable(z.record(z.string(), z.nullable(material), "must name each material, as in { ptfe: { eps: 2.05 } }")),
      "Materials by name. air and vacuum are built in, and sample is what a fit solves for.",
    ),
    sections: described(
      z
        .array(section, "must be a list of sections, each on a line that starts with a dash")
        .check(
          z.minLength(1, "needs at least one section"),
          z.maxLength(CELL_LIMITS.sections, `holds more than the limit of ${CELL_LIMITS.sections} sections`),
        ),
      "Lengths of uniform guide, from port 1. The first and the last are the ports, unless slabs or a short end the cell.",
    ),
  },
  "sections: [{ diameters: [3.04, 7], layers: [air] }]",
);

/** A cell file as it is written. */
export type CellFile = z.infer<typeof cellFileSchema>;
