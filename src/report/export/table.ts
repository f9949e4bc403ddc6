import type { MaterialPoint } from "../../inversion/result.js";
import { CSV_QUANTITIES, type CsvColumn, csv } from "../text/csv.js";
import { flagsCell } from "../text/derived.js";
import { type Writer, partsOf } from "./material.js";

/** CSV with the real part, the loss and the loss tangent of ε and of μ, whether measured or assumed, and then the uncertainties. */
export const writeTable: Writer = (material) => {
  const parts = [...partsOf(material, "eps"), ...partsOf(material, "mu")];
  const [values, uncertainties] = (["value", "u"] as const).map((kind) =>
    parts
      .filter(([, component]) => kind === "value" || material.points[0][component].u_re !== undefined)
      .flatMap(([name, component]) =>
        CSV_QUANTITIES.map(([part, quantity]): CsvColumn<MaterialPoint> => [
          `${kind === "u" ? "u_" : ""}${name}_${part}`,
          (point) => quantity[kind](point[component]),
        ]),
      ),
  );
  const text = csv<MaterialPoint>(
    [
      ["frequency_hz", (point) => point.frequency],
      ...values,
      ["flags", ({ flags }) => flagsCell(material, flags)],
      ...uncertainties,
    ],
    material.points,
  );
  return { files: [{ extension: "csv", text }], findings: [] };
};
