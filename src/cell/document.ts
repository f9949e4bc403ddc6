import { CST, Lexer, LineCounter, type YAMLError, isAlias, isMap, isNode, isScalar, isSeq, parseDocument } from "yaml";
import { decodeText } from "../input/decode.js";
import { InputError } from "../input/error.js";
import { CELL_LIMITS } from "./limits.js";

/** The keys and list indices that lead to a value. */
export type Path = readonly PropertyKey[];

/** A cell file's data, before any check, and the means to say where in the file a problem lies. */
export interface CellDocument {
  readonly data: unknown;
  /** The file's name and, where there is one, the line of the value at `path` or of the nearest thing around it. */
  readonly locate: (path: Path) => string;
}

/** Reads YAML or JSON, as text or bytes. Anything else is taken as data that has been read already. */
export function readDocument(source: string | Uint8Array | object, fileName: string): CellDocument {
  if (typeof source !== "string" && !(source instanceof Uint8Array)) return { data: source, locate: () => fileName };
  if (source.length > CELL_LIMITS.size) {
    throw new InputError(
      `${fileName} is larger than a cell file's limit of ${CELL_LIMITS.size / 1000} kB. Is it the measurement instead?`,
    );
  }
  const text = plainText(decodeText(source, fileName));
  checkNesting(text, fileName);

  const lineCounter = new LineCounter();
  const at = (offset: number): string => `${fileName}, line ${lineCounter.linePos(offset).line}`;
  const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false, stringKeys: true });
  const [error] = [...document.errors, ...document.warnings];
  if (error && !text.includes("sections")) {
    throw new InputError(`${fileName} is not a cell file: it lists no "sections". Is it the measurement instead?`);
  }
  if (error) throw new InputError(`${at(error.pos[0])}: ${explain(error)}`);

  let data: unknown;
  try {
    data = document.toJS({ maxAliasCount: CELL_LIMITS.aliases });
  } catch (cause) {
    const { message } = cause as Error;
    const excess = `Its aliases expand past the limit of ${CELL_LIMITS.aliases}. Write the values out.`;
    throw new InputError(`${fileName}: ${message.startsWith("Excessive alias") ? excess : message}`);
  }
  if (data === null) throw new InputError(`${fileName} is empty. A cell file lists the cell's sections.`);

  const locate = (path: Path): string => {
    let node: unknown = document.contents;
    let offset: number | undefined;
    for (const key of path) {
      if (isAlias(node)) node = node.resolve(document);
      const pair = isMap(node) ? node.items.find((item) => isScalar(item.key) && item.key.value === key) : undefined;
      node = isSeq(node) ? node.items[key as number] : pair?.value;
      const marked = pair?.key ?? node;
      if (isNode(marked)) offset = marked.range?.[0];
    }
    return offset === undefined ? fileName : at(offset);
  };
  return { data, locate };
}

/** Text pasted from a page or a word processor has no-break spaces, curly quotes and accents in two forms. */
const plainText = (text: string): string =>
  text
    .normalize()
    .replace(/[\u00a0\u2009\u202f]/g, " ")
    .replace(/“([^“”\n]*)”/g, '"$1"');

/** Measures the depth on the flat stream of tokens, before the parser can recurse into it. */
function checkNesting(text: string, fileName: string): void {
  const indents: number[] = [];
  let brackets = 0;
  let column = 0;
  let start = 0;
  let aliases = 0;
  for (const token of new Lexer().lex(text)) {
    const type = CST.tokenType(token);
    if (type === "flow-seq-start" || type === "flow-map-start") brackets++;
    else if (type === "flow-seq-end" || type === "flow-map-end") brackets = Math.max(0, brackets - 1);
    else if (type === "alias") aliases++;
    else if (brackets === 0 && (type === "seq-item-ind" || type === "explicit-key-ind" || type === "map-value-ind")) {
      const indent = type === "map-value-ind" ? start : column;
      while (indents.length > 0 && indents[indents.length - 1] >= indent) indents.pop();
      indents.push(indent);
      start = -1;
    }
    if (type === "newline") [column, start] = [0, -1];
    else if (type !== "scalar" && type !== "doc-mode") {
      if (start < 0 && type !== "space" && !type?.endsWith("-ind")) start = column;
      column += token.length;
    }
    if (brackets + indents.length > CELL_LIMITS.nesting) {
      throw new InputError(`${fileName} is nested deeper than the limit of ${CELL_LIMITS.nesting} levels.`);
    }
    if (aliases > CELL_LIMITS.aliases) {
      throw new InputError(`${fileName} has more aliases than the limit of ${CELL_LIMITS.aliases}.`);
    }
  }
}

function explain({ code, message }: YAMLError): string {
  if (code === "TAB_AS_INDENT") return "A tab is used to indent. Use spaces.";
  if (code === "DUPLICATE_KEY") return "A key is given twice. Keep one.";
  if (code === "MULTIPLE_DOCS") return "A second YAML document starts here. Keep one cell to a file.";
  return `This is not valid YAML or JSON (${message.split("\n")[0].slice(0, 160)}). Check the indentation, brackets and commas.`;
}
