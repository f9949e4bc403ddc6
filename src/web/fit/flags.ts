// From the form to the options of `fit`, which the command line's own code then carries out.
import type { Entries } from "../../workflow/options/entry.js";
import { Arguments, type Readers, asPath, nameIn } from "../arguments.js";
import { applies, checkedIn, element, valueOf } from "../fields.js";
import { fileAt, rowsIn } from "../files.js";
import { FieldError } from "../messages.js";
import { ownId } from "../own-values.js";

export const measurementRows = (): string[] => rowsIn("measurements");

export const measurementNames = (): string[] => measurementRows().map((row) => fileAt(row)!.name);

const READERS: Readers = {
  solve(args) {
    const unknowns = [valueOf("eps"), valueOf("mu")].filter(Boolean).join(",");
    if (!unknowns) throw new FieldError("solve", "Choose at least one unknown.");
    if (unknowns !== "eps") args.add("solve", unknowns);
  },

  /** Until the user changes them, the boxes only show what the fit adjusts by itself. */
  adjust(args) {
    if (element("adjust").dataset.chosen) args.add("adjust", String(checkedIn("adjust")) || "none");
  },

  standard(args) {
    for (const row of rowsIn("standard")) {
      const id = ownId("standard", row);
      if (!valueOf(id))
        throw new FieldError(id, "Say what this is: short, air, a liquid, or a material of the cell file.");
      args.add("standard", `${valueOf(id)}=${fileAt(row)!.name}`);
    }
  },

  adapters(args) {
    const pairIn = (id: string): string[] => [1, 2].flatMap((port) => nameIn(`${id}-${port}`) ?? (port > 1 ? [] : ""));
    args
      .controlsOf("adapters", (id) => pairIn(id).some(Boolean))
      ?.forEach((id) => args.add("adapters", String(pairIn(id))));
  },
};

/** The fields that the kind of cell cannot do without. */
const NEEDS = [
  ["cell", "Type or load a cell file."],
  ["probe", "Give the diameter of the centre conductor and the inside diameter of the outer one, as in 0.6, 1.6."],
  ["split-cylinder", "Give the cylinder's diameter and the depth of each half, as in 38.1, 25."],
  ["filling", "Give the permittivity of the insulator between the probe's conductors."],
] as const;

/** Those of the form's options that a table has, with the own values of the measurements in `rows`. */
export function fitArguments(table: Entries, rows = measurementRows()): Arguments {
  const files = nameIn("sheet") ? [] : measurementNames().map(asPath);
  const args = new Arguments(["fit", ...files], rows).read(table, READERS);
  for (const [flag, message] of nameIn("sheet") ? [] : NEEDS)
    if (flag in table && applies(flag) && !args.typed[flag]) throw new FieldError(flag, message);
  return args;
}
