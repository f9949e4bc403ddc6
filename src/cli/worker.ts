// What tinypool runs in each worker.
import { launch } from "./launcher.js";
import type { Assignment } from "./pool.js";

export default (assignment: Assignment): Promise<void> => launch(assignment.command).work(assignment);
