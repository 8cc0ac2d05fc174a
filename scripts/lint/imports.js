// Reads which of the project's own files a module imports.
import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import ts from 'typescript';

/** @typedef {{ file: string, start: number, typeOnly: boolean }} Import */

const JSDOC_IMPORT = /@import [^']*? from '([^']+)'/g;

/**
 * Lists the relative imports in a module's text: declarations, re-exports, `import()` and JSDoc's `@import`.
 * @type {(file: string, text: string) => Import[]}
 */
export function importsIn(file, text) {
  /** @type {Import[]} */
  const found = [];
  /** @type {(path: string, start: number, typeOnly: boolean) => void} */
  const add = (path, start, typeOnly) => {
    if (path.startsWith('.'))
      found.push({ file: resolve(dirname(file), path.replace(/\?.*/, '')), start, typeOnly });
  };
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
  /** @type {(node: ts.Node) => void} */
  const visit = (node) => {
    const [path, typeOnly = false] = specifierOf(node);
    if (path && ts.isStringLiteralLike(path)) add(path.text, path.getStart(source), typeOnly);
    ts.forEachChild(node, visit);
  };
  visit(source);
  for (const { 1: path = '', index } of text.matchAll(JSDOC_IMPORT)) add(path, index, true);
  return found;
}

/**
 * `import { type A }` is not type-only here: with `verbatimModuleSyntax` it still loads the module.
 * @type {(node: ts.Node) => [path?: ts.Node, typeOnly?: boolean]}
 */
function specifierOf(node) {
  if (ts.isImportDeclaration(node))
    return [node.moduleSpecifier, node.importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword];
  if (ts.isExportDeclaration(node)) return [node.moduleSpecifier, node.isTypeOnly];
  if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) return [node.argument.literal, true];
  if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword)
    return [node.arguments[0]];
  return [];
}

/** @type {Map<string, { changedAt: number, files: string[] }>} */
const cache = new Map();

/**
 * Lists the files that a module on disk loads at run time. An editor keeps the linter alive, so a file that
 * has changed is read again.
 * @type {(file: string) => string[]}
 */
export function filesLoadedBy(file) {
  const stats = /\.[jt]sx?$/.test(file) && statSync(file, { throwIfNoEntry: false });
  if (!stats) return [];
  let entry = cache.get(file);
  if (entry?.changedAt !== stats.mtimeMs) {
    const files = importsIn(file, readFileSync(file, 'utf8')).flatMap((each) =>
      each.typeOnly ? [] : each.file,
    );
    cache.set(file, (entry = { changedAt: stats.mtimeMs, files }));
  }
  return entry.files;
}
