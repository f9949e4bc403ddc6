import { join, win32 } from "node:path";

export const RESULT_FILES = { csv: "result.csv", json: "result.json", report: "report.html" } as const;
export const BATCH_FILES = { summary: "summary.csv", overview: "report.html" } as const;

export const pathsIn = (folder: string, files: Record<string, string>): string[] =>
  Object.values(files).map((file) => join(folder, file));

/** A subfolder for each file of a batch, named after it. Names differ by more than case, and are valid on Windows. */
export function subfolderNames(files: readonly string[]): string[] {
  const taken = new Set<string>(Object.values(BATCH_FILES));
  return files.map((file) => {
    const stem =
      win32
        .parse(file)
        .name.replace(/[<>:"|?*\p{Cc}]/gu, "_")
        .replace(/^\.+|[. ]+$/g, "")
        .replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, "$1_") || "sample";
    let name = stem;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${stem}-${copy}`;
    taken.add(name.toLowerCase());
    return name;
  });
}
