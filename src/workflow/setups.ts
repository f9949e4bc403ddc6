// What the user says of each measurement. It stays as it was typed, so it can be sent to a worker and kept in a result.
import { InputError, type Refusal } from "../input/error.js";
import { type Message, type OptionValues, partsOf, say, textOf } from "../input/message.js";
import type { FitOptions } from "../inversion/options.js";
import type { Identity, SampleSummary } from "../report/summary.js";
import { stemOf, subfolderNames } from "./names.js";
import { type Entries, type Flags, flagsOf, libraryOptions, mapFiles, ownOptions } from "./options/entry.js";
import { CALIBRATION, DATA, FIT, GRADE, METHOD, QUESTION, SOURCES } from "./options/fit.js";

/** A file's bytes, with its name as the user gave it. */
export interface InputFile {
  readonly name: string;
  readonly data: Uint8Array;
}

/** Gives the file of a name: from the disk, or from those that the page holds. */
export type ReadInput = (name: string) => InputFile;

export interface Setup {
  /** Several are parts of the one measurement. */
  readonly files: readonly string[];
  readonly options: OptionValues;
}

/** What gives one result. */
export interface Sample {
  readonly identity: Identity;
  /** Its rows, if it is from a sheet. */
  readonly place?: string;
  /** Several are a joint fit. */
  readonly setups: readonly Setup[];
  /** Why its rows cannot be fitted. */
  readonly refusal?: Refusal;
}

export type FitFlags = Flags<typeof FIT>;

export function setupsOf(table: Entries, files: readonly string[], typed: OptionValues): Setup[] {
  if (typed.merge === undefined)
    return files.map((file, i) => ({ files: [file], options: ownOptions(table, typed, i, files.length) }));
  // Each part may have columns of its own.
  const { columns, ...rest } = typed;
  return [{ files, options: { ...ownOptions(table, rest, 0, 1), ...(columns && { columns }) } }];
}

/** Files that are fitted one by one, or together. */
export function samplesOf(files: readonly string[], typed: OptionValues): Sample[] {
  const setups = setupsOf(FIT, files, typed);
  const groups = typed.joint ? [setups] : setups.map((setup) => [setup]);
  return groups.map((own) => ({ identity: { file: own[0].files[0] }, setups: own }));
}

export function failureOf({ identity, place }: Sample, message: Message): SampleSummary {
  const parts = partsOf(place ? say`${place}: ${message}` : message);
  return { ...identity, warnings: [], error: textOf(parts), errorParts: parts };
}

/** A subfolder for each sample of a batch. */
export const folderNames = (samples: readonly Pick<Sample, "identity">[]): string[] =>
  subfolderNames(
    samples.map(({ identity }) => identity.name?.slice(0, 100) ?? stemOf(identity.file)),
    String,
  );

/** Options with others over them. Those that cannot go with the others are dropped. */
export function overridden(under: OptionValues, over: OptionValues): OptionValues {
  const table: Entries = FIT;
  const excludes = (one: string, other: string): boolean => table[one]?.excludes?.includes(other) ?? false;
  const isKept = (name: string): boolean =>
    !Object.keys(over).some((other) => excludes(name, other) || excludes(other, name));
  return { ...Object.fromEntries(Object.entries(under).filter(([name]) => isKept(name))), ...over };
}

/** Every file that a setup reads, with the option that names it. */
export function inputsOf({ files, options }: Setup): { name: string; role: string }[] {
  const inputs = files.map((name) => ({ name, role: "measurement" }));
  mapFiles(FIT, options, (name, role) => (role in SOURCES || inputs.push({ name, role }), name));
  return inputs;
}

export const inputNames = (setups: readonly Setup[]): string[] => [
  ...new Set(setups.flatMap(inputsOf).map(({ name }) => name)),
];

/** The options that the library's `fit` takes. */
export const OF_FIT = { ...QUESTION, ...METHOD, ...GRADE, ...CALIBRATION, ...DATA };

/** What one sample's measurements share is an option of its fit, and is reported as one. */
export function fitOptionsOf(setups: readonly Setup[]): FitOptions {
  const [flags, ...others] = setups.map(({ options }) => flagsOf(FIT, options));
  const shared = <Name extends "noise" | "reference">(name: Name): FitFlags[Name] =>
    others.every((other) => other[name] === flags[name]) ? flags[name] : undefined;
  const [band, ...bands] = flags.band ?? [];
  return {
    ...libraryOptions(OF_FIT, flags),
    ...{ noise: shared("noise"), reference: shared("reference"), band, bands: bands.length > 0 ? bands : undefined },
    thickness: flags.probe && flags.length?.value,
  };
}

/** Reads from files that are known by their bare names, as a browser gives them. */
export const readerOf =
  (files: readonly InputFile[]): ReadInput =>
  (name) => {
    const file = files.find((each) => [name, name.replace(/^.*[/\\]/, "")].includes(each.name));
    if (file) return file;
    throw new InputError(
      `${name} is not among the files. Add it to the measurements, or else under “Known materials”.`,
      "missing-file",
    );
  };

/** A larger table is a long sweep, and is not read twice to see if it is a sheet of samples. */
export const MOST_SHEET_BYTES = 2e6;
