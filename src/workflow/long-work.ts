// The notice of work that will take long, from the pace of its first seconds.
import { option, say } from "../input/message.js";

/** Seconds that show a pace once the code has warmed up, and seconds that deserve a notice. */
const [ENOUGH, LONG] = [2, 60];

/** What would shorten each kind of work. */
export const SHORTER = {
  fit: say`A narrower ${option("band")} or a larger ${option("accuracy")} would shorten it.`,
  batch: say`It goes on where it stopped if you interrupt it and have given ${option("out")}. A narrower ${option("band")} would shorten it.`,
  sweep: say`Fewer frequencies or a larger ${option("accuracy")} would shorten it.`,
};

/** What to call with the share of the work that is done. It calls `notify` once, if all may take over a minute. */
export function forecasting(
  notify: (minutes: string) => void,
  now = (): number => performance.now() / 1000,
): (share: number) => void {
  const start = now();
  let hasNotified = false;
  return (share) => {
    const seconds = now() - start;
    if (hasNotified || seconds < ENOUGH || !(share > 0 && seconds / share > LONG)) return;
    hasNotified = true;
    notify(`This may take ${Math.ceil(seconds / share / 60)} minutes.`);
  };
}
