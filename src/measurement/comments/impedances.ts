import { metresIn } from "../../input/length-units.js";
import { option, say } from "../../input/message.js";
import { quote } from "../../input/wording.js";
import { complex, type Complex } from "../../numerics/complex.js";
import { parseComplex } from "../numbers.js";
import type { Reading } from "../trace.js";
import { quantityIn, valuesOf } from "./values.js";

const ROLE = String.raw`(?:reference|ref\.?|system|port|(?:re)?normali[sz](?:ing|ation))[ _]?`;
const NAME = String.raw`(?:(?:${ROLE})?(?:impedance|z_?[0o])|${ROLE}resistance|z_?ref|portz)`;
/** "Z0", "The reference impedance is" and "S-parameters referred to". */
const OF_ALL_PORTS = new RegExp(
  String.raw`(?:the )?${NAME}s?(?!\d)(?![[(]\d)(?: (?:is|are|was)\b)?|` +
    // A bare R may be a radius or a resistor too, so it counts only as a line of its own with a usual impedance.
    String.raw`r(?=[ :=]+(?:50|75)(?:\.0*)? ?(?:ohms?|Ω)?$)|` +
    String.raw`(?:(?:the )?(?:data|s-?parameters) (?:is |are )?)?(?:(?:re)?normali[sz]ed|referenced|referred) to`,
);
/** "Z0,50,75": where a comma ends the name, the next one is no decimal mark either. */
const COMMA_SEPARATED = /^[^\d,]*(?:\d[^\d,]*)?, ?\d/;
const PORT = String.raw`port[ -]?\[?(\d\d?)\]?`;
/** "Port 1 Z0: 55", "Z0 port 1 = 55", "Z0[1] = 55" and "Z01 = 55". */
const OF_ONE_PORT = new RegExp(
  String.raw`(?:^|[\s,;])(?:${PORT}[ :]*${NAME}|${NAME}(?:[ ,]*(?:of |at )?${PORT}|[_[(]?(\d\d?)[\])]?(?= *[:=,;])))(?: ?[([](?:ohms?|Ω)[)\]])?[\s:=,;]+(?=(.{1,60}))`,
  "gi",
);
/** The entries of "PortZ Port1:50+j0 Port2:70+j0". */
const LISTED = new RegExp(String.raw`${PORT} ?[:=] ?(?=(.{1,60}))`, "gi");
const STARTS_LIST = new RegExp(String.raw`^${NAME}s?[\s:=,;]+port`, "i");
/** "50 75". Each is 10 Ω or more, since "50 0" and "50 0.3" are the two parts of one impedance. */
const SPACED_LIST = /^[1-9]\d+(?:\.\d*)?(?: +[1-9]\d+(?:\.\d*)?)+(?: ?(?:ohms?|Ω))?$/iu;
const IMPEDANCE_ALONE = /^[-+\d.,eij() ]+(?:ohms?|Ω)?$/iu;

/** Reads "75", "0.075 kohm" or "50+j5". */
function ohmsIn(text: string): Complex | undefined {
  const [value, unit] = quantityIn(text);
  // A field solver's "z0 = 5 mm" is a position.
  if (metresIn(unit)) return undefined;
  const whole = parseComplex(
    /^\(?[\d.e+]+ ?[-+] ?(?:[ij]\*?[-\d.e]+|[\d.e-]+[ij])/i.exec(text)?.[0].replace(/\+ ?j-/i, "-j") ?? "",
  );
  const ohms = whole ?? complex(/^k(?:ohms?|ω)$/.test(unit) ? 1000 * value : value);
  return ohms.re > 0 && ohms.re < Infinity ? ohms : undefined;
}

/** The impedances in Ω of the last line such as "Z0 = 75" or "Z0 = [50, 75]". */
function unnumberedImpedances(comments: readonly string[]): Complex[] {
  const lists = comments.map((comment) =>
    valuesOf([COMMA_SEPARATED.test(comment) ? comment.replaceAll(",", ";") : comment], OF_ALL_PORTS).flatMap(
      (value) => {
        const list = value.replace(/^\[|[\s\],;]+$/g, "");
        const items = list.split(SPACED_LIST.test(list) ? / +(?=\d)/ : / ?(?:, |;|\t| and ) */);
        // In "Z0: 50, 201 points" only the first number is an impedance.
        const listed = items.every((item) => IMPEDANCE_ALONE.test(item)) ? items : items.slice(0, 1);
        return listed.map(ohmsIn).filter((ohms) => ohms !== undefined);
      },
    ),
  );
  return lists.findLast((list) => list.length > 0) ?? [];
}

/** The reference impedance in Ω that a line states for all ports. */
export const commonImpedance = (comments: readonly string[]): Complex | undefined =>
  unnumberedImpedances(comments).at(0);

/** The reference impedances in Ω that comments state port by port. */
export function portImpedances(comments: readonly string[]): Map<number, Complex> {
  const list = unnumberedImpedances(comments);
  const stated = new Map<number, Complex>(list.length > 1 ? list.map((ohms, i) => [i + 1, ohms]) : []);
  for (const comment of comments) {
    for (const [, ...found] of comment.matchAll(
      STARTS_LIST.test(comment) && /\d ?[:=]/.test(comment) ? LISTED : OF_ONE_PORT,
    )) {
      const [port, value] = found.filter(Boolean);
      const ohms = ohmsIn(value);
      if (ohms && Number(port) > 0) stated.set(Number(port), ohms);
    }
  }
  return stated;
}

/** A number with that unit, or the bare number of "R = 60" or of a "Z0 = 60" in mid-sentence. */
const MAY_BE_OHMS = /(?<![\d.,])\d+(?:[.,]\d+)?[ -]?(?:ohms?\b|Ω)|(?<=(?:^r|\bz_?0) ?[:=] ?)\d+(?:[.,]\d+)?$/giu;

/** Quotes a comment that gives other ohms than the references in words that are not understood, as "75 ohm system". */
export function noteOtherImpedance({ source, comments }: Reading, references: readonly number[]): void {
  const other = comments.find(
    (comment) =>
      !commonImpedance([comment]) &&
      portImpedances([comment]).size === 0 &&
      [...comment.matchAll(MAY_BE_OHMS)].some(([text]) => !references.includes(quantityIn(text)[0])),
  );
  if (other) {
    source.note(
      "reference-in-comment",
      say`the file says ${quote(other)}, which is not read as its reference impedance. If the data refer to it,
        give it as ${option("reference")}.`,
    );
  }
}
