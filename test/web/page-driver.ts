// A user at the page, who checks it against the command that it shows.
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { workspace } from "../cli/command.js";
import { projectPath } from "../reference-tables.js";
import { downloaded } from "./browser.js";

export const shipped = (path: string) => readFileSync(projectPath(`measurements/${path}`), "utf8");

const wordsOf = (command: string) => command.match(/"[^"]*"|\S+/g)!.map((word) => word.replaceAll('"', ""));

export function driver(page) {
  /** Every file that was given to the page, for the command to read too. */
  const files: Record<string, string | Uint8Array> = {};
  const control = (label, within = page) => within.getByLabel(label, { exact: true }).filter({ visible: true }).last();
  const button = (name) => page.getByRole("button", { name, exact: true });
  const idle = (id) => page.locator(`#${id}-progress`).waitFor({ state: "hidden", timeout: 100_000 });
  const download = (name) => downloaded(page, button(`Download ${name}`));

  async function choose(label, chosen: Record<string, string>, within = page) {
    Object.assign(files, chosen);
    const given = Object.entries(chosen).map(([name, text]) => ({ name, mimeType: "", buffer: Buffer.from(text) }));
    await control(label, within).setInputFiles(given);
  }

  /** Types into text fields and chooses in lists. */
  async function fill(values: Record<string, string>, within = page) {
    for (const [label, value] of Object.entries(values)) {
      const field = control(label, within);
      await ((await field.evaluate(({ tagName }) => tagName)) === "SELECT"
        ? field.selectOption(value)
        : field.fill(value));
    }
  }

  /** Runs the command that the page shows in `place`, in a folder of the files. */
  async function command(place, ...more: string[]) {
    const [, name, ...args] = wordsOf(await page.locator(`${place} .command`).innerText());
    const folder = workspace(files);
    if (more.includes("--out") && args.includes("--out")) args.splice(args.indexOf("--out"), 2);
    return { ...folder, line: args.join(" "), ...folder.run(name, ...args, ...more) };
  }

  return {
    files,
    control,
    button,
    choose,
    fill,
    command,
    download,
    drop: (dropped, target = page.locator("body")) =>
      target.evaluate((element, entries) => {
        const dataTransfer = new DataTransfer();
        for (const [name, text] of entries) dataTransfer.items.add(new File([text], name));
        element.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      }, Object.entries(dropped)),
    measure: (chosen) => choose("Drop an analyser's file here", chosen),
    unfold: (summary) => page.locator("summary", { hasText: summary }).click(),
    errorBeside: (id) => page.locator(`#${id}-error:not(:empty)`).innerText(),
    focused: () => page.evaluate("document.activeElement.id"),

    /** Opens the fields of one measurement. */
    async own(name) {
      const row = page.locator("#measurements-list > li", { hasText: name });
      await row.getByText("This file's own values").click();
      return row;
    },

    /** Gives what the status line says in the end. */
    async fit(press = () => button("Fit").click()) {
      await press();
      await idle("fit");
      return page.locator("#fit-status").innerText();
    },

    async view(name, values = {}) {
      await page.getByRole("radio", { name, exact: true }).check();
      await fill(values);
      if (Object.keys(values).length > 0) await button("Update").click();
      await idle("update");
    },

    /** The page's result, once the command has given the same. `line` holds that command's arguments. */
    async confirmedResult() {
      const { stdout, stderr, line } = await command("#fit-command", "--json");
      const [expected, { text }] = [JSON.parse(stdout || JSON.stringify(stderr)), await download("result.json")];
      const result = JSON.parse(text);
      const essentials = ({ verdict, solved, options, points }) => [verdict, solved, options, points?.length];
      expect(essentials(result), stderr).toEqual(essentials(expected));
      for (const [i, point] of result.points.entries()) {
        for (const name of ["eps_s", "mu_s"]) {
          for (const [part, value] of Object.entries(expected.points[i][name]))
            expect(point[name][part]).toBeCloseTo(value as number, 5);
        }
      }
      files["result.json"] = text;
      return { ...result, line };
    },
  };
}
