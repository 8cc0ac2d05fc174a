// The manual's tables agree with the schema, the demo world, the package and the error texts in the code.
import { createControl } from 'launchpath';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { filesIn, read } from './manual-pages.ts';

const spansOf = (text: string) => [...text.matchAll(/`([^`]+)`/g)].map(([, span]) => span);

/** The cells of each table row, without the headings. */
function rowsOf(text: string) {
  return [...text.matchAll(/^\| -.+\n((?:\|.+\n)+)/gm)]
    .flatMap(([, body]) => body.trim().split('\n'))
    .map((row) =>
      row
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
}

/** Each key under a JSON schema, as `[path, default]`. A path leaves out list indexes and the names in a map. */
function keysOf(schema, parents: string[] = []) {
  const inner = [schema.items, schema.additionalProperties, schema.anyOf, schema.oneOf, schema.allOf];
  return [
    ...inner.flat().flatMap((each) => (each ? keysOf(each, parents) : [])),
    ...Object.entries<{ default?: unknown }>(schema.properties ?? {}).flatMap(([key, value]) => [
      [[...parents, key].join('.'), value.default],
      ...keysOf(value, [...parents, key]),
    ]),
  ];
}

/** The same for the config page, where a section says which path its keys go in. */
function documentedKeys() {
  const sections = read('docs/reference/config.md').split(/^#+ /m);
  return sections
    .filter((section) => /^\| Key +\| Default/m.test(section))
    .flatMap((section) => {
      const places = spansOf(/These keys go in (`[^`]+`(?: or `[^`]+`)?)/.exec(section)?.[1] ?? '');
      const prefixes = places.length > 0 ? places.map((place) => `${place}.`) : [''];
      return rowsOf(section).flatMap(([keys, byDefault]) =>
        prefixes.flatMap((prefix) =>
          spansOf(keys).map((key) => [(prefix + key).replace(/\[\]|\.<\w+>/g, ''), byDefault] as const),
        ),
      );
    });
}

const schemaKeys = new Map(keysOf(JSON.parse(read('config.schema.json'))));

test('the config page lists every key of the JSON schema once, and no other', () => {
  const documented = documentedKeys().map(([path]) => path);
  expect(documented.sort()).toEqual([...schemaKeys.keys()].sort());
});

test("the config page gives the schema's defaults", () => {
  const scalars = [...schemaKeys].filter(([, value]) => value !== undefined && typeof value !== 'object');
  expect(Object.fromEntries(documentedKeys())).toMatchObject(
    Object.fromEntries(scalars.map(([path, value]) => [path, `\`${value}\``])),
  );
});

test('the demo table has every user, app and credential of the demo world, and no other', () => {
  const { tenants } = parse(read('mock-idp/config/demo-world.yaml'));
  const expected = Object.keys(tenants).flatMap((key) => {
    const { users, apps, api_credentials = [] } = tenants[key];
    const row = (name, id, ...secrets) => [key, name, String(id ?? 'None'), ...secrets.filter(Boolean)];
    return [
      ...users.map((user) => row(user.username, user.id, user.password, user.mfa_devices?.[0].secret)),
      ...apps.map(({ name, id, oidc, oauth }) =>
        row(name, id, (oidc ?? oauth)?.client_id, (oidc ?? oauth)?.client_secret),
      ),
      ...api_credentials.map((each) => row(each.client_id, undefined, each.client_secret)),
    ];
  });
  const listed = rowsOf(read('docs/reference/demo-world.md').split(/^## /m)[1]).map(
    ([, tenant, name, id, secrets]) => [
      ...spansOf(tenant),
      name.replaceAll('`', ''),
      id,
      ...spansOf(secrets),
    ],
  );
  expect(listed.sort()).toEqual(expected.sort());
});

test('every error text on the troubleshooting page is in the code', () => {
  const code = ['mock-idp', 'src']
    .flatMap(filesIn)
    .filter((path) => /\.tsx?$/.test(path) && !/\.test\.|\/testing\//.test(path))
    .map(read)
    .join('\n');
  const [errors] = read('docs/guides/troubleshooting.md').split('## Reading the trace');
  const texts = rowsOf(errors).map(([text]) => spansOf(text)[0]);
  expect(texts).toContain('grant request is invalid');
  expect(texts.filter((text) => !code.includes(text))).toEqual([]);
});

test('the control page lists every method of the typed client, and no other', () => {
  const { sandbox, ...methods } = createControl({ url: 'http://mock.test' });
  expect(sandbox).toBe('default');
  const [, section] = read('docs/reference/control.md').split('## The typed client');
  const listed = rowsOf(section).flatMap(([calls]) => spansOf(calls).map((call) => call.split('(')[0]));
  expect(listed.sort()).toEqual(Object.keys(methods).sort());
});

test("the installation guide names the package's dependencies", () => {
  const [sentence] = /It depends on[^]+?`\./.exec(read('docs/guides/getting-started.md'))!;
  expect(spansOf(sentence)).toEqual(Object.keys(JSON.parse(read('package.json')).dependencies));
});
