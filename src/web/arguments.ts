// Reads options from their controls, as the command would be given them.
import { type OptionValues, option, say, usesOf } from "../input/message.js";
import { commandLine } from "../report/command-line.js";
import { type Entries, textsOf } from "../workflow/options/entry.js";
import { applies, checkedIn, element, holderOf, isChecked, valueOf } from "./fields.js";
import { fileAt, rowsIn } from "./files.js";
import { ENTRIES, type Flag, isFlag } from "./labels.js";
import { FieldError, blaming } from "./messages.js";
import { ownId } from "./own-values.js";

/** A file's name as a command takes it. */
export const asPath = (name: string): string => (name.startsWith("-") ? `./${name}` : name);

/** The name of the one file of a file field, or of the cell's text. */
export const nameIn = (id: string): string | undefined =>
  applies(id) ? fileAt(element(`${id}-list`) ? (rowsIn(id)[0] ?? id) : id)?.name : undefined;

/** For the options that are not one plain control. */
export type Readers = Partial<Record<Flag, (args: Arguments) => void>>;

/** An option that is left blank, or does not apply, is not given. */
export class Arguments {
  readonly typed: Record<string, OptionValues[string]> = {};
  readonly #words: readonly string[];
  readonly #rows: readonly string[];

  /** `words` start the command. `rows` are those of the measurements, which may have values of their own. */
  constructor(words: readonly string[] = [], rows: readonly string[] = []) {
    this.#words = words;
    this.#rows = rows;
  }

  get command(): string {
    const words = usesOf(this.typed).flatMap(([name, value]) =>
      value === undefined ? `--${name}` : value.startsWith("--") ? `--${name}=${value}` : [`--${name}`, value],
    );
    return commandLine([...this.#words, ...words]);
  }

  add(name: string, text: string): void {
    this.typed[name] = name in this.typed ? [...textsOf(this.typed[name]), text] : text;
  }

  /** Reads an option from a text field or a list, if that is not blank. */
  take(flag: Flag, id: string = flag, text = valueOf(id)): void {
    if (!text) return;
    blaming(id, () => ENTRIES[flag].kind!.read(text));
    this.add(flag, text);
  }

  /** Reads each of a table's options that has a control. */
  read(table: Entries, readers: Readers = {}): this {
    for (const flag of Object.keys(table).filter(isFlag)) {
      if (readers[flag]) readers[flag](this);
      else this.#readPlain(flag);
    }
    return this;
  }

  #readPlain(flag: Flag): void {
    const { kind, each, repeats } = ENTRIES[flag];
    const take = (id: string, text?: string): void => this.take(flag, id, text);
    const id = holderOf(flag);
    if (!kind) return void (isChecked(flag) && (this.typed[flag] = true));
    if (element<HTMLElement>(flag) instanceof HTMLFieldSetElement) {
      if (checkedIn(flag).length > 0) take(flag, checkedIn(flag).join(","));
    } else if (kind.mapFiles) this.controlsOf(flag, nameIn)?.forEach((own) => this.add(flag, nameIn(own)!));
    // "auto" is the command's word for a file whose columns are not given.
    else if (flag === "columns")
      this.controlsOf(flag, valueOf, true)?.forEach((own) => take(own, valueOf(own) || "auto"));
    else if (each) this.controlsOf(flag, valueOf)?.forEach((own) => take(own));
    // A comma between digits is a decimal one, which the option's reader then remarks on.
    else if (repeats && kind.shape !== "list")
      for (const text of valueOf(flag).split(flag === "record" ? ";" : /;|(?<!\d),|,(?!\d)/)) take(flag, text.trim());
    else if (valueOf(id)) take(id);
    else if (id !== flag) throw new FieldError(id, say`Fill this in, or make another choice under ${option(flag)}.`);
  }

  /** The controls that give an option: one for all the measurements, or one for each. `mayLack` allows blank ones. */
  controlsOf(flag: Flag, isGiven: (id: string) => unknown, mayLack = false): string[] | undefined {
    const own = this.#rows.map((row) => ownId(flag, row));
    if (!own.some(isGiven)) return isGiven(flag) ? [flag] : undefined;
    if (isGiven(flag) || mayLack || own.every(isGiven)) return own.map((id) => (isGiven(id) ? id : flag));
    throw new FieldError(flag, `Only some files have their own “${ENTRIES[flag].label}”. Give it here for the others.`);
  }
}
