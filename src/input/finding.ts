// What coaxfit has to say of a result that it does give.
import { type Figures, type Message, type Statement, sentenceOf, statement } from "./message.js";

/** In rising order: worth knowing, a reason for care, and a reason not to use the result. */
export const HARMS = ["note", "caveat", "unusable"] as const;
export type Harm = (typeof HARMS)[number];

/** A warning or a note. Plain data. */
export interface Finding extends Statement {
  readonly harm: Harm;
}

const ofHarm =
  (harm: Harm) =>
  (code: string, message: Message, figures?: Figures): Finding => ({ ...statement(code, message, figures), harm });

export const note = ofHarm("note");
export const caveat = ofHarm("caveat");
export const unusable = ofHarm("unusable");

/** The same finding in a longer sentence, such as one that starts with a file's name. */
export const restated = (finding: Finding, reword: (sentence: Message) => Message): Finding =>
  ofHarm(finding.harm)(finding.code, reword(sentenceOf(finding)), finding.figures);

/** A document's findings, with their sentences apart for those who only print them. */
export interface Remarks {
  /** What calls for action, the most harmful first. */
  warnings: string[];
  /** What was assumed; unlike warnings, these call for no action. */
  notes: string[];
  /** Each warning and note, with its code. */
  findings: Finding[];
}

export const isNote = ({ harm }: Finding): boolean => harm === "note";

/** Keeps the order, and says each sentence once. */
export function remarksOf(all: readonly Finding[]): Remarks {
  const findings = [...new Map(all.map((finding) => [finding.text, finding])).values()];
  return {
    warnings: findings.filter((finding) => !isNote(finding)).map(({ text }) => text),
    notes: findings.filter(isNote).map(({ text }) => text),
    findings,
  };
}

/** One for each sentence. A document that was saved before there were findings, or made by a user's program, has no codes. */
export function findingsOf({ findings = [], warnings = [], notes = [] }: Partial<Remarks>): Finding[] {
  const coded = (text: string): Finding | undefined => findings.find((finding) => finding.text === text);
  return [
    ...warnings.map((text) => coded(text) ?? caveat("uncoded", text)),
    ...notes.map((text) => coded(text) ?? note("uncoded", text)),
  ];
}
