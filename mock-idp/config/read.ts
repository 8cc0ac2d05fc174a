import { type Document, isNode, LineCounter, parseDocument } from 'yaml';
import type { ConfigFiles } from './files.ts';
import { parseConfig } from './parse.ts';
import { ConfigError, type Path } from './problems.ts';
import type { Config } from './schema.ts';

/** Reads a config from YAML or JSON text. Throws a `ConfigError` that names file and line. */
export function readConfig(source: string, file: string, files?: ConfigFiles): Config {
  const lineCounter = new LineCounter();
  const document = parseDocument(source, { lineCounter, prettyErrors: false, merge: true });
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  if (document.errors.length > 0) {
    throw new ConfigError(
      document.errors.map(({ message, pos }) => ({ path: [], message, file, line: lineAt(pos[0]) })),
    );
  }
  try {
    return parseConfig(document.toJS(), files);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    throw new ConfigError(
      error.problems.map((problem) => ({ ...problem, file, line: lineAt(offsetOf(document, problem.path)) })),
    );
  }
}

/** Where the value at `path` starts or, if it is missing, its nearest parent. */
function offsetOf(document: Document, path: Path): number {
  if (path.length === 0) return 0;
  const node = document.getIn(path, true);
  return isNode(node) && node.range ? node.range[0] : offsetOf(document, path.slice(0, -1));
}
