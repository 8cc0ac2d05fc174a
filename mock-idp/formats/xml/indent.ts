const MAX_DEPTH = 20;

/** Puts each element on its own line for display. It does not parse, so it also works on malformed XML. */
export function indentXml(xml: string): string {
  let depth = 0;
  const lines = xml
    .trim()
    .split(/(?<=>)\s*(?=<)/)
    .map((line) => {
      if (line.startsWith('</')) depth = Math.max(0, depth - 1);
      const indented = '  '.repeat(Math.min(depth, MAX_DEPTH)) + line;
      if (!/^<[/?!]/.test(line) && !line.endsWith('/>') && !line.includes('</')) depth += 1;
      return indented;
    });
  return lines.join('\n');
}
