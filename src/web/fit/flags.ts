// From the form to the flags of `fit`, which the command line's own code then carries out.
import { parseCalibration } from "../../apparatus/stages/grades.js";
import { parseEccentricity } from "../../cell/eccentricity.js";
import { parseBand, parseFrequency, parseLength, parseReference } from "../../cell/units.js";
import type { Dimension, Unknown } from "../../inversion/options.js";
import type { Parameter } from "../../measurement/measurement.js";
import { parsePorts } from "../../measurement/ports.js";
import type { CellFlags } from "../../workflow/cells.js";
import type { FitFlags } from "../../workflow/flags.js";
import type { ReadFlags } from "../../workflow/sources.js";
import { parseCelsius, parseDiameters, parsePermittivity, parsePositive, wholeParser } from "../../workflow/values.js";
import { Arguments, asPath, ownId } from "../arguments.js";
import { applies, checkedIn, element, isChecked, valueOf } from "../fields.js";
import { fileAt, rowsIn } from "../files.js";
import { FieldError } from "../messages.js";

export const measurementRows = (): string[] => rowsIn("measurements");

export const measurementNames = (): string[] => measurementRows().map((row) => fileAt(row)!.name);

export const fitArguments = (): Arguments =>
  new Arguments(["fit", ...measurementNames().map(asPath)], measurementRows());

/** The name of the one file of a file field, or of the cell's text. */
const nameIn = (id: string): string | undefined =>
  applies(id) ? fileAt(element(`${id}-list`) ? (rowsIn(id)[0] ?? id) : id)?.name : undefined;

function eachFile(args: Arguments, flag: "cell" | "empty"): string[] | undefined {
  const names = args.controlsOf(flag, nameIn)?.map((id) => nameIn(id)!);
  names?.forEach((name) => args.add(flag, asPath(name)));
  return names;
}

export const readFlags = (args: Arguments): ReadFlags => ({
  merge: args.isOn("merge"),
  columns: args.each("columns", String, "auto"),
  ports: args.one("ports", parsePorts),
});

export function cellFlags(args: Arguments): CellFlags & Pick<FitFlags, "cell"> {
  const flags = {
    cell: eachFile(args, "cell"),
    line: args.each("line", String),
    probe: args.each("probe", parseDiameters),
    filling: args.each("filling", parsePermittivity),
    length: args.each("length", parseLength),
    holder: args.each("holder", parseLength),
    offset: args.each("offset", parseLength),
    bore: args.each("bore", parseLength),
    diameter: args.each("diameter", parseLength),
    height: args.each("height", parseLength),
    short: args.isOn("short"),
    eccentricity: args.each("eccentricity", parseEccentricity),
    wall: args.each("wall", parsePositive),
  };
  const needs = [
    ["cell", "Type or load a cell file."],
    ["line", "Choose the line or guide that holds the sample."],
    ["probe", "Give the diameter of the centre conductor and the inside diameter of the outer one, as in 0.6, 1.6."],
    ["filling", "Give the permittivity of the insulator between the probe's conductors."],
  ] as const;
  for (const [flag, message] of needs) if (applies(flag) && !flags[flag]) throw new FieldError(flag, message);
  return flags;
}

function solve(args: Arguments): Unknown[] {
  const unknowns = `${valueOf("eps")},${valueOf("mu")}`.split(",").filter(Boolean) as Unknown[];
  if (unknowns.length === 0) throw new FieldError("solve", "Choose at least one unknown.");
  if (String(unknowns) !== "eps") args.add("solve", String(unknowns));
  return unknowns;
}

/** Until the user changes them, the boxes only show what the fit adjusts by itself. */
function adjust(args: Arguments): Dimension[] | undefined {
  if (!element("adjust").dataset.chosen) return undefined;
  args.add("adjust", String(checkedIn("adjust")) || "none");
  return checkedIn("adjust") as Dimension[];
}

function standards(args: Arguments): FitFlags["standard"] {
  const rows = rowsIn("standard");
  if (rows.length === 0) return undefined;
  return rows.map((row) => {
    const [id, file] = [ownId("standard", row), fileAt(row)!.name];
    if (!valueOf(id))
      throw new FieldError(id, "Say what this is: short, air, a liquid, or a material of the cell file.");
    args.add("standard", `${valueOf(id)}=${file}`);
    return { name: valueOf(id), file };
  });
}

function adapters(args: Arguments): FitFlags["adapters"] {
  const pairIn = (id: string): (string | undefined)[] => [1, 2].map((port) => nameIn(`${id}-${port}`));
  return args
    .controlsOf("adapters", (id) => pairIn(id).some(Boolean))
    ?.map((id) => {
      const [first, second] = pairIn(id);
      const pair = second ? [first, second] : [first];
      args.add("adapters", asPath(pair.join(",")));
      return pair;
    });
}

export function fitFlags(args: Arguments): FitFlags {
  if (valueOf("accuracy") && valueOf("modes")) throw new FieldError("modes", "Give --accuracy or --modes, not both.");
  return {
    joint: args.isOn("joint"),
    separate: args.isOn("separate"),
    ...readFlags(args),
    ...cellFlags(args),
    filled: args.isOn("filled"),
    exact: args.isOn("exact"),
    solve: solve(args),
    model: args.one("model", (text) => [text]),
    adjust: adjust(args),
    calibration: args.one("calibration", (text) => parseCalibration(text) && text),
    thru: args.one("thru", parseLength),
    empty: eachFile(args, "empty"),
    standard: standards(args),
    temperature: args.one("temperature", parseCelsius),
    adapters: adapters(args),
    noise: args.each("noise", parsePositive),
    band: args.several("band", parseBand),
    reference: args.each("reference", parseReference),
    use: args.ticked<Parameter>("use"),
    negate: args.ticked<Parameter>("negate"),
    accuracy: args.one("accuracy", parsePositive),
    modes: args.one("modes", wholeParser(1)),
    at: args.one("at", parseFrequency),
    compare: args.isOn("compare"),
  };
}

/** Whether the files are fitted one by one. */
export const isBatch = (): boolean => isChecked("batch");
