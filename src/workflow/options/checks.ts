// What the library accepts for a value. zod is handed in, so that only the library loads it and the command does not.
import type * as zod from "zod/mini";
import { listed } from "../../input/wording.js";

export interface Check {
  /** Completes "The option … takes". */
  readonly takes: string;
  readonly schema: (z: typeof zod) => zod.ZodMiniType;
}

export const SWITCH: Check = { takes: "true or false", schema: (z) => z.boolean() };
export const NUMBER: Check = { takes: "a number", schema: (z) => z.number() };
export const FUNCTION: Check = { takes: "a function", schema: (z) => z.custom((value) => typeof value === "function") };

export const words = (takes: string): Check => ({ takes, schema: (z) => z.string() });

export const between = (least: number, most: number, unit: string): Check => ({
  takes: `a number of ${unit}, from ${least} to ${most}`,
  schema: (z) => z.number().check(z.gte(least), z.lte(most)),
});

export const choice = (choices: readonly string[]): Check => ({
  takes: `one of ${choices.join(", ")}`,
  schema: (z) => z.enum(choices),
});

export const list = (each: Check, takes: string): Check => ({ takes, schema: (z) => z.array(each.schema(z)) });

export const names = (choices: readonly string[]): Check =>
  list(choice(choices), `a list of any of ${listed(choices)}`);

export const either = (takes: string, ...checks: Check[]): Check => ({
  takes,
  schema: (z) => z.union(checks.map(({ schema }) => schema(z))),
});

/** From `limit` metres on, a length is far likelier to be a number of millimetres. */
export const metres = (limit: number): Check => ({
  takes: `a length in metres, under ${limit}: write 2 mm as 2e-3`,
  schema: (z) => z.number().check(z.gt(-limit), z.lt(limit)),
});

/** The same, alone or with its standard uncertainty. */
export const dimension = (limit: number): Check => ({
  takes: `${metres(limit).takes}, or with its uncertainty as { value: 2e-3, u: 5e-6 }`,
  schema: (z) => {
    const value = metres(limit).schema(z);
    const stated = z.strictObject({ value, u: z.optional(z.number().check(z.gte(0), z.lt(limit / 100))) });
    return z.union([value, stated]);
  },
});

export const ANGLE: Check = {
  takes: "a number of degrees from 0 to 90, or with its uncertainty as { value: 45, u: 0.5 }",
  schema: (z) => {
    const value = between(0, 90, "degrees").schema(z);
    return z.union([value, z.strictObject({ value, u: z.optional(value) })]);
  },
};

export const WASHERS: Check = {
  takes: "the length of each in metres and its ε, as in { length: 0.0017, eps: 2.05 }",
  schema: (z) => z.strictObject({ length: dimension(0.1).schema(z), eps: z.number().check(z.gte(1)) }),
};

export const COMPLEX: Check = {
  takes: "a complex number, such as { re: 2.1, im: -0.001 }",
  schema: (z) => z.object({ re: z.number(), im: z.number() }),
};

/** No analyser stops below 1 kHz, so a sweep that does was meant in GHz or MHz. */
export const LEAST_TOP_FREQUENCY = 1000;

export const FREQUENCY: Check = {
  takes: `a frequency in Hz, from ${LEAST_TOP_FREQUENCY} on: write 2 GHz as 2e9`,
  schema: (z) => z.number().check(z.gte(LEAST_TOP_FREQUENCY)),
};

export const BAND: Check = {
  takes: "the lowest and then the highest frequency in Hz, such as [1e9, 8e9]",
  schema: (z) =>
    z
      .tuple([z.number(), z.union([z.number(), z.literal(Infinity)])])
      .check(z.refine(([low, high]) => low <= high && high >= LEAST_TOP_FREQUENCY)),
};

export const REFERENCE = either('a number of ohms, or "line"', NUMBER, choice(["line"]));

/** An ε or a μ. */
export const VALUE: Check = either(`a number or ${COMPLEX.takes}`, NUMBER, COMPLEX);
