// The kinds of value that options take, each with the reader of its text.
import { parseCalibration } from "../../apparatus/stages/grades.js";
import { checkedAngle } from "../../cell/free-space.js";
import {
  type StatedAngle,
  type StatedLength,
  parseAngle,
  parseComplex,
  parseFrequency,
  parseLength,
} from "../../cell/units.js";
import { InputError, unlessRefused } from "../../input/error.js";
import { quote } from "../../input/wording.js";
import type { Complex } from "../../numerics/complex.js";
import type { Kind } from "./entry.js";

function refuse(remedy: string): never {
  throw new InputError(remedy, "invalid-value");
}

/** For a value that one of the library's parsers reads. A text that lacks only decimal points is told so. */
export const parsed = <Value>(shape: string, parse: (text: string) => Value): Kind<Value> => ({
  shape,
  read(text) {
    const pointed = text.replace(/(?<=\d),(?=\d)/g, ".");
    const reads = (given: string): boolean => unlessRefused(() => parse(given)) !== undefined;
    if (pointed !== text && !reads(text) && reads(pointed))
      refuse(`Use a decimal point, not a comma: ${quote(pointed)}.`);
    return parse(text);
  },
});

export const text = (shape: string): Kind<string> => parsed(shape, String);

export const LENGTH: Kind<StatedLength> = parsed("l", parseLength);

/** A length whose tolerance is of no use. */
export const METRES: Kind<number> = { ...LENGTH, read: (given) => parseLength(given).value };

export const FREQUENCY = parsed("freq", parseFrequency);

export const PERMITTIVITY: Kind<Complex> = parsed(
  "value",
  (given) => parseComplex(given) ?? refuse("Give a number such as 2.3, or 2.3-0.01j with its loss."),
);

export const positive = (shape: string): Kind<number> =>
  parsed(shape, (given) =>
    Number(given) > 0 && Number(given) < Infinity ? Number(given) : refuse("Give a number above 0, such as 5e-4."),
  );

export const whole = (least: number, limit = Number.MAX_SAFE_INTEGER): Kind<number> =>
  parsed("n", (given) => {
    if (!/^\d+$/.test(given) || Number(given) < least) refuse(`Give a whole number from ${least}.`);
    return Number(given) <= limit ? Number(given) : refuse(`The limit is ${limit}.`);
  });

/** Two lengths, such as a probe's diameters. */
export const twoLengths = (shape: string, remedy: string): Kind<StatedLength[]> =>
  parsed(shape, (given) => {
    const parts = given.split(",");
    return parts.length === 2 ? parts.map((part) => parseLength(part)) : refuse(remedy);
  });

export const WASHERS: Kind<{ length: StatedLength; eps: number }> = parsed("length,eps", (given) => {
  const [length, eps, ...rest] = given.split(",");
  return Number(eps) >= 1 && rest.length === 0
    ? { length: parseLength(length), eps: Number(eps) }
    : refuse("Give each washer's length and its permittivity, as in 1.7,2.05.");
});

export const CELSIUS: Kind<number> = parsed("celsius", (given) => {
  const value = Number(given.replace(/\s*°?C$/i, "") || NaN);
  return value >= -50 && value <= 200 ? value : refuse("Give a number of °C, such as 25.");
});

export const DEGREES: Kind<StatedAngle> = parsed("degrees", (given) => checkedAngle(parseAngle(given)));

export const PHASE_SLOPE: Kind<number> = parsed("degrees", (given) => {
  const value = Number(given.replace(/\s*(°|deg)(\s*\/\s*GHz)?$/i, "") || NaN);
  return value >= 0 && value <= 5 ? value : refuse("Give degrees for each GHz, from 0 to 5, such as 0.01.");
});

/** The text itself, once it is known to be right. */
export const CALIBRATION: Kind<string> = parsed("spec", (given) => parseCalibration(given) && given);

const plain = (name: string): string => name.toLowerCase().replace(/[\s_]/g, "-");

export const oneOf = <const Choice extends string>(shape: string, choices: readonly Choice[]): Kind<Choice> =>
  parsed(
    shape,
    (given) =>
      choices.find((name) => plain(name) === plain(given)) ??
      refuse(`${quote(given)} is not one of ${choices.join(", ")}.`),
  );

/** A comma list. PowerShell turns its commas into spaces, so those separate too. */
export const listOf = <Choice extends string>(choices: readonly Choice[]): Kind<Choice[]> => ({
  shape: "list",
  joiner: ",",
  read: (given) => [...new Set((given.match(/[^\s,]+/g) ?? [""]).map(oneOf("", choices).read))],
});

export const noneOrListOf = <Choice extends string>(choices: readonly Choice[]): Kind<Choice[]> => ({
  ...listOf(choices),
  read: (given) => (given.toLowerCase() === "none" ? [] : listOf(choices).read(given)),
});

/** An empty name usually comes from a shell variable that was never set. */
export const path = (shape: "file" | "folder"): Kind<string> =>
  parsed(shape, (given) => given || refuse("Give a name."));

/** Whether a standard is named by the file of its values. */
export const isTable = (name: string): boolean => /\.(json|csv|tsv|txt|prn|dat|xls[xm])$/i.test(name);

/** A file that is read. */
export const INPUT: Kind<string> = { ...path("file"), mapFiles: (given, map) => map(given) };

function readStandard(given: string): { name: string; file: string } {
  const [, name, file] = /^\s*([^=]+?)\s*=(.+)$/s.exec(given) ?? [];
  return name ? { name, file } : refuse("Give what was measured and its file, as in water=water.s1p.");
}

export const STANDARD: Kind<{ name: string; file: string }> = {
  ...parsed("what=file", readStandard),
  mapFiles(given, map) {
    const { name, file } = readStandard(given);
    return `${isTable(name) ? map(name) : name}=${map(file)}`;
  },
};

function readAdapters(given: string): (string | undefined)[] {
  const files = given.split(",").map((file) => file.trim() || undefined);
  if (files.length <= 2 && files.some(Boolean)) return files;
  refuse("Give the file for port 1, or both as in a.s2p,b.s2p, or ,b.s2p for port 2 alone.");
}

export const ADAPTERS: Kind<(string | undefined)[]> = {
  ...parsed("file[,file]", readAdapters),
  mapFiles: (given, map) => String(readAdapters(given).map((file) => file && map(file))),
};

export const RECORD: Kind<readonly [what: string, text: string]> = parsed("what=text", (given) => {
  const [, what, said] = /^\s*([^=]+?)\s*=(.+)$/s.exec(given) ?? [];
  return what ? [what, said.trim()] : refuse("Say what it is and give its text, as in operator=Ann.");
});
