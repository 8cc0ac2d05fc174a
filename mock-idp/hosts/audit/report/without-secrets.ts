// A report file gets passed around. The mock has masked its traces, but not the URLs that the user or the app gave.
import { isUsualSecret, MASK, maskUrl } from '../../../control/masking.ts';
import type { AnyAuditResult } from '../result.ts';

export function withoutSecrets(result: AnyAuditResult): AnyAuditResult {
  return {
    ...(result.protocol === 'scim'
      ? { ...result, scimUrl: maskSecrets(result.scimUrl) }
      : { ...result, startUrl: maskSecrets(result.startUrl) }),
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
  return maskUrl(withoutPassword, isUsualSecret);
}
