// Builds the browser page: src/web/ with the library, the examples and the licences, as one HTML file.
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { licenceNotices, sourcesIn } from "./licence-notices.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const read = (...path) => readFileSync(join(root, ...path), "utf8");

/** The page may run its own code, also as a worker and as WebAssembly, and make no request. */
const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline' 'wasm-unsafe-eval' blob:; img-src data:";

/** The scripts lie packed in the page, at half their size. This gives the address of one, and starts the program. */
const LOADER = `async function unpacked(id) {
  const bytes = Uint8Array.from(atob(document.getElementById(id).textContent), (byte) => byte.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return URL.createObjectURL(new Blob([await new Response(stream).blob()], { type: "text/javascript" }));
}
unpacked("program").then((src) => document.body.append(Object.assign(document.createElement("script"), { src })));`;

/**
 * Each folder of measurements/ whose cell.yaml has in its comment a command that fits one file or a sheet. The page fills its form
 * from that command.
 */
function examples() {
  const folders = readdirSync(join(root, "measurements"));
  return folders.flatMap((name) => {
    const folder = `measurements/${name}/`;
    const cell = existsSync(join(root, folder, "cell.yaml")) ? read(folder, "cell.yaml") : "";
    const [, measurement, rest] = /coaxfit fit (?:(?!--)(\S+) )?(--.*)/.exec(cell.replaceAll(folder, "")) ?? [];
    if (!rest) return [];
    const options = [...rest.matchAll(/--([\w-]+)(?: (?!--)(\S+))?/g)].map(([, flag, value = ""]) => [flag, value]);
    const all = readdirSync(join(root, folder));
    const named = measurement ?? read(folder, Object.fromEntries(options).sheet);
    const measurements = all.filter((file) => named.split(/[\s,]/).includes(file));
    const used = [...measurements, ...all.filter((file) => rest.split(/[\s=,]/).includes(file))];
    return { name, measurements, options, files: Object.fromEntries(used.map((file) => [file, read(folder, file)])) };
  });
}

export async function buildPage() {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: ["src/web/main.ts", "src/web/threads/pdf-writer.ts", "src/web/page.css"],
    entryNames: "[name]",
    outdir: "page",
    bundle: true,
    minify: true,
    target: "es2022",
    loader: { ".ttf": "binary" },
    // pdfkit asks where it is, for a colour profile that no figure uses.
    define: { "import.meta.url": '"file:///"' },
    legalComments: "none",
    metafile: true,
    write: false,
    logLevel: "warning",
  });
  const output = (ending) => outputFiles.find(({ path }) => path.endsWith(ending)).text;
  const contents = { version: JSON.parse(read("package.json")).version, examples: examples() };
  const licences = `${read("LICENSE")}\n${licenceNotices(sourcesIn(metafile))}`;
  const packed = (id, script) =>
    `<script id="${id}" type="application/gzip">${gzipSync(output(script)).toString("base64")}</script>`;
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,"><title>coaxfit</title><style>${output(".css")}</style></head>
<body><main id="page" class="report"><p>coaxfit needs JavaScript, and a browser from 2024 or later.</p></main>
<footer><details><summary>Licences</summary><pre>${licences.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</pre></details></footer>
<script id="contents" type="application/json">${JSON.stringify(contents).replaceAll("<", "\\u003c")}</script>
${packed("program", "main.js")}
${packed("pdf-writer", "pdf-writer.js")}
<script>${LOADER}</script></body></html>
`;
}
