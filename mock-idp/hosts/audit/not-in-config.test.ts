// What an audit says of an app or a user that the running mock has, and its config does not.
import { expect, test } from 'vitest';
import { createControl } from '../../control/client.ts';
import { runAudit } from './run-audit.ts';
import { runScimAudit } from './scim/run-scim-audit.ts';
import { startTrustingApp } from './testing/trusting-app.ts';

const advice = (what: string) =>
  new RegExp(`${what} has to be in the config.*"Download config" at http\\S+/setup.*serve --config`, 's');

async function appThatSends(parameters) {
  const app = await startTrustingApp();
  app.routes.get('/login', (_, response) => response.redirect(app.authorizeUrl(parameters)));
  return { ...app, control: createControl(app.mock) };
}

test('an OIDC app that was only registered has to be in the config', async () => {
  const { control, target, url } = await appThatSends({ client_id: 'new' });
  await control.addApp({ name: 'New', oidc: { client_id: 'new', redirect_uris: [`${url}/callback`] } });
  await expect(runAudit(target)).rejects.toThrow(advice('The app "New"'));
});

test('a SAML app that was only registered has to be in the config', async () => {
  const { control, target, url, mock } = await appThatSends({});
  const { id } = await control.addApp({ name: 'New', saml: { entity_id: 'urn:new', acs_url: `${url}/acs` } });
  const startUrl = `${mock.url}/idp/hub/trust/saml2/http-redirect/sso/${id}`;
  await expect(runAudit({ ...target, startUrl })).rejects.toThrow(advice('The app "New"'));
});

test('an OIDC or SAML app that the mock has never had has to be added to the config', async () => {
  const { target, mock } = await appThatSends({ client_id: 'new' });
  for (const startUrl of [target.startUrl, `${mock.url}/idp/hub/trust/saml2/http-redirect/sso/77`])
    await expect(runAudit({ ...target, startUrl })).rejects.toThrow("add the app to the mock's config");
});

test('a redirect URI that was only added has to be in the config', async () => {
  const { control, target } = await appThatSends({ redirect_uri: 'http://app.test/new' });
  await control.updateApp(1003, { oidc: { redirect_uris: ['http://app.test/new'] } });
  await expect(runAudit(target)).rejects.toThrow(advice('Your change to the app "[^"]+"'));
});

test('a user who was only added has to be in the config', async () => {
  const { control, target } = await appThatSends({});
  await control.addUser({ username: 'joiner' });
  await expect(runAudit({ ...target, user: 'joiner' })).rejects.toThrow(advice('The user "joiner"'));
});

test('SCIM settings that were only added have to be in the config', async () => {
  const { control, url, mock } = await appThatSends({});
  await control.updateApp(1003, { scim: { url: `${url}/scim` } });
  await expect(runScimAudit({ url: mock.url, app: '1003' })).rejects.toThrow(advice('with its "scim",'));
});

test('a change to another app is not blamed', async () => {
  const { control, target } = await appThatSends({ redirect_uri: 'http://app.test/new' });
  await control.addApp({ name: 'Other', oidc: { client_id: 'other' } });
  const { message } = await runAudit(target).catch((error) => error);
  expect(message).toContain('http://app.test/new');
  expect(message).not.toContain('config');
});
