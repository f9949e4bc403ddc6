import { InputError } from "../input/error.js";
import { type Assignment, type Reply, claims } from "./pool.js";

const TASKS = {
  sweep: async () => (await import("./sweep-task.js")).sweepTask,
  batch: async () => (await import("./fit/batch-task.js")).batchTask,
};

/** A worker's part in `runInParallel`. */
export default async function work({ name, job, count, next, port }: Assignment): Promise<void> {
  const reply = (message: Reply<unknown>): void => port.postMessage(message);
  try {
    const task = await TASKS[name]();
    const doItem = await task(job as never);
    for (const index of claims(next, count)) reply({ index, result: await doItem(index) });
  } catch (error) {
    reply({ error: error as Error, refused: error instanceof InputError });
  }
}
