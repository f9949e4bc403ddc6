/** Lets the event loop turn once. */
const breathe = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

let holders = 0;
let released = Promise.resolve();

function endWith(signal: NodeJS.Signals): void {
  for (const name of SIGNALS) process.off(name, endWith);
  process.kill(process.pid, signal);
}

/**
 * Runs `action` on the main thread so that Ctrl-C ends the process after it, and not halfway. A signal that has a
 * listener waits for the event loop, which a synchronous action does not enter.
 */
export function uninterrupted<T>(action: () => T): T {
  if (holders++ === 0) for (const name of SIGNALS) process.on(name, endWith);
  try {
    return action();
  } finally {
    // Only the second turn of the loop is sure to have polled for signals.
    released = breathe()
      .then(() => breathe())
      .then(() => {
        if (--holders === 0) for (const name of SIGNALS) process.off(name, endWith);
      });
  }
}

/** Wait for this before long work that follows `uninterrupted`, or Ctrl-C would have to wait for that work too. */
export const interruptible = (): Promise<void> => released;
