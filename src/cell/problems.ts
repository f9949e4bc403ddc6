import type { core } from "zod/mini";
import { InputError } from "../input/error.js";
import { quote } from "../input/wording.js";
import type { CellDocument, Path } from "./document.js";

/** A place in a cell file, from which a refusal can be worded. */
export class Place {
  constructor(
    private readonly document: CellDocument,
    private readonly path: Path = [],
  ) {}

  at(...keys: Path): Place {
    return new Place(this.document, [...this.path, ...keys]);
  }

  /** Such as "section 2, diameters, item 3". */
  private get name(): string {
    const words = this.path.map((key, depth) => {
      if (typeof key === "number") return `${depth === 1 ? "section" : "item"} ${key + 1}`;
      return depth === 1 && this.path[0] === "materials" ? `material ${quote(String(key))}` : String(key);
    });
    return words.slice(words.length > 1 && this.path[0] !== "wall" ? 1 : 0).join(", ");
  }

  /** `problem` is one or more sentences, the remedy among them. */
  error(problem: string): InputError {
    return new InputError([this.document.locate(this.path), this.name, problem].filter(Boolean).join(": "));
  }

  /** Runs `read`, and adds this place to its refusal. */
  reading<T>(read: () => T): T {
    try {
      return read();
    } catch (error) {
      return this.rethrow(error);
    }
  }

  rethrow(error: unknown): never {
    throw error instanceof InputError ? this.error(error.message) : error;
  }

  /** The refusal for what the schema found. A misspelt key comes first, since it explains a missing one. */
  schemaError(issues: readonly core.$ZodIssue[]): InputError {
    const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
    const place = this.at(...issue.path);
    if (issue.code === "invalid_union") {
      const inner = issue.errors.flat().filter(({ code, path }) => code === "unrecognized_keys" || path.length > 0);
      if (inner.length > 0) return place.schemaError(inner);
    }
    if (issue.code !== "unrecognized_keys") {
      const subject = place.path.length === 0 ? "A cell file" : issue.input === undefined ? "Missing. It" : "It";
      return place.error(`${subject} ${issue.message}.`);
    }
    const [key] = issue.keys;
    const where = [this.document.locate([...place.path, key]), place.name].filter(Boolean).join(": ");
    return new InputError(`${where}: Unknown key ${quote(key)}. ${keyRemedy(key, issue.message.split(", "))}`);
  }
}

function keyRemedy(key: string, keys: readonly string[]): string {
  if (/^\d/.test(key)) return "A comma ends a value: use a decimal point.";
  if (key.includes(":")) return "Put a space after the colon.";
  return `${suggestion(key, keys)}The keys here are ${keys.filter((name) => name !== "$schema").join(", ")}.`;
}

/** `Did you mean "length"? ` where one of the choices is a slip of the keyboard away, else nothing. */
export function suggestion(word: string, choices: Iterable<string>): string {
  if (word.length > 40) return "";
  const [nearest] = [...choices]
    .map((choice) => ({ choice, edits: editDistance(word.toLowerCase(), choice.slice(0, 50).toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits);
  return nearest && nearest.edits <= Math.min(2, word.length / 2) ? `Did you mean ${quote(nearest.choice)}? ` : "";
}

/** Levenshtein's distance. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

export const LAYERS_ERROR = "must list each layer's material, such as [air, sample, air]";
