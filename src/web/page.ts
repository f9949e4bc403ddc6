import { markup } from "../report/markup.js";
import { activateFigures } from "../report/plot/interaction.js";
import { worstOutcome } from "../report/requirements.js";
import { STYLE } from "../report/style.js";
import { batchVerdict, verdictName } from "../report/verdict.js";
import { entriesOf } from "../workflow/options/commands.js";
import { FIT } from "../workflow/options/fit.js";
import type { InputFile } from "../workflow/setups.js";
import { commandBox, plainField } from "./controls.js";
import { applies, element, goTo } from "./fields.js";
import { activateFileLists, heldFiles } from "./files.js";
import type { Example } from "./fit/examples.js";
import { type Fit, fitAll, prepareFit } from "./fit/fit.js";
import { fitArguments, measurementRows } from "./fit/flags.js";
import { fitForm } from "./fit/form.js";
import { watchInputs } from "./fit/inputs.js";
import { isFlag } from "./labels.js";
import { FieldError, clearError } from "./messages.js";
import { resultSection } from "./result/form.js";
import { goToResult, showFit, watchResults } from "./result/result.js";
import { run } from "./running.js";

/** What the build puts into the page. */
export interface Contents {
  readonly version: string;
  readonly examples: readonly Example[];
}

function verdictOf({ outcomes, isBatch }: Fit): string {
  const verdicts = outcomes.map(({ fitted }) => fitted?.result.verdict);
  const limits = worstOutcome(outcomes.flatMap(({ fitted }) => fitted?.result.requirements ?? []));
  const verdict = isBatch ? batchVerdict(verdicts).tally : `${verdictName({ verdict: verdicts[0] })}.`;
  return limits ? `${verdict} ${limits === "holds" ? "Every" : "A"} limit ${limits}.` : verdict;
}

/** The fit that the form asks for: its command, which is empty while the form is at fault, and its files. */
type Asked = readonly [command: string, ...files: InputFile[]];

function askedNow(): Asked {
  const files = heldFiles((holder) => applies(holder.id) && !holder.closest("#saved-list"));
  try {
    return [measurementRows().length > 0 ? fitArguments(FIT).command : "", ...files];
  } catch (error) {
    if (error instanceof FieldError) return ["", ...files];
    throw error;
  }
}

const areSame = (a: Asked, b?: Asked): boolean => a.length === b?.length && a.every((part, i) => part === b[i]);

/** What was asked when Fit was last pressed, and of the last fit that gave a result, with its verdict. */
let tried: Asked | undefined;
let fitted: { asked: Asked; verdict: string } | undefined;

/** The command, the words beside Fit and the result's notice all follow from what the form asks for now. */
function showStanding(): void {
  const asked = askedNow();
  element("fit-command").innerHTML = asked[0] && commandBox(asked[0]).text;
  element("outdated").hidden = areSame(asked, fitted?.asked);
  if (areSame(asked, tried) || applies("fit-progress")) return;
  tried = undefined;
  clearError("fit");
  element("fit-status").textContent = areSame(asked, fitted?.asked) ? fitted!.verdict : "";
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
  const settled = watchInputs(examples, openSaved, showStanding);

  // A fit that ends takes the focus only from a user who has done nothing since.
  let isWaiting = false;
  for (const type of ["input", "focusin"]) addEventListener(type, () => (isWaiting = false));

  element("form").addEventListener("submit", (event) => {
    event.preventDefault();
    isWaiting = true;
    void run("fit", "Fitting…", "Not fitted.", async (watch) => {
      const readings = await settled();
      watch.signal.throwIfAborted();
      const asked = (tried = askedNow());
      const fit = await fitAll(await prepareFit(readings), version, watch);
      fitted = { asked, verdict: verdictOf(fit) };
      showStanding();
      watch.onStatus("Writing the report…");
      await showFit(fit);
      if (isWaiting) goToResult();
      return verdictOf(fit);
    }).then((culprit) => {
      showStanding();
      if (culprit && isWaiting) goTo(culprit);
    });
  });
}
