// Work in threads of its own, so that the page stays alive and can stop it.
import { InputError, type Refusal } from "../../input/error.js";

type OnProgress = (share: number) => void;

/** What a worker can do, by name. Each task takes and gives plain data. */
type Tasks = Record<string, (input: never, onProgress: OnProgress) => unknown>;

export interface Watch {
  /** Stops the task, whose promise then fails. */
  readonly signal?: AbortSignal;
  readonly onProgress?: OnProgress;
}

type Reply = { share: number } | { output: unknown } | { refusal: Refusal } | { message: string };

/** A bar shows no finer steps. */
const PROGRESS_STEP = 0.005;

/** The worker's side. */
export function serve(tasks: Tasks): void {
  const reply = (message: Reply): void => postMessage(message);
  onmessage = async ({ data: { name, input } }: MessageEvent<{ name: string; input: never }>) => {
    let reported = 0;
    const onProgress = (share: number): void => {
      if (share - reported >= PROGRESS_STEP) reply({ share: (reported = share) });
    };
    try {
      reply({ output: await tasks[name](input, onProgress) });
    } catch (error) {
      reply(error instanceof InputError ? { refusal: error.refusal } : { message: (error as Error).message });
    }
  };
}

const fault = (message: string): Error => new Error(`coaxfit failed through a fault of its own: ${message}`);

/** The page's side: workers that run one script. Each task gets one to itself, and one is kept for the next. */
export class Pool<Served extends Tasks> {
  readonly #script: () => BlobPart | Promise<BlobPart>;
  #address?: string;
  #idle?: Worker;

  constructor(script: () => BlobPart | Promise<BlobPart>) {
    this.#script = script;
  }

  async run<Name extends keyof Served>(
    name: Name,
    input: Parameters<Served[Name]>[0],
    { signal, onProgress }: Watch = {},
  ): Promise<Awaited<ReturnType<Served[Name]>>> {
    this.#address ??= URL.createObjectURL(new Blob([await this.#script()], { type: "text/javascript" }));
    signal?.throwIfAborted();
    const worker = this.#idle ?? new Worker(this.#address);
    this.#idle = undefined;
    return new Promise<never>((resolve, reject) => {
      const release = (isSound: boolean): void => {
        signal?.removeEventListener("abort", stop);
        if (isSound && !this.#idle) this.#idle = worker;
        else worker.terminate();
      };
      const fail = (error: Error): void => {
        release(error instanceof InputError);
        reject(error);
      };
      const stop = (): void => fail(new Error("Cancelled."));
      signal?.addEventListener("abort", stop);
      worker.onerror = ({ message }) => fail(fault(message));
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if (signal?.aborted) return;
        if ("share" in data) return onProgress?.(data.share);
        if ("refusal" in data) return fail(InputError.from(data.refusal));
        if ("message" in data) return fail(fault(data.message));
        release(true);
        resolve(data.output as never);
      };
      worker.postMessage({ name, input });
    });
  }
}
