import { hertz } from "../../input/wording.js";
import { type ModeFields, componentsOf } from "../../modes/fields.js";
import type { ListedMode, ModeListing } from "../../modes/list.js";
import { type Complex, abs } from "../../numerics/complex.js";
import { subsample } from "../../numerics/statistics.js";
import { type CsvColumn, csv } from "./csv.js";
import { fixed, significant } from "./format.js";
import { type Column, paragraphs, table } from "./table.js";

/** The frequencies of a sweep at which a terminal lists the modes. */
const SHOWN_FREQUENCIES = 5;

/** Seven digits of |kz|. The attenuation shows a loss that is smaller than that. */
const decimalsOf = (kz: Complex): number => Math.min(12, Math.max(0, 6 - Math.floor(Math.log10(abs(kz)))));

const COLUMNS: Column<ListedMode>[] = [
  { heading: "mode", cell: ({ name }) => name, isText: true },
  { heading: "family", cell: ({ family }) => family, isText: true },
  { heading: "Re kz (rad/m)", cell: ({ kz }) => fixed(kz.re, decimalsOf(kz)) },
  { heading: "Im kz", cell: ({ kz }) => fixed(kz.im, decimalsOf(kz)) },
  { heading: "attenuation (dB/m)", cell: ({ attenuation }) => significant(attenuation) },
  { heading: "cutoff (GHz)", cell: ({ cutoff }) => significant((cutoff ?? NaN) / 1e9) },
];

/** A section's modes for a terminal. */
export function modesText({ section, order, width, points }: ModeListing): string {
  const shown = subsample(points, SHOWN_FREQUENCIES);
  const across =
    width === undefined ? `azimuthal order ${order}` : `${order} half wave${order === 1 ? "" : "s"} across the width`;
  return paragraphs(
    ...shown.map(({ frequency, modes }) => {
      const title = `Section ${section}, ${across}, at ${hertz(frequency, 6)}`;
      return `${title}\n${modes.length > 0 ? table(COLUMNS, modes) : "No mode decays so little."}`;
    }),
    shown.length < points.length &&
      `This shows ${shown.length} of ${points.length} frequencies. The option --json prints them all.`,
  );
}

/** The fields (V/m and A/m) as CSV, with a row for each frequency, mode, and radius or height. */
export function fieldsCsv(sweep: readonly ModeFields[]): string {
  const rows = sweep.flatMap(({ frequency, modes, radii }) =>
    modes.flatMap((mode) => radii.map((radius, index) => ({ frequency, mode, radius, index }))),
  );
  type Row = (typeof rows)[number];
  return csv<Row>(
    [
      ["frequency_hz", ({ frequency }) => frequency],
      ["mode", ({ mode }) => mode.name],
      [sweep[0].width === undefined ? "radius_m" : "height_m", ({ radius }) => radius],
      ...componentsOf(sweep[0]).flatMap((component) =>
        (["re", "im"] as const).map((part): CsvColumn<Row> => [
          `${component}_${part}`,
          ({ mode, index }) => mode.fields[component][index][part],
        ]),
      ),
    ],
    rows,
  );
}
