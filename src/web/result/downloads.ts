// Files to download. Each is made when it is asked for.
import { warningBox } from "../../report/document.js";
import { markup } from "../../report/markup.js";
import type { Figure } from "../../report/paper/layout.js";
import { pixelsAcross, withResolution } from "../../report/paper/png.js";
import { download } from "../../report/plot/interaction.js";
import { FIGURE_FORMATS, type FigureFormat } from "../../workflow/names.js";
import type { Watch } from "../../workflow/threads.js";
import { element } from "../fields.js";
import { run } from "../running.js";
import type { NamedContent } from "../threads/tasks.js";
import { pdfWriters, workers } from "../threads/workers.js";

type FileContent = NamedContent[1];

export interface Offer {
  readonly name: string;
  readonly make: (watch: Watch) => FileContent | Promise<FileContent>;
}

export const offerOf = ([name, content]: NamedContent): Offer => ({ name, make: () => content });

/** The page's policy allows a picture no other kind of address. */
export const addressOf = ({ svg }: Figure): string => `data:image/svg+xml,${encodeURIComponent(svg)}`;

async function figurePng(figure: Figure): Promise<Uint8Array> {
  const image = Object.assign(new Image(), { src: addressOf(figure) });
  await image.decode();
  const width = pixelsAcross(figure);
  const canvas = new OffscreenCanvas(width, Math.round((width * figure.height) / figure.width));
  const context = canvas.getContext("2d")!;
  context.fillStyle = "#fff";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return withResolution(new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer()));
}

async function figurePdf(figure: Figure, { signal }: Watch): Promise<Uint8Array> {
  const { content, warnings } = await pdfWriters.run("pdf", figure, { signal });
  element("download-warnings").innerHTML = markup`${warningBox(warnings)}`.text;
  return content;
}

export const figureOffer = (stem: string, figure: Figure, format: FigureFormat): Offer => ({
  name: `${stem}.${format}`,
  make: (watch) => (format === "svg" ? figure.svg : format === "png" ? figurePng(figure) : figurePdf(figure, watch)),
});

export const figureOffers = (stem: string, figure: Figure): Offer[] =>
  FIGURE_FORMATS.map((format) => figureOffer(stem, figure, format));

/** Several files as one. */
export const zipOffer = (stem: string, offers: readonly Offer[]): Offer => ({
  name: `${stem}.zip`,
  async make({ signal, onProgress }) {
    const files: NamedContent[] = [];
    for (const { name, make } of offers) {
      files.push([name, await make({ signal })]);
      onProgress?.(files.length / (offers.length + 1));
    }
    return workers.run("zip", files, { signal });
  },
});

/** The offers of the view, which may still be being made. */
let offered = Promise.resolve<readonly Offer[]>([]);
/** Downloads are made in turn, and whatever is shown meanwhile. */
let queue: Promise<unknown> = offered;

function makeDownload(name: string, place: number, count: number): void {
  const offering = offered;
  queue = queue.then(async () => {
    const offers = await offering;
    // What was typed just now may have renamed the file.
    const offer = offers.find((each) => each.name === name) ?? (offers.length === count ? offers[place] : undefined);
    if (!offer) return;
    await run("download", `Making ${offer.name}…`, "", async (watch) => {
      // A blob takes bytes as it takes text. With this type, no browser changes the name's ending.
      download(offer.name, (await offer.make(watch)) as string, "application/octet-stream");
      return "";
    });
  });
}

export const expectOffers = (offers: Promise<readonly Offer[]>): void => void (offered = offers.catch(() => []));

/** The buttons stay in their places, because the press that ends some typing is also what makes the view anew. */
export function showOffers(offers: readonly Offer[]): void {
  const row = element("downloads");
  offers.forEach(({ name }, i) => {
    const button = (row.children[i] as HTMLElement) ?? row.appendChild(document.createElement("button"));
    if (button.textContent !== name) button.textContent = name;
    button.setAttribute("aria-label", `Download ${name}`);
    button.onclick = () => makeDownload(name, i, offers.length);
  });
  while (row.children[offers.length]) row.lastChild!.remove();
  element("download-warnings").replaceChildren();
}
