import fc from "fast-check";

// Properties are repeatable by default; set FAST_CHECK_SEED to explore other cases.
fc.configureGlobal({ seed: Number(process.env.FAST_CHECK_SEED ?? 20201) });
