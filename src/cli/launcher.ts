// Compiling the command takes longer than most fits. So V8's bytecode is kept beside the bundle, as Python keeps
// __pycache__, wherever that folder can be written. Node has this built in only from version 22.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";
import zlib from "node:zlib";

type Bundle = typeof import("./bundle.js");

const CHECKSUM_BYTES = 4;

/** Each command has its own cache, since that holds only the functions that have run. */
export function launch(command: string): Bundle & { keepBytecode: () => void } {
  const filename = fileURLToPath(new URL("bundle.js", import.meta.url));
  // The build escapes all but ASCII, which is decoded faster than UTF-8.
  const source = readFileSync(filename).toString("latin1");
  // The build puts a hash on the first line, because V8 tells sources apart only by their length.
  const hash = source.slice("// ".length, source.indexOf("\n"));
  const key = [command.replace(/\W/g, ""), hash, process.version, process.platform, process.arch].join("-");
  const cache = join(dirname(filename), "cache", key);

  const script = new Script(source, { filename, cachedData: ifPossible(() => intact(readFileSync(cache))) });
  const module = { exports: {} as Bundle };
  (script.runInThisContext() as (...args: unknown[]) => void)(module, createRequire(filename), filename);

  const keepBytecode = (): void => {
    if (script.cachedDataRejected === false) return;
    ifPossible(() => {
      const bytecode = script.createCachedData();
      const checksum = Buffer.alloc(CHECKSUM_BYTES);
      checksum.writeUInt32LE(zlib.crc32(bytecode));
      mkdirSync(dirname(cache), { recursive: true });
      writeFileSync(`${cache}.${process.pid}`, Buffer.concat([bytecode, checksum]));
      renameSync(`${cache}.${process.pid}`, cache);
    });
  };
  return { ...module.exports, keepBytecode };
}

/** V8 runs whatever bytecode it is given, and crashes on a damaged one. Before Node 20.15 there is no `crc32`, and so no cache. */
function intact(file: Buffer): Buffer | undefined {
  const bytecode = file.subarray(0, -CHECKSUM_BYTES);
  return zlib.crc32(bytecode) === file.readUInt32LE(bytecode.length) ? bytecode : undefined;
}

/** The cache only saves time, so nothing that goes wrong with it matters. */
function ifPossible<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
