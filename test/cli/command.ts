import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { projectPath } from "../reference-tables.js";

/** The built command. `npm test` builds it first. */
export const COMMAND = projectPath("dist/cli/coaxfit.js");

/** A folder that holds `files` and lasts as long as the test, with the means to run the command in it. */
export function workspace(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "coaxfit ü "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name: string) => join(folder, name);
  for (const [name, data] of Object.entries(files)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), data);
  }
  /** `line` is split at spaces; `more` are passed as they are. */
  const run = (line: string, ...more: string[]) => {
    const args = [COMMAND, ...line.split(" "), ...more];
    return spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8", maxBuffer: 1e8 });
  };
  const succeed = (line: string, ...more: string[]) => {
    const { status, stdout, stderr } = run(line, ...more);
    expect(status, stderr).toBe(0);
    return stdout;
  };
  return {
    path,
    run,
    succeed,
    read: (name: string) => readFileSync(path(name), "utf8"),
    json: (line: string, ...more: string[]) => JSON.parse(succeed(line, ...more, "--json")),
    /** The message of a command that must fail cleanly. */
    refusal(line: string, ...more: string[]) {
      const { status, stdout, stderr } = run(line, ...more);
      expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
      expect(stderr).not.toMatch(/\n\s+at |unexpectedly/);
      return stderr;
    },
  };
}
