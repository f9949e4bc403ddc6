// Keeps the form in step with itself: fields appear where they apply, files are read, and the drawing follows.
import type { Cell } from "../../cell/cell.js";
import { STANDARD_GUIDES } from "../../cell/standard-guides.js";
import { type OptionValues, usesOf } from "../../input/message.js";
import { isTypedResonance } from "../../measurement/typed-resonance.js";
import { CELL } from "../../workflow/options/fit.js";
import { OTHER } from "../controls.js";
import { applies, check, checkedIn, element, goTo, isChecked, keptApart, showFor, unfold, valueOf } from "../fields.js";
import { addRow, emptyList, rowsIn, takeChosen, textFile } from "../files.js";
import { clearError, showError } from "../messages.js";
import { ownId } from "../own-values.js";
import { holdCellText, refreshCell } from "./cells.js";
import { fieldFor, takeFiles } from "./chosen-files.js";
import { type Example, fillIn, leaveExample } from "./examples.js";
import { measurementRows } from "./flags.js";
import { measurementRow, ownFields } from "./form.js";
import { type Readings, readMeasurements, readingOf } from "./readings.js";
import { setOption } from "./set-options.js";

/** The controls that change how the measurements are read. */
const OF_READING =
  /^(files|sheet|measurements|example|batch|joint|merge|resonator|cell-file|typed-measurements|ports|columns(-.*)?)$/;

/** The controls of a cell's dimensions, and those that belong to one fixture however it is described. */
const OF_DESCRIPTION = `:is(${Object.keys(CELL)
  .map((flag) => `#${flag}, [id^=${flag}-file]`)
  .join()}):is(input, select):not([type=radio])`;
const OF_FIXTURE = "#filled, #temperature, #plate, #standard-list > li:not([hidden]), #empty-list > li:not([hidden])";

/** The kind of cell that each choice under “Describe it as” gives. */
const KINDS: Partial<Record<string, Cell["kind"]>> = {
  "standard-line": "round",
  "open-probe": "probe",
  resonator: "resonator",
  "free-space": "free-space",
};

/** The kind of the cell that was last described. */
let cellKind: Cell["kind"] | undefined;
/** Whether the form holds any of the user's own work. */
let isEdited = false;

function showWhatApplies(): void {
  // A sheet says how its files belong together, and what each has of its own.
  const rows = measurementRows().slice(0, rowsIn("sheet").length > 0 ? 1 : undefined);
  const [kind] = checkedIn("kind");
  const lines = ["line", ...rows.map((row) => ownId("line", row))].map((id) => element(id)?.value).filter(Boolean);
  const guides = lines.filter((line) => line in STANDARD_GUIDES).length;
  const inFile = kind === "cell-file" && cellKind;
  showFor("form", {
    [kind]: true,
    any: rows.length > 0,
    several: rows.length > 1,
    apart: rows.length > 1 && !element("merge").checked,
    joint: element("joint").checked,
    coaxial: inFile === "round" || (kind === "standard-line" && (guides === 0 || guides < lines.length)),
    guide: inFile === "rectangular" || (kind === "standard-line" && guides > 0),
    "example-waits": isEdited && valueOf("example") !== "",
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
  leaveExample();
  if (!isChecked("cell-file")) element("resonator").click();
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

/** A measurement's own fields are made when they are first needed. */
function makeOwnFields(part: HTMLElement | null): void {
  if (part?.childElementCount === 1) part.insertAdjacentHTML("beforeend", ownFields(part.dataset.own!).text);
  showWhatApplies();
}

/**
 * Wires the form up. `openSaved` takes saved results, and `onChange` is called whenever the form may ask for another
 * fit. The function returned gives the readings once every file that has been chosen is read.
 */
export function watchInputs(
  examples: readonly Example[],
  openSaved: (files: readonly File[]) => Promise<void>,
  onChange: () => void,
): () => Promise<Readings> {
  let readings: Readings = [];
  let reading = new AbortController();
  let pending: Promise<unknown> = Promise.resolve();
  const [describeAs, useFixture] = [OF_DESCRIPTION, OF_FIXTURE].map(keptApart);

  function takeKind(kind?: Cell["kind"]): void {
    if (kind) useFixture((cellKind = kind) === "rectangular" ? "round" : kind);
    describeAs(checkedIn("kind")[0]);
    showWhatApplies();
    onChange();
  }

  async function refresh(id: string, isPatient: boolean): Promise<void> {
    takeKind();
    if (!isPatient && OF_READING.test(id)) {
      reading.abort();
      const { signal } = (reading = new AbortController());
      readings = [];
      const read = await readMeasurements(signal);
      if (signal.aborted) return;
      readings = read;
    }
    showUsualAdjustment(readings);
    takeKind((await refreshCell(readings, isPatient, element(id)?.closest("#measurements-list > li")?.id))?.kind);
  }

  /** Acts on a change of the control `id`, which holds the files `chosen` if it is a file field. */
  function changed(id: string, isPatient: boolean, chosen: readonly File[] = []): void {
    clearError(id);
    if (id === "saved") return void openSaved(chosen);
    isEdited = id !== "example";
    if (isEdited) element("example").value = "";
    takeKind(KINDS[id]);
    // The rows that are being read may go with the new files.
    if (!isPatient && OF_READING.test(id)) reading.abort();
    const taken = takeFiles(id, chosen).catch((error: unknown) => showError(error, id));
    pending = Promise.all([pending, taken.then(() => refresh(id, isPatient))]);
  }

  /** Gives each file that was dropped on `target`, or chosen with it, to the field that it is for. */
  function sortOut(given: readonly File[], target: Element): void {
    const sorted = Promise.all(given.map((file) => fieldFor(file, target).catch(() => "files"))).then((ids) => {
      for (const id of new Set(ids)) {
        const files = given.filter((_, i) => ids[i] === id);
        if (id === "sheet") unfold(id);
        if (element(id).multiple || files.length === 1) changed(id, false, files);
        else showError(`Only one of ${files.map(({ name }) => name).join(", ")} can go here.`, "files");
      }
    });
    pending = Promise.all([pending, sorted]);
  }

  function openExample(): void {
    fillIn(examples.find(({ name }) => name === valueOf("example"))!);
    changed("example", false);
  }

  const form = element<HTMLFormElement>("form");
  form.addEventListener("input", ({ target }) => {
    const control = target as HTMLInputElement;
    if (control.id === "cell") holdCellText();
    if (control.matches("[type=text], textarea")) changed(control.id, true);
  });
  form.addEventListener("change", ({ target }) => {
    const control = target as HTMLInputElement;
    // An arrow key changes a list's choice, which must not cost the user's work.
    if (control.id === "example") return control.value && !isEdited ? openExample() : showWhatApplies();
    if (control.id.startsWith("typed-") && !takeTyped(control)) return;
    if (["open-probe", "resonator"].includes(control.id)) unfold("standard");
    if (control.closest("#kind")) delete element("adjust").dataset.chosen;
    if (control.closest("#adjust")) element("adjust").dataset.chosen = "yes";
    clearError(control.closest("fieldset")?.id ?? "");
    if (control.id === "files") return sortOut(takeChosen(control), control);
    changed(control.id, false, control.type === "file" ? takeChosen(control) : []);
  });
  document.addEventListener("click", (event) => {
    const target = event.target as HTMLElement;
    const { remedy, row } = target.dataset;
    if (target.id === "open-example") openExample();
    if (target.closest("[data-own]") ?? row)
      makeOwnFields(target.closest("[data-own]") ?? document.querySelector(`[data-own=${row}]`));
    if (!remedy) return;
    for (const [flag, value] of usesOf(JSON.parse(remedy) as OptionValues))
      setOption(row ? ownId(flag, row) : flag, value);
    changed(row || "kind", false);
    goTo("fit");
    form.requestSubmit();
  });

  function takeDrop(dropped: readonly File[], target: Element): void {
    // Among the fields of standards and the like, a drop that misses them all is not meant as the measurement.
    const near = [...(target.closest("details")?.querySelectorAll("[type=file]") ?? [])]
      .map(({ id }) => id)
      .filter(applies);
    if (near.length > 1 && !target.closest(".field:has(> [type=file])"))
      return void showError(`Drop ${dropped[0].name} on the field that it is for.`, near[0]);
    sortOut(dropped, target);
  }
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    const dropped = [...(event.dataTransfer?.files ?? [])];
    if (dropped.length === 0) return;
    event.preventDefault();
    takeDrop(dropped, event.target as Element);
  });

  // The page keeps nothing, so the browser asks before Back or a reload would lose the work.
  addEventListener("beforeunload", (event) => isEdited && event.preventDefault());

  void refresh("kind", true);
  return async () => {
    // More may be chosen while the earlier files are read.
    for (let awaited; awaited !== pending;) await (awaited = pending);
    return readings;
  };
}
