import type { ReactNode } from 'react';
import type { PassedCheck, SentValues, SignInHistory } from '../../auth/sign-in-history.ts';
import { actionDescriptions, checkDescriptions } from './history-wording.ts';
import './how-you-signed-in.css';

export function HowYouSignedIn({ history }: { history?: SignInHistory }): ReactNode {
  return (
    <section className="card sign-in-history" aria-labelledby="how-you-signed-in">
      <h2 id="how-you-signed-in">How you signed in</h2>
      {history ? (
        <div className="grid">
          <div>
            <h3>Redux actions before the redirect</h3>
            <Actions types={history.actionsBeforeRedirect} start={1} />
            <h3>Sent to the provider</h3>
            <Sent {...history.sent} />
            <h3>Redux actions after the redirect</h3>
            <Actions types={history.actionsAfterRedirect} start={history.actionsBeforeRedirect.length + 1} />
          </div>
          <div>
            <h3>Checks that the response passed</h3>
            <Checks checks={history.checks} />
          </div>
        </div>
      ) : (
        <p className="muted">This sign-in was not recorded. Sign in again to see the steps.</p>
      )}
    </section>
  );
}

function Actions({ types, start }: { types: string[]; start: number }): ReactNode {
  return (
    <ol start={start}>
      {types.map((type, index) => (
        <li key={index}>
          <code>{type}</code>
          <div className="muted small">{actionDescriptions[type]}</div>
        </li>
      ))}
    </ol>
  );
}

function Sent({ state, nonce, codeChallenge }: SentValues): ReactNode {
  return (
    <dl>
      <SentValue name="state" value={state} purpose="ties the response to this tab" />
      <SentValue name="nonce" value={nonce} purpose="ties the ID token to this sign-in" />
      {codeChallenge && (
        <SentValue name="code_challenge" value={codeChallenge} purpose="is the hash of the secret verifier" />
      )}
    </dl>
  );
}

function SentValue({ name, value, purpose }: Record<'name' | 'value' | 'purpose', string>): ReactNode {
  return (
    <>
      <dt>
        <code>{name}</code> <span className="muted small">{purpose}</span>
      </dt>
      <dd>
        <code>{value}</code>
      </dd>
    </>
  );
}

function Checks({ checks }: { checks: PassedCheck[] }): ReactNode {
  return (
    <ul>
      {checks.map(({ name, value }) => (
        <li key={name}>
          {checkDescriptions[name]} {value && <code className="muted">{value}</code>}
        </li>
      ))}
    </ul>
  );
}
