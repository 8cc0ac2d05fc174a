// Parses YAML or JSON, and enforces the config's limits.
import { Composer, type CST, type Document, Lexer, LineCounter, Parser, type YAMLError } from 'yaml';
import { MAX_BYTES, MAX_DEPTH, TOO_LARGE } from './limits.ts';
import { ConfigError, type Problem } from './problems.ts';

export interface YamlDocument {
  document: Document.Parsed;
  problemAt(offset: number, message: string): Problem;
}

/** Throws a `ConfigError` for bad syntax. */
export function parseYaml(source: string, file: string): YamlDocument {
  if (source.length > MAX_BYTES) throw new ConfigError([{ file, path: [], message: TOO_LARGE }]);
  const lines = new LineCounter();
  const problemAt = (offset: number, message: string): Problem => ({
    file,
    line: lines.linePos(offset).line,
    path: [],
    message,
  });

  // Depth is checked while parsing, before anything recurses.
  function* tokens(): Generator<CST.Token> {
    const parser = new Parser(lines.addNewLine);
    lines.addNewLine(0);
    for (const lexeme of new Lexer().lex(source)) {
      yield* parser.next(lexeme);
      if (parser.stack.length > MAX_DEPTH + 2)
        throw new ConfigError([problemAt(parser.offset, `is nested over the limit of ${MAX_DEPTH} levels`)]);
    }
    yield* parser.end();
  }

  // The failsafe schema keeps every scalar as text. The library's check for duplicate keys is off, because it
  // takes quadratic time.
  const composer = new Composer({ schema: 'failsafe', uniqueKeys: false, resolveKnownTags: false });
  const documents = [...composer.compose(tokens(), true, source.length)];
  const errors = documents.flatMap((each) => each.errors);
  if (errors.length > 0)
    throw new ConfigError(
      errors.map((error) => problemAt(error.pos[0], causeOf(error) + hintAt(source, error.pos[0]))),
    );
  const [document, second] = documents.filter(
    ({ contents }) => contents && contents.range[1] > contents.range[0],
  );
  if (!document) throw new ConfigError([problemAt(0, 'is empty: a config needs "tenants"')]);
  if (second) throw new ConfigError([problemAt(second.range[0], 'starts a second YAML document: keep one')]);
  return { document, problemAt };
}

/** Looks on the line of a syntax error for a cause that is hard to see. */
function hintAt(source: string, offset: number): string {
  const start = Math.max(0, offset - 200);
  const before = source.slice(start, offset).split('\n').at(-1) ?? '';
  const line =
    before +
    source
      .slice(offset, offset + 200)
      .split('\n', 1)
      .join('');
  if (line.includes('\u00a0')) return '. The line has a no-break space: type a plain one';
  return line.startsWith('```') ? '. Remove the Markdown fence' : '';
}

/** The library's message without the text that it quotes, which may be a password. */
function causeOf({ code, message }: YAMLError): string {
  if (code === 'BAD_DQ_ESCAPE') return 'A backslash starts no valid escape: double it, or use single quotes';
  if (code === 'BAD_SCALAR_START' || code === 'TAG_RESOLVE_FAILED')
    return 'A value starts with a character that YAML reserves: put it in quotes';
  return message.replace(/: [^]*/, '');
}
