import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { InputError } from "../input/error.js";
import { breathe } from "./interruptions.js";

/** Milliseconds of work left, below which a worker would finish loading and warming up too late to help. */
const WORTH_A_WORKER = 500;

/** Work in numbered items, which any thread can do from the job's plain data. */
export type Task<Job, Result> = (job: Job) => Promise<(index: number) => Result | Promise<Result>>;

/** What a worker is sent. */
export interface Assignment {
  readonly command: "simulate" | "fit";
  readonly job: unknown;
  readonly count: number;
  /** The next item that no thread has taken, in memory that all of them share. */
  readonly next: Int32Array;
}

/** What a worker sends back for an item. An error's class does not survive the journey, hence `refused`. */
export type Reply<Result> = { index: number; result: Result } | { error: Error; refused: boolean };

interface Work<Job, Result> {
  /** The command by which a worker finds `task`. */
  readonly command: Assignment["command"];
  readonly task: Task<Job, Result>;
  readonly job: Job;
  readonly count: number;
  /** The most threads to use, the main one included; by default one for each core. */
  readonly jobs?: number;
  /** Start the workers at once, instead of when the first items have shown that they will pay. */
  readonly isLong?: boolean;
  /** Called for each item in order, whichever thread did it. A promise that it returns is waited for. */
  readonly onResult: (result: Result, index: number) => unknown;
}

/** Takes items until none is left. */
export function* claims(next: Int32Array, count: number): Generator<number> {
  for (let index; (index = Atomics.add(next, 0, 1)) < count;) yield index;
}

/**
 * Does the items on the main thread and on workers. Each thread takes its next item from a shared counter, so a worker
 * never waits for the busy main thread, and the main thread never waits for a worker that has not begun.
 */
export async function runInParallel<Job, Result>(work: Work<Job, Result>): Promise<void> {
  const { command, job, count } = work;
  const workers = Math.min(work.jobs ?? availableParallelism(), count) - 1;
  const next = new Int32Array(new SharedArrayBuffer(4));
  const finished = new Map<number, Result>();
  let pool: Worker[] | undefined;
  let failure: Error | undefined;
  let delivered = 0;
  let wake = (): void => undefined;

  const receive = (reply: Reply<Result>): void => {
    if ("error" in reply) failure ??= reply.refused ? new InputError(reply.error.message) : reply.error;
    else finished.set(reply.index, reply.result);
    wake();
  };
  const deliver = async (): Promise<void> => {
    for (; finished.has(delivered); finished.delete(delivered++))
      await work.onResult(finished.get(delivered)!, delivered);
    if (failure) throw failure;
  };
  const workerData: Assignment = { command, job, count, next };
  const startWorkers = (): Worker[] =>
    Array.from({ length: workers }, () =>
      new Worker(new URL("worker.js", import.meta.url), { workerData })
        .on("message", receive)
        .on("error", (error) => receive({ error, refused: false })),
    );

  try {
    if (workers > 0 && work.isLong) pool = startWorkers();
    const doItem = await work.task(job);
    for (const index of claims(next, count)) {
      const start = performance.now();
      finished.set(index, await doItem(index));
      const spent = performance.now() - start;
      // The first item is slowed by compilation, and says little about the rest.
      const left = index === 0 ? spent : spent * (count - index - 1);
      if (workers > 0 && !pool && index < count - 2 && left > WORTH_A_WORKER) pool = startWorkers();
      await breathe();
      await deliver();
    }
    for (await deliver(); delivered < count; await deliver()) await new Promise<void>((resolve) => (wake = resolve));
  } finally {
    Atomics.store(next, 0, count);
    await Promise.all(pool?.map((worker) => worker.terminate()) ?? []);
  }
}
