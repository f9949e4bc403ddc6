// Fits what the form holds: one sample, or a batch on several threads.
import { InputError, type Refusal, unlessRefused } from "../../input/error.js";
import type { Finding } from "../../input/finding.js";
import { type OptionValues, textOf } from "../../input/message.js";
import { listed } from "../../input/wording.js";
import { parseModel } from "../../inversion/material/dispersion/parse.js";
import { type SampleSummary, nameOf } from "../../report/summary.js";
import { flagsOf } from "../../workflow/options/entry.js";
import { FIT } from "../../workflow/options/fit.js";
import { type InputFile, type Sample, failureOf, inputNames, readerOf, samplesOf } from "../../workflow/setups.js";
import { element, holderOf } from "../fields.js";
import { fileAt, heldFiles, holderOfFile, rowsIn } from "../files.js";
import { FieldError, blamingLater, clearErrors, fieldOf, messageOf, showError } from "../messages.js";
import { controlFor } from "../own-values.js";
import type { Running } from "../running.js";
import type { Fitted } from "../threads/tasks.js";
import { workers } from "../threads/workers.js";
import { cellFor } from "./cells.js";
import { fitArguments, measurementNames } from "./flags.js";
import { type Readings, readingOf } from "./readings.js";

/** A sample with those of its files that the page holds. */
type Held = Sample & { readonly files: readonly InputFile[] };

/** All that a fit needs, so that the form may change while it runs. */
export interface Job {
  readonly samples: readonly Held[];
  readonly isBatch: boolean;
  /** Of the sheet. */
  readonly findings: readonly Finding[];
  readonly command: string;
}

/** A sample's fit, or why there is none. */
export interface Outcome extends Held {
  readonly fitted?: Fitted;
  readonly summary: SampleSummary;
}

export interface Fit extends Omit<Job, "samples"> {
  readonly outcomes: readonly Outcome[];
  readonly version: string;
}

/** Each thread of a fit may take some hundred megabytes. */
const MOST_THREADS = 4;

async function sheetSamples(file: InputFile, typed: OptionValues): Promise<{ samples: Sample[]; findings: Finding[] }> {
  const sheet = await blamingLater("sheet", workers.run("sheet", { file, typed }));
  const paths = inputNames(sheet.samples.flatMap(({ setups }) => setups));
  const bare = paths.map((path) => path.replace(/^.*[/\\]/, ""));
  const twin = bare.findIndex((name, i) => bare.indexOf(name) < i);
  if (twin < 0) return sheet;
  throw new FieldError(
    "sheet",
    `A browser knows no folders, and cannot tell ${paths[twin]} from ${paths[bare.indexOf(bare[twin])]}. Rename one, or use the command.`,
  );
}

/** Refuses what can be seen to be wrong before any fit. In a batch, a file that cannot be read stops no other. */
export async function prepareFit(readings: Readings): Promise<Job> {
  clearErrors(element("form"));
  const names = measurementNames();
  const sheet = rowsIn("sheet").map(fileAt).at(0);
  if (names.length === 0)
    throw new FieldError(
      "files",
      sheet ? "Add the files that the sheet names." : "Choose a measurement, or open an example.",
    );
  const unread = readings.filter((reading) => reading instanceof Error);
  for (const error of unread) showError(error, "files");
  if (unread.length > 0 && (element("joint").checked || unread.length === readings.length) && !sheet) throw unread[0];

  const { typed, command } = fitArguments(FIT);
  const { samples, findings } = sheet
    ? await sheetSamples(sheet, typed)
    : { samples: samplesOf(names, typed), findings: [] };
  const each = samples.flatMap(({ setups }) => setups.map(({ options }) => flagsOf(FIT, options)));
  for (const [i, flags] of each.entries()) if (!sheet && readingOf(readings, i)) await cellFor(flags, i, readings);
  const { model, solve = ["eps"] } = each.at(0) ?? {};
  if (model !== undefined) await blamingLater(holderOf("model"), parseModel(model, solve));
  const [read, known] = [readerOf(heldFiles()), rowsIn("known").map((row) => fileAt(row)!)];
  const held = samples.map((sample) => {
    const named = inputNames(sample.setups).flatMap((name) => unlessRefused(() => read(name)) ?? []);
    return { ...sample, files: [...new Set([...named, ...known])] };
  });
  return { samples: held, isBatch: sheet !== undefined || samples.length > 1, findings, command };
}

/** The first field that a refusal names, or else the file that it is about, or the Fit button. */
function culprit(refusal: Refusal): string {
  const [flag, row] = [fieldOf(refusal), holderOfFile(refusal.subject?.file)];
  return refusal.code === "missing-file" ? "known" : flag ? holderOf(controlFor(flag, row)) : (row ?? "fit");
}

export async function fitAll(
  { samples, ...job }: Job,
  version: string,
  { signal, onProgress, onStatus }: Running,
): Promise<Fit> {
  const failures: unknown[] = [];
  const shares = samples.map(() => 0);
  const outcomes: Outcome[] = [];

  async function fitOne(index: number): Promise<Outcome> {
    const { files, ...sample } = samples[index];
    const advance = (share: number): void => {
      shares[index] = share;
      onProgress(shares.reduce((sum, each) => sum + each) / shares.length);
    };
    try {
      if (sample.refusal) throw InputError.from(sample.refusal);
      const { summary, ...fitted } = await workers.run(
        "fit",
        { sample, files, version },
        { signal, onProgress: advance },
      );
      return { ...sample, files, summary, fitted: { ...fitted, command: job.command } };
    } catch (error) {
      if (signal.aborted || !job.isBatch) throw error;
      advance(1);
      failures.push(error);
      return { ...sample, files, summary: failureOf(sample, messageOf(error)) };
    }
  }

  const queue = samples.keys();
  const busy = new Set<number>();
  // One slow file holds a batch up, so the user is told which it is.
  const tell = (): void => {
    const names = [...busy].map((index) => nameOf(samples[index].identity));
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
  const messages = new Set(failures.map((error) => textOf(messageOf(error))));
  if (failures.length === samples.length && messages.size === 1 && !samples[0].refusal) throw failures[0];
  return { ...job, outcomes, version };
}
