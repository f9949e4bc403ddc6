// The numeric variables of a level-5 MAT-file, as MATLAB's save (-v6, -v7), Octave's save -v7 and SciPy's savemat write it.
// A file is a header of 128 bytes and then data elements, each a type, a size and its bytes.
import { Unzlib } from "fflate";
import { InputError } from "../../input/error.js";
import { MAX_COLUMNS, MAX_FILE_BYTES, checkLimit } from "../limits.js";

export interface MatlabArray {
  /** A structure's field is "structure.field". */
  readonly name: string;
  readonly dimensions: readonly number[];
  /** The first index runs fastest. */
  readonly re: ArrayLike<number>;
  readonly im?: ArrayLike<number>;
}

interface Element {
  readonly type: number;
  readonly bytes: Uint8Array;
}

const HEADER = 128;
const [MATRIX, COMPRESSED] = [14, 15];
/** Classes of array. Cells, text, sparse arrays and objects hold no sweep that could be told by its name. */
const [STRUCTURE, FIRST_NUMERIC, LAST_NUMERIC] = [2, 6, 15];
const COMPLEX_FLAG = 0x800;
const DEEPEST_STRUCTURE = 8;

/** By an element's type. MATLAB stores whole doubles in the smallest type that holds them. */
const STORAGE: Partial<Record<number, new (buffer: ArrayBuffer) => ArrayLike<number | bigint>>> = {
  ...{ 1: Int8Array, 2: Uint8Array, 3: Int16Array, 4: Uint16Array, 5: Int32Array, 6: Uint32Array },
  ...{ 7: Float32Array, 9: Float64Array, 12: BigInt64Array, 13: BigUint64Array },
};

function* elementsOf(bytes: Uint8Array): Generator<Element, undefined> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at + 8 <= bytes.length;) {
    const [type, small] = [view.getUint16(at, true), view.getUint16(at + 2, true)];
    // Up to four bytes share eight with their tag.
    const [start, size] = small ? [at + 4, small] : [at + 8, view.getUint32(at + 4, true)];
    if (start + size > bytes.length) throw new RangeError("it is cut short");
    yield { type, bytes: bytes.subarray(start, start + size) };
    at = type === COMPRESSED ? start + size : at + 8 * Math.ceil((start + size - at) / 8);
  }
}

function numbersOf(element: Element | undefined): ArrayLike<number> {
  const Storage = STORAGE[element?.type ?? 0];
  if (!element || !Storage) throw new RangeError("numbers are missing");
  const stored = new Storage(new Uint8Array(element.bytes).buffer);
  return typeof stored[0] === "bigint" ? Float64Array.from(stored, Number) : (stored as ArrayLike<number>);
}

const textOf = (bytes?: Uint8Array): string => new TextDecoder().decode(bytes).replace(/\0[^]*/, "");

function* arraysIn({ type, bytes }: Element, path: readonly string[]): Generator<MatlabArray> {
  if (type !== MATRIX || bytes.length === 0 || path.length > DEEPEST_STRUCTURE) return;
  const elements = elementsOf(bytes);
  const next = (): Element | undefined => elements.next().value;
  const flags = numbersOf(next())[0];
  const kind = flags & 0xff;
  if (kind !== STRUCTURE && (kind < FIRST_NUMERIC || kind > LAST_NUMERIC)) return;
  const dimensions = Array.from(numbersOf(next()));
  const count = dimensions.reduce((product, size) => product * size, 1);
  const name = textOf(next()?.bytes);
  const own = path.length > 0 ? path : [name];
  if (kind !== STRUCTURE) {
    const [re, im] = [numbersOf(next()), flags & COMPLEX_FLAG ? numbersOf(next()) : undefined];
    if (re.length !== count || (im ?? re).length !== count) throw new RangeError("an array has the wrong size");
    // Objects keep their data in a variable of no name.
    if (own[0]) yield { name: own.join("."), dimensions, re, im };
  } else if (count === 1) {
    const [width, fields] = [numbersOf(next())[0], next()?.bytes];
    let at = 0;
    for (const field of elements) yield* arraysIn(field, [...own, textOf(fields?.subarray(at, (at += width)))]);
  }
}

/** Fed in pieces of this many bytes, which unpack to at most a thousand times as many. */
const PIECE = 1 << 14;

function inflated(bytes: Uint8Array, count: (bytes: number) => void): Uint8Array {
  const pieces: Uint8Array[] = [];
  const stream = new Unzlib((piece) => {
    count(piece.length);
    pieces.push(piece);
  });
  for (let at = 0; at < bytes.length; at += PIECE)
    stream.push(bytes.subarray(at, at + PIECE), at + PIECE >= bytes.length);
  const whole = new Uint8Array(pieces.reduce((total, { length }) => total + length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

export function readMatlabArrays(data: Uint8Array, fileName: string): MatlabArray[] {
  // Version 0x0100, and "MI" as a little-endian machine stores it.
  if (String.fromCharCode(...data.subarray(HEADER - 4, HEADER)) !== "\0\x01IM") {
    throw new InputError(
      `${fileName} is a MATLAB file of another level than 5, such as -v7.3. Save it again with -v7.`,
    );
  }
  let unpacked = 0;
  const count = (bytes: number): void =>
    checkLimit(fileName, (unpacked += bytes) / 1e6, MAX_FILE_BYTES / 1e6, "MB for an unpacked MATLAB file");
  const arrays: MatlabArray[] = [];
  try {
    for (const stored of elementsOf(data.subarray(HEADER))) {
      for (const element of stored.type === COMPRESSED ? elementsOf(inflated(stored.bytes, count)) : [stored])
        for (const array of arraysIn(element, [])) checkLimit(fileName, arrays.push(array), MAX_COLUMNS, "variables");
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${fileName} is a damaged MATLAB file (${(error as Error).message}). Save it again.`);
  }
  return arrays;
}
