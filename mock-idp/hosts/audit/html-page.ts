// Reads an HTML page as a browser without scripts would: its text, and where its links and forms lead.
import { type HTMLElement, parse } from 'node-html-parser';
import { squeeze } from './driver.ts';

export interface Navigation {
  url: URL;
  /** The body of a POST. */
  form?: URLSearchParams;
}

export interface HtmlPage {
  text: string;
  hasScripts: boolean;
  buttons: { label: string; press(): Navigation | undefined }[];
  inputs: { name: string; submit(value: string): Navigation | undefined }[];
  /** Where the page goes by itself: by a form that posts itself, or by a refresh. */
  onward?: Navigation;
}

export function readHtml(source: string, url: URL): HtmlPage {
  const root = parse(source, { blockTextElements: { script: true, style: true, noscript: true } });
  const base = URL.parse(root.querySelector('base')?.getAttribute('href') ?? '', url.href) ?? url;
  const scripts = root.querySelectorAll('script');
  const code = [...scripts.map((each) => each.rawText), root.querySelector('body')?.getAttribute('onload')];
  const onward = selfPosting(root, code.join('\n'), base) ?? refresh(root, base);
  for (const unseen of root.querySelectorAll('script, style, noscript, template, title, [hidden]'))
    unseen.remove();
  return {
    text: squeeze(root.structuredText.replace(/^\s*<!doctype[^>]*>/i, '')),
    hasScripts: scripts.length > 0,
    onward,
    buttons: root.querySelectorAll('a[href], button, input[type=submit]').map((element) => ({
      label: squeeze(element.text) || (element.getAttribute('aria-label') ?? valueOf(element)),
      press: () => press(element, base),
    })),
    inputs: root.querySelectorAll('form input[name]').flatMap((input) => {
      const name = input.getAttribute('name') ?? '';
      const submit = (value: string): Navigation | undefined =>
        send(input.closest('form'), base, { [name]: value });
      return isTypedInto(input) ? [{ name, submit }] : [];
    }),
  };
}

const typeOf = (element: HTMLElement): string => element.getAttribute('type')?.toLowerCase() ?? '';
const valueOf = (element: HTMLElement): string => element.getAttribute('value') ?? '';
const isTypedInto = (input: HTMLElement): boolean => !['hidden', 'submit'].includes(typeOf(input));

/** SAML's POST binding and OIDC's form_post are a form of hidden fields, which a script sends at once. */
function selfPosting(root: HTMLElement, code: string, base: URL): Navigation | undefined {
  const [form, ...others] = root.querySelectorAll('form');
  if (!form || others.length > 0 || form.querySelectorAll('input').some(isTypedInto)) return undefined;
  const isSaml = form.querySelector('input[name=SAMLRequest], input[name=SAMLResponse]') !== null;
  return isSaml || /\.submit(\(|\.call\()/.test(code) ? send(form, base) : undefined;
}

function refresh(root: HTMLElement, base: URL): Navigation | undefined {
  const meta = root
    .querySelectorAll('meta')
    .find((each) => /^refresh$/i.test(each.getAttribute('http-equiv') ?? ''));
  // A refresh after more than five seconds is not followed. It usually ends an idle session.
  const target = /^\s*[0-5]\s*[;,]\s*(?:url\s*=\s*)?['"]?([^'"]+)/i.exec(
    meta?.getAttribute('content') ?? '',
  )?.[1];
  return target === undefined ? undefined : link(target, base);
}

function press(element: HTMLElement, base: URL): Navigation | undefined {
  const href = element.closest('a')?.getAttribute('href');
  if (href !== undefined) return /^(#|javascript:)/i.test(href) ? undefined : link(href, base);
  if (typeOf(element) === 'button') return undefined;
  const name = element.getAttribute('name');
  const own = name ? { [name]: valueOf(element) } : {};
  return send(element.closest('form'), base, own, element.getAttribute('formaction'));
}

function link(href: string, base: URL): Navigation | undefined {
  const url = URL.parse(href, base.href);
  return url ? { url } : undefined;
}

function send(
  form: HTMLElement | null,
  base: URL,
  given: Record<string, string> = {},
  action = form?.getAttribute('action') ?? '',
): Navigation | undefined {
  const url = URL.parse(action, base.href);
  if (!form || !url) return undefined;
  const fields = new URLSearchParams();
  for (const input of form.querySelectorAll('input[name]')) {
    const isLeftOut = /^(submit|checkbox|radio)$/.test(typeOf(input)) && !input.hasAttribute('checked');
    if (!isLeftOut) fields.append(input.getAttribute('name') ?? '', valueOf(input));
  }
  for (const [name, value] of Object.entries(given)) fields.set(name, value);
  if (/^post$/i.test(form.getAttribute('method') ?? '')) return { url, form: fields };
  url.search = String(fields);
  return { url };
}
