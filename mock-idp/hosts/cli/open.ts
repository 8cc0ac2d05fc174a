import { parseArgs } from 'node:util';
import { quote } from '../../formats/refusal.ts';
import { type Command, runningMockUrl, UsageError } from './command.ts';

export const open: Command = {
  usage: 'open [URL] [options]',
  help: `Opens Chromium, with a profile of its own, in which the names under the config's domain lead to the mock.
  --url MOCK    the running mock; LAUNCHPATH_URL, or http://localhost:3000
  --state DIR   where the certificate is kept; .launchpath
Without URL, it opens the mock's portal. CHROMIUM_PATH chooses the browser.`,

  async run(args) {
    const options = { url: { type: 'string' }, state: { type: 'string' } } as const;
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    const url = runningMockUrl(values.url);
    const [page = url, ...others] = positionals;
    if (others.length > 0 || !/^https?:\/\//i.test(page) || !URL.canParse(page))
      throw new UsageError(
        `Expected one http or https URL to open, and got ${quote(positionals.join(' '))}.`,
      );
    const { openBrowser } = await import('../proxy/open-browser.ts');
    await openBrowser(page, { url, state: values.state });
  },
};
