import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** This module lies two folders below it, both as source and when built. */
export const PACKAGE_FOLDER = fileURLToPath(new URL("../..", import.meta.url));

export const packageFile = (path: string): string => readFileSync(join(PACKAGE_FOLDER, path), "utf8");

export const VERSION = (JSON.parse(packageFile("package.json")) as { version: string }).version;
