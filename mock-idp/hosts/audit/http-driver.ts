// A browser without scripts: it keeps cookies, follows redirects, and sends the forms that would post themselves.
import { CookieJar } from 'tough-cookie';
import { type AuditedMock, mayVisit } from './audited-mock.ts';
import {
  chooseButton,
  DEFAULT_TIMEOUT_MS,
  type Driver,
  MAX_SIGN_INS,
  type Page,
  squeeze,
  stoppedAt,
  stops,
  type Visitor,
} from './driver.ts';
import { type HtmlPage, type Navigation, readHtml } from './html-page.ts';
import { type Answer, describeFailure, sendRequest } from './http-request.ts';
import type { AuditOptions } from './result.ts';

const MAX_REQUESTS = 50;

export function httpDriver(mock: AuditedMock, options: AuditOptions): Driver {
  return {
    async newVisitor(cookies) {
      const jar = new CookieJar(undefined, { looseMode: true });
      for (const { name, value, domain } of cookies)
        await jar.setCookie(`${name}=${value}; Path=/`, `http://${domain}/`);
      return httpVisitor(mock, options, jar);
    },
    close: async () => {},
  };
}

function httpVisitor(mock: AuditedMock, options: AuditOptions, jar: CookieJar): Visitor {
  const { timeoutMs = DEFAULT_TIMEOUT_MS } = options;
  let shown: { url: URL; html: HtmlPage } | undefined;
  let signIns = 0;

  async function request({ url, form }: Navigation, signal: AbortSignal): Promise<Answer> {
    const cookie = await jar.getCookieString(url.href);
    const headers = {
      accept: 'text/html,application/xhtml+xml,*/*;q=0.8',
      'user-agent': 'Mozilla/5.0 (compatible; launchpath audit)',
      ...(cookie && { cookie }),
      ...(form && { 'content-type': 'application/x-www-form-urlencoded' }),
      // Checks against CSRF read these two.
      ...(shown && { referer: `${shown.url.origin}/` }),
      ...(shown && form && { origin: shown.url.origin }),
    };
    const answer = await sendRequest(
      mock,
      { url, method: form ? 'POST' : 'GET', headers, body: form?.toString() },
      signal,
    );
    for (const line of answer.headers['set-cookie'] ?? [])
      await jar.setCookie(line, url.href, { ignoreError: true });
    return answer;
  }

  async function follow(first: Navigation): Promise<Page> {
    let navigation = first;
    let wasAtProvider = shown !== undefined && mock.isProvider(shown.url);
    for (let count = 0; count < MAX_REQUESTS; count++) {
      const { url, form } = navigation;
      if (!mayVisit(mock, options, url)) return stoppedAt(url, stops.outside(url));
      const atProvider = mock.isProvider(url);
      if (atProvider && !wasAtProvider && ++signIns > MAX_SIGN_INS) return stoppedAt(url, stops.restarts());
      wasAtProvider = atProvider;

      const signal = AbortSignal.timeout(timeoutMs);
      let answer: Answer;
      try {
        answer = await request(navigation, signal);
      } catch (error) {
        const stop = signal.aborted
          ? stops.timeout(url, timeoutMs)
          : stops.noAnswer(url, describeFailure(error));
        return stoppedAt(url, stop);
      }
      const redirect = redirectOf(navigation, answer);
      if (redirect) {
        navigation = redirect;
        continue;
      }
      const html = read(answer, url);
      shown = { url, html };
      const signedIn = !atProvider && html.text.includes(squeeze(options.expect));
      if (signedIn || !html.onward) {
        const { text, hasScripts } = html;
        const inputs = html.inputs.map(({ name }) => name);
        const buttons = html.buttons.map(({ label }) => label);
        const method = form ? 'POST' : 'GET';
        return { url, method, status: answer.status, text, signedIn, inputs, buttons, hasScripts };
      }
      navigation = html.onward;
    }
    return stoppedAt(navigation.url, stops.redirects(navigation.url));
  }

  return {
    async open(url, { click } = {}) {
      shown = undefined;
      signIns = 0;
      const page = await follow({ url: new URL(url) });
      // If the app went to the provider by itself, there is nothing left to press.
      if (click === undefined || page.stop || page.signedIn || signIns > 0) return page;
      const next = pressed(chooseButton(page.buttons, click));
      return next ? follow(next) : { ...page, stop: stops.noButton(page.url, click) };
    },
    submit(input, value) {
      const next = shown?.html.inputs.find(({ name }) => name === input)?.submit(value);
      if (!next) throw new Error(`The page has no form with the input "${input}".`);
      return follow(next);
    },
    close: async () => {},
  };

  function pressed(index: number): Navigation | undefined {
    return shown?.html.buttons[index]?.press();
  }
}

function redirectOf({ url, form }: Navigation, { status, headers }: Answer): Navigation | undefined {
  if (![301, 302, 303, 307, 308].includes(status) || headers.location === undefined) return undefined;
  const target = URL.parse(headers.location, url.href);
  return target ? { url: target, form: status >= 307 ? form : undefined } : undefined;
}

function read(answer: Answer, url: URL): HtmlPage {
  const body = answer.body.toString();
  const type = answer.headers['content-type'];
  if (type === undefined ? /^\s*</.test(body) : /html/i.test(type)) return readHtml(body, url);
  return { text: squeeze(body), hasScripts: false, buttons: [], inputs: [] };
}
