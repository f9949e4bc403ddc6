import type { Complex } from "../numerics/complex.js";
import type { Series } from "./series.js";
import { groupBy, portsName } from "./trace.js";

/** Starts a comment that lists traces which only look like placeholders, as S11 of a simulated empty line does. */
export const EXACT_TRACES = "Exact values, not placeholders:";

/** What analysers write for a trace that they did not measure. */
const PLACEHOLDERS: readonly [description: string, matches: (re: number, im: number) => boolean][] = [
  ["empty", () => false],
  ["all zeros", (re, im) => re === 0 && im === 0],
  ["−200 dB or less throughout", (re, im) => Math.hypot(re, im) <= 1.001e-10],
  ["all ones", (re, im) => re === 1 && (im === 0 || im === 1)],
];

/** Describes the placeholder that a trace is, if it is one. */
export function placeholderKind(count: number, valueAt: (row: number) => Complex): string | undefined {
  return PLACEHOLDERS.find(([, matches]) => {
    for (let row = 0; row < count; row++) {
      const { re, im } = valueAt(row);
      if (Number.isFinite(re + im) && !matches(re, im)) return false;
    }
    return true;
  })?.[0];
}

/** Leaves out the traces that were not measured, with a notice. Refuses where none is left. */
export function dropPlaceholders(all: readonly Series[]): Series[] {
  const placeholders = all.flatMap((series) => {
    const kind = placeholderKind(series.re.length, (row) => ({ re: series.re[row], im: series.im[row] }));
    return kind && !declaredExact(series) ? [{ series, kind }] : [];
  });
  const measured = all.filter((series) => !placeholders.some((placeholder) => placeholder.series === series));
  for (const group of groupBy(placeholders, ({ series, kind }) => `${kind} ${series.source.name}`)) {
    const { source } = group[0].series;
    const names = [...new Set(group.map(({ series }) => portsName(series.ports)))];
    const finding = `${names.join(", ")} ${names.length > 1 ? "are" : "is"} ${group[0].kind}`;
    if (measured.length === 0) throw source.error(`every trace is a placeholder (${finding}): nothing was measured.`);
    // No analyser writes empty cells: somebody may have deleted the values.
    source[group[0].kind === "empty" ? "warn" : "note"](
      "placeholder",
      `${finding}: left out, as a placeholder for what was not measured.`,
    );
  }
  return measured;
}

function declaredExact({ source, ports }: Series): boolean {
  const at = source.text.indexOf(EXACT_TRACES);
  return at >= 0 && source.text.slice(at, source.text.indexOf("\n", at)).includes(portsName(ports));
}
