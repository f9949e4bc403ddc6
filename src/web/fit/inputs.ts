// Keeps the form in step with itself: fields appear where they apply, files are read, and the drawing follows.
import { STANDARD_GUIDES } from "../../cell/standard-guides.js";
import { isTypedResonance } from "../../measurement/typed-resonance.js";
import { ownId } from "../arguments.js";
import { OTHER } from "../controls.js";
import { check, checkedIn, element, isChecked, showFor, unfold, valueOf } from "../fields.js";
import { addRow, emptyList, rowsIn, takeChosen, textFile } from "../files.js";
import { clearError, showError } from "../messages.js";
import { holdCellText, refreshCell } from "./cells.js";
import { fieldFor, takeFiles } from "./chosen-files.js";
import { type Example, fillIn } from "./examples.js";
import { measurementRows } from "./flags.js";
import { measurementRow, ownFields } from "./form.js";
import { type Readings, readMeasurements, readingOf } from "./readings.js";

/** The controls that change how the measurements are read. */
const OF_READING =
  /^(files|sheet|measurements|example|batch|joint|merge|resonator|cell-file|typed-measurements|ports|columns(-.*)?)$/;

function showWhatApplies(examples: readonly Example[]): void {
  // A sheet says how its files belong together, and what each has of its own.
  const rows = measurementRows().slice(0, rowsIn("sheet").length > 0 ? 1 : undefined);
  const [kind] = checkedIn("kind");
  const lines = ["line", ...rows.map((row) => ownId("line", row))].map((id) => element(id)?.value).filter(Boolean);
  const guides = lines.filter((line) => line in STANDARD_GUIDES).length;
  const isExampleCell = examples.some(({ files }) => Object.values(files).includes(element("cell").value));
  showFor("form", {
    [kind]: true,
    any: rows.length > 0,
    several: rows.length > 1,
    apart: rows.length > 1 && !element("merge").checked,
    joint: element("joint").checked,
    coaxial: kind === "standard-line" && (guides === 0 || guides < lines.length),
    guide: kind === "standard-line" && guides > 0,
    borrowed: isExampleCell && valueOf("example") === "",
    [`model-${OTHER}`]: element("model").value === OTHER,
    [`calibration-${OTHER}`]: element("calibration").value === OTHER,
  });
}

/** Lists a typed resonance as the file that it stands for. False if it is none. */
function takeTyped({ id, value }: HTMLInputElement): boolean {
  const [list, text] = [id.replace("typed-", ""), value.trim()];
  if (!isTypedResonance(text)) {
    if (text) showError("Give the frequency and the unloaded Q, as in 8.70707GHz,Q=3430.", id);
    return false;
  }
  if (list === "empty") emptyList(list);
  addRow(list, textFile(text, text), list === "empty" ? undefined : measurementRow);
  unfold(list);
  element(id).value = "";
  return true;
}

/** The fit finds the sample's position by itself where both reflections are used. */
function showUsualAdjustment(readings: Readings): void {
  if (element("adjust").dataset.chosen) return;
  const use = checkedIn("use");
  const traces = readingOf(readings, 0)?.parameters.filter((name) => use.length === 0 || use.includes(name)) ?? [];
  check("adjust", traces.includes("s11") && traces.includes("s22") && !isChecked("short") ? ["position"] : []);
}

/**
 * Wires the form up. `openSaved` takes saved results, and `onEdit` is called at every change that bears on a fit. The
 * function returned gives the readings once every file that has been chosen is read.
 */
export function watchInputs(
  examples: readonly Example[],
  openSaved: (files: readonly File[]) => Promise<void>,
  onEdit: () => void,
): () => Promise<Readings> {
  let readings: Readings = [];
  let reading = new AbortController();
  let pending: Promise<unknown> = Promise.resolve();

  async function refresh(id: string, isPatient: boolean): Promise<void> {
    showWhatApplies(examples);
    if (!isPatient && OF_READING.test(id)) {
      reading.abort();
      const { signal } = (reading = new AbortController());
      readings = [];
      const read = await readMeasurements(signal);
      if (signal.aborted) return;
      readings = read;
    }
    showUsualAdjustment(readings);
    await refreshCell(readings, isPatient, element(id)?.closest("#measurements-list > li")?.id);
  }

  /** Acts on a change of the control `id`, which holds the files `chosen` if it is a file field. */
  function changed(id: string, isPatient: boolean, chosen: readonly File[] = []): void {
    clearError(id);
    if (id === "saved") return void openSaved(chosen);
    onEdit();
    const taken = takeFiles(id, chosen).catch((error: unknown) => showError(error, id));
    pending = Promise.all([pending, taken.then(() => refresh(id, isPatient))]);
  }

  const form = element("form");
  form.addEventListener("input", ({ target }) => {
    const control = target as HTMLInputElement;
    if (control.id === "cell") holdCellText();
    if (control.matches("[type=text], textarea")) changed(control.id, true);
  });
  form.addEventListener("change", ({ target }) => {
    const control = target as HTMLInputElement;
    const example = control.id === "example" && examples.find(({ name }) => name === control.value);
    if (example) fillIn(example);
    if (control.id.startsWith("typed-") && !takeTyped(control)) return;
    if (control.id === "open-probe") unfold("standard");
    if (control.closest("#adjust")) element("adjust").dataset.chosen = "yes";
    clearError(control.closest("fieldset")?.id ?? "");
    changed(control.id, false, control.type === "file" ? takeChosen(control) : []);
  });
  form.addEventListener("click", ({ target }) => {
    const part = (target as Element).closest<HTMLElement>("[data-own]");
    if (!part || part.childElementCount > 1) return;
    part.insertAdjacentHTML("beforeend", ownFields(part.dataset.own!).text);
    showWhatApplies(examples);
  });

  async function takeDrop(dropped: readonly File[], target: Element): Promise<void> {
    const ids = await Promise.all(dropped.map((file) => fieldFor(file, target).catch(() => "files")));
    for (const id of new Set(ids)) {
      const files = dropped.filter((_, i) => ids[i] === id);
      if (id === "sheet") unfold(id);
      if (element(id).multiple || files.length === 1) changed(id, false, files);
      else showError(`Only one of ${files.map(({ name }) => name).join(", ")} can go here.`, "files");
    }
  }
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    const dropped = [...(event.dataTransfer?.files ?? [])];
    if (dropped.length > 0) event.preventDefault();
    void takeDrop(dropped, event.target as Element);
  });

  void refresh("kind", true);
  return async () => {
    // More may be chosen while the earlier files are read.
    for (let awaited; awaited !== pending;) await (awaited = pending);
    return readings;
  };
}
