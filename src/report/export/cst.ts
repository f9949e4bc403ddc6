// A macro that defines the material in CST Studio. docs/using-results.md names the source of the layout.
import type { Property } from "../../derived/components.js";
import { note } from "../../input/finding.js";
import { LOSS, REAL } from "../quantities.js";
import { type ExportedMaterial, type Writer, isMagnetic, numeral, partsOf } from "./material.js";

const statement = (method: string, ...values: string[]): string =>
  `    .${method} ${values.map((value) => `"${value}"`).join(", ")}`.trimEnd();

/** One line of ASCII that cannot end the comment or continue it. */
const comment = (text: string): string =>
  `' ${text
    .replaceAll("ε", "eps")
    .replaceAll("μ", "mu")
    .replaceAll("µ", "u")
    .replaceAll("−", "-")
    .replaceAll("′", "'")
    .replaceAll("″", "''")
    .replace(/[^\x20-\x7e]/g, "?")
    .replace(/[\s_]+$/, "")}`;

function dispersion({ points }: ExportedMaterial, property: Property, isUniaxial: boolean): string[] {
  const suffix = property === "eps" ? "Eps" : "Mu";
  const directions = isUniaxial ? (["s", "s", "z"] as const) : (["s"] as const);
  const values = points.map((point) => {
    const parts = directions.flatMap((one) => [REAL, LOSS].map(({ value }) => value(point[`${property}_${one}`])));
    const weight = 1;
    const method = `AddDispersionFittingValue${isUniaxial ? "XYZ" : ""}${suffix}`;
    return statement(method, ...[point.frequency / 1e9, ...parts, weight].map(numeral));
  });
  return [
    statement(`DispModel${suffix}`, "None"),
    // Otherwise CST may fit one pole, or only a conductivity, to the list.
    statement(`DispersiveFittingScheme${suffix}`, "Nth Order"),
    statement(`MaximalOrderNthModelFit${suffix}`, "10"),
    statement(`ErrorLimitNthModelFit${suffix}`, "0.01"),
    statement(`DispersiveFittingFormat${suffix}`, "Real_Imag"),
    ...values,
    statement(`UseGeneralDispersion${suffix}`, "True"),
  ];
}

export const writeCst: Writer = (material) => {
  const properties = isMagnetic(material) ? (["eps", "mu"] as const) : (["eps"] as const);
  const isUniaxial = properties.some((property) => partsOf(material, property).length > 1);
  const lines = [
    ...material.warnings.map((warning) => comment(`Warning: ${warning}`)),
    ...material.notes.map(comment),
    "Sub Main",
    "  With Material",
    statement("Reset"),
    statement("Name", material.name),
    statement("Type", isUniaxial ? "Anisotropic" : "Normal"),
    statement("MaterialUnit", "Frequency", "GHz"),
    ...properties.flatMap((property) => dispersion(material, property, isUniaxial)),
    statement("Create"),
    "  End With",
    "End Sub",
  ];
  return {
    files: [{ extension: "bas", text: `${lines.join("\n")}\n` }],
    findings: [isUniaxial && note("axis", "The sample's axis is z.")],
  };
};
