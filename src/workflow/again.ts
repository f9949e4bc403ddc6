// A saved result's fit, made again.
import * as z from "zod/mini";
import { parseResult } from "../derived/saved-result.js";
import { decodeText } from "../input/decode.js";
import { InputError, unlessRefused } from "../input/error.js";
import { type Finding, caveat, note } from "../input/finding.js";
import { type OptionValues, option, say } from "../input/message.js";
import { quote } from "../input/wording.js";
import { ownOptions } from "./options/entry.js";
import { FIT } from "./options/fit.js";
import { type Provenance, hashOf } from "./provenance.js";
import { type InputFile, type ReadInput, type Setup, overridden } from "./setups.js";

const texts = z.array(z.string());

const SAVED = z.object({
  provenance: z.object({
    version: z.string(),
    files: z.array(z.object({ name: z.string(), role: z.string(), sha256: z.string() })),
    measurements: z
      .array(
        z.object({
          files: texts.check(z.minLength(1)),
          options: z.record(z.string(), z.union([z.literal(true), z.string(), texts])),
        }),
      )
      .check(z.minLength(1)),
    cells: texts,
  }),
});

export function provenanceIn({ name, data }: InputFile): Provenance {
  parseResult(data, name);
  const { success, data: saved } = SAVED.safeParse(JSON.parse(decodeText(data, name)));
  const refuse = (problem: string): InputError =>
    new InputError(say`${name} ${problem}, so ${option("again")} cannot repeat it.`, "no-provenance").about({
      file: name,
    });
  if (!success) throw refuse("does not say how it was made, as results of version 1 and of the library do not");
  const options = saved.provenance.measurements.flatMap((each) => Object.keys(each.options));
  // A result must not be able to say where files are written.
  const stranger = options.find((each) => !Object.hasOwn(FIT, each) || each === "out");
  if (stranger) throw refuse(`was made with the option ${quote(stranger)}, which this version does not have`);
  return saved.provenance;
}

/** The measurements of an earlier fit, with `typed` over their options, a reader of their files, and what has changed. */
export function againOf(
  earlier: Provenance,
  version: string,
  typed: OptionValues,
  read: ReadInput,
): { setups: Setup[]; readInput: ReadInput; findings: Finding[] } {
  const { measurements, cells } = earlier;
  const setups = measurements.map(({ files, options }, i) => ({
    files,
    options: overridden(options, ownOptions(FIT, typed, i, measurements.length)),
  }));
  const findings =
    earlier.version === version
      ? []
      : [note("other-version", `The earlier result was made by coaxfit ${earlier.version}.`)];
  const kept = new Map<string, InputFile>();
  for (const { name, role, sha256 } of earlier.files.filter(({ role }) => !Object.hasOwn(typed, role))) {
    const file = unlessRefused(() => read(name));
    if (file && hashOf(file) === sha256) continue;
    const text = cells[measurements.findIndex(({ options }) => options.cell === name)];
    if (role === "cell" && text !== undefined) {
      kept.set(name, { name, data: new TextEncoder().encode(text) });
      const held = "The cell that the earlier result holds is used.";
      findings.push(
        file
          ? caveat("file-changed", `${name} has changed since the earlier fit. ${held}`)
          : note("cell-kept", `${name} is missing. ${held}`),
      );
    } else if (file)
      findings.push(
        caveat("file-changed", `${name} has changed since the earlier fit, so this result may differ from it.`),
      );
  }
  return { setups, readInput: (name) => kept.get(name) ?? read(name), findings };
}
