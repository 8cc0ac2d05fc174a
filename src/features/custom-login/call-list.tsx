import type { ReactNode } from 'react';
import type { Call } from './messages.ts';

export function CallList({ calls }: { calls: Call[] }): ReactNode {
  return (
    <section className="card" aria-labelledby="login-calls">
      <h2 id="login-calls">Calls</h2>
      <p className="muted small">Each call to the tenant appears here, with its secrets masked.</p>
      {calls.map((call, index) => (
        <CallDetails key={index} call={call} />
      ))}
    </section>
  );
}

function CallDetails({ call }: { call: Call }): ReactNode {
  const { step, method, url, headers, body, status, answer } = call;
  const head = [`${method} ${url}`, ...Object.entries(headers).map(([name, value]) => `${name}: ${value}`)];
  return (
    <details className="login-call">
      <summary>
        <span className="badge">Step {step}</span>{' '}
        <code>
          {method} {new URL(url).pathname}
        </code>{' '}
        <span className={status && status < 400 ? 'badge' : 'badge refused'}>{status ?? 'failed'}</span>
      </summary>
      <h3>Request, from the {step === '5' ? 'browser' : 'app server'}</h3>
      <pre>{[head.join('\n'), body].filter(Boolean).join('\n\n')}</pre>
      <h3>Answer</h3>
      <pre>
        {answer ?? (status === 200 ? 'No body: only the session cookie.' : 'This page cannot read it.')}
      </pre>
    </details>
  );
}
