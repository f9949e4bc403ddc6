import type { SingleBar } from "cli-progress";
import { type Message, textOf } from "../input/message.js";
import { forecasting } from "../workflow/long-work.js";
import { clearStatus, inform } from "./terminal.js";

export interface Progress {
  /** `share` is the part of the work that is done, from 0 to 1. */
  readonly update: (share: number) => void;
  /** Takes the bar away, so that something can be printed. The next update brings it back. */
  readonly clear: () => void;
}

async function barFor(label: string): Promise<SingleBar> {
  const { default: bars } = await import("cli-progress");
  const format = `${label} {bar} {percentage} % {duration_formatted}`;
  // Line wrapping is left on, as Ctrl-C would give no chance to restore it.
  return new bars.SingleBar(
    { format, barsize: 30, clearOnComplete: true, linewrap: true },
    bars.Presets.shades_classic,
  );
}

/**
 * Runs `work` with a progress bar on standard error, if that is a terminal. It shows from the start, since the first step
 * may be long and no timer can interrupt it. Work that will be long says so, and how it could be `shorter`.
 */
export async function withProgress<T>(
  label: string,
  shorter: Message,
  work: (progress: Progress) => T | Promise<T>,
): Promise<T> {
  const bar = process.stderr.isTTY ? await barFor(label) : undefined;
  const clear = (): void => bar?.stop();
  const forecast = forecasting((length) => {
    clear();
    inform(`note: ${length} ${textOf(shorter)}`);
  });
  const update = (share: number): void => {
    forecast(share);
    if (bar?.isActive) bar.update(share);
    else bar?.start(1, share);
  };
  clearStatus();
  update(0);
  try {
    return await work({ update, clear });
  } finally {
    clear();
  }
}
