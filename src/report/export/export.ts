import { passivePoints } from "../../derived/passive.js";
import { type Inherited, type MaterialResult, inherit, isUnusable } from "../../derived/trust.js";
import { InputError } from "../../input/error.js";
import { listed, quote } from "../../input/wording.js";
import { assumptions } from "../text/material.js";
import { writeCst } from "./cst.js";
import { writeHfss } from "./hfss.js";
import type { Writer } from "./material.js";
import { writeTable } from "./table.js";

const WRITERS = { table: writeTable, hfss: writeHfss, cst: writeCst } as const satisfies Record<string, Writer>;

export type ExportFormat = keyof typeof WRITERS;

/** The result of `exportResult`. */
export interface Exported extends Inherited {
  /** The main file first. Only `hfss` has more. */
  files: { name: string; text: string }[];
}

/** Letters, digits and underscores. A character beyond ASCII gives its code, so that "样品" and "对照" stay two materials. */
const identifierOf = (name: string): string =>
  name
    .normalize()
    .replace(/\W/gu, (character) => (character < "\x80" ? "_" : `_u${character.codePointAt(0)!.toString(16)}`));

/** Writes a result as a passive material for a field solver. `name` is the material's, and the stem of its files. */
export function exportResult(result: MaterialResult, format: ExportFormat, name = "material"): Exported {
  if (!Object.hasOwn(WRITERS, format)) {
    throw new InputError(`${quote(String(format))} is not a format. There are ${listed(Object.keys(WRITERS))}.`);
  }
  const { points, warnings } = passivePoints(result);
  const assumed = assumptions({ ...result, points });
  const head = inherit(result, warnings, assumed ? [`Assumed: ${assumed}.`] : []);
  const identifier = identifierOf(name) + (isUnusable(result) ? "_not_to_be_used" : "");
  const written = WRITERS[format]({ ...head, name: identifier, points });
  return {
    ...head,
    warnings: [...head.warnings, ...(written.warnings ?? [])],
    notes: [...head.notes, ...written.notes],
    files: written.files.map(({ part, extension, text }) => ({
      name: `${name}${part ? `_${part}` : ""}.${extension}`,
      text,
    })),
  };
}
