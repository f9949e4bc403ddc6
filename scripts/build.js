// Builds dist/: the command (cli/), the library (lib/) and the browser page (page/).
// With --quick it leaves out the library's declarations and the page.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { build as buildInChunks } from "rolldown";
import buildKernels from "./build-kernels.js";
import { licenceNotices, sourcesIn } from "./licence-notices.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "dist");
const quick = process.argv.includes("--quick");
const written = new Set();

/** Each file appears whole, so a command or another build can run meanwhile. */
function publish(path, contents, mode) {
  mkdirSync(dirname(path), { recursive: true });
  const partial = `${path}.${process.pid}.partial`;
  writeFileSync(partial, contents, { mode });
  renameSync(partial, path);
  written.add(path);
}

const bundle = (options) =>
  build({
    absWorkingDir: root,
    bundle: true,
    platform: "node",
    target: "node20",
    write: false,
    logLevel: "warning",
    ...options,
  });

/** A script that the command loads by its name. */
const commandScript = (entry, options) =>
  bundle({
    entryPoints: [entry],
    outdir: "dist/cli",
    format: "cjs",
    minify: true,
    metafile: true,
    mainFields: ["module", "main"],
    define: { "import.meta.url": "fileUrl" },
    banner: { js: '"use strict";const fileUrl=require("node:url").pathToFileURL(__filename).href;' },
    ...options,
  });

/**
 * CommonJS starts much faster than modules, and only rolldown can split it. All that a plain fit runs is one chunk, so
 * that V8 reads nothing else and finds each function in its own scope.
 */
const commandChunks = () =>
  buildInChunks({
    cwd: root,
    input: ["src/cli/coaxfit.ts", "src/cli/worker.ts"],
    platform: "node",
    external: ["./figure-renderer.js", "./threads.js"],
    makeAbsoluteExternalsRelative: false,
    resolve: {
      mainFields: ["module", "main"],
      alias: {
        // yaml's ES modules, of which the unused ones can be left out.
        yaml: join(root, "node_modules/yaml/browser/index.js"),
        // Commander loads this, which takes 6 ms, to run subcommands that are programs of their own. There are none.
        "node:child_process": "node:fs",
      },
    },
    treeshake: { moduleSideEffects: (id) => id.includes("node_modules") && undefined },
    write: false,
    output: {
      format: "cjs",
      strict: true,
      minify: true,
      dynamicImportInCjs: false,
      codeSplitting: { groups: [{ name: "core", test: /commands.fit\.ts$/ }] },
    },
  });

async function buildCommand() {
  const [{ output: chunks }, ...scripts] = await Promise.all([
    commandChunks(),
    commandScript("src/cli/threads.ts", { external: ["tinypool"] }),
    // pdfkit's builds for a browser, which unlike those for Node need no files beside them.
    commandScript("src/cli/figures/figure-renderer.ts", {
      platform: "browser",
      external: ["node:*", "@resvg/resvg-js"],
    }),
  ]);
  const sources = [
    ...chunks.flatMap(({ moduleIds }) => moduleIds.map((id) => relative(root, id).replaceAll(sep, "/"))),
    ...scripts.flatMap(({ metafile }) => sourcesIn(metafile)),
  ];
  publish(join(dist, "cli", "package.json"), '{ "type": "commonjs" }\n');
  publish(join(dist, "cli", "THIRD-PARTY-NOTICES.txt"), licenceNotices(sources));
  for (const { path, text } of scripts.flatMap(({ outputFiles }) => outputFiles)) publish(path, text);
  // The entries come last, as they name the others.
  for (const { fileName, code } of chunks.toSorted((a, b) => a.isEntry - b.isEntry))
    publish(join(dist, "cli", fileName), code, code.startsWith("#!") ? 0o755 : undefined);
}

/** The library leaves its dependencies to npm. Splitting lets it load mathjs only for a formula. */
async function buildLibrary() {
  const options = { outdir: "dist/lib", format: "esm", packages: "external", splitting: true };
  const { outputFiles } = await bundle({
    entryPoints: { index: "src/index.ts", worker: "src/library/worker.ts" },
    ...options,
  });
  for (const { path, text } of outputFiles) publish(path, text);
}

function buildDeclarations() {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--project", "tsconfig.lib.json"], { cwd: root, encoding: "utf8" });
  keepDeclaration(join(dist, "lib", "index.d.ts"));
}

/** Only the declarations that the public ones refer to are kept. */
function keepDeclaration(path) {
  if (written.has(path)) return;
  written.add(path);
  for (const [, name] of readFileSync(path, "utf8").matchAll(/"(\.\.?\/[\w./-]+)\.js"/g)) {
    keepDeclaration(join(dirname(path), `${name}.d.ts`));
  }
}

async function buildBrowserPage() {
  const { buildPage } = await import("./build-page.js");
  publish(join(dist, "page", "coaxfit.html"), await buildPage());
}

function removeStaleFiles() {
  for (const name of readdirSync(dist, { recursive: true })) {
    if (/\.(js|ts|html)$/.test(name) && !written.has(join(dist, name))) rmSync(join(dist, name), { force: true });
  }
}

try {
  await buildKernels();
  await Promise.all([buildCommand(), buildLibrary()]);
  if (!quick) {
    await buildBrowserPage();
    buildDeclarations();
    removeStaleFiles();
  }
} catch (error) {
  console.error(error.stdout || error.message);
  process.exitCode = 1;
}
