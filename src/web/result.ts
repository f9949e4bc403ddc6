import { formatCell } from "../cell/format.js";
import type { FitResult } from "../inversion/result.js";
import { type Origin, fitReport, reportBody } from "../report/fit-report.js";
import { markup } from "../report/markup.js";
import { download } from "../report/plot/interaction.js";
import { resultCsv } from "../report/text/csv.js";
import { element } from "./fields.js";
import { CELL_FILE } from "./read-form.js";

/** Shows a fit's report under the form, with its files to download. `cellText` is the cell file as the user wrote it. */
export function showResult(result: FitResult, origin: Origin, cellText = formatCell(origin.cells[0])): void {
  const offers = [
    { label: "CSV", name: "result.csv", type: "text/csv", text: () => resultCsv(result) },
    { label: "JSON", name: "result.json", type: "application/json", text: () => `${JSON.stringify(result)}\n` },
    { label: "report", name: "report.html", type: "text/html", text: () => fitReport(result, origin) },
    { label: "cell file", name: CELL_FILE, type: "application/yaml", text: () => cellText },
  ];
  element("downloads").replaceChildren(
    ...offers.map(({ label, name, type, text }) =>
      Object.assign(document.createElement("button"), {
        textContent: `Download ${label}`,
        onclick: () => download(name, text(), type),
      }),
    ),
  );
  element("result-title").textContent = `Fit of ${result.measurements[0].files.join(", ")}`;
  const command = markup`<pre id="command" aria-label="The same fit on the command line">${origin.command}</pre>`;
  element("report").innerHTML = markup`${command}${reportBody(result, origin)}`.text;
  element("result").hidden = false;
  element("result").scrollIntoView();
  element("result-title").focus();
}
