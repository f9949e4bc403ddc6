import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

const read = (...path) => readFileSync(join(root, ...path), "utf8");

/** The standard texts, from files that have them word for word. */
const STANDARD_TEXTS = [
  [/\bMIT\b/, () => /Permission is hereby granted[^]*/.exec(read("LICENSE"))[0]],
  [/\bApache\b/, () => read("node_modules/typescript/LICENSE.txt").replaceAll("\r", "")],
];

/** The files that have code in an esbuild bundle. */
export const sourcesIn = ({ outputs }) =>
  Object.values(outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .map(([path]) => path);

/** The licence of each package that holds one of these files. Their paths are relative to the project. */
export function licenceNotices(paths) {
  const folderOf = (path) => /^[\w./@-]*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0];
  const notices = [...new Set(paths.flatMap((path) => folderOf(path) ?? []))].sort().map((folder) =>
    notice(
      folder,
      paths.filter((path) => folderOf(path) === folder),
    ),
  );
  return ["coaxfit bundles the following packages, each under its own licence.", ...notices].join(
    `\n\n${"=".repeat(80)}\n`,
  );
}

function notice(folder, sources) {
  const { name, version, license, author } = JSON.parse(read(folder, "package.json"));
  const files = readdirSync(join(root, folder)).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  const texts =
    files.length > 0 ? files.map((file) => read(folder, file)) : unfiledNotices(name, license, author, sources);
  return [`${name} ${version} (${license})`, ...texts.map((text) => text.trim())].join("\n\n");
}

/** Of a package with no licence file: its author, the notices that head its sources, and each licence that they name. */
function unfiledNotices(name, license, author, sources) {
  const heads = sources
    .flatMap((path) => /^\s*\/\*([^]*?)\*\//.exec(read(path))?.[1] ?? [])
    .filter((comment) => /copyright|licen[cs]e/i.test(comment));
  const named = STANDARD_TEXTS.filter(([pattern]) => pattern.test([license, ...heads].join()));
  if (named.length === 0) throw new Error(`${name} has no licence file, and the text of ${license} is not known.`);
  return [
    `Copyright (c) ${author?.name ?? author ?? `the authors of ${name}`}`,
    ...new Set(heads),
    ...named.map(([, text]) => text()),
  ];
}
