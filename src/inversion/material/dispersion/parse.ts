import { plainMinus } from "../../../cell/units.js";
import { InputError } from "../../../input/error.js";
import { option, say } from "../../../input/message.js";
import { quote } from "../../../input/wording.js";
import type { Unknown } from "../../options.js";
import { AUTO } from "./auto.js";
import { behindElectrode } from "./electrode.js";
import type { Dispersion } from "./model.js";
import { sumOfTerms } from "./sum.js";
import { TERMS, type Term } from "./terms.js";
import { userFormula } from "./user-formula.js";

/** An electrode is no part of the sum, but lies in series with it. It is named and refused like conduction. */
const ELECTRODE: Term = { ...TERMS.conductivity };
const NAMED: readonly [string, Term][] = [...Object.entries(TERMS), ["electrode", ELECTRODE]];

/** The models that go by name. */
export const MODEL_NAMES: readonly string[] = NAMED.map(([name]) => name);

const MAX_TERMS = 12;
const CHOICES =
  `Use auto, ${MODEL_NAMES.join(", ")}, a number of poles as in debye2, a sum as in debye+conductivity, ` +
  "or a formula in f as in a+b/(1+j*f/f0).";

/** A name with its count of poles, in any letter case and with any dash; undefined if it is not one. */
function namedTerm(text: string): { name: string; term: Term; count: number } | undefined {
  const bare = (name: string): string => plainMinus(name.toLowerCase()).replace(/[\s_:-]/g, "");
  const [, stem, count] = /^(\D*)(\d*)$/.exec(bare(text)) ?? [];
  const found = NAMED.find(([name]) => bare(name) === stem);
  return found && { name: found[0], term: found[1], count: Number(count || 1) };
}

/** A formula comes back as its text. `shared` says that the text also serves other unknowns, so that μ may skip a term that only ε can have. */
function parseOne(text: string, unknown: Unknown, shared: boolean): Dispersion | string {
  if (text.toLowerCase() === AUTO.name) return AUTO;
  const words = text.split("+").map((word) => word.trim());
  const named = words.map(namedTerm).filter((part) => part !== undefined);
  const onlyWords = /^[\p{L}\d\s_+:,–-]*$/u.test(text) && !/\b[fij]\b|\d[ij]\b/.test(text);
  if (named.length === 0 && !onlyWords) return text;
  if (named.length < words.length) {
    throw new InputError(`The model ${quote(words.find((word) => !namedTerm(word)) ?? text)} is not known. ${CHOICES}`);
  }
  const kept = named.filter(({ term }) => !term.electricOnly || unknown.startsWith("eps"));
  if (kept.length < named.length && (!shared || kept.length === 0)) {
    throw new InputError(
      `${unknown} cannot have a conductivity or an electrode. Give it its own model, as in "eps=conductivity;mu=debye".`,
    );
  }
  const total = kept.reduce((sum, { count }) => sum + count, 0);
  if (total > MAX_TERMS) throw new InputError(`The model has ${total} terms; the limit is ${MAX_TERMS}.`);
  const terms = kept.flatMap(({ term, count }) => Array<Term>(count).fill(term));
  if (kept.some(({ count }) => count === 0)) throw new InputError(`The model ${quote(text)} needs at least one pole.`);
  if (terms.some((term, i) => term.parameters.length === 0 && terms.indexOf(term) < i)) {
    throw new InputError(`The model ${quote(text)} repeats a term that has no poles. Give it once.`);
  }
  const name = kept.map(({ name, count }) => name + (count > 1 ? count : "")).join("+");
  const summed = terms.filter((term) => term !== ELECTRODE);
  return summed.length < terms.length ? behindElectrode(name, summed) : sumOfTerms(name, terms);
}

/** Each clause's text by its target. That of a clause with no target is empty. */
function clausesOf(text: string, unknowns: readonly Unknown[]): Map<string, string> {
  const clauses = new Map<string, string>();
  for (const clause of text.split(/;|,(?=\s*(?:eps|mu)(?:_[sz])?\s*=)/i).filter((part) => part.trim())) {
    const [, name = "", model] = /^(?:\s*(\w+)\s*=)?(.*)$/s.exec(clause) ?? [];
    const target = name.toLowerCase();
    if (target && !unknowns.some((unknown) => unknown === target || unknown.startsWith(`${target}_`))) {
      throw new InputError(
        say`The model names ${quote(name)}, but the unknowns are ${unknowns.join(", ")}. Check ${option("solve")}.`,
      );
    }
    if (clauses.has(target)) {
      throw new InputError(
        `There are two models for ${target || "the unknowns"}. Write them as in "eps=debye;mu=lorentz".`,
      );
    }
    clauses.set(target, model.trim());
  }
  return clauses;
}

function parseEach(text: string, unknowns: readonly Unknown[]): (Dispersion | string)[] {
  const clauses = clausesOf(text, unknowns);
  const hasPermittivity = unknowns.some((unknown) => unknown.startsWith("eps"));
  return unknowns.map((unknown) => {
    const own = clauses.get(unknown) ?? clauses.get(unknown.split("_")[0]);
    const model = own ?? clauses.get("");
    if (!model) throw new InputError(`There is no model for ${unknown}. Add one, as in "${unknown}=constant".`);
    return parseOne(model, unknown, own === undefined && hasPermittivity);
  });
}

/**
 * One model for each unknown, in their order. `text` is a name, a sum of names or a formula for all of them, or
 * clauses such as `eps=debye;mu=lorentz`, where `eps` also stands for `eps_s` and `eps_z`.
 */
export const parseModel = async (text: string, unknowns: readonly Unknown[]): Promise<Dispersion[]> =>
  Promise.all(parseEach(text, unknowns).map(async (model) => (typeof model === "string" ? userFormula(model) : model)));

/** The same without formulas, whose parser is loaded only on demand. */
export const parseNamedModel = (text: string, unknowns: readonly Unknown[]): Dispersion[] =>
  parseEach(text, unknowns).map((model) => {
    if (typeof model !== "string") return model;
    throw new InputError(
      `A plan takes a model by name, and ${quote(model)} is a formula. Use ${MODEL_NAMES.join(", ")} or a sum of them.`,
    );
  });
