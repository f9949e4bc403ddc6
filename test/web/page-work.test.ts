// The page keeps the user's work, and what it shows follows from the form as it stands.
import { describe, expect, test } from "vitest";
import { entriesOf } from "../../src/workflow/options/commands.js";
import { filledLine, touchstone } from "../cli/samples.js";
import { executablePath } from "./browser.js";
import { shipped } from "./page-driver.js";
import { PLASTIC, eachWithPage, line, middle } from "./page-session.js";

const ring = await touchstone(4, PLASTIC, 15);
const HEADER = "! Sample thickness = 4 mm\n";
const ofProbe = (...names) => Object.fromEntries(names.map((name) => [name, shipped(`gel-probe/${name}`)]));

describe.skipIf(!executablePath)("work on the page", () => {
  let page, user;
  eachWithPage((fresh) => ({ page, user } = fresh));

  const shown = (selector) => expect.poll(() => page.locator(selector).innerText(), { timeout: 20_000 });
  const command = () => shown("#fit-command");
  const names = (list) => page.locator(`#${list}-list > li:visible b`).allInnerTexts();

  async function fitted(files: Record<string, string> = { "ring.s2p": ring }) {
    await user.measure(files);
    await user.fill(line(4));
    await page.getByLabel("Exact").check();
    return user.fit();
  }

  test("the click that ends some typing downloads the new file, and no download cancels another", async () => {
    await fitted();
    await user.view("Export");
    await user.fill({ "Material's name": "resin" });
    expect((await user.download("ring_material.csv")).name).toBe("resin.csv");
    await user.view("Figure");
    await user.fill({ "Label of ring": "Resin" });
    expect((await user.download("figure.svg")).text).toContain(">Resin<");

    const arrived: string[] = [];
    page.on("download", (file) => arrived.push(file.suggestedFilename()));
    await page.evaluate(() => {
      for (const format of ["pdf", "svg"]) document.querySelector(`[aria-label="Download figure.${format}"]`).click();
      document.getElementById("report").click();
    });
    await expect.poll(() => arrived, { timeout: 30_000 }).toEqual(["figure.pdf", "figure.svg"]);
  });

  test("a file dropped among the standards never replaces the measurement", async () => {
    await user.fill({ "Or a simulated example": "gel-probe" });
    await user.drop(ofProbe("acetone.s1p"), user.control("What was measured"));
    await user.button("Remove acetone.s1p").waitFor();
    expect(await user.control("What was measured").inputValue()).toBe("acetone");
    await user.drop({ "stray.s2p": ring }, user.control("Temperature (°C)"));
    await page.getByText("Drop stray.s2p on the field that it is for.").waitFor();
    expect(await names("measurements")).toEqual(["simulated.s1p"]);
  });

  test("an example replaces the user's work only when asked, and leaves nothing to the next measurement", async () => {
    await user.fill(line(4));
    await user.control("Or a simulated example").press("ArrowDown");
    expect(await user.control("Sample's length").inputValue()).toBe("4");
    await user.fill({ "Or a simulated example": "gel-probe" });
    await user.button("Replace the form with this example").click();
    await command().toMatch(/--filled.*--standard/s);
    await user.fill({ "Or a simulated example": "resin-series" });
    await command().toMatch(/fit --sheet sheet.csv --cell cell.yaml --model debye$/);
    await user.measure({ "ring.s2p": ring });
    await command().toMatch(/fit ring.s2p$/);
  });

  test("each kind of cell keeps its own dimensions, standards and Filled", async () => {
    await user.measure({ "ring.s2p": ring });
    await user.fill(line(4));
    await page.getByLabel("An open-ended probe").check();
    await user.fill({ "Probe's diameters": "0.51,1.68", "Insulator's ε": "2.05" });
    await user.choose("Standards", ofProbe("air.s1p"));
    await page.getByLabel("Filled").check();
    const ofProbeCell = /ring.s2p --probe 0.51,1.68 --filling 2.05 --filled --standard air=air.s1p$/;
    await command().toMatch(ofProbeCell);
    await page.getByLabel("A standard line").check();
    await command().toMatch(/ring.s2p --line 7mm --length 4 --holder 9 --offset 2$/);
    await page.getByLabel("An open-ended probe").check();
    await command().toMatch(ofProbeCell);
    await page.getByLabel("A cell file", { exact: true }).check();
    await command().toMatch(/ring.s2p --cell cell.yaml --filled --standard air=air.s1p$/);
    await user.fill({ "Cell file": filledLine(4) });
    await command().toMatch(/ring.s2p --cell cell.yaml$/);
  });

  test("the verdict and the command follow the form, and a fit that ends leaves the typing alone", async () => {
    expect(await fitted()).toBe("Sound.");
    await user.fill({ "Sample's length": "4.1" });
    await command().toContain("--length 4.1");
    await shown("#fit-status").toBe("");
    await user.fill({ "Sample's length": "4" });
    await shown("#fit-status").toBe("Sound.");
    expect(await page.locator("#outdated").isVisible()).toBe(false);
    await user.measure({ "ring.s2p": await touchstone(4, { eps: "5" }, 15) });
    await shown("#fit-status").toBe("");

    await user.fit(() =>
      page.evaluate(() => {
        document.getElementById("fit").click();
        document.getElementById("bore").focus();
      }),
    );
    expect(await user.focused()).toBe("bore");
  });

  test("counts the seconds of a fit, and stops at its end", async () => {
    await page.clock.install();
    await user.measure({ "ring.s2p": ring });
    await user.fill(line(4));
    // The workers get no task, so the fit lasts until it is cancelled.
    await page.evaluate("Worker.prototype.postMessage = () => {}");
    await user.button("Fit").click();
    await page.clock.runFor(3000);
    expect(Number(await page.locator("#fit-status").getAttribute("data-seconds"))).toBeGreaterThanOrEqual(3);
    await user.button("Cancel").click();
    await page.clock.runFor(2000);
    expect(await page.locator("#fit-status").getAttribute("data-seconds")).toBeNull();
  });

  test("an error leads to its field, where Enter removes nothing", async () => {
    await user.unfold("More options");
    await user.fill({ Band: "40GHz:50GHz" });
    expect(await fitted()).toBe("Not fitted.");
    expect(await user.focused()).toBe("band");
    await user.fill({ Band: "2,5GHz:8GHz" });
    await user.fit();
    expect(await user.errorBeside("band")).toContain("decimal point, not a comma");
    await user.fill({ Band: "", "Sample's length": "0.002" });
    await shown("#length-note").toMatch(/^That is 2 µm/);
    await user.fill({ "Sample's length": "2 um" });
    await shown("#length-note").toBe("");

    await user.measure({ "notes.txt": "just\nwords\n" });
    await user.fit();
    await page.keyboard.press("Enter");
    expect(await names("measurements")).toEqual(["notes.txt"]);
  });

  test("an error in a file's own value is shown at that value, and one in a common value at that", async () => {
    await user.measure({ "a.s2p": ring, "b.s2p": ring });
    await user.fill(line(4));
    const own = await user.own("b.s2p");
    await user.fill({ "Sample's length": "40" }, own);
    await user.fit();
    expect(await page.locator(".error:not(:empty)").count()).toBe(1);
    expect(await own.locator(".field:has(:focus)").innerText()).toMatch(/^Sample's length\s+The holder of 9 mm/);
    await user.fill({ "Sample's length": "5" }, own);
    await page.locator("#bore").fill("2");
    await user.fit();
    expect(await user.focused()).toBe("bore");
  });

  test("a remedy's button applies it, also over a cell file", async () => {
    await user.drop({ "ring.s2p": HEADER + ring, "cell.yaml": filledLine(4) });
    await page.locator("#drawing svg").first().waitFor();
    await user.fill({ "Sample's length": "4.5" });
    expect(await user.fit()).not.toBe("Sound.");
    const button = page
      .locator(".verdict li", { hasText: "The header" })
      .getByRole("button", { name: "Apply and fit" });
    expect(await user.fit(() => button.click())).toBe("Sound.");
    await command().toMatch(/--cell cell.yaml --length 4$/);
    expect(middle(JSON.parse((await user.download("result.json")).text)).eps_s.re).toBeCloseTo(4, 2);
  });

  test("in a batch, Back returns to the overview, and a remedy goes to its own file", async () => {
    await fitted({ "a.s2p": ring, "b.s2p": HEADER + ring.replace(/^/, "! Distance to sample = 2.01 mm\n") });
    const openB = () => page.locator("#output").getByRole("link", { name: "b.s2p" }).first().click();
    expect(await page.locator("#output [data-remedy]").count()).toBe(0);
    await openB();
    await shown("#result-title").toBe("Fit of b.s2p");
    await page.evaluate("history.back()");
    await shown("#result-title").toBe("Batch of 2 measurements");
    await openB();
    expect(await user.fit(() => user.button("Apply and fit").click())).toBe("Of 2 samples, 2 are sound.");
    await command().toContain("--offset 2 --offset 2.01");
  });

  test("saved results have their samples' names, their own paths and their labels, and each bad file is named", async () => {
    await fitted();
    const saved = (await user.download("result.json")).text;
    await fitted({ "other.s2p": ring });
    await user.view("Figure", { "Label of other": "Today" });
    await user.unfold("saved earlier");
    await user.choose("Open result.json", { "x.json": "{}", "result.json": saved, "y.json": "[" });
    expect(await user.errorBeside("saved")).toMatch(/^x\.json[^-]*\ny\.json[^-]*$/);
    await shown("#result-title").toBe("Saved result result.json");
    await user.view("Figure", { "Label of ring": "Before" });
    await user.fit();
    user.files["result (2).json"] = (await user.download("result (2).json")).text;
    await user.view("Figure");
    const { line, read } = await user.command("#output", "--out", "figure.svg");
    expect(line).toBe("result (2).json result.json --label Today --label Before");
    expect(read("figure.svg")).toBe((await user.download("figure.svg")).text);
  });

  test("a phone shows the drawings' letters and the lines of the pole table whole", async () => {
    await user.fill({ "Or a simulated example": "absorber-gap" });
    await page.locator("#drawing .across svg").waitFor();
    const scale = (all) => Math.min(...all.map((svg) => svg.clientWidth / svg.viewBox.baseVal.width));
    for (const width of [1280, 1000, 360]) {
      await page.setViewportSize({ width, height: 800 });
      expect(13 * (await page.locator("#drawing svg").evaluateAll(scale))).toBeGreaterThan(10);
    }
    await fitted();
    await user.view("Export", { Format: "poles", "Most poles": "1" });
    const table = page.locator("#output pre:not(.command)");
    const lines = (await table.innerText()).split("\n").length;
    expect((await table.boundingBox()).height).toBeLessThan(19 * (lines + 2));
  });

  test("every option has a control, and those of the cell are in its step", async () => {
    const labelled = (["fit", "derive", "export"] as const).flatMap((name) =>
      Object.entries(entriesOf(name)).flatMap(([flag, { label }]) => (label ? flag : [])),
    );
    const lacking = (ids) =>
      ids.filter((id) => !document.getElementById(id)?.matches("input, select, textarea, fieldset"));
    expect(await page.evaluate(lacking, labelled)).toEqual([]);
    await user.measure({ "ring.s2p": ring });
    await user.unfold("a disc, washers");
    await page.getByLabel("Disc").check();
    await page.getByLabel("Exact").check();
    await user.fill({ "Line or guide": "7mm", Washers: "1.7,2.05", Model: "auto" });
    await command().toMatch(/--disc --washers 1.7,2.05 --exact --model auto$/);
  });
});
