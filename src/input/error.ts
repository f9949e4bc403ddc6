import { type Figures, type Message, type Statement, sentenceOf, statement } from "./message.js";

/** A refusal as plain data. */
export interface Refusal extends Statement {
  /** The option or the file that is at fault, where that is one alone. */
  readonly subject?: { readonly option?: string; readonly file?: string };
}

/** Input that coaxfit refuses. The message names the file or option, the place and the remedy. */
export class InputError extends Error {
  override readonly name = "InputError";
  refusal: Refusal;

  constructor(message: Message, code = "invalid-input", figures?: Figures) {
    const refusal = statement(code, message, figures);
    super(refusal.text);
    this.refusal = refusal;
  }

  /** From the data of one that another thread threw. */
  static from(refusal: Refusal): InputError {
    return Object.assign(new InputError(refusal.text), { refusal });
  }

  about(subject: Refusal["subject"]): this {
    this.refusal = { ...this.refusal, subject };
    return this;
  }

  /** The same refusal in a longer sentence, such as one that starts with a file's name. */
  restated(reword: (sentence: Message) => Message): InputError {
    return InputError.from({ ...this.refusal, ...statement(this.refusal.code, reword(sentenceOf(this.refusal))) });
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
