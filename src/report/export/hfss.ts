// The tables that Ansys HFSS imports. docs/using-results.md names the source of each layout.
import { isUnusable } from "../../derived/trust.js";
import { caveat, note } from "../../input/finding.js";
import { listed, rounded, span } from "../../input/wording.js";
import type { MaterialPoint } from "../../inversion/result.js";
import { largest } from "../../numerics/statistics.js";
import { REAL, TAN_DELTA } from "../quantities.js";
import { type ExportedFile, type Writer, isMagnetic, numeral, partsOf } from "./material.js";

export const writeHfss: Writer = (material) => {
  const { points } = material;
  const rows = (...columns: ((point: MaterialPoint) => number)[]): string =>
    points.map((point) => `${[point.frequency, ...columns.map((of) => of(point))].map(numeral).join("\t")}\n`).join("");
  const parts = [...partsOf(material, "eps"), ...(isMagnetic(material) ? partsOf(material, "mu") : [])];
  const datasets = parts.flatMap(([name, component]) =>
    Object.entries({ real: REAL, tan_delta: TAN_DELTA }).map(([quantity, { value }]): ExportedFile => {
      // These files can hold no comment.
      const part = `${name}_${quantity}${isUnusable(material) ? "_not_to_be_used" : ""}`;
      return { part, extension: "tab", text: `"Freq [Hz]"\t"${part}"\n${rows((point) => value(point[component]))}` };
    }),
  );
  const debyeInput = rows(
    ({ eps_s }) => Math.max(1, eps_s.re),
    ({ eps_s }) => -eps_s.im / Math.max(1, eps_s.re),
  );
  const raised = points.filter(({ eps_s }) => eps_s.re < 1);
  const omitted = parts.slice(1).map(([name]) => name);
  const crossing = parts.filter(([, component]) => points.some((point) => point[component].re <= 0));
  return {
    files: [{ extension: "tab", text: debyeInput }, ...datasets],
    findings: [
      note(
        "hfss-files",
        "The main table is the input of the multipole Debye model: Hz, ε′ and tan δ. Each other file is a dataset, " +
          "for pwl($name,Freq). The loss tangent includes conduction, so leave the conductivity at 0.",
      ),
      omitted.length > 0 &&
        caveat(
          "hfss-datasets",
          `The main table holds only ${parts[0][0]}. This material also needs the datasets of ${listed(omitted)}, which are files of their own.`,
        ),
      raised.length > 0 &&
        caveat(
          "hfss-raised",
          `Ansys allows no ε′ under 1 in the main table, so it is 1 there at ${span(raised)}, with the loss ε″ as ` +
            `measured. The lowest was ${rounded(-largest(raised.map(({ eps_s }) => -eps_s.re)), 4)}, and the datasets keep it.`,
        ),
      crossing.length > 0 &&
        caveat(
          "hfss-crossing",
          `The real part of ${listed(crossing.map(([name]) => name))} falls to zero or below. A loss tangent changes ` +
            "sign there and cannot be interpolated, so solve only at the listed frequencies.",
        ),
    ],
  };
};
