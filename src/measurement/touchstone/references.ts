// The reference impedances of a Touchstone file. The format allows only real, steady ones, so programs put others in
// comments, and leave a value in the option line that may be false.
import { option, remedy, say } from "../../input/message.js";
import { listed, quote } from "../../input/wording.js";
import { commonImpedance, portImpedances } from "../comments/impedances.js";
import { MAX_LINE_LENGTH } from "../limits.js";
import { agree, impedanceOf, impedanceText, steadyImpedance } from "../reference.js";
import type { Source } from "../source.js";
import type { Impedance, Reading } from "../trace.js";
import { commentsOf, type Header } from "./header.js";

/** The records of the file: the line on which each starts, and its frequency in Hz. */
interface Rows {
  lines: readonly number[];
  frequencies: Float64Array;
}

/** The references of the option line or of [Reference] in Ω, one for each port. 0 stands for the port's own mode. */
export function declaredReferences(source: Source, header: Header, portCount: number): number[] {
  const stated = header.references ?? header.options.references;
  if (stated.length !== 1 && stated.length !== portCount) {
    throw source.error(`there are ${stated.length} reference impedances for a ${portCount}-port.`);
  }
  if (stated.includes(0) && header.options.kind !== "s")
    throw source.error("the reference resistance must be above 0.");
  return Array.from({ length: portCount }, (_, port) => stated[port] ?? stated[0]);
}

/** Settles the references between the option line and the comments. */
export function readReferences(
  source: Source,
  header: Header,
  declared: readonly number[],
  rows: Rows,
  analyserPorts: readonly number[] | undefined,
): Pick<Reading, "referenceOf" | "cutoff"> {
  const ofPort = (port: number): number | undefined => declared[declared.length === 1 ? 0 : port - 1] || undefined;
  // Z, Y, H and G in ohms and siemens were converted with the declared references, whatever a comment says.
  if (header.version === 2 && header.options.kind !== "s") return { referenceOf: ofPort };

  const byRow = rowComments(source, "port impedance", declared.length, rows);
  const gammas = rowComments(source, "gamma", declared.length, rows);
  const cutoff = gammas && cutoffOf(gammas[0][1], rows.frequencies);
  const swept = byRow?.map(([re, im]) =>
    impedanceOf(
      [
        { part: "re", values: re },
        { part: "im", values: im },
      ],
      rows.frequencies,
    ),
  );
  const comments = commentsOf(header);
  const listedPorts = portImpedances(comments);
  const commented = (port: number): Impedance | undefined =>
    swept?.[declared.length === 1 ? 0 : port - 1] ??
    steadyImpedance(listedPorts.get(analyserPorts?.[port - 1] ?? port));
  const common = byRow ? undefined : steadyImpedance(commonImpedance(comments));
  const isDeclared = Boolean(header.references ?? header.stated.references?.length);
  const ports = declared.map((_, i) => i + 1);
  const own = ports.map(commented);

  if (header.stated.references?.length === 0 && !own.some(Boolean) && !common && !header.references)
    throw source.error("R needs a resistance in the option line, as in R 50.", header.optionLine);
  const differs = (impedance: Impedance | undefined, i: number): boolean =>
    isDeclared && impedance !== undefined && declared[i] > 0 && !agree(impedance, declared[i]);
  const optionLine = `${header.references ? "[Reference]" : "the option line"} says ${[...new Set(declared)].join(" and ")} Ω`;
  if (own.some(differs)) {
    const values = listed([...new Set(own.map((impedance, i) => impedanceText(impedance ?? declared[i])))]);
    source.warn(
      "reference-in-comment",
      say`the comments give the reference impedance as ${values}, but ${optionLine}. The comments are used, since
        they say what the data referred to when they were saved.
        ${
          cutoff
            ? "For a waveguide that is its own mode."
            : say`${option("reference", declared[0])} follows the option line instead.`
        }`,
    );
  } else if (common && !own.some(Boolean) && ports.every((_, i) => differs(common, i))) {
    // It may be the impedance of the line or of the device, so it does not outrank the format's own statement.
    source.warn(
      "reference-in-comment",
      say`a comment gives an impedance of ${impedanceText(common)}, but ${optionLine}, which is used. If the data
        refer to the other, give it as ${option("reference")}.`,
    );
  }
  const isModal = declared.includes(0) || comments.some((comment) => /not (?:re)?normali[sz]ed/i.test(comment));
  // scikit-rf says so of any references that it lists. A solver's, known by its γ, are only as good as its mesh.
  if (isModal && !cutoff && (gammas || !own.every(Boolean))) {
    source.warn(
      "not-renormalised",
      say`the data are not renormalised: they refer to each port's own impedance. Fit them with
        ${remedy({ reference: "line" })}.`,
    );
  } else if (cutoff && typeof own[0] === "number") {
    source.warn(
      "renormalised-guide",
      `the ports are waveguides, but the data were renormalised to ${own[0]} Ω. Export them without renormalising.`,
    );
  }
  return { referenceOf: (port) => commented(port) ?? (isDeclared ? ofPort(port) : (common ?? ofPort(port))), cutoff };
}

/**
 * The real and imaginary part for each port, from the comments that HFSS and scikit-rf write below each record:
 * "! Port Impedance 50 0 50 0". They may go on in further comments, and may list a whole matrix. NaN where a record has none.
 */
function rowComments(source: Source, name: string, portCount: number, { lines }: Rows): Float64Array[][] | undefined {
  const pattern = new RegExp(
    `! *${name}[ \\t!:]*(?=[-+.\\d])((?:[-+.\\de \\t]|nan|inf|\\n[ \\t]*!(?= *[-+.\\d][-+.\\de \\t]*$)){1,${MAX_LINE_LENGTH}})$`,
    "gim",
  );
  let columns: Float64Array[][] | undefined;
  let [row, isAbove] = [0, false];
  for (const { 0: comment, 1: list, index } of source.text.matchAll(pattern)) {
    const numbers = list
      .trim()
      .split(/[\s!]+/)
      .map(Number);
    // A lone number is a statement like any other.
    if (numbers.length === 1) continue;
    const stride = [2, 2 * (portCount + 1), 1][[2 * portCount, 2 * portCount ** 2, portCount].indexOf(numbers.length)];
    if (!stride) {
      source.warn(
        "comment-unused",
        `the comment ${quote(comment)} does not give a value for each port, and is not used.`,
      );
      return undefined;
    }
    if (!columns) isAbove = index < source.start(lines[0]);
    columns ??= Array.from({ length: portCount }, () => [0, 1].map(() => new Float64Array(lines.length).fill(NaN)));
    while (row + 1 < lines.length && source.start(lines[isAbove ? row : row + 1]) <= index) row++;
    columns.forEach(([re, im], port) => {
      re[row] = numbers[stride * port];
      im[row] = stride > 1 ? numbers[stride * port + 1] : 0;
    });
  }
  return columns;
}

/** A lossy or dispersive line seems to have a small cutoff too, but not this share of the top frequency. */
const LEAST_CUTOFF = 0.3;

/** The cutoff in Hz that the phase constants of the sweep's upper half show, by β² ∝ f² − f_c². */
function cutoffOf(betas: Float64Array, frequencies: Float64Array): number | undefined {
  const rows = [betas.length >> 1, betas.length - 1];
  const [[f1, f2], [b1, b2]] = [frequencies, betas].map((values) => rows.map((row) => values[row] ** 2));
  const cutoff = Math.sqrt((f1 * b2 - f2 * b1) / (b2 - b1));
  return cutoff > LEAST_CUTOFF * Math.sqrt(f2) && cutoff < Math.sqrt(f1) ? cutoff : undefined;
}
