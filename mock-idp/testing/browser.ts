import { parseSetCookie } from 'cookie';

type Fetch = (request: Request) => Promise<Response>;

const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'", '#13': '\r' };
const decode = (text: string) => text.replace(/&(amp|lt|gt|quot|#39|#13);/g, (_, name) => ENTITIES[name]);
const attribute = (tag: string, name: string) =>
  decode(new RegExp(` ${name}="([^"]*)"`).exec(tag)?.[1] ?? '');
const textOf = (markup: string) =>
  decode(markup.replace(/<(style|script)>.*?<\/\1>/gs, '').replace(/<[^>]*>/g, ' '))
    .replace(/\s+/g, ' ')
    .trim();

/** Where a `Browser` stopped: a page of the mock, or a URL outside it (status 0). */
export class Visit {
  constructor(
    readonly url: URL,
    readonly status = 0,
    readonly html = '',
    readonly headers = new Headers(),
    /** What was posted to a URL outside the mock. */
    readonly posted?: Record<string, string>,
  ) {}

  get text() {
    return textOf(this.html);
  }

  get forms() {
    return [...this.html.matchAll(/(<form[^>]*>)(.*?)<\/form>/gs)].map(([, tag, inner]) => ({
      action: new URL(attribute(tag, 'action'), this.url).href,
      method: attribute(tag, 'method').toUpperCase() || 'GET',
      fields: Object.fromEntries(
        [...inner.matchAll(/<input[^>]*>/g)].map(([input]) => [
          attribute(input, 'name'),
          attribute(input, 'value'),
        ]),
      ),
      buttons: [...inner.matchAll(/(<button[^>]*>)(.*?)<\/button>/gs)].map(([, button, label]) => ({
        label: textOf(label),
        fields: attribute(button, 'name') ? { [attribute(button, 'name')]: attribute(button, 'value') } : {},
      })),
    }));
  }

  get links() {
    return [...this.html.matchAll(/(<a [^>]*>)(.*?)<\/a>/gs)].map(([, tag, label]) => ({
      label: textOf(label),
      href: new URL(attribute(tag, 'href'), this.url).href,
    }));
  }
}

/** Enough of a browser for protocol tests: cookies, redirects, forms and links. */
export class Browser {
  readonly cookies = new Map<string, string>();
  /** Every request made, as "METHOD url". */
  readonly history: string[] = [];
  /** Sent with every request. */
  headers: Record<string, string> = { accept: 'text/html' };
  /** Turn off to stop at a page that posts itself, and read or alter its form. */
  autoPost = true;
  page!: Visit;

  constructor(
    private readonly fetch: Fetch,
    private readonly origin: string,
    /** Tells whether the browser may fetch a URL. It stops when it is sent to a URL that it may not fetch. */
    private readonly reaches: (url: URL) => boolean,
  ) {}

  async open(target: string | URL, posted?: Record<string, string>): Promise<Visit> {
    const url = new URL(target, this.origin);
    this.history.push(`${posted ? 'POST' : 'GET'} ${url}`);
    if (this.history.length > 2000) throw new Error('A redirect loop');
    if (!this.reaches(url)) return (this.page = new Visit(url, 0, '', undefined, posted));

    const cookie = [...this.cookies].map(([name, value]) => `${name}=${value}`).join('; ');
    const init = posted && { method: 'POST', body: new URLSearchParams(posted) };
    const response = await this.fetch(
      new Request(url, { ...init, redirect: 'manual', headers: { ...this.headers, cookie } }),
    );
    for (const { name, value, maxAge } of response.headers
      .getSetCookie()
      .map((line) => parseSetCookie(line))) {
      if (maxAge === 0 || !value) this.cookies.delete(name);
      else this.cookies.set(name, encodeURIComponent(value));
    }
    const location = response.headers.get('location');
    this.page = new Visit(url, response.status, await response.text(), response.headers);
    if (location) return this.open(new URL(location, url));
    return this.autoPost && this.page.html.includes('submit.call(') ? this.submit() : this.page;
  }

  /** Fills in and submits the first form that has these fields. */
  submit(fields: Record<string, string> = {}) {
    const form = this.page.forms.find((each) => Object.keys(fields).every((name) => name in each.fields));
    if (!form) throw new Error(`No form for ${Object.keys(fields)} at ${this.page.url}: ${this.page.text}`);
    return this.send(form, fields);
  }

  /** Presses the button, or follows the link, with this text. */
  click(label: string) {
    for (const form of this.page.forms) {
      const button = form.buttons.find((each) => each.label === label);
      if (button) return this.send(form, button.fields);
    }
    const link = this.page.links.find((each) => each.label === label);
    if (!link) throw new Error(`No "${label}" at ${this.page.url}: ${this.page.text}`);
    return this.open(link.href);
  }

  /** Types an identifier, then a password. */
  async signIn(username: string, password = 'launch-path-demo') {
    await this.submit({ username });
    return this.submit({ password });
  }

  /** Types the security code that the page reveals. */
  enterCode() {
    return this.submit({ otp: /current code (\d{6})/.exec(this.page.text)![1] });
  }

  private send(form: Visit['forms'][number], extra: Record<string, string>) {
    const fields = { ...form.fields, ...extra };
    if (form.method === 'POST') return this.open(form.action, fields);
    return this.open(`${form.action.split('?')[0]}?${new URLSearchParams(fields)}`);
  }
}
