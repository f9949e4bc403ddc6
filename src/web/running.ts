// Work that a button starts: its progress, its end, and the means to cancel it.
import { forecasting } from "../workflow/long-work.js";
import type { Watch } from "../workflow/threads.js";
import { element, goTo } from "./fields.js";
import { clearError, showError } from "./messages.js";

export interface Running extends Required<Watch> {
  /** Says what is being done. */
  readonly onStatus: (status: string) => void;
}

/** Its promise gives what the status line then says. */
type Work = (running: Running) => Promise<string>;

const current = new Map<string, AbortController>();

function showBusy(id: string, isBusy: boolean, status: string): void {
  const [cancel, progress] = ["cancel", "progress"].map((part) => element(`${id}-${part}`));
  if (!isBusy && document.activeElement === cancel) goTo(id);
  cancel.hidden = progress.hidden = !isBusy;
  progress.removeAttribute("value");
  element(`${id}-status`).textContent = status;
  delete element(`${id}-status`).dataset.seconds;
}

/**
 * Does `work` in place of any that the run bar `id` is busy with. The bar shows `doing` meanwhile, and `failed` after
 * an error. Gives the id of the control beside which that error is shown.
 */
export async function run(id: string, doing: string, failed: string, work: Work): Promise<string | undefined> {
  current.get(id)?.abort();
  const cancellation = new AbortController();
  const { signal } = cancellation;
  current.set(id, cancellation);
  element(`${id}-cancel`).onclick = () => {
    cancellation.abort();
    showBusy(id, false, "Cancelled.");
  };
  clearError(id);
  showBusy(id, true, doing);
  const onStatus = (status: string): void => void (signal.aborted || (element(`${id}-status`).textContent = status));
  const forecast = forecasting((length) => onStatus(`${doing} ${length} A narrower band would shorten a fit.`));
  const onProgress = (share: number): void => {
    element<HTMLProgressElement>(`${id}-progress`).value = share;
    forecast(share);
  };
  // The bar slows toward the end of a long fit, so the seconds are counted beside it.
  const [start, { dataset }] = [Date.now(), element(`${id}-status`)];
  const count = (): unknown => signal.aborted || (dataset.seconds = String(Math.round((Date.now() - start) / 1000)));
  const clock = setInterval(count, 1000);
  try {
    const status = await work({ signal, onProgress, onStatus });
    if (!signal.aborted) showBusy(id, false, status);
    return undefined;
  } catch (error) {
    if (signal.aborted) return undefined;
    // Other threads may still be at work on their parts.
    cancellation.abort();
    showBusy(id, false, failed);
    return showError(error, id);
  } finally {
    clearInterval(clock);
  }
}
