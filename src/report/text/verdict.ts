import { NOT_TO_BE_USED, isUnusable } from "../../derived/trust.js";
import { type Judged, verdictMeaning, verdictName } from "../verdict.js";
import { facts } from "./table.js";

/** The first lines of a result's text. A terminal has no colour to rely on, so the worst verdict is in capitals. */
export function verdictText(judged: Judged, withFault = true): string {
  const name = isUnusable(judged) ? verdictName(judged).toUpperCase() : verdictName(judged);
  const fault = judged.warnings.find((warning) => warning !== NOT_TO_BE_USED);
  return facts([
    ["Verdict", `${name}. ${verdictMeaning(judged)}`],
    ["Fault", (withFault && isUnusable(judged) && fault) || ""],
  ]);
}
