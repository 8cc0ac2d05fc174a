import type { Context } from '../../core/http/context.ts';
import { type Html, html } from '../../core/pages/html.ts';
import { page } from '../../core/pages/page.ts';
import type { Visitor } from '../app-session.ts';
import { attributeTable } from '../pages.ts';
import { type Registration, registrationsOf } from '../saml-app-registrations.ts';
import { customUrl, emailDomains, matching } from './customers.ts';
import { latestInCommonDomain, rememberedChoice, rememberedStartPage } from './memory.ts';

const TYPE_AHEAD = `const field = document.getElementById('q'), matches = document.getElementById('matches');
field.addEventListener('input', async () => {
  const typed = field.value;
  const found = await (await fetch(field.dataset.search + '?q=' + encodeURIComponent(typed))).json();
  if (typed !== field.value) return;
  matches.replaceChildren(...found.map(({ key, name }) =>
    Object.assign(document.createElement('button'), { name: 'idp', value: key, textContent: name })));
  if (typed && !found.length) matches.append('No match.');
});`;

/** `problem` says why the way that was just tried found no IdP. */
export function chooserPage(context: Context, problem?: string): Response {
  const customers = registrationsOf(context);
  context.step.notes.push({ kind: 'login-ui' });
  return page(context, {
    title: 'Sign in',
    wide: true,
    script: TYPE_AHEAD,
    content: html`<h1>Which identity provider?</h1>
${problem && html`<p class="alert" role="alert">${problem}</p>`}
<p class="muted">This app has several customers. Before it can send a SAML request, it has to find out which customer you belong to. Here are eleven ways to do that.</p>
${byAsking(context, customers)}${automatic(context)}${byContext(context, customers)}${byCookie(context, customers)}`,
  });
}

export function arrivedPage(context: Context, { email, attributes, discovery }: Visitor): Response {
  const how = discovery?.way
    ? html`The app chose ${discovery.idpName} by <code>${discovery.way}</code>.`
    : html`${discovery?.idpName} started this sign-in.`;
  return page(context, {
    title: 'Signed in',
    wide: true,
    content: html`<h1>${context.brand.name}</h1>
<p>You are signed in as <strong>${email}</strong>. ${how}</p>
<h2>What ${discovery?.idpName} sent</h2>
${attributeTable(attributes)}
<p class="muted">Sign out to try another way. You stay signed in at ${discovery?.idpName}.</p>
<form class="row" method="post" action="${context.base}/logout"><button class="secondary">Sign out</button></form>`,
  });
}

function byAsking(context: Context, customers: Registration[]): Html {
  const { base, url, form } = context;
  const typed = url.searchParams.get('q') ?? '';
  const found = matching(customers, typed);
  const button = ({ tenant }: Registration, prefix = ''): Html =>
    html`<button name="idp" value="${tenant.key}">${prefix}${tenant.name}</button>`;
  return html`<h2>Button</h2>
<form class="row" method="post" action="${base}/login">${customers.map((each) => button(each, 'Sign in with '))}</form>
<h2>Email domain</h2>
<form method="post" action="${base}/email"><label for="email">Work email, at ${customers.flatMap((each) => emailDomains(context, each)).join(' or ')}</label>
<input id="email" name="email" type="email" autocomplete="email" value="${form.get('email')}" required><button class="secondary">Continue</button></form>
<h2>Type-ahead</h2>
<form method="get" action="${base}/"><label for="q">Your organisation's name</label>
<p><input id="q" name="q" type="search" autocomplete="off" value="${typed}" data-search="${base}/search"></p>
<noscript><p><button class="secondary">Search</button></p></noscript></form>
<form class="row" id="matches" aria-live="polite" method="post" action="${base}/match">${found.map((each) => button(each))}${typed && found.length === 0 && 'No match.'}</form>`;
}

function automatic(context: Context): Html {
  const { base } = context;
  return html`${way(
    'Common-domain cookie (simulated)',
    `Real IdPs write the cookie _saml_idp on a domain that they share with the app. This demo has one origin, so the app writes the cookie after each sign-in. ${describeCookie(latestInCommonDomain(context))}`,
    [link(`${base}/common-domain`, 'Read the common-domain cookie')],
  )}${way(
    'IsPassive probing',
    'The app asks each IdP in turn whether you have a session there. No IdP may show a page.',
    [link(`${base}/probe`, 'Probe each IdP')],
  )}`;
}

function byContext(context: Context, customers: Registration[]): Html {
  const { base } = context;
  const [forComputers, forPhones = forComputers] = customers.map(({ tenant }) => tenant.name);
  const hosts = customers.flatMap((customer) => customUrl(context, customer) ?? []);
  const suffixed = (prefix: string): Html[] =>
    customers.map(({ tenant }) => link(base + prefix + tenant.key, prefix + tenant.key));
  return html`${[
    way(
      'Custom domain',
      "Each customer reaches the app on a host of its own. Here that is the host of its tenant's base_url, or else a name under localhost.",
      hosts.map((url) => link(url.href, url.host)),
    ),
    way('Path', 'Each customer has a path of its own.', suffixed('/a/')),
    way('Query', 'A parameter names the IdP.', suffixed('/?idp=')),
    way('Device type', `Phones and tablets go to ${forPhones}, and computers to ${forComputers}.`, [
      link(`${base}/device`, 'Choose by this device'),
    ]),
  ]}`;
}

function byCookie(context: Context, customers: Registration[]): Html {
  const { base } = context;
  const launches = customers.map(({ tenant, idpBase, appId }) =>
    link(`${idpBase}/start/${appId}`, `Launch from ${tenant.name}`),
  );
  return html`${[
    way(
      'Remembered cookie',
      `A lasting cookie keeps the IdP of your last sign-in. ${describeCookie(rememberedChoice(context))}`,
      [link(`${base}/remembered`, 'Use the remembered IdP')],
    ),
    way(
      'ssoStartPage attribute',
      `When you launch the app from an IdP, the assertion names that IdP's start page. The app keeps the address in a cookie. ${describeCookie(rememberedStartPage(context)?.customer)}`,
      [...launches, link(`${base}/start-page`, 'Go to the start page')],
    ),
  ]}<h2>Start afresh</h2>
<form class="row" method="post" action="${base}/forget"><button class="secondary">Forget the three cookies</button></form>`;
}

function way(title: string, explanation: string, links: Html[]): Html {
  return html`<h2>${title}</h2><p class="muted">${explanation}</p><p class="row">${links}</p>`;
}

function link(href: string, label: string): Html {
  return html`<a class="button secondary" href="${href}">${label}</a>`;
}

function describeCookie(customer: Registration | undefined): string {
  return customer ? `The cookie now names ${customer.tenant.name}.` : 'The cookie is not set yet.';
}
