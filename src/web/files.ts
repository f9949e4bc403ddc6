import { checkFileSize } from "../measurement/limits.js";
import { InputError } from "../input/error.js";

/** A file that the page holds in memory. */
export interface LoadedFile {
  readonly name: string;
  readonly data: Uint8Array<ArrayBuffer>;
}

export async function loadFile(file: File): Promise<LoadedFile> {
  checkFileSize(file.size, file.name);
  const buffer = await file.arrayBuffer().catch(() => {
    throw new InputError(`${file.name} cannot be read. Choose a file, not a folder.`);
  });
  return { name: file.name, data: new Uint8Array(buffer) };
}

export async function sha256({ data }: LoadedFile): Promise<string> {
  // Browsers offer hashing to a page from disk or over HTTPS, but not over plain HTTP.
  if (!isSecureContext) return "not available over plain HTTP";
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", data));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
