import { join } from 'node:path';
import { beforeAll } from 'vitest';
import { startProgram } from '../support/program.ts';
import { testSamlApp } from '../support/saml-cases.ts';

// Another Ruby on the PATH would not find Debian's ruby-saml.
beforeAll(() => startProgram('ruby-saml', '/usr/bin/ruby', [join(import.meta.dirname, 'app.rb')]));

testSamlApp('ruby-saml', { appId: 13, logoutPath: '/logout' });
