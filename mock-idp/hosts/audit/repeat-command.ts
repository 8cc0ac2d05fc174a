import type { AuditOptions, AuditResult } from './result.ts';

/** The shell command that runs one case again. The control token stays in the environment. */
export function repeatCommand(options: AuditOptions, fault: string): string {
  const { startUrl, expect, url, user, browser, click, allowHosts = [], timeoutMs } = options;
  const words = [
    shellWord(startUrl),
    flag('expect', expect),
    flag('url', url),
    flag('user', user),
    browser && '--browser',
    flag('click', click),
    ...allowHosts.map((host) => flag('allow-host', host)),
    flag('timeout', timeoutMs === undefined ? undefined : String(timeoutMs / 1000)),
    flag('fault', fault),
  ];
  return ['npx launchpath audit', ...words.filter(Boolean)].join(' ');
}

/** Each step builds on those before it, so the command runs them all. */
export function repeatScimCommand(url: string, { id, tenant }: AuditResult['app']): string {
  return [
    'npx launchpath audit --scim',
    flag('app', String(id)),
    flag('tenant', tenant),
    flag('url', url),
  ].join(' ');
}

function flag(name: string, value: string | undefined): string | undefined {
  // After a space, a value that starts with a dash would be read as another flag.
  return value && `--${name}${value.startsWith('-') ? '=' : ' '}${shellWord(value)}`;
}

function shellWord(text: string): string {
  return /^[\w@%+:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}
