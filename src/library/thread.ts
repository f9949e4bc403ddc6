// A fit that can be stopped. Its loops never give way to the event loop, so only another thread can hear the signal.
import type { Cell } from "../cell/cell.js";
import type { Material } from "../cell/material.js";
import type { Experiment, FitOptions } from "../inversion/options.js";
import type { FitResult } from "../inversion/result.js";
import { ask } from "../workflow/threads.js";

/** A function cannot be sent, so a value that depends on the frequency goes as what it was read from. */
function sendable(cell: Cell): Cell {
  const plain = (material: Material): Material =>
    Object.fromEntries(
      Object.entries(material).map(([key, value]) => [
        key,
        "at" in value ? { text: value.text, file: value.file } : value,
      ]),
    );
  return { ...cell, materials: new Map([...cell.materials].map(([name, material]) => [name, plain(material)])) };
}

export async function fitInThread(
  given: readonly Experiment[],
  { onProgress, ...options }: FitOptions,
  signal: AbortSignal,
): Promise<FitResult> {
  signal.throwIfAborted();
  const experiments = given.map((experiment) => ({ ...experiment, cell: sendable(experiment.cell) }));
  const { default: Worker } = await import("web-worker");
  // Bundlers know a worker's script by just this form.
  const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
  try {
    return (await ask(worker, "fit", { experiments, options }, { signal, onProgress })) as FitResult;
  } finally {
    worker.terminate();
  }
}
