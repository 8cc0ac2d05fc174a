import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/**
 * Writes the declarations of `entries` into dist/types/, and of the files that those import, but no others.
 * dist/cjs/types/ gets a copy, which TypeScript reads as CommonJS.
 * @param {string[]} entries
 * @returns {void}
 */
export function emitDeclarations(entries) {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const program = ts.createProgram(entries, {
    ...ts.convertCompilerOptionsFromJson(config.compilerOptions, '.').options,
    noEmit: false,
    incremental: false,
    // `npm run typecheck` checks; this only writes.
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: resolve('mock-idp'),
    outDir: resolve('dist/types'),
  });
  const files = new Set(entries.map((entry) => resolve(entry)));
  for (const file of files) {
    const source = program.getSourceFile(file);
    if (!source) throw new Error(`A declaration imports ${file}, which is no source file.`);
    const { diagnostics } = program.emit(source, (name, text) => {
      ts.sys.writeFile(name, text);
      ts.sys.writeFile(resolve('dist/cjs/types', relative('dist/types', name)), forCommonJs(text));
      for (const { fileName } of ts.preProcessFile(text).importedFiles)
        if (fileName.startsWith('.')) files.add(resolve(dirname(file), fileName));
    });
    if (diagnostics[0])
      throw new Error(`${file}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n')}`);
  }
  ts.sys.writeFile('dist/cjs/types/package.json', '{ "type": "commonjs" }\n');
}

/**
 * Vite is an ES module only, and a CommonJS declaration has to say so when it imports Vite's types.
 * @param {string} text
 * @returns {string}
 */
function forCommonJs(text) {
  return text.replaceAll(" from 'vite';", " from 'vite' with { 'resolution-mode': 'import' };");
}
