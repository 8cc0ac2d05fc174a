// The report as one page. Its text needs no script; src/audit-report/ adds the styles and draws the diagrams.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { type Content, Html, html } from '../../../core/pages/html.ts';
import { packageFile } from '../../node/package-files.ts';
import type { AuditCase, AnyAuditResult } from '../result.ts';
import { withoutSecrets } from './without-secrets.ts';
import {
  casesWith,
  explanationOf,
  headingsOf,
  flowOf,
  mostUrgentFirst,
  tallyOf,
  titleOf,
} from './wording.ts';

const ABOUT_TOKENS =
  'The diagrams mask passwords and secrets. They show the codes, tokens and assertions that the mock issued.';
const ABOUT_ANSWERS =
  "The diagrams mask the token and the headers. They show the server's answers, with any accounts that it listed.";

export function renderHtml(audit: AnyAuditResult): string {
  const result = withoutSecrets(audit);
  // Either of these inside a script would change where the HTML parser ends it (HTML §4.12.1.3).
  const script = builtFile('report.js').replace(/<(?=\/script|!--)/gi, '\\x3C');
  const style = builtFile('report.css');
  const policy = `default-src 'none'; img-src data:; script-src ${hashOf(script)}; style-src ${hashOf(style)}`;
  const explained = casesWith(result, 'fail', 'warn');
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${policy}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${titleOf(result)}</title>
        <link rel="icon" href="data:," />
        ${new Html(`<style>${style}</style>`)}
      </head>
      <body>
        <main class="report">
          ${heading(result)} ${findings(result)} ${verdicts(result, explained)}
          ${explained.map((each) => explanation(each, result))}
          ${explained.length > 0 && html`<p class="muted">${result.protocol === 'scim' ? ABOUT_ANSWERS : ABOUT_TOKENS}</p>`}
        </main>
        ${explained.length > 0 && new Html(`<script>${script}</script>`)}
      </body>
    </html>`.markup;
}

function heading(result: AnyAuditResult): Html {
  return html`<header>
    <h1>${titleOf(result)}</h1>
    <p class="tally">${tallyOf(result)}</p>
    ${facts([
      result.protocol === 'scim' ? ['SCIM URL', result.scimUrl] : ['Start URL', result.startUrl],
      ['Protocol', flowOf(result)],
      ['User', `${result.user}, in the tenant ${result.app.tenant}`],
      ['Started', `${result.startedAt.slice(0, 16).replace('T', ' ')} UTC`],
    ])}
  </header>`;
}

function findings(result: AnyAuditResult): Content {
  if (result.findings.length === 0) return undefined;
  return html`<section class="card">
    <h2>${headingsOf(result).findings}</h2>
    ${facts(result.findings.map(({ name, detail }) => [name, detail]))}
  </section>`;
}

function verdicts(result: AnyAuditResult, explained: AuditCase[]): Html {
  const row = (each: AuditCase): Html =>
    html`<tr>
      <td>${badge(each)}</td>
      <th scope="row">
        ${explained.includes(each) ? html`<a href="#${each.fault}">${each.fault}</a>` : each.fault}
      </th>
      <td>${each.detail}</td>
    </tr>`;
  return html`<section class="card">
    <h2>Verdicts</h2>
    <table class="verdicts">
      <thead>
        <tr>
          <th scope="col">Verdict</th>
          <th scope="col">${headingsOf(result).cases}</th>
          <th scope="col">Observed</th>
        </tr>
      </thead>
      <tbody>
        ${mostUrgentFirst(result).map(row)}
      </tbody>
    </table>
  </section>`;
}

function explanation(each: AuditCase, { tenants }: AnyAuditResult): Html {
  const trace = JSON.stringify({ steps: each.steps, tenants }).replaceAll('<', '\\u003c');
  return html`<section id="${each.fault}" class="case">
    <h2>${badge(each)} ${each.fault}</h2>
    ${facts(explanationOf(each))}
    <div data-diagram="${each.fault}">
      <p class="muted">The sequence diagram needs JavaScript, which this viewer does not run.</p>
      ${new Html(`<script type="application/json">${trace}</script>`)}
    </div>
  </section>`;
}

function badge({ verdict }: AuditCase): Html {
  return html`<span class="badge" data-verdict="${verdict}">${verdict}</span>`;
}

function facts(rows: [string, string][]): Html {
  const row = ([label, text]: [string, string]): Html =>
    html`<dt>${label}</dt>
      <dd data-label="${label}">${text}</dd>`;
  return html`<dl class="facts">${rows.map(row)}</dl>`;
}

function builtFile(name: string): string {
  const file = packageFile(`dist/report/${name}`);
  if (!existsSync(file)) throw new Error(`The HTML report needs ${file}. Run "npm run build".`);
  return readFileSync(file, 'utf8');
}

function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}
