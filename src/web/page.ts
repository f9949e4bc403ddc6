import { markup } from "../report/markup.js";
import { activateFigures } from "../report/plot/interaction.js";
import { STYLE } from "../report/style.js";
import { batchVerdict, verdictName } from "../report/verdict.js";
import { entriesOf } from "../workflow/options/commands.js";
import { commandBox, plainField } from "./controls.js";
import { element, goTo } from "./fields.js";
import { activateFileLists } from "./files.js";
import type { Example } from "./fit/examples.js";
import { type Fit, fitAll, prepareFit } from "./fit/fit.js";
import { fitForm } from "./fit/form.js";
import { watchInputs } from "./fit/inputs.js";
import { isFlag } from "./labels.js";
import { resultSection } from "./result/form.js";
import { showFit, watchResults } from "./result/result.js";
import { run } from "./running.js";

/** What the build puts into the page. */
export interface Contents {
  readonly version: string;
  readonly examples: readonly Example[];
}

function verdictOf({ outcomes, isBatch }: Fit): string {
  const verdicts = outcomes.map(({ fitted }) => fitted?.result.verdict);
  return isBatch ? batchVerdict(verdicts).tally : `${verdictName({ verdict: verdicts[0] })}.`;
}

export function startPage({ version, examples }: Contents): void {
  document.head.prepend(Object.assign(document.createElement("style"), { textContent: STYLE }));
  element("page").innerHTML = markup`<header><h1>coaxfit</h1>
<p class="faint">Permittivity and permeability from S-parameters. Version ${version}. Your data stay on this computer.</p></header>
${fitForm(examples.map(({ name }) => name))}${resultSection()}`.text;
  for (const command of ["fit", "derive", "export", "plot"] as const) {
    const unplaced = Object.keys(entriesOf(command))
      .filter(isFlag)
      .filter((flag) => !element(flag) && flag !== "colour");
    element(`${command}-others`).innerHTML = markup`${unplaced.map(plainField)}`.text;
  }
  activateFigures();
  activateFileLists();
  const openSaved = watchResults();
  let isEdited = false;
  const settled = watchInputs(examples, openSaved, () => {
    isEdited = true;
    element("outdated").hidden = false;
  });

  element("form").addEventListener("submit", (event) => {
    event.preventDefault();
    void run("fit", "Fitting…", "Not fitted.", async (watch) => {
      const readings = await settled();
      watch.signal.throwIfAborted();
      isEdited = false;
      element("fit-command").replaceChildren();
      const job = await prepareFit(readings);
      element("fit-command").innerHTML = commandBox(job.command).text;
      const fit = await fitAll(job, version, watch);
      element("outdated").hidden = !isEdited;
      await showFit(fit);
      return verdictOf(fit);
    }).then((culprit) => culprit && goTo(culprit));
  });
}
