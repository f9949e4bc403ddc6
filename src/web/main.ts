// One script is both the page and its workers, so that the file holds the library once.
import { serve } from "../workflow/threads.js";
import { type Contents, startPage } from "./page.js";
import { TASKS } from "./threads/tasks.js";

if (typeof document === "undefined") serve(TASKS);
else startPage(JSON.parse(document.getElementById("contents")!.textContent) as Contents);
