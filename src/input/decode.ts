import { InputError } from "./error.js";

/** Windows-1252 from 0x80 to 0x9F. It is Latin-1 elsewhere, and some Node releases decode it as Latin-1 throughout. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

/** How many bytes or characters at the start of a file decide its encoding, and whether it is text. */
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
 * where every other byte is zero, else UTF-8 where that is valid, else Windows-1252. Refuses empty and binary files.
 */
export function decodeText(data: Uint8Array | string, fileName: string): string {
  if (typeof data !== "string") refuseKnownBinary(data, fileName);
  const text = trimMarks(typeof data === "string" ? data : decodeBytes(data));
  if (!/\S/.test(text)) throw new InputError(`${fileName} is empty.`);
  if (isBinary(text)) throw new InputError(`${fileName} is a binary file, not text.`);
  return text.includes("\r") ? text.replace(/\r\r?\n|\r/g, "\n") : text;
}

function refuseKnownBinary(bytes: Uint8Array, fileName: string): void {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const kind = BINARY_KINDS.find(([signature]) => start.startsWith(signature));
  if (kind) throw new InputError(`${fileName} is a binary file, not text. It looks like ${kind[1]}.`);
}

function decodeBytes(bytes: Uint8Array): string {
  const wide = utf16Encoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    const latin = new TextDecoder("windows-1252").decode(marked ? bytes.subarray(3) : bytes);
    return latin.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
  }
}

function utf16Encoding(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const start = bytes.subarray(0, SNIFFED);
  const zeros = [0, 0];
  for (let i = 0; i < start.length; i++) if (start[i] === 0) zeros[i % 2]++;
  const [mostly, hardly] = [0.4 * start.length, 0.05 * start.length];
  if (zeros[1] > mostly && zeros[0] < hardly) return "utf-16le";
  if (zeros[0] > mostly && zeros[1] < hardly) return "utf-16be";
  return undefined;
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
