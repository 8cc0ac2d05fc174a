import { resolve } from 'node:path';
import { quote, quoteAll } from '../../formats/refusal.ts';
import type { ConfigSource } from '../node/load-config.ts';

export interface LaunchpathOptions {
  /** The mock's URL. The default is `LAUNCHPATH_URL`, or else `http://localhost:3000`. */
  url?: string;
  /** Short for a `url` of `http://localhost:<port>`. */
  port?: number;
  /** For a mock that the fixture starts: a config, or its file, relative to Playwright's config. */
  config?: ConfigSource;
  /** For a mock that the fixture starts: a folder that keeps its keys from run to run. */
  state?: string;
  /** The control token of a mock that asks for one. `LAUNCHPATH_CONTROL_TOKEN` by default. */
  token?: string;
  /** What happens to a passing test that armed a fault which never fired. The default is `warn`. */
  unmetFaults?: UnmetFaults;
}

export type UnmetFaults = 'warn' | 'fail';

export interface Target {
  /** The mock's URL, with no slash at the end. */
  url: string;
  token?: string;
  /** The options that were given and that count only if the fixture starts the mock. */
  startOnly: string[];
  /** It is absent if the fixture cannot start a mock at this URL: on another host, on https or under a path. */
  plan?: StartOptions;
}

/** How to start a mock. */
export interface StartOptions {
  host: string;
  port: number;
  /** The folder that relative paths start from. */
  folder: string;
  config?: ConfigSource;
  state?: string;
  controlToken?: string;
}

const NAMES = ['url', 'port', 'config', 'state', 'token', 'unmetFaults'];
const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];

export function readTarget(options: LaunchpathOptions, env: NodeJS.ProcessEnv, folder: string): Target {
  // Playwright runs a config without checking its types.
  const unknown = Object.keys(options).find((name) => !NAMES.includes(name));
  if (unknown)
    throw new Error(`launchpathOptions has no option ${quote(unknown)}; expected ${quoteAll(NAMES)}.`);
  const url = readUrl(options, env);
  const isStartable = url.protocol === 'http:' && url.pathname === '/' && LOOPBACK.includes(url.hostname);
  const token = options.token ?? (env.LAUNCHPATH_CONTROL_TOKEN || undefined);
  const plan = {
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || 80),
    folder,
    config: typeof options.config === 'string' ? resolve(folder, options.config) : options.config,
    state: options.state && resolve(folder, options.state),
    controlToken: token,
  };
  return {
    url: url.href.replace(/\/$/, ''),
    token,
    startOnly: (['config', 'state'] as const).filter((name) => options[name] !== undefined),
    plan: isStartable ? plan : undefined,
  };
}

export function readUnmetFaults(value: unknown = 'warn'): UnmetFaults {
  if (value === 'warn' || value === 'fail') return value;
  throw new Error(`unmetFaults is ${quote(value)}; expected "warn" or "fail".`);
}

function readUrl({ url, port }: LaunchpathOptions, env: NodeJS.ProcessEnv): URL {
  if (url !== undefined && port !== undefined)
    throw new Error('launchpathOptions has both url and port; give only one.');
  if (port !== undefined) return new URL(`http://localhost:${checkPort(port)}`);
  const text = url ?? (env.LAUNCHPATH_URL || 'http://localhost:3000');
  if (/^https?:\/\/[^?#]+$/i.test(text) && URL.canParse(text) && new URL(text).port !== '0')
    return new URL(text);
  const source = url === undefined ? 'LAUNCHPATH_URL' : 'launchpathOptions.url';
  throw new Error(`${source} is ${quote(text)}; expected a URL such as http://localhost:3000.`);
}

function checkPort(port: number): number {
  if (Number.isInteger(port) && port > 0 && port <= 65535) return port;
  throw new Error(
    `launchpathOptions.port is ${quote(port)}; expected 1 to 65535, since workers and the app share one address.`,
  );
}
