import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

/**
 * What `tsc` says of `code` in the app, and of Launchpath's declarations. `skipLibCheck` would hide a broken
 * import in those, and without it most of the time goes to other packages' declarations.
 */
export function typeErrors(app: string, code: string, settings: object) {
  const file = join(app, 'uses-types.ts');
  writeFileSync(file, code);
  const json = { strict: true, noEmit: true, target: 'es2022', types: ['node'], ...settings };
  const { options, errors } = ts.convertCompilerOptionsFromJson(json, app);
  const host = { ...ts.createCompilerHost(options), getCurrentDirectory: () => app };
  const program = ts.createProgram([file], options, host);
  const ours = program
    .getSourceFiles()
    .filter(({ fileName }) => /\/uses-types\.ts$|\/node_modules\/launchpath\/dist\//.test(fileName));
  if (ours.length < 2) throw new Error(`${file} resolves no declaration of Launchpath.`);
  const found = ours.flatMap((each) => ts.getPreEmitDiagnostics(program, each));
  return ts.formatDiagnostics([...errors, ...found], host);
}
