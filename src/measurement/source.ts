import { decodeText } from "../input/decode.js";
import { InputError } from "../input/error.js";
import { type Finding, caveat, note } from "../input/finding.js";
import { type Message, say } from "../input/message.js";
import { checkFileSize, checkLimit, MAX_LINE_LENGTH, MAX_LINES } from "./limits.js";
import { scanNumbers } from "./scan.js";

/** A file being read: its lines, counted from 0, and the messages about it, which count them from 1. */
export class Source {
  text: string;
  readonly lineCount: number;
  /** Why columns were left out, which may also be why the file is refused. */
  readonly omissions: Message[] = [];
  /** Where each line starts in `text`, and where one more would. Far smaller than an array of lines. */
  private starts: Uint32Array;

  constructor(
    readonly name: string,
    data: Uint8Array | string,
    /** What the user is told of all the files of one measurement. */
    private readonly findings: Finding[],
  ) {
    checkFileSize(data.length, name);
    this.text = plainSigns(decodeText(data, name));
    this.starts = lineStarts(this.text, name);
    this.lineCount = this.starts.length - 1;
  }

  line(index: number): string {
    return this.text.slice(this.starts[index], this.starts[index + 1] - 1);
  }

  /** Where a line starts in `text`. */
  start(index: number): number {
    return this.starts[index];
  }

  /** Reads a line of plain numbers into `target`, and returns their count; -1 for any other line. */
  scan(index: number, delimiter: string, target: Float64Array): number {
    return scanNumbers(this.text, this.starts[index], this.starts[index + 1] - 1, delimiter, target);
  }

  /** Goes on with another text of as many lines. */
  rewrite(text: string): void {
    this.text = text;
    this.starts = lineStarts(text, this.name);
  }

  /** For what casts doubt on the data, or on how they are read. */
  warn(code: string, message: Message): void {
    this.findings.push(caveat(code, say`${this.name}: ${message}`));
  }

  /** For what is only worth knowing. */
  note(code: string, message: Message): void {
    this.findings.push(note(code, say`${this.name}: ${message}`));
  }

  omit(message: Message): void {
    this.omissions.push(message);
    this.warn("column-left-out", message);
  }

  error(message: Message, line?: number): InputError {
    const error =
      line === undefined
        ? new InputError(say`${this.name}: ${message}`, "unreadable-measurement")
        : new InputError(say`${this.name}, line ${line + 1}: ${message}`, "unreadable-measurement", { line: line + 1 });
    return error.about({ file: this.name });
  }
}

/** Undoes typesetting: minus signs, no-break and zero-width spaces, and the full-width forms of East Asian keyboards. */
function plainSigns(text: string): string {
  if (!/[\u00a0\u2000-\uffff]/.test(text)) return text;
  return text
    .replace(/[\u2212\u2013]/g, "-")
    .replace(/[\u00a0\u2009\u202f\u3000]/g, " ")
    .replace(/[\u200b\u200e\u200f]/g, "")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));
}

function lineStarts(text: string, name: string): Uint32Array {
  let count = 1;
  for (let at = text.indexOf("\n"); at >= 0 && count <= MAX_LINES; at = text.indexOf("\n", at + 1)) count++;
  checkLimit(name, count, MAX_LINES, "lines");
  const starts = new Uint32Array(count + 1);
  for (let line = 1; line <= count; line++) {
    starts[line] = line < count ? text.indexOf("\n", starts[line - 1]) + 1 : text.length + 1;
    const length = starts[line] - starts[line - 1] - 1;
    if (length > MAX_LINE_LENGTH) checkLimit(`${name}, line ${line},`, length, MAX_LINE_LENGTH, "characters a line");
  }
  return starts;
}
