// A sample sheet: a table with one row for each measurement.
import { suggestion } from "../cell/problems.js";
import { plainMinus } from "../cell/units.js";
import { InputError, type Refusal, unlessRefused } from "../input/error.js";
import { type Finding, caveat } from "../input/finding.js";
import { metresIn } from "../input/length-units.js";
import { type OptionName, type OptionValues, option, say } from "../input/message.js";
import { type Table, readTable, splitHeading } from "../input/table.js";
import { listed, quote } from "../input/wording.js";
import { checkFileSize } from "../measurement/limits.js";
import { beside } from "./names.js";
import { type Entries, type Entry, flagsOf, mapFiles, textsOf } from "./options/entry.js";
import { CALIBRATION, CELL, CELL_FILE, DATA, FIT, QUESTION, READING } from "./options/fit.js";
import { type InputFile, OF_FIT, type Sample, type Setup, overridden } from "./setups.js";

/** docs/limits.md lists this. */
const MAX_ROWS = 10_000;

/** The options that a column can set. Words such as "model" and "reference" mean too much else in a laboratory's table. */
const COLUMNS: Entries = {
  ...{ ...CELL_FILE, ...CELL, filled: QUESTION.filled, exact: QUESTION.exact, ...CALIBRATION },
  ...{ band: DATA.band, expect: FIT.expect, columns: READING.columns },
};

/** Those in which the measurements of one joint fit must agree. */
const OF_WHOLE_FIT = ["band", ...Object.keys(COLUMNS).filter((name) => name in OF_FIT && COLUMNS[name].library)];

const plain = (text: string): string =>
  text
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, "-")
    .replace("’", "'");

const isFileColumn = (heading: string): boolean => /^file-?(name)?s?$/.test(plain(heading));

interface Column {
  readonly heading: string;
  /** `file`, `name`, or an option's name. The user's own columns have none. */
  readonly role?: string;
  readonly unit: string;
}

function columnOf(given: string): Column {
  const heading = given.normalize("NFKC").trim().replace(/\s+/g, " ");
  const [, stem, ending] = /^(.*)[ _/]([^ _/]+)$/.exec(heading) ?? [];
  const { name, unit } =
    ending && metresIn(ending) ? { name: stem.replace(/ (in|\/)$/, ""), unit: ending } : splitHeading(heading);
  if (isFileColumn(heading) || plain(heading) === "name") return { heading, role: plain(heading).slice(0, 4), unit };
  const isNamed = ([key, { label = "" }]: [string, Entry]): boolean =>
    [key, `${key}s`, `sample-${key}`, plain(label)].includes(plain(name));
  return { heading, role: Object.entries(COLUMNS).find(isNamed)?.[0], unit };
}

/** A column of the user's own that looks as if it was meant to set an option. */
function doubtsOf(columns: readonly Column[], sheet: string): Finding[] {
  return columns.flatMap(({ heading, role }) => {
    const name = plain(splitHeading(heading).name);
    if (role || name === "temperature") return [];
    const own = `${sheet}: the column ${quote(heading)} is taken as your own, and sets nothing.`;
    if (Object.hasOwn(FIT, name))
      return caveat("idle-column", say`${own} Give ${option(name as OptionName)} for all the rows.`);
    const unset = Object.keys(COLUMNS).filter((key) => !columns.some((column) => column.role === key));
    // Shorter words are a slip away from too many others.
    const meant = name.length > 4 && suggestion(name.includes("thickness") ? "length" : name, unset);
    return meant ? caveat("idle-column", `${own} ${meant.trim()}`) : [];
  });
}

/** In a file with commas between its cells, 1,250 may as well be over a thousand. */
const withPoints = (text: string, { delimiter }: Table): string =>
  text.replace(delimiter === ";" ? /(?<=\d),(?=\d)/g : /(?<=\d),(?=\d)(?!\d{3}(?!\d))/g, ".");

/** Units that go without saying. */
const OWN_UNITS = /^(S\/m|°|deg(rees?)?|-)$/i;

/** What a cell says of an option. Undefined leaves it to the command, and false turns a switch off. */
function valueIn(text: string, { role, unit }: Column, table: Table): OptionValues[string] | false {
  const { kind, repeats } = COLUMNS[role!];
  if (!kind) {
    if (/^(yes|y|true|1|x|no|n|false|0)$/i.test(text)) return /^[yt1x]/i.test(text);
    throw new InputError(`${quote(text)} is neither yes nor no.`, "invalid-value");
  }
  const one = (given: string): string => {
    const isBare = unit && !OWN_UNITS.test(unit) && !kind.mapFiles && !/[^\d\s.,:±+/e-]/i.test(given);
    const withUnit = (numbers: string): string =>
      isBare ? numbers.replace(/[\d.]+(e[-+]?\d+)?/gi, `$& ${unit}`) : numbers;
    const readable = [given, withPoints(given, table)]
      .map(withUnit)
      .find((each) => unlessRefused(() => kind.read(each)) !== undefined);
    if (readable !== undefined) return readable;
    // The refusal quotes the cell as it stands, unless the heading's unit is at fault.
    kind.read(withPoints(given, table));
    throw new InputError(`${quote(unit)} is no unit for this.`, "invalid-value");
  };
  return repeats && role !== "columns" ? text.split(";").map((each) => one(each.trim())) : one(text);
}

interface Row {
  readonly number: number;
  readonly cells: readonly string[];
}

function setupOf({ cells }: Row, columns: readonly Column[], table: Table, sheet: string, common: OptionValues): Setup {
  if (cells.slice(columns.length).some(Boolean))
    throw new InputError("It has more cells than the header. Is a decimal comma taken for a separator?", "ragged-row");
  const own: Record<string, OptionValues[string] | false> = {};
  let file = "";
  columns.forEach((column, i) => {
    if (!column.role || column.role === "name" || !cells[i]) return;
    if (column.role === "file") return void (file = beside(sheet, cells[i]));
    try {
      own[column.role] = valueIn(cells[i], column, table);
    } catch (error) {
      throw error instanceof InputError
        ? error.restated((sentence) => say`In ${quote(column.heading)}: ${sentence}`)
        : error;
    }
  });
  if (!file) throw new InputError("It names no file.", "no-file");
  const given = Object.fromEntries(Object.entries(own).filter(([, value]) => value !== false)) as OptionValues;
  const kept = Object.fromEntries(Object.entries(common).filter(([name]) => own[name] !== false));
  const options = overridden(
    kept,
    mapFiles(FIT, given, (name) => beside(sheet, name)),
  );
  flagsOf(FIT, options);
  return { files: [file], options };
}

/** The rows of one name. Their own columns are its record. */
function sampleOf(
  rows: readonly Row[],
  columns: readonly Column[],
  table: Table,
  sheet: string,
  common: OptionValues,
): Sample {
  const asNumber = (text: string): string =>
    Number.isFinite(Number(plainMinus(withPoints(text, table)))) ? plainMinus(withPoints(text, table)) : text;
  const texts = columns.map(({ role }, i) => {
    const all = rows.map(({ cells }) => cells[i] ?? "").filter(Boolean);
    return [...new Set(role === "file" || role === "name" ? all : all.map(asNumber))].join("; ");
  });
  const textOf = (role: string): string | undefined =>
    texts[columns.findIndex((column) => column.role === role)] || undefined;
  const withRole = (test: (role?: string) => boolean): [string, string][] =>
    columns.flatMap(({ heading, role }, i): [string, string][] => (heading && test(role) ? [[heading, texts[i]]] : []));
  const record = withRole((role) => !role || role === "name").flatMap(([heading, text]) =>
    text ? `${heading.replaceAll("=", ":")}=${text}` : [],
  );
  const place = (some: readonly Row[]): string =>
    `${sheet}, row${some.length > 1 ? "s" : ""} ${listed(some.map(({ number }) => number))}`;
  const identity = {
    file: textOf("file") ?? "",
    name: textOf("name"),
    columns: withRole((role) => role !== "file" && role !== "name"),
  };
  const options: OptionValues = {
    ...Object.fromEntries(Object.entries(common).filter(([name]) => name !== "sheet")),
    ...(record.length > 0 && { record: [...textsOf(common.record), ...record] }),
    ...(rows.length > 1 && { joint: true, repeats: true }),
  };
  const refused = (some: readonly Row[], refusal: Refusal): Sample => ({
    identity,
    place: place(some),
    setups: [],
    refusal,
  });
  const setups: Setup[] = [];
  for (const row of rows) {
    try {
      setups.push(setupOf(row, columns, table, sheet, options));
    } catch (error) {
      if (error instanceof InputError) return refused([row], error.refusal);
      throw error;
    }
  }
  const differing = OF_WHOLE_FIT.find((name) => new Set(setups.map((setup) => String(setup.options[name]))).size > 1);
  if (!differing) return { identity, place: place(rows), setups };
  return refused(
    rows,
    new InputError(`Rows of one name are one fit, so they must agree in ${differing}.`, "rows-disagree").refusal,
  );
}

/** An analyser's header may have the word "file" too, but not above a column of files' names. */
export async function isSheet(file: InputFile): Promise<boolean> {
  const table = await readTable(file, (cells) => cells.some(isFileColumn));
  const column = table?.rows[table.top].findIndex(isFileColumn) ?? 0;
  const below = table?.rows.slice(table.top + 1).flatMap((cells) => cells[column]?.trim() || []) ?? [];
  return below.filter((cell) => /\.[a-z]\w{1,4}$/i.test(cell)).length > below.length / 2;
}

/** A sheet's samples, each with the `common` options under those of its rows. A bad row spoils its own sample alone. */
export async function readSheet(
  file: InputFile,
  common: OptionValues,
): Promise<{ samples: Sample[]; findings: Finding[] }> {
  const refuse = (problem: string): InputError =>
    new InputError(`${file.name} ${problem}`, "unreadable-sheet").about({ file: file.name });
  checkFileSize(file.data.length, file.name);
  flagsOf(FIT, common);
  const table = await readTable(file, (cells) => cells.some(isFileColumn));
  if (!table)
    throw refuse(
      'has no column named "file". A sheet has a header, and a row for each measurement with its file\'s name.',
    );
  const [headings, below = []] = table.rows.slice(table.top, table.top + 2);
  // A row below the header that has no file and no digit holds the columns' units.
  const units =
    below[headings.findIndex(isFileColumn)]?.trim() || below.some((cell) => /\d/.test(cell)) ? undefined : below;
  const columns = headings.map((heading, i) => {
    const unit = units?.[i]?.replace(/[()[\]]/g, "").trim();
    return columnOf(unit && plain(heading) !== "name" ? `${heading} (${unit})` : heading);
  });
  const keys = columns.map(({ role, heading }) => role ?? heading);
  const repeated = keys.find((key, i) => key && keys.indexOf(key) < i);
  if (repeated) throw refuse(`has two columns for ${quote(repeated)}. Rename one.`);
  const rows = table.rows
    .map((cells, i) => ({ number: i + 1, cells: cells.map((cell) => cell.trim()) }))
    .filter(
      ({ number, cells }) => number > table.top + (units ? 2 : 1) && cells.some(Boolean) && !cells[0].startsWith("# "),
    );
  if (rows.length === 0) throw refuse("has no row below its header.");
  if (rows.length > MAX_ROWS) throw refuse(`is past the limit of ${MAX_ROWS} rows. Split it.`);
  const groups = new Map<string | number, Row[]>();
  for (const row of rows) {
    const key = row.cells[keys.indexOf("name")] || row.number;
    groups.set(key, [...(groups.get(key) ?? []), row]);
  }
  const samples = [...groups.values()].map((group) => sampleOf(group, columns, table, file.name, common));
  return { samples, findings: doubtsOf(columns, file.name) };
}
