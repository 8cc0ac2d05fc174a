import { expect, test } from 'vitest';
import { buildSequence } from '../../diagram/sequence.ts';
import { HUB, message, redirect, SHOP, step } from '../../diagram/testing/steps.ts';
import { toMermaid } from './mermaid.ts';

const exported = (...steps) => toMermaid(buildSequence(steps, []));

test('writes the front channel solid, the back channel dashed and a failure crossed', () => {
  const request = message({ grant_type: 'authorization_code' });
  expect(
    exported(
      redirect(1, '/', SHOP, '/callback', message({ code: 'c' })),
      step(2, '/token', { request, status: 400, parties: { from: SHOP } }),
    ),
  ).toBe(`sequenceDiagram
  participant p0 as Browser
  participant p1 as Shop
  participant p2 as Acme
  p0->>p2: Open Acme
  p2->p0: via the browser
  p0->>p1: Authorization code
  p1--xp2: code → tokens (Status 400)
  Note over p2: Failed#58; Acme answered with status 400.
`);
});

test.each([
  'a\nend\r\nloop b\u2028c',
  'a; p0->>p1: b',
  '#35; & #',
  '%%{init: {}}%%',
  '<br><img src=x>',
  'wrap: "a"',
  '$$x$$ `b` @{c} \\ 😀',
])('%j stays text in a name, a hint and an error', (text) => {
  const output = exported(
    step(1, '/access/initiate', {
      parties: { to: { ...HUB, name: text } },
      route: { label: 'Initiate URL' },
      request: message({ login_hint: text }),
      notes: [{ kind: 'refusal', title: text, cause: text }],
    }),
  );
  expect(output.trimEnd().split(/[\n\r\u2028]/)).toHaveLength(6);
  const texts = [...output.matchAll(/^ {2}(?:participant p1 as|[^:\n]+:) (.*)$/gm)].map(([, rest]) => rest);
  expect(texts).toHaveLength(4);
  for (const each of texts) {
    expect(each.replace(/#\d+;/g, '')).not.toMatch(/[;#%<>:&"`$@{}\\]/);
    expect(each.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code))).toContain(
      text.replace(/\s+/g, ' '),
    );
  }
});
