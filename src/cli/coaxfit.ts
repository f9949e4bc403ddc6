#!/usr/bin/env node
import { createProgram } from "./program.js";
import { fail } from "./terminal.js";

// A reader that has seen enough, as `head` has, closes the pipe. That is no failure, and files are still written.
process.stdout.on("error", (error: NodeJS.ErrnoException) => error.code === "EPIPE" || fail(error));
process.stderr.on("error", () => undefined);

await createProgram().parseAsync().catch(fail);
