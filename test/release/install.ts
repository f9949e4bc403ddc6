import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import { QUIETLY, shell } from "./shell.js";

declare module "vitest" {
  interface ProvidedContext {
    /** A scratch folder, the packed package with its files' names, and a project that has installed it. */
    release: { folder: string; tarball: string; files: string[]; consumer: string };
  }
}

export default function install(project: TestProject) {
  const folder = mkdtempSync(join(tmpdir(), "coaxfit release "));
  const [packed] = JSON.parse(shell(`npm pack --json --pack-destination "${folder}"`, project.config.root));
  const tarball = join(folder, packed.filename);
  const consumer = join(folder, "consumer");
  mkdirSync(consumer);
  writeFileSync(join(consumer, "package.json"), JSON.stringify({ private: true, type: "module" }));
  shell(`npm install ${QUIETLY} "${tarball}" @types/node@20`, consumer);
  project.provide("release", { folder, tarball, consumer, files: packed.files.map(({ path }) => path) });
  return () => rmSync(folder, { recursive: true, force: true });
}
