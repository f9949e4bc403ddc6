// What a Touchstone file's comments say of its columns. The format fixes their order, but analysers and scripts depart
// from it, and only a comment shows that.
import { option, say } from "../../input/message.js";
import { listed, quote } from "../../input/wording.js";
import { valueOf } from "../comments/values.js";
import { MIXED_MODE, MIXED_MODE_DATA, sweptOver, sweptQuantity } from "../quantities.js";
import type { Source } from "../source.js";
import { parametersIn, readLabel } from "../table/vocabulary.js";
import { portsName, type PortPair, type Reading } from "../trace.js";
import type { Header } from "./header.js";

/** The entry of the matrix that each pair of numbers holds. */
export interface Naming extends Pick<Reading, "analyserPorts"> {
  order: PortPair[];
}

const namesIn = (text = ""): PortPair[] => parametersIn(text.replace(/\s+/g, " "));
const namesOf = (order: readonly PortPair[]): string => order.map(portsName).join(", ");
const namesData = (text: string): boolean => namesIn(text).length > 0 || MIXED_MODE.test(text);

/** The comment that heads the columns, as "freq[Hz] re:S21 im:S21" and "Freq S11:SOLT2(ON) …" do. */
const headingOf = ({ comments }: Header): string | undefined =>
  comments.findLast((comment) => /^\W*(?:f(?:req|\b)|stim)/i.test(comment) && namesData(comment));

/** The list in "S2P File: Measurements: S11, S21, S12, S22:" or "Measurement: S21". */
const listOf = ({ comments }: Header): string | undefined =>
  valueOf(
    comments.filter(namesData),
    /(?:s\d+p file: ?)?(?:meas(?:urements?|ured)?(?: type)?|(?:s-?)?parameters?|traces?)/,
  );

/** Refuses what the comments show to be no single-ended sweep over frequency. `isOverridden` makes that a warning. */
export function checkContents(source: Source, header: Header, isOverridden: boolean): void {
  const [heading = "", last = ""] = [headingOf(header), header.comments.at(-1)];
  const swept = !heading && /^\S+(?: ?[([]\w*[)\]])?\s+\S*s\d/i.test(last) && sweptQuantity(last);
  const problem = MIXED_MODE.test(`${heading} ${listOf(header)}`) ? MIXED_MODE_DATA : swept && sweptOver(swept);
  if (problem && !isOverridden) throw source.error(problem);
  if (problem) source.warn("not-s-parameters", `by the file's comments, ${problem}`);
  if (isOverridden) return;
  const saved = valueOf(header.comments, /s\d+p file: ?measurements?/);
  if (saved && !namesData(saved) && !/^sss\d/i.test(saved))
    source.warn(
      "not-s-parameters",
      `the file says that it holds ${quote(saved)}, which is no S-parameter, but is read as one.`,
    );
  warnOfOtherUnits(source, header, heading);
}

function warnOfOtherUnits(source: Source, { options, stated }: Header, heading: string): void {
  const [axis, first, second] = heading.split(/[\s,;]+/).map(readLabel);
  const format = first?.part === "re" && second?.part === "im" ? "ri" : first?.part === "db" ? "db" : options.format;
  if ((stated.format && format !== options.format) || (stated.unit && axis.unit && axis.unit !== options.unit)) {
    source.warn(
      "units-disagree",
      say`the heading ${quote(heading.replace(/\s+/g, " "))} and the option line disagree in their units. If the
        heading is right, say so with ${option("columns")}.`,
    );
  }
}

/** The order of a file of several ports. `standard` is that of the format. */
export function namedOrder(source: Source, header: Header, standard: PortPair[]): Naming {
  const heading = headingOf(header) ?? "";
  const isHeaded = namesIn(heading).length === standard.length;
  const named = namesIn(isHeaded ? heading : listOf(header));
  const words = heading
    .split(/[\s;]+/)
    .flatMap(namesIn)
    .map(portsName);
  if (isHeaded && words.length === 2 * standard.length && words[0] !== words[1]) {
    source.warn(
      "column-order",
      say`the heading does not have each parameter's two numbers side by side, as they are read. If it is right,
        name the columns with ${option("columns")}.`,
    );
  }
  if (named.length !== standard.length || namesOf(named) === namesOf(standard)) return { order: standard };

  const ports = named.filter(([to, from]) => to === from).map(([port]) => port);
  const isRenumbered = namesOf(named) === namesOf(standard.map(([to, from]) => [ports[to - 1], ports[from - 1]]));
  const isReordered = namesOf(named.toSorted()) === namesOf(standard.toSorted());
  if (isRenumbered && !isReordered) {
    source.note(
      "analyser-ports",
      `ports ${listed(ports.map((_, i) => i + 1))} of the file were ports ${listed(ports)} of the analyser.`,
    );
    return { order: standard, analyserPorts: ports };
  }
  // A list need not be in the columns' order, and a keyword outranks a comment.
  const isUsed = isReordered && (isHeaded || isRenumbered) && !header.order;
  source.warn(
    "column-order",
    say`the ${isHeaded ? "heading" : "comment"} names ${namesOf(named)}, but Touchstone's order is
      ${namesOf(standard)}. ${isUsed ? "The file's own" : "Touchstone's"} order is used; ${option("columns")}
      overrides that.`,
  );
  return { order: isUsed ? named : standard };
}

/** Analysers save any single trace as a one-port, and name it only in a comment. */
export function namedTrace(source: Source, header: Header, merging: boolean): Naming {
  const sole = (text: string | undefined): PortPair[] => (namesIn(text).length === 1 ? namesIn(text) : []);
  // A program that saves the file again adds its own heading, which always says S11.
  const stated = [...sole(listOf(header)), ...sole(headingOf(header))].at(0);
  const mentioned = new Map(header.comments.flatMap(namesIn).map((ports) => [portsName(ports), ports]));
  const [to, from] = stated ?? (mentioned.size === 1 ? [...mentioned.values()][0] : [1, 1]);
  if (to === from && (to === 1 || !merging)) return { order: [[1, 1]], analyserPorts: [to] };
  const reading = `the one trace is read as ${portsName([to, from])}`;
  if (stated) source.note("trace-name", `${reading}, as the file names it.`);
  else
    source.warn(
      "trace-name",
      say`${reading}, since a comment mentions that. If it is a reflection, say so with ${option("columns")}.`,
    );
  return { order: [[to, from]] };
}

/** A field solver gives each mode of a port a port of the file: "Port[2] = 1:2", or "Touchstone port 2 = … mode 2". */
export function higherModes({ comments }: Header): number[] {
  return comments.flatMap((comment) => {
    const [, port, mode] = /^(?:touchstone )?port[ [](\d+)\]? = .*(?::|\bmode )(\d+)\W*$/i.exec(comment) ?? [];
    return Number(mode) > 1 ? [Number(port)] : [];
  });
}
