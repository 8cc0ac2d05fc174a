import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{src,mock-idp}/**/*.test.{ts,tsx}'],
    // The code keeps no module-level state, and importing it once is much faster.
    isolate: false,
    testTimeout: 30_000,
    hookTimeout: 60_000,
  },
});
