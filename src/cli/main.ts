// The command. What is imported dynamically is read only when it is needed.
import { mendArguments } from "./arguments.js";
import { createProgram } from "./program.js";
import { fail } from "./terminal.js";

export async function main(): Promise<void> {
  // A reader that has seen enough, as `head` has, closes the pipe. That is no failure.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => error.code === "EPIPE" || fail(error));
  process.stderr.on("error", () => undefined);
  const program = createProgram();
  try {
    await program.parseAsync(mendArguments(program, process.argv.slice(2)), { from: "user" });
  } catch (error) {
    fail(error);
  }
}
