import { type Figures, type Message, type Statement, sentenceOf, statement } from "./message.js";

/** Input that coaxfit refuses. The message names the file or option, the place and the remedy. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** The refusal as plain data, with its code, figures and remedy. */
  readonly refusal: Statement;

  constructor(message: Message, code = "invalid-input", figures?: Figures) {
    const refusal = statement(code, message, figures);
    super(refusal.text);
    this.refusal = refusal;
  }

  /** From the data of one that another thread threw. */
  static from(refusal: Statement): InputError {
    return new InputError(sentenceOf(refusal), refusal.code, refusal.figures);
  }

  /** The same refusal in a longer sentence, such as one that starts with a file's name. */
  restated(reword: (sentence: Message) => Message): InputError {
    return new InputError(reword(sentenceOf(this.refusal)), this.refusal.code, this.refusal.figures);
  }
}

/** The result of an attempt, or undefined if what it tries is refused. */
export function unlessRefused<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
