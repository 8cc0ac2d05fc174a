// The HTML report is tested in a browser, in e2e/audit/report.spec.ts.
import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { renderJson } from './json.ts';
import { renderJunit } from './junit.ts';
import { renderTable } from './table.ts';
import { AWKWARD, sampleCase, sampleResult } from './testing/sample-result.ts';

const [, warning, failure] = sampleResult().results;
const explanationOf = ({ sent, expected, detail, spec, repeat }) => [sent, expected, detail, spec, repeat];
const awkward = sampleResult({
  app: { id: 1, name: AWKWARD, tenant: 'hub' },
  results: (['fail', 'warn', 'not-applicable'] as const).map((verdict) =>
    sampleCase('wrong-state', verdict, { detail: AWKWARD }),
  ),
  findings: [{ name: 'no-pkce', detail: AWKWARD }],
});

describe('JSON', () => {
  test('has a version, a verdict for each fault in order, and the findings', () => {
    expect(JSON.parse(renderJson(sampleResult()))).toMatchObject({
      version: 1,
      results: sampleResult().results.map(({ fault, verdict, detail }) => ({ fault, verdict, detail })),
      findings: [{ name: 'no-pkce', detail: 'The app sends no code challenge.' }],
    });
  });

  test('explains a failure, and leaves out its trace', () => {
    const { fault, verdict, detail, sent, expected, spec, repeat } = failure;
    const written = JSON.parse(renderJson(sampleResult())).results[2];
    expect(written).toEqual({ fault, verdict, detail, sent, expected, spec, repeat });
  });

  test('keeps awkward text as it is, also when it is saved as UTF-8', () => {
    expect(JSON.parse(Buffer.from(renderJson(awkward)).toString()).results[0].detail).toBe(AWKWARD);
  });
});

describe('JUnit', () => {
  /** Reads the XML with Python's Expat, which refuses any document that is not well-formed. */
  function parse(xml: string) {
    const script = `import json, sys, xml.etree.ElementTree as tree
def read(node): return {'tag': node.tag, **node.attrib, 'text': node.text, 'children': [read(each) for each in node]}
print(json.dumps(read(tree.fromstring(sys.stdin.buffer.read()))))`;
    return JSON.parse(execFileSync('python3', ['-c', script], { input: xml, encoding: 'utf8' })).children[0];
  }

  test('fails only a fail, and skips what is not applicable', () => {
    expect(parse(renderJunit(sampleResult()))).toMatchObject({
      name: 'Audit of Server app',
      tests: '4',
      failures: '1',
      skipped: '1',
      time: '2.346',
      children: [
        { name: 'id-token-expired', time: '0.125', children: [] },
        { name: 'id-token-bad-signature', children: [{ tag: 'system-out' }] },
        { name: 'id-token-wrong-audience', children: [{ tag: 'failure', message: failure.detail }] },
        { name: 'id-token-wrong-nonce', children: [{ tag: 'skipped', message: 'The app sends no nonce.' }] },
        { tag: 'system-out', text: expect.stringContaining('no-pkce: The app sends no code challenge.') },
      ],
    });
  });

  test('explains a failure and a warning', () => {
    const [, warned, failed] = parse(renderJunit(sampleResult())).children;
    for (const text of explanationOf(failure)) expect(failed.children[0].text).toContain(text);
    for (const text of explanationOf(warning)) expect(warned.children[0].text).toContain(text);
  });

  test('stays well-formed with awkward text, and replaces only what XML cannot hold', () => {
    const kept = AWKWARD.replace('\u001b[2J\u0000\ud800', '\uFFFD[2J\uFFFD\uFFFD');
    const text = expect.stringContaining(kept);
    expect(parse(renderJunit(awkward))).toMatchObject({
      name: `Audit of ${kept}`,
      children: [
        { children: [{ message: kept, text }] },
        { children: [{ text }] },
        { children: [{ message: kept }] },
        { text },
      ],
    });
  });
});

describe('the table', () => {
  test('gives each verdict, why a fault does not apply, the findings and the tally', () => {
    const table = renderTable(sampleResult());
    expect(table).toMatch(/^pass +id-token-expired$/m);
    expect(table).toMatch(/^not-applicable +id-token-wrong-nonce +The app sends no nonce\.$/m);
    expect(table).toMatch(/^ +no-pkce +The app sends no code challenge\.$/m);
    expect(table).toMatch(/\n1 fail, 1 warn, 1 pass, 1 not-applicable, in 2\.3 seconds\.\n$/);
  });

  test('explains the warnings, and then the failures', () => {
    const [, warned, failed] = renderTable(sampleResult()).split(/^(?:WARN|FAIL) /m);
    for (const text of explanationOf(warning)) expect(warned).toContain(text);
    for (const text of explanationOf(failure)) expect(failed).toContain(text);
  });

  test('sends no control character of the app to the terminal', () => {
    expect(renderTable(awkward).replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  });
});

test.for([renderJson, renderJunit])('$name masks the secrets in a URL, and keeps the rest', (render) => {
  const url = 'http://ada:hunter2@localhost:8080/login?secret=hunter2&next=home';
  const changes = {
    detail: `It ended at ${url} and stopped.`,
    repeat: `launchpath audit '${url}' --browser`,
  };
  const report = render(
    sampleResult({ startUrl: url, results: [sampleCase('wrong-state', 'fail', changes)] }),
  );
  expect(report).not.toContain('hunter2');
  expect(report).toMatch(/ada:\*{8}@localhost:8080\/login\?secret=\*{8}&(amp;)?next=home and stopped\./);
  expect(report).toContain(' --browser');
});
