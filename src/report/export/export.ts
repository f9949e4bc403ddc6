import { componentOf, nameOf } from "../../derived/components.js";
import { passivePoints } from "../../derived/passive.js";
import { type Inherited, type MaterialResult, inherit, isUnusable } from "../../derived/trust.js";
import { InputError } from "../../input/error.js";
import { type Finding, note } from "../../input/finding.js";
import { listed, quote, rounded } from "../../input/wording.js";
import { median } from "../../numerics/statistics.js";
import { LOSS, REAL } from "../quantities.js";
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

/** A solver takes no uncertainty, so its user is told of it in words. */
function uncertaintyNote({ solved, points }: MaterialResult): Finding {
  const shares = solved.map((unknown) => {
    const values = points.map((point) => point[componentOf(unknown)]);
    const [real, loss] = [REAL, LOSS].map(({ u }) => rounded(median(values.map((value) => u(value) ?? NaN))));
    return `${nameOf(unknown)} has ${real} in its real part and ${loss} in its loss`;
  });
  return note(
    "uncertainty",
    `As a median standard uncertainty, ${listed(shares)}. Most of that moves the whole curve, and does not average out.`,
  );
}

/** Writes a result as a passive material for a field solver. `name` is the material's, and the stem of its files. */
export function exportResult(result: MaterialResult, format: ExportFormat, name = "material"): Exported {
  if (!Object.hasOwn(WRITERS, format)) {
    throw new InputError(`${quote(String(format))} is not a format. There are ${listed(Object.keys(WRITERS))}.`);
  }
  const { points, warnings } = passivePoints(result);
  const assumed = assumptions({ ...result, points });
  const findings = [
    ...warnings,
    !!assumed && note("assumed", `Assumed: ${assumed}.`),
    uncertaintyNote({ ...result, points }),
  ];
  const identifier = identifierOf(name) + (isUnusable(result) ? "_not_to_be_used" : "");
  const written = WRITERS[format]({ ...inherit(result, findings), name: identifier, points });
  return {
    ...inherit(result, [...findings, ...written.findings]),
    files: written.files.map(({ part, extension, text }) => ({
      name: `${name}${part ? `_${part}` : ""}.${extension}`,
      text,
    })),
  };
}
