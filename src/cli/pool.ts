import { availableParallelism } from "node:os";
import { InputError, type Refusal } from "../input/error.js";

/** Milliseconds of work left, below which threads would finish loading and warming up too late to help. */
const WORTH_THREADS = 1500;

/** Items that are asked for ahead, for each thread. Results wait in memory for their turn. */
const AHEAD = 4;

export type DoItem<Result> = (index: number, onProgress?: (share: number) => void) => Result | Promise<Result>;

/** Work in numbered items, which any thread can do from the job's plain data. */
export type Task<Job, Result> = (job: Job) => Promise<DoItem<Result>>;

/** What a thread is sent. It finds its task by the command. */
export interface Assignment<Job = unknown> {
  readonly command: "simulate" | "fit";
  readonly job: Job;
}

/** An error's class does not survive the journey between threads. */
export type Reply<Result> = { result: Result } | { refusal: Refusal };

interface Work<Job, Result> extends Assignment<Job> {
  readonly task: Task<Job, Result>;
  readonly count: number;
  /** The most threads to use; by default one for each core. */
  readonly jobs?: number;
  /** Start the threads at once, instead of when the first items have shown that they will pay. */
  readonly isLong?: boolean;
  /** Called for each item in order. A promise that it returns is waited for. */
  readonly onResult: (result: Result, index: number) => unknown;
  readonly onProgress: (share: number) => void;
}

/** Does the items on the main thread, and hands the rest to a pool of threads once that is seen to pay. */
export async function runInParallel<Job, Result>(work: Work<Job, Result>): Promise<void> {
  const { command, job, count, jobs = availableParallelism(), onResult, onProgress } = work;
  let [index, isLong] = [0, work.isLong];
  const threads = (): number => Math.min(jobs, count - index);
  let doItem: DoItem<Result> | undefined;
  for (; index < count && !(isLong && threads() > 1); onProgress(++index / count)) {
    doItem ??= await work.task(job);
    const start = performance.now();
    const result = await doItem(index, (share) => onProgress((index + share) / count));
    // The first item is slowed by compilation, and says little about the rest.
    isLong = (performance.now() - start) * (index === 0 ? 1 : count - index - 1) > WORTH_THREADS;
    await onResult(result, index);
  }
  if (index === count) return;

  const pool = await (await import("./threads.js")).startThreads(threads(), { command, job });
  const asked: Promise<Reply<Result> | Error>[] = [];
  try {
    for (; index < count; onProgress(++index / count)) {
      while (asked.length < Math.min(AHEAD * threads(), count - index))
        asked.push((pool.run(index + asked.length) as Promise<Reply<Result>>).catch((error: Error) => error));
      const reply = await asked.shift()!;
      if (!("result" in reply)) throw "refusal" in reply ? InputError.from(reply.refusal) : reply;
      await onResult(reply.result, index);
    }
  } finally {
    await pool.destroy();
  }
}
