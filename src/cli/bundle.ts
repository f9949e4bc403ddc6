// All of the command, which the build makes into one script for launcher.ts. What is imported dynamically is in that
// script too, but runs only when it is needed.
import { InputError } from "../input/error.js";
import { mendArguments, overriddenOptions } from "./arguments.js";
import type { Assignment, Reply } from "./pool.js";
import { fail, warn } from "./terminal.js";

export async function main(): Promise<void> {
  // A reader that has seen enough, as `head` has, closes the pipe. That is no failure.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => error.code === "EPIPE" || fail(error));
  process.stderr.on("error", () => undefined);
  const { createProgram } = await import("./program.js");
  const program = createProgram();
  try {
    const args = mendArguments(program, process.argv.slice(2));
    const warnings = overriddenOptions(program, args);
    // A fit's warnings are part of its result.
    program.hook("preAction", (_, command) =>
      command.name() === "fit" ? void command.setOptionValue("warnings", warnings) : warn(warnings),
    );
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    fail(error);
  }
}

const TASKS = {
  simulate: async () => (await import("./sweep-task.js")).sweepTask,
  fit: async () => (await import("./fit/batch-task.js")).batchTask,
};

/** A worker's part in `runInParallel`. */
export async function work(
  { command, job, count, next }: Assignment,
  reply: (message: Reply<unknown>) => void,
): Promise<void> {
  try {
    const [{ claims }, task] = await Promise.all([import("./pool.js"), TASKS[command]()]);
    const doItem = await task(job as never);
    for (const index of claims(next, count)) reply({ index, result: await doItem(index) });
  } catch (error) {
    reply({ error: error as Error, refused: error instanceof InputError });
  }
}
