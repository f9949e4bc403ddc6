import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** Path of other people's data in ../shared, or undefined, with a notice, where that folder is absent. */
export function sharedPath(relative: string) {
  const path = fileURLToPath(new URL(`../../shared/${relative}`, import.meta.url));
  if (existsSync(path)) return path;
  console.warn(`Skipping the tests that need ../shared/${relative}: third-party data is not part of this repository.`);
  return undefined;
}
