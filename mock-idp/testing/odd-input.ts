// Makes requests as buggy clients send them: a valid request with one or two parts replaced by odd values.
import fc from 'fast-check';

/** This text must never appear unescaped in a page or an XML document. */
export const MARKUP = `<x-odd a="1">'&]]></x-odd>`;

const base64url = (text: string) => Buffer.from(text).toString('base64url');
const jwt = (payload: string) => `${base64url('{"alg":"RS256"}')}.${base64url(payload)}.AA`;
const DEEP = `{"a":${'['.repeat(9000)}${']'.repeat(9000)}}`;

const ODD_TEXTS = [
  ...['', ' ', '\0', 'a\r\nx-odd: 1', '\u001b[2J\u009b\u2028', '\ud800', 'a\udc00', '😀', 'İß', '\ufffe'],
  ...['%', '%zz', '%00', '%ED%A0%80', '%c0%af', '..', '//', '/\\', '*', '(', '$&', '?', '#', '=', 'a@', '@'],
  ...['__proto__', 'constructor', 'toString', 'null', '[]', '{}', 'true', 'a'.repeat(5000), 'AAAA', 'e30'],
  ...['0', '-1', '1.5', '1e308', '1e999', 'NaN', '9'.repeat(30), '8640000000000001', '+275760-09-14'],
  ...['http://', 'http://[', 'http://localhost:99999', 'http://u:p@localhost/', 'javascript:1', 'APPID='],
  ...['null', '[]', '{"exp":1e308,"aud":{},"sub":[],"launchpath":{"sandbox":{}}}', DEEP].map(jwt),
  ...['<a/>', '<!DOCTYPE a><a/>', MARKUP].map((xml) => btoa(xml)),
  ...Array(6).fill(MARKUP),
];

export const oddText = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom(...ODD_TEXTS) },
  { weight: 1, arbitrary: fc.string({ unit: 'binary' }) },
);

const oddValue = fc.oneof(
  { weight: 3, arbitrary: oddText },
  fc.constantFrom(undefined, null, true, 0, -1, 0.5, 1e308, 2 ** 53, [], {}, [[]], [null], { toString: 1 }),
  fc.dictionary(oddText, oddText, { maxKeys: 2 }),
  fc.array(oddText, { maxLength: 2 }),
);

const HEADERS = [
  ...['authorization', 'cookie', 'origin', 'referer', 'accept', 'accept-language', 'content-type'],
  ...[
    'content-length',
    'user-agent',
    'x-forwarded-for',
    'connection',
    'sec-fetch-site',
    'launchpath-sandbox',
  ],
  ...['access-control-request-headers', 'custom-allowed-origin-header-1', 'upgrade-insecure-requests'],
];
const ODD_BODIES = [
  '',
  'null',
  '[]',
  '7',
  '"a"',
  '{',
  '%zz=%',
  '{"__proto__":{"a":1}}',
  '{"id":1e999}',
  DEEP,
];

export interface Draft {
  method: string;
  /** The URL, without a query. */
  url: string;
  fields: Record<string, unknown>;
  headers: Record<string, string>;
  json?: boolean;
  body?: string;
}

type Change = (draft: Draft) => void;

const pick = (names: string[], index: number) => names[index % names.length] ?? 'a';
const asHeader = (text: string) => Buffer.from(text.replace(/[\0\r\n]/g, '')).toString('latin1');
const withText = (change: (draft: Draft, text: string, index: number) => unknown) =>
  fc.tuple(oddText, fc.nat()).map(
    ([text, index]): Change =>
      (draft) =>
        change(draft, text, index),
  );

const fieldChange = fc.tuple(fc.nat(), oddValue).map(
  ([index, value]): Change =>
    ({ fields }) =>
      (fields[pick(Object.keys(fields), index)] = value),
);

const change = fc.oneof(
  { weight: 8, arbitrary: fieldChange },
  withText((draft, text) => (draft.fields = { ...draft.fields, [text]: text })),
  withText(
    (draft, text, index) =>
      (draft.url = draft.url.replace(index % 2 ? /[^/]*$/ : /(?<=\/)\d+(?=\/)|$/, () => text)),
  ),
  withText(({ headers }, text, index) => (headers[pick(HEADERS, index)] = asHeader(text))),
  withText(({ headers }, text, index) => {
    const credentials = [`Bearer ${text}`, `Basic ${base64url(`${text}:${text}`)}`, `client_id:${text}`];
    headers.authorization = asHeader(pick(credentials, index));
  }),
  withText(
    ({ headers }, text) =>
      (headers.cookie = (headers.cookie ?? '').replace(/=[^;]*/g, () => `=${asHeader(text)}`)),
  ),
  withText(
    (draft, _, index) => (draft.method = pick(['GET', 'POST', 'PUT', 'HEAD', 'OPTIONS', 'ODD'], index)),
  ),
  withText((draft, _, index) => (draft.body = pick(ODD_BODIES, index))),
  withText((draft) => (draft.json = !draft.json)),
);

/** Generates functions that turn a valid request into an odd one. */
export const oddRequestMaker = fc
  .array(change, { minLength: 1, maxLength: 2 })
  .map((changes) => (valid: Draft) => {
    const draft = structuredClone(valid);
    for (const each of changes) each(draft);
    return toRequest(draft);
  });

export function toRequest({ method, url, fields, headers, json, body }: Draft) {
  const form = new URLSearchParams(
    Object.entries(fields).flatMap(([name, value]) =>
      [value ?? []].flat().map((each) => [name, typeof each === 'string' ? each : JSON.stringify(each)]),
    ),
  );
  if (method === 'GET' || method === 'HEAD') return new Request(`${url}?${form}`, { method, headers });
  return new Request(url, {
    method,
    headers: { 'content-type': `application/${json ? 'json' : 'x-www-form-urlencoded'}`, ...headers },
    body: body ?? (json ? JSON.stringify(fields) : String(form)),
  });
}
