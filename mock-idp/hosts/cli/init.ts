import { existsSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { DEFAULT_CONFIG_FILE as FILE } from '../node/config-file-name.ts';
import type { Command } from './command.ts';

const STARTER = `# yaml-language-server: $schema=./node_modules/launchpath/config.schema.json
# Serve this world with: npx launchpath serve --config ${FILE}
version: 1
tenants:
  acme: # the subdomain: the OIDC issuer is http://localhost:3000/idp/acme/oidc/2
    name: Acme
    users:
      - id: 101 # the "sub" of this user's tokens; without it, inserting a user above would change it
        username: demo.user
        email: demo.user@acme.example
        password: launch-path-demo
        firstname: Demo
        lastname: User
    apps:
      - id: 1001 # part of the app's launch link and SAML URLs
        name: My app
        oidc:
          client_id: my-app
          # With no client_secret the app is a public client, and must use PKCE.
          redirect_uris: [http://localhost:5173/callback]
          post_logout_redirect_uris: [http://localhost:5173/]
          refresh_token_ttl: 86400 # seconds; leave it out for no refresh token
`;

export const init: Command = {
  usage: 'init',
  help: `Writes a small ${FILE} to start from.`,

  run(args) {
    parseArgs({ args });
    if (existsSync(FILE))
      throw new Error(`${FILE} exists already, and was left as it is. Move it away first.`);
    writeFileSync(FILE, STARTER, { flag: 'wx' });
    console.log(`Wrote ${FILE}. Next: npx launchpath serve --config ${FILE}`);
  },
};
