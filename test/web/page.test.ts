import { createHash } from "node:crypto";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { buildPage } from "../../scripts/build-page.js";
import { workspace } from "../cli/command.js";
import { projectPath } from "../reference-tables.js";
import { downloaded, executablePath, launch, open, overflows } from "./browser.js";

const html = await buildPage();

test("the page is under 1.5 MB", () => expect(Buffer.byteLength(html)).toBeLessThan(1.5e6));

describe.skipIf(!executablePath)("the page in a browser", () => {
  let folder, browser, page, problems;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "coaxfit-"));
    writeFileSync(join(folder, "coaxfit.html"), html);
    copyFileSync(projectPath("measurements/absorber-gap/simulated.csv"), join(folder, "absorber.csv"));
    browser = await launch();
  });
  beforeEach(async () => void ({ page, problems } = await open(browser, join(folder, "coaxfit.html"))));
  afterEach(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  const control = (label) => page.getByLabel(label, { exact: true });
  const button = (name) => page.getByRole("button", { name, exact: true });
  const errorBeside = (id) => page.locator(`#${id}-error:not(:empty)`).innerText();
  const finished = async () =>
    (await page.locator("#status", { hasText: /\.$/ }).innerText({ timeout: 100_000 })).trim();

  test("fits an uploaded CSV to the numbers of the command that it shows, and offers the files", async () => {
    await page.getByLabel("Drop an analyser's file").setInputFiles(join(folder, "absorber.csv"));
    const typed = {
      "Plane 1 to sample": "5",
      "Between the planes": "15",
      "Sample's bore": "3.1",
      "Sample's diameter": "6.94",
    };
    for (const [label, value] of Object.entries(typed)) await control(label).fill(value);
    await control("Permeability μ").selectOption("Isotropic");
    await page.getByText("More options").click();
    await control("Reference").fill("line");
    await control("Band").fill("2GHz:8GHz");
    await control("Sample's length").fill("2mm");
    await page.locator("#drawing").getByText("30 µm gap, enlarged").first().waitFor();
    await page.keyboard.press("Enter");
    expect(await finished()).toBe("Done.");

    const [, ...args] = (await page.locator("#command").innerText()).split(" ");
    const expected = workspace({ "absorber.csv": readFileSync(join(folder, "absorber.csv")) }).json(args.join(" "));
    const { points, solved } = JSON.parse((await downloaded(page, button("Download JSON"))).text);
    expect([solved, points.length]).toEqual([["eps", "mu"], expected.points.length]);
    for (const [i, point] of points.entries()) {
      for (const name of ["eps_s", "mu_s"]) {
        for (const part of ["re", "im", "u_re"])
          expect(point[name][part]).toBeCloseTo(expected.points[i][name][part], 6);
      }
    }
    expect((await downloaded(page, button("Download CSV"))).text.trim().split("\n")).toHaveLength(points.length + 1);
    expect((await downloaded(page, button("Download cell file"))).text).toContain("[3.04, 3.1, 6.94, 7]");
    expect(await overflows(page)).toBe(false);
    await page.setViewportSize({ width: 768, height: 1024 });
    expect(await overflows(page)).toBe(false);
    expect(await page.locator("#outdated").isVisible()).toBe(false);
    await control("Sample's length").fill("2.1");
    expect(await page.locator("#outdated").isVisible()).toBe(true);

    // The report's script is made from the page's minified code, so it is tried here as well.
    const report = await downloaded(page, button("Download report"));
    expect(report.text).toContain(
      createHash("sha256")
        .update(readFileSync(join(folder, "absorber.csv")))
        .digest("hex"),
    );
    writeFileSync(join(folder, report.name), report.text);
    await page.close();
    expect(problems).toEqual([]);
    ({ page, problems } = await open(browser, join(folder, report.name)));
    await page.locator("[data-name=mu-real] .plot").hover();
    expect(await page.locator(".tooltip:visible").innerText()).toMatch(/GHz\nμ′: [\d.]+ ± /);
  });

  test("cancels a fit, and then fits an example with a formula", async () => {
    await page.getByLabel("example").selectOption("alumina-gap");
    await page.getByText("More options").click();
    // The page presses Cancel at the first sign of progress, which comes before the result however fast the machine.
    await page.evaluate(() => {
      const [progress, cancel] = ["progress", "cancel"].map((id) => document.getElementById(id));
      const observer = new MutationObserver(() => {
        if (progress.value === 0 || document.activeElement !== cancel) return;
        observer.disconnect();
        cancel.click();
      });
      observer.observe(progress, { attributes: true });
    });
    await button("Fit").click();
    expect(await finished()).toBe("Cancelled.");
    expect(await page.locator("#result").isVisible()).toBe(false);

    await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(0);
    await control("Band").fill("3GHz:5GHz");
    await control("Model").selectOption("other");
    await control("Sum or formula").fill("a-j*b");
    await button("Fit").click();
    expect(await finished()).toBe("Done.");
    expect(Number(/= ([\d.]+)/.exec(await page.locator(".answer strong").first().innerText())[1])).toBeCloseTo(9.8, 1);
  });

  test("shows each error beside its field, and loses nothing typed", async () => {
    await control("Sample's length").fill("2");
    await control("Sample's bore").fill("2.9");
    await control("Sample's bore").blur();
    expect(await errorBeside("bore")).toMatch(/smaller than the centre conductor/);

    const name = '<img src=x onerror="alert(1)">.csv';
    await page.locator("#files").setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from("just\nwords\n") });
    expect(await errorBeside("files")).toContain(name);
    await button("Fit").click();
    expect(await finished()).toBe("Not fitted.");
    expect(await page.evaluate("document.activeElement.id")).toBe("files");
    expect([await control("Sample's length").inputValue(), await control("Sample's bore").inputValue()]).toEqual([
      "2",
      "2.9",
    ]);

    await page.locator("#files").setInputFiles(join(folder, "absorber.csv"));
    await control("Sample's bore").fill("");
    await control("Permittivity ε").selectOption("Uniaxial: s and z");
    await button("Fit").click();
    expect(await errorBeside("eps")).toMatch(/eps_z/);
  });

  test("takes a measurement and a cell file in one drop, and labels every control", async () => {
    const files = ["simulated.csv", "cell.yaml"].map((name) => {
      return [name, readFileSync(projectPath(`measurements/sapphire-disc/${name}`), "utf8")];
    });
    await page.evaluate((dropped) => {
      const dataTransfer = new DataTransfer();
      for (const [name, text] of dropped) dataTransfer.items.add(new File([text], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, files);
    await page.locator("#reading", { hasText: "S11, S21" }).waitFor();
    await page.locator("#drawing").getByText("10 mm").first().waitFor();
    await page.locator("#cell").fill(files[1][1].replace("length: 2", "lenght: 2"));
    await page.locator("#cell").blur();
    expect(await errorBeside("cell")).toMatch(/line \d+.*Did you mean "length"/);

    const unlabelled = (controls) => controls.filter(({ labels }) => labels.length === 0).map(({ id }) => id);
    expect(await page.locator("input, select, textarea").evaluateAll(unlabelled)).toEqual([]);
  });
});
