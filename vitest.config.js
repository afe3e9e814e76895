import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Generous: tests start real programs, and a busy machine must not fail them.
  test: { include: ['test/**/*.test.ts'], testTimeout: 120_000, hookTimeout: 120_000, maxWorkers: '100%' },
});
