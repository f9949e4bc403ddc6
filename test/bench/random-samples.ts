// Fits random samples with no help, and counts the right, the warned and the silently wrong.
//   npx tsx test/bench/random-samples.ts [COUNT=500] [SEED=1] [KIND=standard]
import { KINDS, drawSample, trySample } from "../inversion/random-sample.js";

const [count = 500, seed = 1, kind = "standard"] = process.argv.slice(2);
if (!(kind in KINDS)) throw new Error(`The kinds are ${Object.keys(KINDS).join(", ")}.`);

const counts = { right: 0, warned: 0, "silently wrong": 0 };
for (let index = 0; index < Number(count); index++) {
  const drawn = drawSample(Number(seed), index, kind);
  const { verdict, worst, uncertainty, result } = await trySample(drawn);
  counts[verdict]++;
  if (verdict === "right") continue;
  const { diameters, length } = drawn.sections[1];
  console.log(
    `${index}: ${verdict}; ${Object.values(drawn.sample).join(", ")}; ${length} mm, diameters ${diameters.map((d) => d.toFixed(3))}; ` +
      `from ${(drawn.frequencies[0] / 1e9).toFixed(2)} GHz; worst ${worst.toPrecision(2)} u, median u ${(100 * uncertainty).toPrecision(2)} %; ` +
      (result.warnings[0]?.slice(0, 50) ?? "no warning"),
  );
}
console.log(counts);
