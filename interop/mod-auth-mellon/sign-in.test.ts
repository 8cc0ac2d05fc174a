import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, inject } from 'vitest';
import { startApache } from '../support/program.ts';
import { testSamlApp } from '../support/saml-cases.ts';

beforeAll(async () => {
  const metadata = await fetch(`${inject('tenantUrl')}/saml/metadata/12`);
  writeFileSync(join(inject('folder'), 'idp.xml'), await metadata.text());
  return startApache('mod-auth-mellon');
});

testSamlApp('mod-auth-mellon', { appId: 12, logoutPath: '/mellon/logout?ReturnTo=/signed-out' });
