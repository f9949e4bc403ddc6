// The hot loops, in AssemblyScript. scripts/build-kernels.js compiles them to WebAssembly with SIMD, and
// src/numerics/kernels.ts declares what is exported here. They keep no state, and work in memory that the caller lays out.
export { addRowProducts, interleave, separate, sumAndDifference } from "./vector";
export {
  addLoad,
  addOuter,
  columnDifferences,
  gatherColumns,
  gram,
  multiply,
  scaledColumn,
  solveDense,
  triangle,
} from "./dense";
export { triangularEigenvectors, triangularise } from "./schur";
export { skylineBetween, skylineExtend, skylineFactor, skylineSolve, skylineTimes } from "./skyline";
export { endCurrents, fillLine, finePower, slowestSquare } from "./lines";
export { addCoupled, byLength, innerIntegrals, innerParts, portCrossed, portIntegrals, portParts } from "./sensitivity";
export { kalmanWhiten } from "./kalman";
export { solvePencil } from "./pencil";
export { mapTimes, sparseBetween, sparseFactor, sparseSolve, sparseSpread, sparseTimes } from "./sparse";
export { followHybrid, poseHybrid } from "./hybrid";
export { barycentricErrorShape, barycentricValues, barycentricWeights, largestMisfits } from "./barycentric";
export { bandAssemble, bandBackward, bandFactor, bandProfile, bandWhiten } from "./banded";
export {
  addField,
  addWeighted,
  addWeightedProducts,
  affineBetween,
  affineSum,
  alongAxis,
  randomSamples,
  removeFields,
  scaleReals,
  secondMoments,
  weightedSquare,
} from "./samples";

/** Where the caller's memory starts. */
export const FREE: usize = __heap_base;
