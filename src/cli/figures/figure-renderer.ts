// Figures as PNG and PDF. The build makes this a script of its own, since its libraries outweigh the rest of the command.
import { Resvg } from "@resvg/resvg-js";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Figure } from "../../report/paper/layout.js";
import { figurePdf } from "../../report/paper/pdf.js";
import { pixelsAcross, withResolution } from "../../report/paper/png.js";
import { fontWarnings } from "../../workflow/font.js";

/** Arimo has Greek and Cyrillic letters, and the widths of Helvetica's. Its licence, the OFL, is in its package. */
const FONT_FILE = createRequire(import.meta.url).resolve("@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf");
const FONT = readFileSync(FONT_FILE);

function figurePng(figure: Figure): Uint8Array {
  const fitTo = { mode: "width", value: pixelsAcross(figure) } as const;
  const font = { fontFiles: [FONT_FILE], loadSystemFonts: false, defaultFontFamily: "Arimo", sansSerifFamily: "Arimo" };
  return withResolution(new Resvg(figure.svg, { fitTo, font, background: "#fff" }).render().asPng());
}

export async function render(
  figure: Figure,
  format: "png" | "pdf",
): Promise<{ content: Uint8Array; warnings: string[] }> {
  const content = format === "png" ? figurePng(figure) : await figurePdf(figure, FONT);
  return { content, warnings: fontWarnings(figure, FONT) };
}
