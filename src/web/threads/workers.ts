import { InputError } from "../../input/error.js";
import { type Tasks, type Watch, ask } from "../../workflow/threads.js";
import type { PDF_TASKS } from "./pdf-writer.js";
import type { TASKS } from "./tasks.js";

/** The page's loader, in scripts/build-page.js, gives the address of a script that lies packed in the page. */
declare function unpacked(id: string): Promise<string>;

/** Workers that run one script. Each task gets one to itself, and one is kept for the next. */
class Pool<Served extends Tasks> {
  #address?: Promise<string>;
  #idle?: Worker;

  constructor(private readonly script: string) {}

  async run<Name extends keyof Served & string>(
    name: Name,
    input: Parameters<Served[Name]>[0],
    watch: Watch = {},
  ): Promise<Awaited<ReturnType<Served[Name]>>> {
    const address = await (this.#address ??= unpacked(this.script));
    const worker = this.#idle ?? new Worker(address);
    this.#idle = undefined;
    let isSound = true;
    try {
      return (await ask(worker, name, input, watch)) as Awaited<ReturnType<Served[Name]>>;
    } catch (error) {
      isSound = error instanceof InputError;
      throw error;
    } finally {
      if (isSound && !this.#idle) this.#idle = worker;
      else worker.terminate();
    }
  }
}

/** These run the page's own script. */
export const workers = new Pool<typeof TASKS>("program");

/** The PDF writer costs nothing until a PDF is asked for. */
export const pdfWriters = new Pool<typeof PDF_TASKS>("pdf-writer");
