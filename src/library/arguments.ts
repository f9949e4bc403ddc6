// Refuses arguments of the wrong name or kind, which a caller in plain JavaScript can pass.
import * as z from "zod/mini";
import { COMPONENTS } from "../cell/material.js";
import { suggestion } from "../cell/problems.js";
import { InputError } from "../input/error.js";
import { listed, quote } from "../input/wording.js";
import { PARAMETERS } from "../measurement/measurement.js";
import type { MeasurementFile } from "../measurement/read.js";
import { COMPLEX, type Check, LEAST_TOP_FREQUENCY, list, words } from "../workflow/options/checks.js";

function shown(value: unknown): string {
  if (value instanceof Promise) return "a promise: await it first";
  if (typeof value === "string") return quote(value);
  if (Array.isArray(value))
    return `[${value
      .slice(0, 3)
      .map((item) => (Array.isArray(item) ? "[…]" : shown(item)))
      .join(", ")}${value.length > 3 ? ", …" : ""}]`;
  if (value === null || ["number", "boolean", "undefined"].includes(typeof value)) return `${value as number}`;
  return typeof value === "object" ? "another object" : `a ${typeof value}`;
}

function refuse(message: string): never {
  throw new InputError(message, "invalid-argument");
}

/** `what` is as in "fit's option band". */
export function verify(what: string, { takes, schema }: Check, value: unknown): void {
  if (!schema(z).safeParse(value).success) refuse(`${what} takes ${takes}. It was given ${shown(value)}.`);
}

/** For an object of named values, such as a function's options. `owner` is as in "fit's options". */
export function verifyKeys<Given extends object>(
  owner: string,
  given: Given,
  checks: Record<keyof Given, Check>,
  required: readonly (keyof Given & string)[] = [],
): void {
  if (Object.prototype.toString.call(given) !== "[object Object]")
    refuse(`${owner} must be an object, and not ${shown(given)}.`);
  const names = Object.keys(checks) as (keyof Given & string)[];
  const stranger = Object.keys(given).find(
    (name) => !Object.hasOwn(checks, name) && given[name as never] !== undefined,
  );
  if (stranger !== undefined)
    refuse(`There is no ${quote(stranger)} in ${owner}. ${suggestion(stranger, names)}The names are ${listed(names)}.`);
  for (const name of names)
    if (given[name] !== undefined || required.includes(name)) verify(`In ${owner}, ${name}`, checks[name], given[name]);
}

/** The list itself, or a list of the one. */
export function oneOrMore<Item>(what: string, given: Item | readonly Item[]): readonly Item[] {
  const items = (Array.isArray(given) ? given : [given]) as readonly Item[];
  return items.length > 0 ? items : refuse(`${what} is an empty list. Give at least one.`);
}

/** A file's content. */
export type Data = string | Uint8Array | ArrayBuffer;

export function bytesOrText(what: string, data: Data): string | Uint8Array {
  if (typeof data === "string") return data;
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  if (isBuffer(data)) return new Uint8Array(data);
  refuse(`${what} takes a file's content: text, a Uint8Array or an ArrayBuffer. It was given ${shown(data)}.`);
}

/** Also one of another realm, such as a frame's. */
export const isBuffer = (value: unknown): value is ArrayBuffer =>
  Object.prototype.toString.call(value).endsWith("ArrayBuffer]");

/** A file, by the name that messages show. Its format is recognised by its content. */
export interface GivenFile {
  readonly name: string;
  readonly data: Data;
}

export const NAME = words("a name");

export function fileOf(what: string, file: GivenFile): MeasurementFile {
  const takes = "a file as { name, data }, since the library opens no path";
  verify(what, { takes, schema: () => z.object({ name: z.string() }) }, file);
  return { name: file.name, data: bytesOrText(`The data of ${file.name}`, file.data) };
}

export const ANYTHING: Check = { takes: "anything", schema: () => z.unknown() };

export const LIST = list(ANYTHING, "a list");

export const FREQUENCIES: Check = {
  takes: `a list of frequencies in Hz, which ends at ${LEAST_TOP_FREQUENCY} or above: write 2 GHz as 2e9`,
  schema: () => z.array(z.number()).check(z.refine((all) => all.some((each) => each >= LEAST_TOP_FREQUENCY))),
};

export const CELL: Check = {
  takes: "a cell from parseCell, lineCell or their like",
  schema: () =>
    z.object({
      kind: z.string(),
      sections: z.array(z.object({ radii: z.array(z.number()), layers: z.array(z.string()) })),
      materials: z.instanceof(Map),
      walls: z.object({}),
    }),
};

const each = <Name extends string>(names: readonly Name[], schema: z.ZodMiniType): Record<string, z.ZodMiniType> =>
  Object.fromEntries(names.map((name) => [name, schema]));

export const MEASUREMENT: Check = {
  takes: "a measurement from readMeasurement or loadMeasurement, with frequencies in Hz",
  schema: () =>
    z.object({
      files: z.array(z.string()),
      warnings: z.array(z.string()),
      references: z.array(z.number()),
      parameters: z.array(z.enum(PARAMETERS)),
      points: z.array(z.object({ frequency: z.number(), ...each(PARAMETERS, z.optional(COMPLEX.schema(z))) })),
    }),
};

export const RESULT: Check = {
  takes: "a result of fit or parseResult",
  schema: () =>
    z.object({
      warnings: z.array(z.string()),
      solved: z.array(z.string()).check(z.minLength(1)),
      components: z.object({}),
      points: z
        .array(z.object({ frequency: z.number(), flags: z.array(z.string()), ...each(COMPONENTS, z.object({})) }))
        .check(z.minLength(1)),
    }),
};
