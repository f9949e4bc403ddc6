import { describe, expect, it } from "vitest";
import { FORMS } from "./forms.js";
import { expectSweep, read } from "./sample.js";

const windows = (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");

describe.each(Object.entries(FORMS))("%s", (_, forms) => {
  it.each(Object.entries(forms))("%s", (_, [text, parameters]) => {
    const measurement = read(text);
    expectSweep(measurement, parameters);
    expect(read(windows(text))).toEqual(measurement);
    expectSweep(read(text.toUpperCase()), parameters);
    expectSweep(read(text.toLowerCase().trimEnd()), parameters);
  });
});
