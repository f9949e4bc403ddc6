// Hovering, switching scales and saving. The page calls these functions, and a report carries their source text.
// So each may use only the browser and the others in SCRIPT's list, and none may hold a named inner function,
// which some compilers wrap in a helper.
import type { FrameData } from "./draw.js";

/** The values that a figure shows on hovering. JSON turns a missing value into null. */
export interface HoverData {
  x: { label: string; unit: string; factor: number };
  y: { label: string; unit: string };
  series: {
    label: string;
    colour: string;
    x: number[];
    y: (number | null)[];
    u?: (number | null)[];
    notes?: string[];
  }[];
}

/** A point, by its series and its place there. */
type Spot = [series: number, index: number];

/** A figure's plot, with what is kept between events. */
type Plot = HTMLElement & { points?: HoverData; spot?: Spot };

/** Offers text to the user as a file. */
export function download(fileName: string, text: string, type: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function visibleSvg(holder: Element): SVGSVGElement {
  return holder.querySelector("div:not([hidden]) > svg")!;
}

function pointsOf(plot: Plot): HoverData {
  return (plot.points ??= JSON.parse(plot.dataset.points!) as HoverData);
}

/** How far along an axis a value lies, from 0 to 1. */
function shareOf(value: number | null, { kind, domain: [low, high] }: FrameData["x"]): number {
  if (value === null) return NaN;
  const share =
    kind === "log" ? Math.log(Math.max(value, 0) / low) / Math.log(high / low) : (value - low) / (high - low);
  return Math.max(0, Math.min(1, share));
}

/** Gives the place of any point of the plot in the window. */
function locator(plot: Plot): (spot: Spot) => DOMPoint {
  const area = visibleSvg(plot).querySelector<SVGGElement>("[data-frame]")!;
  const { left, right, top, bottom, x, y } = JSON.parse(area.dataset.frame!) as FrameData;
  const toWindow = area.getScreenCTM()!;
  const { series } = pointsOf(plot);
  return ([s, i]) =>
    new DOMPoint(
      left + (right - left) * shareOf(series[s].x[i], x),
      bottom + (top - bottom) * shareOf(series[s].y[i], y),
    ).matrixTransform(toWindow);
}

function nearestSpot(plot: Plot, { clientX, clientY }: MouseEvent): Spot | undefined {
  const locate = locator(plot);
  let best: { spot?: Spot; distance: number } = { distance: Infinity };
  pointsOf(plot).series.forEach((series, s) => {
    series.x.forEach((_, i) => {
      const { x, y } = locate([s, i]);
      const distance = Math.hypot(4 * (x - clientX), y - clientY);
      if (distance < best.distance) best = { spot: [s, i], distance };
    });
  });
  return best.spot;
}

/** The lines of the tooltip: every series at that x, or the one series alone where there are many. */
function describe({ x, y, series }: HoverData, [chosen, index]: Spot): [text: string, colour?: string][] {
  const across = series[chosen].x[index];
  const lines: [string, string?][] = [[`${x.label} ${Number((across / x.factor).toPrecision(6))} ${x.unit}`]];
  const notes: [string][] = [];
  series.forEach((one, s) => {
    const i = s === chosen ? index : one.x.indexOf(across);
    const [value, u] = [one.y[i], one.u?.[i]];
    if (i < 0 || value === null || (series.length > 8 && s !== chosen)) return;
    const digits = u && value ? Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(u)) + 2 : 5;
    const rounded = value.toPrecision(Math.max(1, Math.min(6, digits)));
    lines.push([`${one.label}: ${rounded}${u ? ` ± ${u}` : ""} ${y.unit}`, one.colour]);
    if (one.notes?.[i]) notes.push([one.notes[i]]);
  });
  return [...lines, ...notes];
}

function showSpot(plot: Plot, spot: Spot | undefined): void {
  const [marker, tooltip] = plot.querySelectorAll<HTMLElement>(".marker, .tooltip");
  plot.spot = spot;
  marker.hidden = tooltip.hidden = !spot;
  if (!spot) return;
  tooltip.replaceChildren(
    ...describe(pointsOf(plot), spot).map(([textContent, colour]) => {
      const line = Object.assign(document.createElement("div"), { textContent });
      if (colour) line.style.cssText = `border-left: 4px solid ${colour}; padding-left: 5px`;
      return line;
    }),
  );
  const box = plot.getBoundingClientRect();
  const point = locator(plot)(spot);
  const [x, y] = [point.x - box.left, point.y - box.top];
  marker.style.cssText = `left: ${x}px; top: ${y}px`;
  const side = x < box.width / 2 ? `left: ${x + 14}px` : `right: ${box.width - x + 14}px`;
  tooltip.style.cssText = `${side}; top: ${Math.max(0, y - tooltip.offsetHeight / 2)}px`;
}

/** Left and right move along a series, ten points at a time with Shift; up and down change the series. */
function stepSpot(plot: Plot, event: KeyboardEvent): void {
  if (event.key === "Escape") showSpot(plot, undefined);
  const move = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] }[event.key];
  const { series } = pointsOf(plot);
  if (!move || series.length === 0) return;
  event.preventDefault();
  const s = plot.spot ? (plot.spot[0] + move[0] + series.length) % series.length : 0;
  const index = plot.spot ? plot.spot[1] + move[1] * (event.shiftKey ? 10 : 1) : 0;
  if (series[s].x.length > 0) showSpot(plot, [s, Math.max(0, Math.min(series[s].x.length - 1, index))]);
}

function useControl({ target }: Event): void {
  const figure = (target as Element).closest("figure");
  if (figure && (target as Element).matches("[data-save]")) {
    download(`${figure.dataset.name}.svg`, new XMLSerializer().serializeToString(visibleSvg(figure)), "image/svg+xml");
  }
  if (figure && (target as Element).matches("[data-log]")) {
    const scales = ["x", "y"].map((axis) => (figure.querySelector(`[data-log=${axis}]:checked`) ? "log" : "linear"));
    for (const view of figure.querySelectorAll<HTMLElement>("[data-scales]")) {
      view.hidden = view.dataset.scales !== scales.join(" ");
    }
  }
}

function usePlot(event: Event): void {
  const plot = (event.target as Element).closest?.<HTMLElement>(".plot");
  if (!plot) return;
  if (event instanceof KeyboardEvent) stepSpot(plot, event);
  else if (event.type === "pointermove" || event.type === "pointerdown") {
    showSpot(plot, nearestSpot(plot, event as PointerEvent));
  } else if ((event as PointerEvent).pointerType !== "touch") showSpot(plot, undefined);
}

/** Serves every figure of the document, including those added later. */
export function activateFigures(): void {
  document.addEventListener("click", useControl);
  for (const type of ["pointermove", "pointerdown", "pointerout", "keydown", "focusout"]) {
    document.addEventListener(type, usePlot);
  }
}

const helpers = [download, visibleSvg, pointsOf, shareOf, locator, nearestSpot, describe, showSpot, stepSpot];

/** `activateFigures` as a script that stands alone. */
export const SCRIPT = `${[...helpers, useControl, usePlot].join("\n")}\n(${String(activateFigures)})();`;
