#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";

// Once a flag of V8 has changed, Node compiles its own modules from their source. So those that every run needs load first.
void [process.stdout, process.stderr, performance];

// Node 20's V8 optimises so eagerly that a run of a second spends a third of its processor time on compiling code that
// is soon done with. This makes it wait for the hot loops, and inline only small functions. It also keeps each thread's
// short collections of garbage on that thread, since the other cores have work of their own, and spares a short run the
// full one that V8 would start early. What a fit keeps of its first points it drops of later ones, so all objects
// start young, in a space that grows at once. The readers' many patterns mostly meet a few lines, and are not worth
// machine code. Later versions differ.
if (process.versions.v8.startsWith("11.3."))
  setFlagsFromString(
    "--interrupt-budget=800000 --baseline-batch-compilation-threshold=256 --max-inlined-bytecode-size=80 --no-parallel-scavenge --no-incremental-marking " +
      "--no-allocation-site-pretenuring --semi-space-growth-factor=16 --regexp-tier-up-ticks=50 --no-regexp-peephole-optimization",
  );

// All is written by then. Node would go on to wait for its compiler's threads, and to free the heap piece by piece.
process.on("beforeExit", () => process.exit());
// The rest is a script of its own, so that it is compiled under those flags.
void import("./main.js").then(({ main }) => main());
