import { formatCell } from "../cell/format.js";
import { activateFigures } from "../report/plot/interaction.js";
import { STYLE } from "../report/style.js";
import { blaming, clearErrors, element, showError } from "./fields.js";
import { sha256 } from "./files.js";
import { pageBody } from "./form.js";
import { type Example, type Inputs, watchInputs } from "./inputs.js";
import { commandFor, modelField, readCell, readFiles, readOptions, usesCellFile } from "./read-form.js";
import { showResult } from "./result.js";
import { fitInWorker } from "./worker.js";

/** What the build puts into the page. */
export interface Contents {
  readonly version: string;
  readonly examples: readonly Example[];
}

/** The control for the first option that a refusal of the fit names; else the Fit button. */
function culprit(message: string): string {
  const [, option = "fit"] = /--(solve|model|adjust|noise|band|use|reference|accuracy|empty)\b/.exec(message) ?? [];
  return option === "solve" ? "eps" : option === "model" ? modelField() : option;
}

function showRunning(running: boolean): void {
  element("cancel").hidden = element("progress").hidden = !running;
  element("progress").removeAttribute("value");
  element("fit").disabled = running;
  element(running ? "cancel" : "fit").focus({ preventScroll: true });
}

/** Fits what the form holds, and returns the step that shows the result; nothing if it was cancelled. */
async function fitForm(
  { files, empty }: Inputs,
  { version, script }: { version: string; script: string },
  signal: AbortSignal,
): Promise<(() => void) | undefined> {
  const measurement = await readFiles("files", files);
  const cell = await readCell();
  const options = await readOptions(measurement);
  const job = { measurement, empty: empty && (await readFiles("empty", [empty])), cell: formatCell(cell), options };
  const command = commandFor(files, empty, options);
  const cellText = usesCellFile() ? element("cell").value : undefined;
  const read = empty ? [...files, empty] : files;
  const inputs = await Promise.all(read.map(async (file) => ({ name: file.name, sha256: await sha256(file) })));
  const onProgress = (share: number): void => void (element<HTMLProgressElement>("progress").value = share);
  const result = await blaming(culprit, () => fitInWorker(script, job, onProgress, signal));
  return result && (() => showResult(result, { version, cells: [cell], inputs, command }, cellText));
}

/** `code` is the text of the page's own script, which the worker runs too. */
export function startPage({ version, examples }: Contents, code: string): void {
  document.head.prepend(Object.assign(document.createElement("style"), { textContent: STYLE }));
  const names = examples.map(({ name }) => name);
  element("page").innerHTML = pageBody(version, names).text;
  activateFigures();
  const script = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
  let edited = false;
  const currentInputs = watchInputs(examples, () => {
    edited = true;
    element("outdated").hidden = false;
  });

  async function submit(): Promise<void> {
    const cancellation = new AbortController();
    element("cancel").onclick = () => cancellation.abort();
    showRunning(true);
    element("status").textContent = "Fitting…";
    try {
      const inputs = await currentInputs();
      clearErrors(element("form"));
      edited = false;
      const show = await fitForm(inputs, { version, script }, cancellation.signal);
      showRunning(false);
      element("status").textContent = show ? "Done." : "Cancelled.";
      if (show) element("outdated").hidden = !edited;
      show?.();
    } catch (error) {
      showRunning(false);
      element("status").textContent = "Not fitted.";
      showError(error).focus();
    }
  }
  element("form").addEventListener("submit", (event) => {
    event.preventDefault();
    void submit();
  });
}
