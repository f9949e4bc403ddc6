// A sentence that names options. It stays in parts, so that the terminal can show `--bore 3.09` and the page a field.

/** The table of options, which lies above this folder, adds their names here as `option`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Known {}
export type OptionName = Known extends { option: infer Name extends string } ? Name : string;

/** The library's key for an option, as `cableDrift` is for `--cable-drift`. */
export type KeyOf<Name> = Name extends `${infer First}-${infer Rest}` ? `${First}${Capitalize<KeyOf<Rest>>}` : Name;
export const keyOf = (name: string): string => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

/** Options as the user would type them. `true` turns a switch on, and a list repeats the option. */
export type OptionValues<Name extends string = string> = {
  readonly [Each in Name]?: string | true | readonly string[];
};

/** Options in a sentence. Those of a `remedy` can be applied as they stand; the others are only named, or examples. */
export interface Mention {
  readonly options: OptionValues;
  readonly remedy?: true;
}

export type Part = string | Mention;

/** Plain data. A list is its items in a row. */
export type Message = Part | readonly Message[];

/** Names an option, alone or with an example of its value. */
export const option = (name: OptionName, value?: string | number): Mention => ({
  options: { [name]: value === undefined ? true : String(value) },
});

/** An example of several options. */
export const example = (options: OptionValues<OptionName>): Mention => ({ options });

/** Options that mend what the sentence is about. */
export const remedy = (options: OptionValues<OptionName>): Mention => ({ options, remedy: true });

/** A template tag, as in say`Widen ${option("band")}.` A line break in the template is a space. */
export const say = (texts: TemplateStringsArray, ...values: (Message | number)[]): Message =>
  texts.flatMap((text, i) => {
    const value = values[i] ?? "";
    return [text.replace(/\n\s*/g, " "), typeof value === "number" ? String(value) : value];
  });

/** The texts and mentions in order, with neighbouring texts joined. */
export function partsOf(message: Message): Part[] {
  const parts: Part[] = [];
  const add = (each: Message): void => {
    const last = parts.at(-1);
    if (typeof each !== "string") void ("options" in each ? parts.push(each) : each.forEach(add));
    else if (typeof last === "string") parts[parts.length - 1] = last + each;
    else if (each) parts.push(each);
  };
  add(message);
  return parts;
}

/** Each use of an option, with its value if it has one. */
export const usesOf = (options: OptionValues): [name: string, value?: string][] =>
  Object.entries(options).flatMap(([name, values = []]) =>
    [values].flat().map((value): [string, string?] => (value === true ? [name] : [name, value])),
  );

const typed = ({ options }: Mention): string =>
  usesOf(options)
    .map((use) => `--${use.join(" ")}`)
    .join(" ");

/** A message in the terminal's words. */
export const textOf = (message: Message): string =>
  partsOf(message)
    .map((part) => (typeof part === "string" ? part : typed(part)))
    .join("");

/** The numbers that a finding or a refusal rests on, in SI units. */
export type Figures = Readonly<Record<string, number>>;

/** What a finding and a refusal tell a program. */
export interface Statement {
  /** Names the cause. It stays the same when the words change. */
  readonly code: string;
  /** The sentence, in the terminal's words. */
  readonly text: string;
  /** The same in parts, where it names options. */
  readonly parts?: readonly Part[];
  readonly figures?: Figures;
  /** The options that mend it. Where the sentence offers a choice, its first. */
  readonly remedy?: OptionValues;
}

export function statement(code: string, message: Message, figures?: Figures): Statement {
  const parts = partsOf(message);
  const mentions = parts.filter((part) => typeof part !== "string");
  const offered = mentions.find((mention) => mention.remedy);
  return {
    code,
    text: textOf(parts),
    ...(mentions.length > 0 && { parts }),
    ...(figures && { figures }),
    ...(offered && { remedy: offered.options }),
  };
}

/** A statement's sentence, to be shown or to go into a longer one. */
export const sentenceOf = ({ text, parts }: Pick<Statement, "text" | "parts">): Message => parts ?? text;
