// A report file gets passed around. The mock has masked its traces, but not the URLs that the user or the app gave.
import { MASK, maskUrl } from '../../../control/masking.ts';
import type { AuditResult } from '../result.ts';

/** The names that the trace masks in every config. */
const SECRET_NAME = /pass(word|wd|phrase)?$|pwd|secret/i;

export function withoutSecrets(result: AuditResult): AuditResult {
  return {
    ...result,
    startUrl: maskSecrets(result.startUrl),
    results: result.results.map((each) => ({
      ...each,
      detail: maskUrlsIn(each.detail),
      repeat: maskUrlsIn(each.repeat),
    })),
  };
}

function maskUrlsIn(text: string): string {
  return text.replace(/https?:\/\/[^\s'"]+/g, maskSecrets);
}

function maskSecrets(url: string): string {
  const withoutPassword = url.replace(/^(\w+:\/\/[^/?#:]*:)[^/?#]*@/, `$1${MASK}@`);
  return maskUrl(withoutPassword, (name) => SECRET_NAME.test(name));
}
