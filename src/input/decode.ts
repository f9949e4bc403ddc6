import { legacyHookDecode } from "@exodus/bytes/encoding-lite.js";
import { InputError } from "./error.js";

/** How many characters at the start of a file decide whether it is text. */
const SNIFFED = 4096;

/** What users hand over by mistake, by its first bytes. */
const BINARY_KINDS: readonly [signature: string, description: string][] = [
  ["PK\x03\x04", "a spreadsheet or ZIP archive: save it as CSV, or unpack it"],
  ["\xd0\xcf\x11\xe0", "a spreadsheet or office document: save it as CSV"],
  ["\x1f\x8b", "a gzip archive: unpack it"],
  ["%PDF-", "a PDF document"],
  ["\x89PNG", "an image"],
  ["\xff\xd8\xff", "an image"],
];

/**
 * A file's text, with "\n" for every line end and no byte-order mark. The encoding is that of the mark, else UTF-16
 * where its first two characters have a zero byte, else UTF-8 where that is valid, else Windows-1252. Refuses empty and binary files.
 */
export function decodeText(data: Uint8Array | string, fileName: string): string {
  if (typeof data !== "string") refuseKnownBinary(data, fileName);
  const text = trimMarks(typeof data === "string" ? data : legacyHookDecode(data, encodingOf(data)));
  if (!/\S/.test(text)) throw new InputError(`${fileName} is empty.`);
  if (isBinary(text)) throw new InputError(`${fileName} is a binary file, not text.`);
  return text.includes("\r") ? text.replace(/\r\r?\n|\r/g, "\n") : text;
}

function refuseKnownBinary(bytes: Uint8Array, fileName: string): void {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const kind = BINARY_KINDS.find(([signature]) => start.startsWith(signature));
  if (kind) throw new InputError(`${fileName} is a binary file, not text. It looks like ${kind[1]}.`);
}

/**
 * What bytes with no mark are in. The libraries that guess this go by the letters' statistics, and take one file in
 * seven that has a single "µ" among English words for another encoding.
 */
function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0 && bytes[2] === 0) return "utf-16be";
  if (bytes[1] === 0 && bytes[3] === 0) return "utf-16le";
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return "utf-8";
  } catch {
    return "windows-1252";
  }
}

/** Drops byte-order marks, and the NUL padding or Ctrl-Z with which old instruments end a file. */
function trimMarks(text: string): string {
  let end = text.length;
  while (end > 0 && (text[end - 1] === "\0" || text[end - 1] === "\x1a")) end--;
  return (end > 0 ? text.slice(0, end) : text).replaceAll("\ufeff", "");
}

/** A stray control character in a comment does not make a file binary; one in fifty does. */
function isBinary(text: string): boolean {
  const start = text.slice(0, SNIFFED);
  let controls = 0;
  for (let i = 0; i < start.length; i++) {
    const code = start.charCodeAt(i);
    if (code < 9 || (code > 13 && code < 32)) controls++;
  }
  return controls > start.length / 50;
}
