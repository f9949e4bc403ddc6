// The report on one sample and the overview of a batch, with the files that `fit --out` writes.
import { sentence, warningBox } from "../../report/document.js";
import { markup } from "../../report/markup.js";
import { BATCH_FILES, RESULT_FILES } from "../../workflow/names.js";
import { folderNames } from "../../workflow/setups.js";
import type { Watch } from "../../workflow/threads.js";
import { distinct, textFile } from "../files.js";
import { CELL_FILE } from "../fit/cells.js";
import type { Fit } from "../fit/fit.js";
import type { Fitted } from "../threads/tasks.js";
import { workers } from "../threads/workers.js";
import { type Offer, offerOf, zipOffer } from "./downloads.js";
import type { Sample, View } from "./view.js";

/** The folder by which commands refer to a batch, which is that of its ZIP file. */
export const BATCH_FOLDER = "batch";

export const foldersOf = ({ outcomes }: Fit): string[] => folderNames(outcomes);

export function samplesOf(fit: Fit): Sample[] {
  return foldersOf(fit).flatMap((name, i) => {
    const outcome = fit.outcomes[i];
    // A saved result that is open may have the name already.
    const path = fit.isBatch ? `${name}/${RESULT_FILES.json}` : distinct(textFile(RESULT_FILES.json, "")).name;
    return outcome.fitted ? { name, path, result: outcome.fitted.result, outcome } : [];
  });
}

/** The three are made together, by the first that is asked for. */
function resultOffers(fitted: Fitted, folder = "", json: string = RESULT_FILES.json): Offer[] {
  let texts: Map<string, string> | undefined;
  return Object.values(RESULT_FILES).map((name) => ({
    name: folder + (name === RESULT_FILES.json ? json : name),
    make: async (watch) => (texts ??= new Map(await workers.run("resultTexts", fitted, watch))).get(name)!,
  }));
}

export async function reportView({ path, result, outcome }: Sample, watch: Watch): Promise<View> {
  if (!outcome?.fitted) return { html: await workers.run("material", result, watch), offers: [] };
  const { fitted, setups, files } = outcome;
  // A cell file is offered as the user wrote it, and under the name that the command gives it.
  const cells = setups.map(({ options }, i) => {
    const file = files.find(({ name }) => name === options.cell);
    const name = setups.length > 1 ? CELL_FILE.replace(".", `-${i + 1}.`) : CELL_FILE;
    return file ? ([file.name, file.data] as const) : ([name, fitted.cells[i]] as const);
  });
  const offers = [
    ...resultOffers(fitted, "", path.replace(/.*\//, "")),
    ...[...new Map<string, string | Uint8Array>(cells)].map(offerOf),
  ];
  return { html: await workers.run("report", fitted, watch), offers };
}

export async function overviewOf(fit: Fit, watch: Watch): Promise<View> {
  const outcomes = fit.outcomes.map(({ summary, fitted }) => ({
    summary,
    result: fitted && { ...fitted.result, measurements: [] },
  }));
  const texts = await workers.run("batchTexts", [outcomes, foldersOf(fit), fit.version], watch);
  const overview = new DOMParser().parseFromString(new Map(texts).get(BATCH_FILES.overview)!, "text/html");
  overview.querySelector("h1")!.remove();
  const own = samplesOf(fit).flatMap(({ name, outcome }) => resultOffers(outcome!.fitted!, `${name}/`));
  const offers = texts.map(offerOf);
  const summary = offers.filter(({ name }) => name === BATCH_FILES.summary);
  return {
    html: markup`${warningBox(fit.findings.map(sentence))}`.text + overview.querySelector("main")!.innerHTML,
    offers: [...summary, zipOffer(BATCH_FOLDER, [...offers, ...own])],
  };
}
