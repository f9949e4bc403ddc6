// What each thread of pool.ts runs.
import { workerData } from "node:worker_threads";
import { InputError } from "../input/error.js";
import type { Assignment, DoItem, Reply } from "./pool.js";

const TASKS = {
  simulate: async () => (await import("./sweep-task.js")).sweepTask,
  fit: async () => (await import("./fit/batch-task.js")).batchTask,
};

/** tinypool's own data come first. */
const [, { command, job }] = workerData as [unknown, Assignment];
let ready: Promise<DoItem<unknown>> | undefined;

export default async function work(index: number): Promise<Reply<unknown>> {
  try {
    ready ??= TASKS[command]().then((task): Promise<DoItem<unknown>> => task(job as never));
    return { result: await (await ready)(index) };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.refusal };
    throw error;
  }
}
