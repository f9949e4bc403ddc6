// What a result says of its making, and the way from that to the same fit again.
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import type { Cell } from "../cell/cell.js";
import { formatCell } from "../cell/format.js";
import { decodeText } from "../input/decode.js";
import { type InputFile, type Setup, inputNames, inputsOf } from "./setups.js";

export interface Provenance {
  /** Of coaxfit. */
  readonly version: string;
  /** Every file that was read, by its path as it was given. Its role is `measurement`, `material`, or the option that names it. */
  readonly files: readonly { readonly name: string; readonly role: string; readonly sha256: string }[];
  /** Each one's files, and its options as they were typed. */
  readonly measurements: readonly Setup[];
  /** For each, the text of its cell file, or of one that says what its options do. */
  readonly cells: readonly string[];
}

export const hashOf = ({ data }: InputFile): string => bytesToHex(sha256(data));

/** These say what becomes of a result, and not what it is. */
const OF_OUTPUT = ["out", "json", "verbose", "jobs", "sheet", "again"];

export function provenanceOf(
  version: string,
  setups: readonly Setup[],
  cells: readonly Cell[],
  inputs: ReadonlyMap<string, InputFile>,
): Provenance {
  const named = setups.flatMap(inputsOf);
  return {
    version,
    files: [...new Set([...inputNames(setups), ...inputs.keys()])]
      .filter((name) => inputs.has(name))
      .map((name) => ({
        name,
        role: named.find((input) => input.name === name)?.role ?? "material",
        sha256: hashOf(inputs.get(name)!),
      })),
    measurements: setups.map(({ files, options }) => {
      const kept = Object.keys(options).filter((name) => !OF_OUTPUT.includes(name));
      return { files, options: Object.fromEntries(kept.sort().map((name) => [name, options[name]])) };
    }),
    cells: setups.map(({ options }, i) => {
      const file = inputs.get(String(options.cell));
      return file ? decodeText(file.data, file.name) : formatCell(cells[i]);
    }),
  };
}
