// The names of the files that hold results.

export type NamedText = readonly [name: string, text: string];

export const RESULT_FILES = { csv: "result.csv", json: "result.json", report: "report.html" } as const;
export const BATCH_FILES = { summary: "summary.csv", overview: "report.html" } as const;

export const CURVES_FILE = "layers.csv";

/** The files that `derive` writes. */
export const DERIVED_FILE =
  /^(derived\.(json|csv|html)|(absorption|layers)\.csv|(reflection-(loss|map)|impedance-match|shielding(-parts)?)\.(svg|png|pdf))$/;

export const FIGURE_FORMATS = ["svg", "png", "pdf"] as const;
export type FigureFormat = (typeof FIGURE_FORMATS)[number];

/** A file's name without its folders, whether of Unix or of Windows, and without its extension. */
export const stemOf = (file: string): string =>
  file.replace(/^([a-z]:)?(.*[\\/])?/is, "").replace(/(?<=.)\.[^.]*$/s, "");

/** A subfolder for each file of a batch, named after it. Names differ by more than case, and are valid on Windows. */
export function subfolderNames(files: readonly string[], stem = stemOf): string[] {
  const taken = new Set<string>(Object.values(BATCH_FILES));
  return files.map((file) => {
    const valid =
      stem(file)
        .replace(/[<>:"|?*/\\\p{Cc}]/gu, "_")
        .replace(/^\.+|[. ]+$/g, "")
        .replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, "$1_") || "sample";
    let name = valid;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${valid}-${copy}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

/** A path that one file gives for another, which starts from its own folder. */
export const beside = (file: string, path: string): string =>
  /^([/\\]|[a-z]:)/i.test(path) ? path : file.replace(/[^/\\]*$/, "") + path;
