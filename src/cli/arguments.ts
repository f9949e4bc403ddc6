import type { Command, Option } from "commander";
import { InputError } from "../input/error.js";

/** A comma in these values is part of a name, and starts no list. */
const NAMES = /<(?:file|folder|text|what=file|what=text)>/;

const isFlag = (text: string): boolean => /^--(?:[a-z]|$)|^-h$/i.test(text);

/**
 * The arguments as commander should see them. It takes whatever follows an option for its value, so a forgotten value is
 * refused here. A list that the shell cut at the spaces after its commas is joined again.
 */
export function mendArguments(program: Command, args: readonly string[]): string[] {
  const options = program.commands.find((command) => command.name() === args[0])?.options ?? [];
  const mended: string[] = [];
  for (let i = 0; i < args.length; i++) {
    if (args[i] === "--") return [...mended, ...args.slice(i)];
    const [flag] = args[i].split("=");
    const option = options.find(({ long, required }) => required && long === flag);
    mended.push(args[i]);
    if (!option) continue;
    if (flag === args[i]) {
      if (i + 1 === args.length || isFlag(args[i + 1])) throw missingValue(option, args.at(i + 1));
      mended.push(args[++i]);
    }
    while (!NAMES.test(option.flags) && continuesList(args[i], args.at(i + 1))) mended[mended.length - 1] += args[++i];
  }
  return mended;
}

const continuesList = (value: string, next: string | undefined): boolean =>
  next !== undefined && !isFlag(next) && (value.endsWith(",") || next.startsWith(","));

function missingValue({ long, flags, description }: Option, next: string | undefined): InputError {
  const form = flags.replace(/<(.*)>/, (_, name: string) => name.toUpperCase());
  return new InputError(
    `${long} needs a value${next ? `, but ${next} follows it` : ""}. Write ${form}, or leave ${long} out.\n  ${flags}  ${description}`,
  );
}
