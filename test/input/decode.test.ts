import fc from "fast-check";
import { expect, it } from "vitest";
import { decodeText } from "../../src/input/decode.js";

const TEXT = "gap: 25 µm ± 1\nphase (°)\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

it.each([
  ["a string", TEXT],
  ["a string with a byte-order mark", `\ufeff${TEXT}`],
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16 LE with a mark", utf16(`\ufeff${TEXT}`)],
  ["UTF-16 BE with a mark", utf16(`\ufeff${TEXT}`).swap16()],
  ["UTF-16 LE with none", utf16(TEXT)],
  ["UTF-16 BE with none", utf16(TEXT).swap16()],
  ["Windows-1252", Buffer.from(TEXT, "latin1")],
  ["CR LF", TEXT.replaceAll("\n", "\r\n")],
  ["CR", TEXT.replaceAll("\n", "\r")],
  ["CR CR LF", TEXT.replaceAll("\n", "\r\r\n")],
  ["padding at the end", Buffer.from(`${TEXT}\x1a\0\0\0`)],
])("decodes %s", (_, data) => expect(decodeText(data, "f")).toBe(TEXT));

it("decodes the signs in which Windows-1252 differs from Latin-1", () => {
  expect(decodeText(Uint8Array.of(0x80, 0x93, 0x96, 0x9f), "f")).toBe("€“–Ÿ");
});

it("returns any printable text from UTF-8", () => {
  fc.assert(
    fc.property(fc.string({ unit: "grapheme" }), (text) => {
      expect(decodeText(Buffer.from(`x${text}`), "f")).toBe(`x${text}`);
    }),
  );
});

it.each([[""], [" \r\n"], [Uint8Array.of(0xff, 0xfe)], [new Uint8Array()]])("calls %j empty", (data) => {
  expect(() => decodeText(data, "a.csv")).toThrow("a.csv is empty.");
});

it.each([
  [new Uint8Array(100), /a.csv is a binary file/],
  [Uint8Array.from({ length: 500 }, (_, i) => (i * 37) % 256), /a.csv is a binary file/],
  [Buffer.from("PK\x03\x04workbook"), /binary.*spreadsheet.*save it as CSV/],
])("calls binary data binary", (data, message) => expect(() => decodeText(data, "a.csv")).toThrow(message));
