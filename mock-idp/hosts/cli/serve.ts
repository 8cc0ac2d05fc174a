import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { DEFAULT_CONFIG_FILE, unusedConfigNote } from '../node/config-file-name.ts';
import { startFirstKey } from '../node/early-keys.ts';
import type { RunningServer } from '../node/server.ts';
import { type Command, readPort } from './command.ts';

export const serve: Command = {
  usage: 'serve [options]',
  help: `Serves the mock and the portal.
  --port N           the port, or 0 for any free port (default: PORT, or else 3000)
  --host H           the address to listen on (default: localhost)
  --config FILE      a YAML or JSON config, which is reloaded when it changes (default: the demo world)
  --state DIR        the folder that keeps the keys (default: .launchpath)
  --public-url URL   the URL that browsers use, behind a proxy or in a container
  --allow-host NAME  another host name to answer; may be repeated
  --https            serves https with a local certificate
Beyond loopback, the control API needs a token, which the server prints.
To choose the token, set LAUNCHPATH_CONTROL_TOKEN. It is then required on loopback too.`,

  async run(args) {
    const text = { type: 'string' } as const;
    const options = {
      port: text,
      host: text,
      config: text,
      state: text,
      'public-url': text,
      'allow-host': { type: 'string', multiple: true },
      https: { type: 'boolean' },
    } as const;
    const {
      port,
      'public-url': publicUrl,
      'allow-host': allowHosts,
      ...values
    } = parseArgs({ args, options }).values;
    const portNumber = readPort(port ?? process.env.PORT);
    startFirstKey(values.config, values.state);
    const { startServer } = await import('../node/server.ts');
    const server = await startServer({
      ...values,
      port: portNumber,
      publicUrl,
      allowHosts,
      controlToken: process.env.LAUNCHPATH_CONTROL_TOKEN,
      log: console.warn,
      watch: true,
      ownsProcess: true,
    });
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void server.close());
    console.log(describe(server));
    if (values.config === undefined && existsSync(DEFAULT_CONFIG_FILE))
      console.warn(unusedConfigNote(`add --config ${DEFAULT_CONFIG_FILE}`));
  },
};

function describe({ url, tenants, certificateFile, controlToken }: RunningServer): string {
  const width = Math.max(...Object.keys(tenants).map((key) => key.length));
  const lines = Object.entries(tenants).map(
    ([key, base]) => `  ${key.padEnd(width)}  ${base}  (OIDC issuer ${base}/oidc/2)`,
  );
  return [
    `Launchpath is listening on ${url}`,
    ...lines,
    ...(controlToken
      ? [
          `Control API token: ${controlToken}`,
          `  To use the lab, open ${url}/_mock/unlock?token=${encodeURIComponent(controlToken)}`,
        ]
      : []),
    ...(certificateFile ? [howToTrust(certificateFile)] : []),
  ].join('\n');
}

function howToTrust(file: string): string {
  return `To trust its certificate:
  Node     NODE_EXTRA_CA_CERTS="${file}"
  curl     --cacert "${file}"
  Python   REQUESTS_CA_BUNDLE="${file}"
  Browser  import that file, or accept the warning once; in Playwright, ignoreHTTPSErrors: true`;
}
