// The results that the page holds, and the view of them that the user has chosen.
import { MIXING_RULES } from "../../derived/mixing.js";
import { checkResultSize } from "../../derived/saved-result.js";
import type { MaterialResult } from "../../derived/trust.js";
import { InputError } from "../../input/error.js";
import type { Message } from "../../input/message.js";
import { markup } from "../../report/markup.js";
import { ownColumns } from "../../report/summary.js";
import { stemOf, subfolderNames } from "../../workflow/names.js";
import type { Watch } from "../../workflow/threads.js";
import { asChoices, options } from "../controls.js";
import { check, checkedIn, element, goTo, showFor } from "../fields.js";
import { addRow, fileAt, holderOfFile, loadFile, rowsIn } from "../files.js";
import type { Fit } from "../fit/fit.js";
import { SERIES, clearErrors, messageOf, showError, showHtml } from "../messages.js";
import { run } from "../running.js";
import { workers } from "../threads/workers.js";
import { expectOffers, showOffers } from "./downloads.js";
import { COLOURED, LAYERS, curveFields } from "./form.js";
import { overviewOf, reportView, samplesOf } from "./reports.js";
import { seriesView, stackView } from "./series.js";
import { deriveView, exportView, plotView } from "./tools.js";
import type { Sample, View } from "./view.js";

let fit: Fit | undefined;
let samples: Sample[] = [];
let shownView = "";
/** The fields of the figure for each result, which keep what was typed as results come and go. */
const curves = new Map<string, Element>();
/** The results that were opened, by their rows in the list of saved ones. */
const saved = new Map<string, MaterialResult>();

const chosenSample = (): Sample => samples[Number(element("sample").value)];

const VIEWS: Record<string, (watch: Watch) => Promise<View>> = {
  overview: (watch) => overviewOf(fit!, watch),
  report: (watch) => reportView(chosenSample(), watch),
  derive: (watch) => deriveView(chosenSample(), watch),
  export: (watch) => exportView(chosenSample(), watch),
  series: (watch) => seriesView(fit!, watch),
  stack: (watch) => stackView(samples, watch),
  plot: (watch) => plotView(samples, watch),
};

function titleOf(view: string): string {
  if (view === "overview") return `Batch of ${fit!.outcomes.length} measurements`;
  if (view === "series") return "The batch as a series";
  if (view === "stack") return "An absorber of several layers";
  if (view === "plot") return "Figure for a paper";
  const { path, outcome } = chosenSample();
  return outcome ? `Fit of ${outcome.setups.flatMap(({ files }) => files).join(", ")}` : `Saved result ${path}`;
}

/**
 * Gives the control beside which an error is shown, if there is one. What was shown before goes at once, but for the
 * buttons of a view that `isRetyped`.
 */
function showView(isRetyped = false): Promise<string | undefined> {
  const view = element("view").querySelector<HTMLInputElement>(":checked")!.value;
  // The browser's Back returns to a batch's overview.
  if (shownView === "overview" && view !== shownView) history.pushState(view, "");
  shownView = view;
  const isOfOne = ["report", "derive", "export"].includes(view);
  showFor("result", {
    [view]: true,
    any: samples.length > 0,
    batch: fit?.isBatch ?? false,
    several: samples.length > 1,
    values: element("law").value !== COLOURED,
    mixing: element("law").value in MIXING_RULES,
    choice: isOfOne && samples.length > 1,
    fitted: isOfOne ? chosenSample().outcome !== undefined : fit !== undefined,
    [element("to").value === "poles" ? "poles" : "points"]: true,
  });
  element("result-title").textContent = titleOf(view);
  clearErrors(element("tools"));
  element("output").replaceChildren();
  if (!isRetyped) showOffers([]);
  const row = isOfOne ? holderOfFile(chosenSample().outcome?.setups[0].files[0]) : SERIES;
  return run("update", "Working…", "", async (watch) => {
    const made = VIEWS[view](watch);
    expectOffers(made.then(({ offers }) => offers));
    const { html, offers } = await made.catch((error: unknown) => {
      if (!watch.signal.aborted) showOffers([]);
      throw error;
    });
    watch.signal.throwIfAborted();
    showHtml(element("output"), html, row);
    showOffers(offers);
    return "";
  });
}

/** A saved result that still has the name of its download is called after its measurement. */
function savedSample(row: string): Sample {
  const [path, result] = [fileAt(row)!.name, saved.get(row)!];
  const measured = /^result( ?\(\d+\))*\.json$/.test(path) && result.measurements?.[0]?.files[0];
  return { name: stemOf(measured || path), path, result };
}

/** Lists the results afresh, and shows the one at `place`, counted from the end if negative, or a batch's overview. */
async function showSamples(place: number): Promise<void> {
  const all = [...(fit ? samplesOf(fit) : []), ...rowsIn("saved").map(savedSample)];
  const names = subfolderNames(
    all.map(({ name }) => name),
    String,
  );
  samples = all.map((sample, i) => ({ ...sample, name: names[i] }));
  element("result").hidden = !fit && samples.length === 0;
  if (element("result").hidden) return;
  const choices = options(samples.map(({ name }, i) => [String(i), name]));
  element("sample").innerHTML = markup`${choices}`.text;
  LAYERS.forEach(([id], k) => {
    element(id).innerHTML = markup`${[k > 1 && options([["", "Nothing more"]]), choices]}`.text;
    element(id).value = k > 1 ? "" : String(k);
  });
  const columns = ownColumns(fit?.outcomes.map(({ summary }) => summary) ?? []);
  element("sheet-columns").innerHTML = markup`${options(asChoices(columns.map(([heading]) => heading)))}`.text;
  const isNumber = (text: string): boolean => Number.isFinite(Number(text || NaN));
  element("against").value ||=
    columns.find(([, cell]) => fit!.outcomes.some(({ summary }) => isNumber(cell(summary))))?.[0] ?? "";
  element("sample").value = String(place < 0 ? samples.length + place : place);
  element("curve-list").innerHTML = markup`${names.map(curveFields)}`.text;
  [...element("curve-list").children].forEach((fresh, i) => {
    // A saved result is known by its file, since its name may gain a number.
    const key = samples[i].outcome ? `fit ${names[i]}` : samples[i].path;
    const [box, label] = fresh.querySelectorAll("input");
    const before = curves.get(key)?.querySelectorAll("input");
    if (before) [box.checked, label.value] = [before[0].checked, before[1].value];
    curves.set(key, fresh);
  });
  shownView = "";
  check("view", [place >= 0 && fit && fit.isBatch ? "overview" : "report"]);
  await showView();
}

export function goToResult(): void {
  element("result").scrollIntoView();
  element("result-title").focus();
}

export async function showFit(latest: Fit): Promise<void> {
  fit = latest;
  await showSamples(0);
}

/** Opens the files that were chosen. With none, a saved result has been removed from the list. */
async function openSaved(chosen: readonly File[]): Promise<void> {
  let count = 0;
  const faults: Message[] = [];
  for (const file of chosen) {
    element("saved-note").textContent = `Reading ${file.name}…`;
    try {
      const loaded = await loadFile(file, checkResultSize);
      const result = await workers.run("open", loaded);
      saved.set(addRow("saved", loaded), result);
      count++;
    } catch (error) {
      faults.push(messageOf(error), "\n");
    }
  }
  if (faults.length > 0) showError(new InputError(faults), "saved");
  element("saved-note").textContent = "";
  for (const row of saved.keys()) if (!element(row)) saved.delete(row);
  if (count === 0 && chosen.length > 0) return;
  await showSamples(-count);
  if (count > 0 && count === chosen.length) goToResult();
}

/** Wires the result's controls up, and returns the function that opens saved results. */
export function watchResults(): typeof openSaved {
  element("tools").addEventListener(
    "change",
    ({ target }) => void showView((target as Element).matches("[type=text]")),
  );
  addEventListener("popstate", ({ state }) => {
    if (!fit?.isBatch) return;
    check("view", [(shownView = (state as string | null) ?? "overview")]);
    void showView();
  });
  element("tools").addEventListener("submit", (event) => {
    event.preventDefault();
    void showView().then((culprit) => culprit && goTo(culprit));
  });
  // An overview's links lead to the samples' reports, which lie in folders named after them.
  element("output").addEventListener("click", (event) => {
    const href = (event.target as Element).closest("a")?.getAttribute("href");
    if (!href || href.startsWith("#") || !checkedIn("view").includes("overview")) return;
    event.preventDefault();
    element("sample").value = String(samples.findIndex(({ name }) => name === decodeURIComponent(href.split("/")[0])));
    check("view", ["report"]);
    void showView().then(goToResult);
  });
  return openSaved;
}
