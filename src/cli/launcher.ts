// Compiling the command takes longer than most fits. So V8's bytecode is kept beside the bundle, as Python keeps
// __pycache__, wherever that folder can be written. Node has this built in only from version 22.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

type Bundle = typeof import("./bundle.js");

/** Each command has its own cache, since that holds only the functions that have run. */
export function launch(command: string): Bundle & { keepBytecode: () => void } {
  const filename = fileURLToPath(new URL("bundle.js", import.meta.url));
  const source = readFileSync(filename, "utf8");
  // The build puts a hash on the first line, because V8 tells sources apart only by their length.
  const hash = source.slice("// ".length, source.indexOf("\n"));
  const key = [command.replace(/\W/g, ""), hash, process.version, process.platform, process.arch].join("-");
  const cache = join(dirname(filename), "cache", key);

  const cachedData = ifPossible(() => readFileSync(cache));
  const script = new Script(`(function (module, require, __filename) {${source}\n})`, { filename, cachedData });
  const module = { exports: {} as Bundle };
  (script.runInThisContext() as (...args: unknown[]) => void)(module, createRequire(filename), filename);

  const keepBytecode = (): void => {
    if (cachedData && !script.cachedDataRejected) return;
    ifPossible(() => {
      mkdirSync(dirname(cache), { recursive: true });
      writeFileSync(`${cache}.${process.pid}`, script.createCachedData());
      renameSync(`${cache}.${process.pid}`, cache);
    });
  };
  return { ...module.exports, keepBytecode };
}

/** The cache only saves time, so nothing that goes wrong with it matters. */
function ifPossible<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
