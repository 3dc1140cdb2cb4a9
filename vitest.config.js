import { defineConfig } from 'vitest/config';

/** A file that mocks a module needs the sources to itself. */
const ISOLATED = ['test/library/portable.test.js'];
const timeouts = { testTimeout: 60_000, hookTimeout: 60_000 };

export default defineConfig({
  test: {
    globalSetup: ['test/support/setup.js'],
    maxWorkers: '100%',
    projects: [
      {
        test: {
          name: 'shared',
          include: ['test/**/*.test.{js,ts}'],
          exclude: ISOLATED,
          // Loading and warming up the sources again for each file would cost a second or two.
          isolate: false,
          ...timeouts,
        },
      },
      { test: { name: 'isolated', include: ISOLATED, ...timeouts } },
    ],
  },
});
