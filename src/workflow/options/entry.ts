// What the table says of an option, and the way from typed text to values that follows from it.
import { InputError } from "../../input/error.js";
import { type KeyOf, type OptionName, type OptionValues, keyOf, option, say } from "../../input/message.js";
import { counted } from "../../input/wording.js";
import type { Check } from "./checks.js";

/** A kind of value, as users type it. */
export interface Kind<Value> {
  /** Stands for the value in help, as `l` does in `--length <l>`. */
  readonly shape: string;
  /** Its refusal need not name the option. */
  readonly read: (text: string) => Value;
  /** Of a list: what joins the texts of an option that is given several times. */
  readonly joiner?: string;
  /** The text with each file that it names replaced. */
  readonly mapFiles?: (text: string, map: (file: string) => string) => string;
}

export interface Entry {
  /** For `--help` and the manual. */
  readonly help: string;
  /** On the page. An option with none belongs to the terminal alone. */
  readonly label?: string;
  /** What a blank field of the page shows. */
  readonly hint?: string;
  /** A switch has none. */
  readonly kind?: Kind<unknown>;
  /** It may be given any number of times, and its value is then a list. */
  readonly repeats?: true;
  /** It is given once for all the measurements, or once for each. */
  readonly each?: true;
  readonly required?: true;
  readonly excludes?: readonly string[];
  /** The library's function takes it under the same name in camel case, and checks it so. */
  readonly library?: Check;
}

export type Entries = Readonly<Record<string, Entry>>;

type ValueOf<One> = One extends { kind: Kind<infer Value> }
  ? One extends { repeats: true }
    ? readonly Value[]
    : Value
  : boolean;

/** The values of a table's options, in SI units. */
export type Flags<Table> = { readonly [Name in keyof Table]?: ValueOf<Table[Name]> } & {
  readonly [Name in keyof Table as Table[Name] extends { required: true } ? Name : never]: ValueOf<Table[Name]>;
};

export const textsOf = (given: OptionValues[string]): readonly string[] =>
  given === undefined || given === true ? [] : [given].flat();

/** Reads one text of an option. A refusal starts with the option's name. */
function readValue<Value>(name: string, { read }: Kind<Value>, text: string): Value {
  try {
    return read(text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const named = option(name as OptionName);
    throw error.restated((sentence) => say`${named}: ${sentence}`).about({ option: name });
  }
}

function valueOf(name: string, { kind, repeats }: Entry, texts: readonly string[]): unknown {
  if (!kind) return true;
  if (repeats) return texts.map((text) => readValue(name, kind, text));
  const distinct = [...new Set(texts)];
  if (distinct.length === 1 || kind.joiner) return readValue(name, kind, distinct.join(kind.joiner));
  throw new InputError(
    say`${option(name as OptionName)} is given ${texts.length} times. Give it once.`,
    "repeated-option",
  );
}

/** The values of those typed options that a table has. */
export function flagsOf<Table extends Entries>(table: Table, typed: OptionValues): Flags<Table> {
  const given = Object.keys(table).filter((name) => typed[name] !== undefined);
  for (const name of given) {
    const rival = table[name].excludes?.find((other) => typed[other] !== undefined);
    if (!rival) continue;
    const [first, second] = [name, rival].map((each) => option(each as OptionName));
    throw new InputError(say`${first} cannot be used with ${second}. Leave out one of them.`, "rival-options");
  }
  return Object.fromEntries(
    given.map((name) => [name, valueOf(name, table[name], textsOf(typed[name]))]),
  ) as Flags<Table>;
}

/** The options as they apply to one of `count` measurements. */
export function ownOptions(table: Entries, typed: OptionValues, index: number, count: number): OptionValues {
  const own = Object.entries(typed).map(([name, given]): [string, OptionValues[string]] => {
    const texts = textsOf(given);
    if (!table[name]?.each || texts.length < 2) return [name, given];
    if (texts.length === count) return [name, texts[index]];
    throw new InputError(
      say`${option(name as OptionName)} is given ${texts.length} times for ${counted(count, "measurement")}. Give it
        once, or once for each in the files' order.`,
      "repeated-option",
    );
  });
  return Object.fromEntries(own);
}

type InLibrary<Table> = {
  [Name in keyof Table as Table[Name] extends { library: Check } ? KeyOf<Name> : never]: Table[Name];
};

/** The values that the library takes as they are. */
export const libraryOptions = <Table extends Entries>(table: Table, flags: Flags<Table>): Flags<InLibrary<Table>> =>
  Object.fromEntries(
    Object.entries(flags).flatMap(([name, value]) => (table[name]?.library ? [[keyOf(name), value]] : [])),
  ) as Flags<InLibrary<Table>>;

export const libraryChecks = <Table extends Entries>(table: Table): Record<keyof InLibrary<Table>, Check> =>
  Object.fromEntries(
    Object.entries(table).flatMap(([name, { library }]) => (library ? [[keyOf(name), library]] : [])),
  ) as Record<keyof InLibrary<Table>, Check>;

/** The options with each file that they name replaced. `map` is told the option too. */
export function mapFiles(
  table: Entries,
  typed: OptionValues,
  map: (file: string, name: string) => string,
): OptionValues {
  const mapped = Object.entries(typed).map(([name, given]): [string, OptionValues[string]] => {
    const inText = table[name]?.kind?.mapFiles;
    const one = (text: string): string => inText!(text, (file) => map(file, name));
    return [name, !inText ? given : typeof given === "string" ? one(given) : textsOf(given).map(one)];
  });
  return Object.fromEntries(mapped);
}
