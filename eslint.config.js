import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { importRules, TOP_LEVEL } from './scripts/lint/rules.js';

/** The layers of mock-idp/, from the lowest. Each one imports only from those before it. */
const layers = [
  'formats',
  'config',
  'core',
  'sign-in',
  'app-types',
  'launch',
  'api',
  'demo-apps',
  'control',
  TOP_LEVEL,
  'hosts',
];

const tests = ['**/*.test.{ts,tsx}', '**/testing/**', 'e2e/**', 'examples/**', 'interop/**'];
const features = readdirSync(new URL('src/features', import.meta.url));

const folders = (names, message) => ({ regex: `^(\\.\\./)+(${names.join('|')})/`, message });
const forbid = (files, patterns, ignores = []) => ({
  files,
  ignores: [...tests, ...ignores],
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

const mockFromPortal = [
  { regex: 'mock-idp/(?!control/types\\.ts$)', message: 'The portal reaches the mock over HTTP only.' },
  { regex: 'mock-idp/control/types\\.ts$', allowTypeImports: true, message: 'Import types only.' },
];
const portalFromMock = folders(['src'], 'The mock does not know the portal.');
const portableMock = [
  portalFromMock,
  { regex: '^node:', message: 'Only hosts/ may use Node: the rest also runs in a service worker.' },
  folders(['hosts'], 'Hosts import the mock, never the reverse.'),
];

export default defineConfig(
  globalIgnores(['dist', 'test-results', 'playwright-report']),
  js.configs.recommended,
  tseslint.configs.strict,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: tests,
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/consistent-type-assertions': ['error', { assertionStyle: 'never' }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  { files: tests, rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  { files: ['src/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },

  { plugins: { imports: importRules } },
  {
    files: ['{src,mock-idp,scripts}/**/*.{js,ts,tsx}'],
    ignores: tests,
    rules: { 'imports/no-cycle': 'error' },
  },
  {
    files: ['mock-idp/**/*.{js,ts}'],
    ignores: tests,
    rules: { 'imports/no-upward-import': ['error', { root: join(import.meta.dirname, 'mock-idp'), layers }] },
  },

  forbid(['src/**'], mockFromPortal),
  forbid(
    ['src/auth/**'],
    [...mockFromPortal, folders(['app', 'features', 'ui'], 'auth/ is copied into other apps on its own.')],
  ),
  features.map((feature) =>
    forbid(
      [`src/features/${feature}/**`],
      [
        ...mockFromPortal,
        folders(
          ['app', 'features', ...features.filter((other) => other !== feature)],
          'Features stand alone.',
        ),
      ],
    ),
  ),
  forbid(['mock-idp/hosts/**'], [portalFromMock]),
  forbid(['mock-idp/**'], portableMock, ['mock-idp/hosts/**']),
  forbid(
    ['mock-idp/core/directory/**', 'mock-idp/config/**'],
    [...portableMock, folders(['http', 'pages'], 'The directory and the config know no HTTP.')],
  ),
);
