import { beforeAll, inject } from 'vitest';
import { testSamlApp } from '../support/saml-cases.ts';
import { startPassportSamlApp } from './app.js';

beforeAll(async () => {
  const port = inject('ports')['passport-saml'];
  const server = await startPassportSamlApp({ port, tenantUrl: inject('tenantUrl') });
  return () => void server.close();
});

testSamlApp('passport-saml', { appId: 15, logoutPath: '/logout' });
