/**
 * Text for `console`, close to Node's. Runs inside QuickJS, from its source text: it can use nothing outside it.
 * @param {unknown[]} values
 * @returns {string}
 */
export function format(...values) {
  /** @type {(error: Error) => string} */
  const describeError = (error) => {
    const frames = String(error.stack ?? '').split('\n');
    const own = frames.filter((frame) => /:\d+/.test(frame) && !frame.includes('<engine>'));
    return [String(error), ...own.slice(0, 10)].join('\n');
  };

  /** @type {(value: unknown, parents: unknown[]) => string} */
  const inspect = (value, parents) => {
    if (typeof value === 'string') return parents.length > 0 ? `'${value}'` : value;
    if (typeof value === 'bigint') return `${value}n`;
    if (typeof value === 'function') return `[Function: ${value.name || 'anonymous'}]`;
    if (typeof value !== 'object' || value === null || value instanceof RegExp) return String(value);
    if (value instanceof Error) return describeError(value);
    if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
    if (value instanceof URL || value instanceof URLSearchParams) return String(value);
    if (parents.includes(value)) return '[Circular]';
    if (parents.length > 5) return Array.isArray(value) ? '[Array]' : '[Object]';
    return inspectMembers(value, (member) => inspect(member, [...parents, value]));
  };

  /** @type {(value: object, show: (member: unknown) => string) => string} */
  const inspectMembers = (value, show) => {
    /** @type {<T>(open: string, members: T[], each: (member: T) => string, close: string) => string} */
    const list = (open, members, each, close) => {
      const shown = members.slice(0, 100).map(each);
      if (members.length > 100) shown.push(`... ${members.length - 100} more items`);
      return shown.length > 0 ? `${open} ${shown.join(', ')} ${close}` : open + close;
    };
    if (Array.isArray(value)) return list('[', value, show, ']');
    if (value instanceof Uint8Array) return list('Bytes [', [...value], show, ']');
    if (value instanceof Set) return list('Set {', [...value], show, '}');
    if (value instanceof Map) return list('Map {', [...value], (pair) => pair.map(show).join(' => '), '}');
    const open = value instanceof Promise ? 'Promise {' : '{';
    return list(open, Object.entries(value), ([key, member]) => `${key}: ${show(member)}`, '}');
  };

  /** @type {(placeholder: string) => string} */
  const fill = (placeholder) => {
    if (placeholder === '%%') return '%';
    if (rest.length === 0) return placeholder;
    const value = rest.shift();
    if (placeholder === '%j') return JSON.stringify(value);
    if (placeholder === '%i') return String(Math.trunc(Number(value)));
    if (placeholder === '%d' || placeholder === '%f') return String(Number(value));
    return placeholder === '%c' ? '' : inspect(value, []);
  };

  if (values.length === 0) return '';
  const [first, ...rest] = values;
  const head = typeof first === 'string' && rest.length > 0 ? first.replace(/%[sdifjoOc%]/g, fill) : first;
  return [head, ...rest].map((value) => inspect(value, [])).join(' ');
}
