// The environment variables that lead a command to the proxy and make it trust the local certificate.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { DEFAULT_SANDBOX } from '../../core/sandbox/sandbox.ts';
import { packageFile } from '../node/package-files.ts';
import { PROXY_VARIABLE } from './mock-only.ts';
import type { RunningProxy } from './start-proxy.ts';

const SYSTEM_ROOTS = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];

/** `folder` takes the files that the variables name, and has to last as long as the command. */
export function commandEnvironment(
  proxy: RunningProxy,
  folder: string,
  env: NodeJS.ProcessEnv,
): NodeJS.ProcessEnv {
  const trust = trustVariables(proxy.certificate, folder, env);
  // PHP's curl ignores the variables. An empty entry in the list of folders stands for PHP's own folder.
  writeFileSync(join(folder, 'launchpath.ini'), `curl.cainfo='${trust.CURL_CA_BUNDLE}'\n`);
  const preload = `--require ${JSON.stringify(packageFile('dist/node/preload.cjs'))}`;
  return {
    ...env,
    ...proxyVariables(proxy, env),
    ...trust,
    PHP_INI_SCAN_DIR: [env.PHP_INI_SCAN_DIR, folder].join(delimiter),
    NODE_OPTIONS: `${preload} ${env.NODE_OPTIONS ?? ''}`.trim(),
  };
}

/**
 * The user's own values could send one of the mock's names past the proxy, so all are replaced, and the proxy
 * applies them to the other hosts. Some libraries read the copies that npm makes, such as `npm_config_proxy`.
 */
function proxyVariables({ server, secret }: RunningProxy, env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const url = server.replace('//', `//${DEFAULT_SANDBOX}:${secret}@`);
  const usual = ['http_proxy', 'https_proxy', 'no_proxy'].flatMap((name) => [name, name.toUpperCase()]);
  const inherited = Object.keys(env).filter((name) =>
    /^(npm_config_proxy|(npm_config_|global_agent_)?(https?|all|no)_?proxy)$/i.test(name),
  );
  return Object.fromEntries(
    [PROXY_VARIABLE, ...usual, ...inherited].map((name) => [
      name,
      /no_?proxy$/i.test(name) ? 'localhost,127.0.0.1,::1' : url,
    ]),
  );
}

/** Each variable gets a file with the certificate, and with whatever the program would have trusted without it. */
function trustVariables(certificate: string, folder: string, env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const read = (...files: (string | undefined)[]): string | undefined => {
    const file = files.find((each) => each && existsSync(each));
    return file && readFileSync(file, 'utf8');
  };
  const roots = read(env.SSL_CERT_FILE, ...SYSTEM_ROOTS) ?? rootCertificates.join('\n');
  const trusted = {
    SSL_CERT_FILE: roots,
    CURL_CA_BUNDLE: read(env.CURL_CA_BUNDLE) ?? roots,
    REQUESTS_CA_BUNDLE: read(env.REQUESTS_CA_BUNDLE, env.CURL_CA_BUNDLE) ?? roots,
    NODE_EXTRA_CA_CERTS: read(env.NODE_EXTRA_CA_CERTS) ?? '',
  };
  return Object.fromEntries(
    Object.entries(trusted).map(([name, others]) => {
      const file = join(folder, `${name.toLowerCase()}.pem`);
      writeFileSync(file, `${certificate}${others}\n`);
      return [name, file];
    }),
  );
}
