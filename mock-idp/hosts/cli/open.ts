import { parseArgs } from 'node:util';
import { quote } from '../../formats/refusal.ts';
import { type Command, runningMockUrl, UsageError } from './command.ts';

export const open: Command = {
  usage: 'open [URL] [options]',
  help: `Opens Chromium with a temporary profile, in which the names under the config's domain lead to the mock.
  URL           the page to open (default: the mock's portal)
  --url MOCK    the URL of the running mock (default: LAUNCHPATH_URL, or else http://localhost:3000)
  --state DIR   the folder that keeps the certificate (default: .launchpath)
To choose the browser, name its file in CHROMIUM_PATH.
If the mock needs a control token, put it in LAUNCHPATH_CONTROL_TOKEN.`,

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
