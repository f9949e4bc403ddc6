import { linkSync, readdirSync, symlinkSync, truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { readInput } from "../../src/cli/input-files.js";
import { checkOutputs, writeOutputs } from "../../src/cli/output-files.js";
import { MAX_FILE_BYTES } from "../../src/measurement/limits.js";
import { workspace } from "./command.js";

test("an input is known under any of its names", () => {
  const { path } = workspace({ "data/in.csv": "data" });
  linkSync(path("data/in.csv"), path("hard.csv"));
  symlinkSync(path("data"), path("link"), "junction");
  for (const name of ["data/in.csv", "hard.csv", "link/in.csv", "absent/../hard.csv"]) {
    expect(() => checkOutputs([`${path(".")}/${name}`], [path("data/in.csv")])).toThrow(/would overwrite the input/);
  }
  expect(() => checkOutputs([path("a.csv"), path("a.csv")], [])).toThrow(/another output/);
  expect(() => checkOutputs([path("data")], [])).toThrow(/a folder/);
});

test("when one output cannot be written, none is, and nothing is left over", () => {
  const { path, read } = workspace({ "old.csv": "old", file: "" });
  const outputs = [
    [path("old.csv"), "new"],
    [path("file/b.csv"), "new"],
  ] as const;
  expect(() => writeOutputs(outputs)).toThrow(/Cannot write .*b\.csv/);
  expect([read("old.csv"), readdirSync(path("."))]).toEqual(["old", ["file", "old.csv"]]);
});

test("a file is read whole, or refused by its size", () => {
  const text = "0123456789".repeat(20_000);
  const { path } = workspace({ "a.csv": text });
  expect(Buffer.from(readInput(path("a.csv")).data).toString() === text).toBe(true);
  truncateSync(path("a.csv"), MAX_FILE_BYTES + 1);
  expect(() => readInput(path("a.csv"))).toThrow(/limit/);
});
