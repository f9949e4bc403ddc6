// Tasks in a Web Worker, so that the caller's thread stays alive and can stop them.
import { InputError, type Refusal } from "../input/error.js";

type OnProgress = (share: number) => void;

/** What a worker can do, by name. Each task takes and gives plain data. */
export type Tasks = Record<string, (input: never, onProgress: OnProgress) => unknown>;

export interface Watch {
  /** Stops the task, whose promise then fails with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: OnProgress;
}

type Reply = { share: number } | { output: unknown } | { refusal: Refusal } | { message: string };

/** A bar shows no finer steps. */
const PROGRESS_STEP = 0.005;

/** The worker's side. */
export function serve(tasks: Tasks): void {
  const reply = (message: Reply): void => postMessage(message);
  async function perform({ name, input }: { name: string; input: never }): Promise<void> {
    let reported = 0;
    const onProgress = (share: number): void => {
      if (share - reported >= PROGRESS_STEP || share === 1) reply({ share: (reported = share) });
    };
    try {
      reply({ output: await tasks[name](input, onProgress) });
    } catch (error) {
      reply(error instanceof InputError ? { refusal: error.refusal } : { message: (error as Error).message });
    }
  }
  addEventListener("message", ({ data }) => void perform(data as Parameters<typeof perform>[0]));
}

const fault = (message: string): Error => new Error(`coaxfit failed through a fault of its own: ${message}`);

/** The caller's side. After any failure but an `InputError`, the worker must be terminated. */
export function ask(worker: Worker, name: string, input: unknown, { signal, onProgress }: Watch): Promise<unknown> {
  let stop: () => void;
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    signal?.addEventListener("abort", (stop = (): void => reject(signal.reason as Error)));
    worker.onerror = ({ message }) => reject(fault(message));
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (signal?.aborted) return;
      if ("share" in data) onProgress?.(data.share);
      else if ("output" in data) resolve(data.output);
      else reject("refusal" in data ? InputError.from(data.refusal) : fault(data.message));
    };
    worker.postMessage({ name, input });
  }).finally(() => signal?.removeEventListener("abort", stop));
}
