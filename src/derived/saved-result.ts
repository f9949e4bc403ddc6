// Opens the JSON that `fit` saved or printed, and says what any other file is.
import * as z from "zod/mini";
import { COMPONENTS, type Component } from "../cell/material.js";
import { decodeText } from "../input/decode.js";
import { InputError } from "../input/error.js";
import { HARMS } from "../input/finding.js";
import { option, say } from "../input/message.js";
import { quote } from "../input/wording.js";
import { UNKNOWNS } from "../inversion/options.js";
import type { Flag } from "../inversion/result.js";
import { componentOf } from "./components.js";
import type { MaterialResult } from "./trust.js";

/** A result takes up to 1.6 kB a point, and JavaScript holds no text of much over this length. */
const MAX_RESULT_BYTES = 500_000_000;

/** Call this with a file's size before loading it. */
export function checkResultSize(bytes: number, fileName: string): void {
  if (bytes <= MAX_RESULT_BYTES) return;
  throw new InputError(
    say`${fileName} is past the limit of ${MAX_RESULT_BYTES / 1e6} MB for a result. Fit fewer points, with
      ${option("band")}.`,
  );
}

const forEachComponent = <T>(schema: T): Record<Component, T> =>
  Object.fromEntries(COMPONENTS.map((component) => [component, schema])) as Record<Component, T>;

/** JSON writes a number that is not finite as null. */
const number = z.pipe(
  z.nullable(z.number()),
  z.transform((value) => value ?? NaN),
);
const deviation = z.optional(number.check(z.refine((value) => !(value < 0))));

const POINT = z.object({
  frequency: z.number().check(z.positive()),
  ...forEachComponent(z.object({ re: number, im: number, u_re: deviation, u_im: deviation, u_tan_delta: deviation })),
  correlation: z.optional(z.array(z.array(number))),
  // A later version may have more flags.
  flags: z.array(z.custom<Flag>((flag) => typeof flag === "string" && /^[\w-]{1,40}$/.test(flag))),
});

/** Only a series needs these two, so a result opens without them. */
const MODEL = z
  .object({
    name: z.string(),
    parameters: z.array(
      z.object({
        unknown: z.enum(UNKNOWNS),
        name: z.string(),
        unit: z.string(),
        value: number,
        u: number,
        undetermined: z.optional(z.literal(true)),
      }),
    ),
    correlation: z.array(z.array(number)),
    chiSquare: number,
    degreesOfFreedom: number,
  })
  .check(
    z.refine(({ parameters, correlation }) =>
      [correlation, ...correlation].every(({ length }) => length === parameters.length),
    ),
  );
const BUDGET = z.array(z.object({ source: z.string(), u: z.record(z.string(), z.object({ re: number, im: number })) }));

/** A saved result's remedies are only named, as its fit is no longer at hand. */
const MENTION = z.object({
  options: z.record(z.string(), z.union([z.string(), z.literal(true), z.array(z.string())])),
});
const FINDING = z.object({
  code: z.string(),
  text: z.string(),
  parts: z.catch(z.optional(z.array(z.union([z.string(), MENTION]))), undefined),
  figures: z.catch(z.optional(z.record(z.string(), number)), undefined),
  harm: z.enum(HARMS),
});

const HEAD = z.object({
  version: z.literal(1),
  verdict: z.optional(z.enum(["sound", "caveats", "unusable"])),
  warnings: z.array(z.string()),
  findings: z.optional(z.array(FINDING)),
  solved: z.array(z.enum(UNKNOWNS)).check(z.minLength(1), z.maxLength(COMPONENTS.length)),
  components: z.object(forEachComponent(z.enum(["solved", "isotropic", "tied", "fixed"]))),
  model: z.catch(z.optional(MODEL), undefined),
  budget: z.catch(z.optional(BUDGET), undefined),
  measurements: z.catch(z.optional(z.array(z.object({ files: z.array(z.string()) }))), undefined),
  points: z.array(z.unknown()).check(z.minLength(1)),
});

const REMEDY = "Give the result.json that a fit saved.";

/** The documents of the other commands, each by a key that a fit's lacks. */
const OTHER_DOCUMENTS = { modes: "modes", layers: "derive", files: "export", format: "read", sections: "" } as const;

function parseJson(text: string, fileName: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    if (/^\s*\{"file":.*\n\s*\{"file":/.test(text)) {
      throw new InputError(`${fileName} holds a whole batch. Give the result.json of one of its samples.`);
    }
    const fault = /^\s*\{|^\{"version"/m.test(text)
      ? "it is cut short, or has other text mixed into its JSON"
      : "it is not JSON";
    throw new InputError(say`${fileName} is not a saved result: ${fault}. ${REMEDY}`);
  }
}

function refuseOtherKinds(document: unknown, fileName: string): void {
  const keys = (typeof document === "object" && document ? document : {}) as Record<string, unknown>;
  if (typeof keys.version === "number" && keys.version > 1) {
    throw new InputError(`${fileName} is of format version ${keys.version}. Open it with a newer coaxfit.`);
  }
  if ("solved" in keys && "rms" in keys) return;
  if (typeof keys.error === "string") {
    throw new InputError(`${fileName} holds no result, since that fit failed: ${quote(keys.error)}`);
  }
  const [, command] = Object.entries(OTHER_DOCUMENTS).find(([key]) => key in keys) ?? [];
  const source = command ?? ("solved" in keys ? "plan" : "warnings" in keys && "points" in keys ? "simulate" : "");
  throw new InputError(
    say`${fileName} is not the result of a fit${source && `: it looks like the output of coaxfit ${source}`}. ${REMEDY}`,
  );
}

/** Reads the JSON of a fit, as `result.json` holds it and as `fit --json` prints it. */
export function parseResult(data: Uint8Array | string, fileName = "The result"): MaterialResult {
  checkResultSize(data.length, fileName);
  const document = parseJson(decodeText(data, fileName), fileName);
  refuseOtherKinds(document, fileName);

  const damaged = (path: readonly PropertyKey[], fault = "is missing or not valid"): InputError => {
    const place = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`)).join("");
    return new InputError(`${fileName} is damaged: ${place.slice(1)} ${fault}. Run the fit again to save it anew.`);
  };
  const head = HEAD.safeParse(document);
  if (!head.success) throw damaged(head.error.issues[0].path);
  const { solved } = head.data;
  const isCorrelation = (matrix: number[][]): boolean =>
    matrix.length === 2 * solved.length &&
    matrix.every((row) => row.length === matrix.length && !row.some((r) => Math.abs(r) > 1.001));

  let previous = 0;
  const points = head.data.points.map((given, i) => {
    const { success, data: point, error } = POINT.safeParse(given);
    if (!success) throw damaged(["points", i, ...error.issues[0].path]);
    if (point.frequency < previous) throw damaged(["points", i, "frequency"], "is below the one before it");
    previous = point.frequency;
    for (const component of solved.map(componentOf)) {
      const lost = (["u_re", "u_im"] as const).find((key) => point[component][key] === undefined);
      if (lost) throw damaged(["points", i, component, lost]);
    }
    if (point.correlation && !isCorrelation(point.correlation)) throw damaged(["points", i, "correlation"]);
    return point;
  });
  return { ...head.data, points };
}
