// A MATLAB file as a table whose header is the names of its variables, so that they may be spelt as any table's.
import { InputError } from "../../input/error.js";
import { quote } from "../../input/wording.js";
import { MAX_COLUMNS, MAX_POINTS, checkLimit } from "../limits.js";
import { readLabel } from "../table/vocabulary.js";
import { groupBy } from "../trace.js";
import { type MatlabArray, readMatlabArrays } from "./matlab-file.js";

interface Column {
  readonly label: string;
  readonly at: (row: number) => number;
}

const isFrequency = (name: string): boolean => readLabel(name).frequency === true;

/** The columns of an array that has this many rows along one of its dimensions. */
function columnsOf({ name, dimensions, re, im }: MatlabArray, rows: number, fileName: string): Column[] {
  const count = re.length / rows;
  checkLimit(fileName, count, MAX_COLUMNS, "columns");
  // Points run along the first dimension, as in scikit-rf, or along the last, as in MATLAB's RF Toolbox.
  const [down, across] = dimensions[0] === rows ? [1, rows] : [count, 1];
  const ports = Math.sqrt(count);
  const isMatrix = dimensions.length === 3 && dimensions[1] === ports;
  return Array.from({ length: count }, (_, i) => {
    const label = isMatrix
      ? `S(${(i % ports) + 1},${Math.floor(i / ports) + 1}) ${name}`
      : count > 1
        ? `column ${i + 1} of ${name}`
        : name;
    const at = (values: ArrayLike<number>) => (row: number) => values[row * down + i * across];
    return im
      ? [
          { label: `${label} re`, at: at(re) },
          { label: `${label} im`, at: at(im) },
        ]
      : [{ label, at: at(re) }];
  }).flat();
}

/** The variables that are as long as the frequencies, or else as the longest, as text with tabs. */
export function matlabTable(data: Uint8Array, fileName: string): string {
  const arrays = readMatlabArrays(data, fileName);
  const lengthOf = ({ dimensions }: MatlabArray): number => Math.max(dimensions[0], dimensions.at(-1)!);
  const swept = arrays
    .filter((array) => array.re.length > 1)
    .sort((a, b) => +isFrequency(b.name) - +isFrequency(a.name));
  const groups = groupBy(swept, lengthOf).sort((a, b) => lengthOf(b[0]) - lengthOf(a[0]));
  const group = groups.find((each) => each.length > 1 && isFrequency(each[0].name)) ?? groups.at(0);
  if (!group) {
    throw new InputError(
      `${fileName} holds no array of numbers${arrays.length > 0 ? `, only ${quote(arrays.map(({ name }) => name).join(", "))}` : ""}. ` +
        "Save the frequencies and the S-parameters as plain arrays, and not in an object, a table or a cell array.",
    );
  }
  const rows = lengthOf(group[0]);
  checkLimit(fileName, rows, MAX_POINTS, "points");
  const columns = group.flatMap((array) => columnsOf(array, rows, fileName));
  const impedances = arrays.filter(({ name, re }) => re.length === 1 && readLabel(name).reference === true);
  return [
    ...impedances.map(({ re }) => `! Z0 = ${re[0]}`),
    columns.map(({ label }) => label).join("\t"),
    ...Array.from({ length: rows }, (_, row) => columns.map(({ at }) => at(row)).join("\t")),
  ].join("\n");
}
