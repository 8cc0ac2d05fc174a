// The audit's HTML report, opened from a file as a user would open it.
import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Page } from '@playwright/test';
import { renderHtml } from '../../mock-idp/hosts/audit/report/html.ts';
import {
  AWKWARD,
  sampleCase,
  sampleResult,
} from '../../mock-idp/hosts/audit/report/testing/sample-result.ts';
import type { AuditResult } from '../../mock-idp/hosts/audit/result.ts';
import type { FaultName } from '../../mock-idp/control/faults/catalogue.ts';
import { testMock } from '../../mock-idp/testing/test-mock.ts';
import { inspect } from '../support/inspect.ts';
import { PASSWORD } from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';

const CLIENT_SECRET = 'server-app-secret';

/** The trace of an app that signs in by the code flow while the fault is armed. */
async function traceOf(fault: FaultName, state = 'some-state') {
  const mock = testMock((config) => {
    config.tenants.hub.apps.find(({ id }) => id === 1003)!.oidc!.token_endpoint_auth_method =
      'client_secret_post';
  });
  await mock.control.armFault(fault);
  const client = { client_id: 'server-app', redirect_uri: 'http://localhost:8080/callback' };
  const browser = mock.browser();
  const query = new URLSearchParams({ ...client, response_type: 'code', scope: 'openid', state });
  await browser.open(`/idp/hub/oidc/2/auth?${query}`);
  const code = (await browser.signIn('local.user')).url.searchParams.get('code')!;
  const fields = { ...client, client_secret: CLIENT_SECRET, grant_type: 'authorization_code', code };
  const answer = await mock.fetch('/idp/hub/oidc/2/token', {
    method: 'POST',
    body: new URLSearchParams(fields),
  });
  expect(answer.status).toBe(200);
  return { steps: await mock.control.trace(), tenants: await mock.control.tenants() };
}

async function auditWithTraces() {
  const result = sampleResult();
  for (const each of result.results.filter(({ verdict }) => verdict !== 'not-applicable'))
    ({ steps: each.steps, tenants: result.tenants } = await traceOf(each.fault as FaultName));
  return result;
}

/** Gives every request and error of the page, besides the request for the file itself. */
async function open(page: Page, result: AuditResult) {
  const file = test.info().outputPath('report.html');
  writeFileSync(file, renderHtml(result));
  const { href } = pathToFileURL(file);
  const problems: string[] = [];
  page.on('request', (request) => request.url() !== href && problems.push(request.url()));
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  await page.goto(href);
  return problems;
}

test('explains and draws each failure and warning, and loads nothing', async ({ page }) => {
  const result = await auditWithTraces();
  const problems = await open(page, result);
  await expect(page.locator('tbody .badge')).toHaveText(['fail', 'warn', 'pass', 'not-applicable']);
  await expect(page.getByText('The app sends no code challenge.')).toBeVisible();
  await expect(page.getByRole('listbox')).toHaveCount(2);

  for (const { fault, sent, expected, detail, spec, repeat } of result.results.slice(1, 3)) {
    await page.getByRole('link', { name: fault }).click();
    const section = page.locator(':target');
    await expect(section.locator('.facts dd')).toHaveText([sent, expected, detail, spec, repeat]);
    await expect(section.locator('.lane')).toContainText(['Browser', 'Server app', 'Acme']);
    // The step that the fault changed is selected at first.
    await expect(section.locator('.step-details')).toContainText(fault);
    await section.getByRole('option', { name: /: Password\.$/ }).click();
    await expect(page.getByRole('region', { name: `Selected step of ${fault}` })).toContainText('********');
  }
  expect(problems).toEqual([]);
});

test('is accessible, and fits both widths', async ({ page }) => {
  await open(page, await auditWithTraces());
  await expect(page.getByRole('listbox')).toHaveCount(2);
  await inspect(page, 'audit-report');
});

test('holds no password and no client secret', async () => {
  const startUrl = 'http://localhost:8080/login?secret=hunter2';
  const page = renderHtml({ ...(await auditWithTraces()), startUrl });
  expect(page).toContain('"client_secret":"********"');
  expect([PASSWORD, CLIENT_SECRET, 'hunter2'].filter((secret) => page.includes(secret))).toEqual([]);
});

test("shows the app's text as text, in the page and in a diagram", async ({ page }) => {
  const markup = AWKWARD.slice(0, AWKWARD.indexOf(' \u001b'));
  const { steps, tenants } = await traceOf('id-token-expired', markup);
  const results = [sampleCase('id-token-expired', 'fail', { detail: AWKWARD, repeat: AWKWARD, steps })];
  const app = { id: 1003, name: AWKWARD, tenant: 'hub' };
  const findings = [{ name: 'no-pkce', detail: AWKWARD }];
  const problems = await open(page, sampleResult({ app, startUrl: AWKWARD, results, findings, tenants }));
  await page.getByRole('option').first().click();
  await expect(page.locator('.step-details')).toContainText(markup);
  await expect(page.locator('h1, td, .facts dd').filter({ hasText: markup })).toHaveCount(6);
  await expect(page.locator('img')).toHaveCount(0);
  expect(problems).toEqual([]);
});

test('has no script when there is nothing to draw', async ({ page }) => {
  await open(page, sampleResult({ results: [sampleCase('wrong-state', 'pass')], findings: [] }));
  await expect(page.getByText('0 fail, 0 warn, 1 pass, 0 not-applicable')).toBeVisible();
  await expect(page.locator('script')).toHaveCount(0);
});

test.describe('in a viewer that runs no script', () => {
  test.use({ javaScriptEnabled: false });

  test('still explains a failure', async ({ page }) => {
    await open(page, sampleResult());
    const section = page.locator('#id-token-wrong-audience');
    await expect(section.getByText('--fault id-token-wrong-audience')).toBeVisible();
    await expect(section.getByText('needs JavaScript', { exact: false })).toBeVisible();
  });
});
