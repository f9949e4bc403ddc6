// The fit, in a thread of its own, so that the page stays alive and can stop it.
import { parseCell } from "../cell/parse.js";
import { InputError } from "../input/error.js";
import { fit } from "../inversion/fit.js";
import type { FitOptions } from "../inversion/options.js";
import type { FitResult } from "../inversion/result.js";
import type { Measurement } from "../measurement/measurement.js";

/** The cell goes as the text of its file, since a material's formula cannot be sent between threads. */
export interface Job {
  readonly measurement: Measurement;
  readonly empty?: Measurement;
  readonly cell: string;
  readonly options: FitOptions;
}

type Reply = { share: number } | { result: FitResult } | { message: string; refused: boolean };

/** The worker's side. */
export function serveFits(): void {
  const reply = (message: Reply): void => postMessage(message);
  let reported = 0;
  const onProgress = (share: number): void => {
    if (share - reported >= 0.005) reply({ share: (reported = share) });
  };
  onmessage = async ({ data: { measurement, empty, cell, options } }: MessageEvent<Job>) => {
    try {
      reply({ result: await fit({ measurement, empty, cell: await parseCell(cell) }, { ...options, onProgress }) });
    } catch (error) {
      reply({ message: (error as Error).message, refused: error instanceof InputError });
    }
  };
}

/** The page's side. `script` is the address of the page's own code. Gives no result if `signal` cancels the fit. */
export function fitInWorker(
  script: string,
  job: Job,
  onProgress: (share: number) => void,
  signal: AbortSignal,
): Promise<FitResult | undefined> {
  const worker = new Worker(script);
  const fault = (message: string): Error => new Error(`The fit failed through a fault in coaxfit: ${message}`);
  return new Promise<FitResult | undefined>((resolve, reject) => {
    if (signal.aborted) resolve(undefined);
    signal.onabort = () => resolve(undefined);
    worker.onerror = ({ message }) => reject(fault(message));
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("share" in data) onProgress(data.share);
      else if ("result" in data) resolve(data.result);
      else reject(data.refused ? new InputError(data.message) : fault(data.message));
    };
    worker.postMessage(job);
  }).finally(() => worker.terminate());
}
