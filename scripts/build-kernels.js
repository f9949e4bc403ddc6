// Compiles kernels/ to WebAssembly, as a module of src/ that every bundler and the tests can import.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const script = fileURLToPath(import.meta.url);
const folder = fileURLToPath(new URL("../kernels", import.meta.url));
const target = fileURLToPath(new URL("../src/numerics/kernel-binary.js", import.meta.url));

/** In Binaryen's expressions. It takes in complex arithmetic and the dot product; Node 20 would leave them as calls. */
const LARGEST_INLINED = 200;

/** Of 64 kB each. They hold a usual fit, and the first growth makes V8 discard all the code that it has optimised. */
const FIRST_PAGES = "24";

async function compile() {
  const { default: asc } = await import("assemblyscript/asc");
  const { default: binaryen } = await import("assemblyscript/binaryen");
  const inline = {
    afterCompile(module) {
      binaryen.setOptimizeLevel(3);
      binaryen.setFlexibleInlineMaxSize(LARGEST_INLINED);
      binaryen.setAllowInliningFunctionsWithLoops(true);
      module.optimize();
    },
  };
  let binary;
  const flags = [
    "-O3",
    "--runtime",
    "stub",
    "--enable",
    "simd",
    "--noAssert",
    "--initialMemory",
    FIRST_PAGES,
    "--outFile",
    "kernels.wasm",
  ];
  const { error, stderr } = await asc.main(["index.ts", "--baseDir", folder, ...flags], {
    transforms: [inline],
    writeFile: (_, contents) => void (binary = contents),
  });
  if (error) throw new Error(`${stderr}${error.message}`);
  return binary;
}

/** Does nothing while the sources are as they were. */
export default async function buildKernels() {
  const hash = createHash("sha256").update(readFileSync(script));
  for (const name of readdirSync(folder).sort()) hash.update(readFileSync(join(folder, name)));
  const header = `// Built from kernels/ by scripts/build-kernels.js: ${hash.digest("hex")}\n`;
  if (existsSync(target) && readFileSync(target, "utf8").startsWith(header)) return;
  const bytes = await compile();
  writeFileSync(`${target}.${process.pid}`, `${header}export const BINARY = new Uint8Array([${bytes.join()}]);\n`);
  renameSync(`${target}.${process.pid}`, target);
}
