import { InputError } from "../../input/error.js";
import { option, say } from "../../input/message.js";
import type { Figure } from "../../report/paper/layout.js";
import { FIGURE_FORMATS, type FigureFormat } from "../../workflow/names.js";
import { showStatus } from "../terminal.js";

export function figureFormatOf(path: string): FigureFormat {
  const format = FIGURE_FORMATS.find((one) => path.toLowerCase().endsWith(`.${one}`));
  if (format) return format;
  throw new InputError(
    say`Cannot write a figure to ${path}. Give ${option("out")} a name that ends in .svg, .png or .pdf.`,
  );
}

/** A figure's file. The code for PNG and PDF is a script of its own, which is read only for them. */
export async function figureFile(
  figure: Figure,
  format: FigureFormat,
): Promise<{ content: string | Uint8Array; warnings: string[] }> {
  if (format === "svg") return { content: figure.svg, warnings: [] };
  showStatus(`Drawing a ${format.toUpperCase()} file`);
  return (await import("./figure-renderer.js")).render(figure, format);
}
