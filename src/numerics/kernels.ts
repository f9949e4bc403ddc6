// The way to the WebAssembly of kernels/. Numbers are copied in for a call and out after it, which costs n² beside the
// kernels' n³, and so no object owns any of that memory. One that must keep numbers there has a workspace of its own.
import type { Complex, ComplexVector } from "./complex.js";
import { BINARY } from "./kernel-binary.js";

/** A place in the kernels' memory. */
export type Address = number;

/** What kernels/index.ts exports. Every argument is an address or a number, and true is 1. */
type Kernels = Readonly<
  Record<
    | "addCoupled"
    | "addField"
    | "addLoad"
    | "addOuter"
    | "addRowProducts"
    | "addWeighted"
    | "addWeightedProducts"
    | "affineBetween"
    | "affineSum"
    | "alongAxis"
    | "bandAssemble"
    | "bandBackward"
    | "bandFactor"
    | "bandProfile"
    | "bandWhiten"
    | "barycentricErrorShape"
    | "barycentricValues"
    | "barycentricWeights"
    | "byLength"
    | "columnDifferences"
    | "endCurrents"
    | "fillLine"
    | "finePower"
    | "followHybrid"
    | "gatherColumns"
    | "gram"
    | "innerIntegrals"
    | "innerParts"
    | "interleave"
    | "kalmanWhiten"
    | "largestMisfits"
    | "mapTimes"
    | "multiply"
    | "portCrossed"
    | "portIntegrals"
    | "portParts"
    | "poseHybrid"
    | "randomSamples"
    | "removeFields"
    | "scaleReals"
    | "scaledColumn"
    | "secondMoments"
    | "separate"
    | "skylineBetween"
    | "skylineExtend"
    | "skylineFactor"
    | "skylineSolve"
    | "skylineTimes"
    | "slowestSquare"
    | "solveDense"
    | "solvePencil"
    | "sparseBetween"
    | "sparseFactor"
    | "sparseSolve"
    | "sparseSpread"
    | "sparseTimes"
    | "sumAndDifference"
    | "triangle"
    | "triangularEigenvectors"
    | "triangularise"
    | "weightedSquare",
    (...values: number[]) => number
  >
>;

/** Bytes of a complex number, to which every address is aligned. */
export const COMPLEX_BYTES = 16;
const PAGE_BYTES = 65536;

let compiled: WebAssembly.Module | undefined;

/** The kernels, and a stack in their memory. */
export class Workspace {
  readonly run: Kernels;
  /** The first free address. */
  top: Address;
  private readonly memory: WebAssembly.Memory;
  private reals: Float64Array;
  private integers: Int32Array;

  constructor() {
    const { exports } = new WebAssembly.Instance((compiled ??= new WebAssembly.Module(BINARY)), {
      host: { sin: Math.sin, cos: Math.cos, sinh: Math.sinh, exp: Math.exp, log: Math.log },
    });
    this.run = { ...exports } as unknown as Kernels;
    this.memory = exports.memory as WebAssembly.Memory;
    this.top = Math.ceil(((exports.FREE as WebAssembly.Global).value as number) / COMPLEX_BYTES) * COMPLEX_BYTES;
    this.reals = new Float64Array(this.memory.buffer);
    this.integers = new Int32Array(this.memory.buffer);
  }

  /** Room for `count` complex numbers, which hold anything. */
  room(count: number): Address {
    const address = this.top;
    this.top += count * COMPLEX_BYTES;
    if (this.top > this.reals.byteLength) this.grow();
    return address;
  }

  zeros(count: number): Address {
    const address = this.room(count);
    this.reals.fill(0, address / 8, this.top / 8);
    return address;
  }

  put({ re, im }: ComplexVector): Address {
    const count = re.length;
    const address = this.room(2 * count);
    const parts = (this.top = address + count * COMPLEX_BYTES);
    this.reals.set(re, parts / 8);
    this.reals.set(im, parts / 8 + count);
    this.run.interleave(address, parts, count);
    return address;
  }

  putReals(values: ArrayLike<number>): Address {
    const address = this.room(Math.ceil(values.length / 2));
    this.reals.set(values, address / 8);
    return address;
  }

  /** Writes over what is at an address. */
  setReals(address: Address, values: ArrayLike<number>): void {
    this.reals.set(values, address / 8);
  }

  putIntegers(values: ArrayLike<number>): Address {
    const address = this.room(Math.ceil(values.length / 4));
    this.integers.set(values, address / 4);
    return address;
  }

  putComplex(address: Address, index: number, { re, im }: Complex): void {
    this.reals[address / 8 + 2 * index] = re;
    this.reals[address / 8 + 2 * index + 1] = im;
  }

  copy(from: Address, to: Address, count: number): void {
    this.reals.copyWithin(to / 8, from / 8, from / 8 + 2 * count);
  }

  /** Fills `target` from an address. */
  take<Target extends ComplexVector>(address: Address, target: Target): Target {
    const count = target.re.length;
    const parts = (this.top = this.room(count));
    this.run.separate(parts, address, count);
    target.re.set(this.reals.subarray(parts / 8, parts / 8 + count));
    target.im.set(this.reals.subarray(parts / 8 + count, parts / 8 + 2 * count));
    return target;
  }

  takeReals(address: Address, count: number): Float64Array {
    return this.reals.slice(address / 8, address / 8 + count);
  }

  takeComplex(address: Address, index = 0): Complex {
    return { re: this.reals[address / 8 + 2 * index], im: this.reals[address / 8 + 2 * index + 1] };
  }

  private grow(): void {
    // Each growth has a cost, so it at least doubles. More at once would bring on a full collection of garbage.
    this.memory.grow(Math.ceil(this.top / PAGE_BYTES));
    this.reals = new Float64Array(this.memory.buffer);
    this.integers = new Int32Array(this.memory.buffer);
  }
}

let workspace: Workspace | undefined;

/** What `work` puts into the workspace lasts until it returns. */
export function withKernels<Result>(work: (space: Workspace) => Result): Result {
  const { top } = (workspace ??= new Workspace());
  try {
    return work(workspace);
  } finally {
    workspace.top = top;
  }
}
