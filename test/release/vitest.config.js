import { defineConfig } from "vitest/config";

// These tests install the package as a user would, so they need the registry and take a few minutes.
export default defineConfig({
  test: {
    include: ["test/release/*.release.ts"],
    globalSetup: ["test/release/install.ts"],
    maxWorkers: 2,
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
