// Lints one line of code at a time with the project's own config, as if it were the named file.
import { fileURLToPath } from 'node:url';
import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint({
  cwd: fileURLToPath(new URL('..', import.meta.url)),
  overrideConfig: tseslint.configs.disableTypeChecked,
});

async function complaints(rule: string, filePath: string, code: string) {
  const [{ messages, fatalErrorCount }] = await eslint.lintText(code, { filePath });
  expect(fatalErrorCount).toBe(0);
  return messages.filter(({ ruleId }) => ruleId?.endsWith(rule)).map(({ message }) => message);
}

const AT_RUN_TIME = [
  "import 'PATH';",
  "import { type A } from 'PATH';",
  "export * from 'PATH';",
  "await import('PATH');",
  'await import(`PATH`);',
];
const TYPES_ONLY = [
  "import type { A } from 'PATH';",
  "export type * from 'PATH';",
  "type A = import('PATH').A;",
  "/** @import { A } from 'PATH' */",
];
const LAYERS = [
  'formats/',
  'config/',
  'core/',
  'sign-in/',
  'app-types/',
  'launch/',
  'api/',
  'demo-apps/',
  'control/',
  '',
  'hosts/',
];

test.each([...AT_RUN_TIME, ...TYPES_ONLY])(
  'an upward import is refused when it is written %s',
  async (form) => {
    expect(
      await complaints('no-upward-import', 'mock-idp/core/http/a.ts', form.replace('PATH', '../../api/b.ts')),
    ).toEqual([expect.stringContaining('"core" may not import from "api"')]);
  },
);

test.each(LAYERS)('mock-idp/%s may import from no layer above it, and from every other', async (from) => {
  const refused = [];
  for (const to of LAYERS) {
    const code = `import '${from ? '..' : '.'}/${to}b.ts';`;
    if ((await complaints('no-upward-import', `mock-idp/${from}a.ts`, code)).length > 0) refused.push(to);
  }
  expect(refused).toEqual(LAYERS.slice(LAYERS.indexOf(from) + 1));
});

test('a folder that is no layer is refused, and a test may import anything', async () => {
  const code = "import '../testing/browser.ts'; import '../hosts/index.ts';";
  expect(await complaints('no-upward-import', 'mock-idp/hosts/a.ts', code)).toEqual([
    expect.stringContaining('"testing" is not a layer'),
  ]);
  expect(await complaints('no-upward-import', 'mock-idp/core/a.test.ts', code)).toEqual([]);
});

// answer.ts loads replies.ts through other files.
const cycleThrough = (form: string) =>
  complaints('no-cycle', 'mock-idp/core/http/replies.ts', form.replace('PATH', './answer.ts'));

test.each(AT_RUN_TIME)('a cycle is refused, and named, when it is written %s', async (form) => {
  expect(await cycleThrough(form)).toEqual([
    expect.stringMatching(/replies\.ts → \S+answer\.ts → .+ → \S+replies\.ts/),
  ]);
});

test.each(TYPES_ONLY)('%s makes no cycle at run time', async (form) => {
  expect(await cycleThrough(form)).toEqual([]);
});

test.each([
  ['mock-idp/core/a.ts', 'node:fs', 'Only hosts/ may use Node'],
  ['mock-idp/hosts/a.ts', '../../src/a.ts', 'does not know the portal'],
  ['mock-idp/core/directory/a.ts', '../http/a.ts', 'know no HTTP'],
  ['src/app/a.ts', '../../mock-idp/dispatch.ts', 'over HTTP only'],
  ['src/auth/a.ts', '../ui/a.ts', 'copied into other apps'],
  ['src/features/profile/a.ts', '../../app/a.ts', 'Features stand alone'],
])('%s may not import %s', async (file, path, message) => {
  expect(await complaints('no-restricted-imports', file, `import '${path}';`)).toEqual([
    expect.stringContaining(message),
  ]);
});
