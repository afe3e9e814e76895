import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

/** `npm run test:quick`: tests that need no system program, and seldom start a process. */
const QUICK = [
  'test/{mime,rdf,plan,resolve,search}/**/*.test.ts',
  'test/load/{check-descriptors,beside-shipped,compile-catalog,search-path,shipped,vocabulary}.test.ts',
  'test/detect/{detection,magic,text}.test.ts',
  'test/docs/{architecture,links}.test.ts',
  'test/cli/{imports,new-sample-command,plain-words}.test.ts',
];

/** These replace modules, so each needs a process of its own. The others share theirs, and load each module once. */
const MOCKING = readdirSync(join(import.meta.dirname, 'test'), { recursive: true })
  .map((name) => `test/${name}`)
  .filter(
    (path) => path.endsWith('.test.ts') && readFileSync(join(import.meta.dirname, path), 'utf8').includes('vi.mock('),
  );

const EACH = {
  // Generous: tests start real programs, and a busy machine must not fail them.
  testTimeout: 120_000,
  hookTimeout: 120_000,
  unstubEnvs: true,
  server: { deps: { external: [/\/dist\/lib\//] } },
  experimental: { fsModuleCache: true, fsModuleCachePath: '.vitest-cache' },
};

export default defineConfig(({ mode }) => ({
  test: {
    globalSetup: 'test/support/global-setup.ts',
    // One more than there are cores, since many tests wait for a terminal, a window or a file to come to rest.
    maxWorkers: availableParallelism() + 1,
    projects: [
      {
        test: {
          ...EACH,
          name: 'shared',
          include: mode === 'quick' ? QUICK : ['test/**/*.test.ts'],
          exclude: MOCKING,
          isolate: false,
        },
      },
      { test: { ...EACH, name: 'mocking', include: MOCKING } },
    ],
  },
}));
