// A script of its own: tinypool is an ES module, which the command's main script has no way to load.
import type { Tinypool } from "tinypool";

/** Bytes. V8 lets garbage pile up over a long batch, so a thread that holds more is replaced. */
const MOST_HEAP = 100e6;

/** Threads that run worker.ts, each of which is sent `workerData`. */
export async function startThreads(count: number, workerData: unknown): Promise<Tinypool> {
  const filename = new URL("worker.js", import.meta.url).href;
  return new (await import("tinypool")).Tinypool({
    filename,
    minThreads: count,
    maxThreads: count,
    maxMemoryLimitBeforeRecycle: MOST_HEAP,
    workerData,
  });
}
