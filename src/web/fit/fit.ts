// Fits what the form holds: one sample, or a batch on several threads.
import type { Refusal } from "../../input/error.js";
import { textOf } from "../../input/message.js";
import { listed } from "../../input/wording.js";
import { parseModel } from "../../inversion/material/dispersion/parse.js";
import type { SampleSummary } from "../../report/text/batch.js";
import { flagsOf } from "../../workflow/options/entry.js";
import { FIT } from "../../workflow/options/fit.js";
import { type FitFlags, type InputFile, type Setup, inputNames, readerOf, setupsOf } from "../../workflow/setups.js";
import { element, holderOf } from "../fields.js";
import { fileAt, heldFiles, holderOfFile, rowsIn, sha256 } from "../files.js";
import { FieldError, blaming, blamingLater, clearErrors, fieldOf, messageOf, showError } from "../messages.js";
import type { Running } from "../running.js";
import type { Fitted } from "../threads/tasks.js";
import { workers } from "../threads/workers.js";
import { cellFor } from "./cells.js";
import { fitArguments, isBatch, measurementNames } from "./flags.js";
import { type Readings, readingOf } from "./readings.js";

/** One sample's measurements, with every file that they need. */
interface Sample {
  readonly setups: readonly Setup[];
  readonly files: readonly InputFile[];
}

/** All that a fit needs, so that the form may change while it runs. */
export interface Job {
  readonly samples: readonly Sample[];
  readonly flags: FitFlags;
  readonly command: string;
}

/** A sample's fit, or why there is none. */
export interface Outcome extends Sample {
  readonly fitted?: Fitted;
  readonly summary: SampleSummary;
}

export interface Fit extends Pick<Job, "command"> {
  readonly outcomes: readonly Outcome[];
  readonly version: string;
  readonly at?: number;
}

/** Each thread of a fit may take some hundred megabytes. */
const MOST_THREADS = 4;

/** Refuses what can be seen to be wrong before any fit. In a batch, a file that cannot be read stops no other. */
export async function prepareFit(readings: Readings): Promise<Job> {
  clearErrors(element("form"));
  const names = measurementNames();
  if (names.length === 0) throw new FieldError("files", "Choose a measurement, or open an example.");
  const unread = readings.filter((reading) => reading instanceof Error);
  for (const error of unread) showError(error, "files");
  if (unread.length > 0 && (!isBatch() || unread.length === readings.length)) throw unread[0];

  const args = fitArguments(FIT);
  const setups = setupsOf(FIT, names, args.typed);
  const each = setups.map(({ options }) => flagsOf(FIT, options));
  const samples = (isBatch() ? setups.map((setup) => [setup]) : [setups]).map((own) => {
    const named = blaming("known", () => inputNames(own).map(readerOf(heldFiles())));
    return { setups: own, files: [...new Set([...named, ...rowsIn("known").map((row) => fileAt(row)!)])] };
  });
  for (const [i, flags] of each.entries()) if (readingOf(readings, i)) await cellFor(flags, i, readings);
  const [flags] = each;
  const { model, solve = ["eps"] } = flags;
  if (model !== undefined) await blamingLater(holderOf("model"), parseModel(model, solve));
  return { samples, flags, command: args.command };
}

/** The file that a refusal is about, or the first field that it names; else the Fit button. */
const culprit = (refusal: Refusal): string =>
  holderOfFile(refusal.subject?.file) ?? holderOf(fieldOf(refusal) ?? "fit");

export async function fitAll(
  { samples, flags, command }: Job,
  version: string,
  { signal, onProgress, onStatus }: Running,
): Promise<Fit> {
  const { at } = flags;
  const failures: unknown[] = [];
  const shares = samples.map(() => 0);
  const outcomes: Outcome[] = [];

  async function fitOne(index: number): Promise<Outcome> {
    const { setups, files } = samples[index];
    const advance = (share: number): void => {
      shares[index] = share;
      onProgress(shares.reduce((sum, each) => sum + each) / shares.length);
    };
    try {
      const inputs = await Promise.all(files.map(async (file) => ({ name: file.name, sha256: await sha256(file) })));
      const { summary, ...fitted } = await workers.run("fit", { setups, files, at }, { signal, onProgress: advance });
      return { setups, files, summary, fitted: { ...fitted, version, inputs, command, at } };
    } catch (error) {
      if (signal.aborted || samples.length === 1) throw error;
      advance(1);
      failures.push(error);
      return { setups, files, summary: { file: files[0].name, warnings: [], error: textOf(messageOf(error)) } };
    }
  }

  const queue = samples.keys();
  const busy = new Set<number>();
  // One slow file holds a batch up, so the user is told which it is.
  const tell = (): void => {
    const names = [...busy].map((index) => samples[index].files[0].name);
    if (samples.length > 1 && busy.size > 0) onStatus(`Fitting ${listed(names)}…`);
  };
  async function work(): Promise<void> {
    for (const index of queue) {
      busy.add(index);
      tell();
      outcomes[index] = await blamingLater(culprit, fitOne(index));
      busy.delete(index);
      tell();
    }
  }
  const threads = Math.min(samples.length, navigator.hardwareConcurrency || 1, MOST_THREADS);
  await Promise.all(Array.from({ length: threads }, work));

  // What every file of a batch fails by is a fault of the form.
  const { error } = outcomes[0].summary;
  if (error && outcomes.every(({ summary }) => summary.error === error)) throw failures[0];
  return { outcomes, version, command, at };
}
