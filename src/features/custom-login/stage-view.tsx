import type { Dispatch, ReactNode } from 'react';
import { AppLinks } from './app-links.tsx';
import { logIn, type Result, verifyFactor } from './app-server.ts';
import { postByCors } from './create-session.ts';
import { CredentialsForm } from './credentials-form.tsx';
import { FactorForm } from './factor-form.tsx';
import { recordFormPost } from './form-post-record.ts';
import type { Reply } from './messages.ts';
import { SessionForm } from './session-form.tsx';
import type { Walk, WalkEvent } from './walk.ts';

export function StageView({ walk, dispatch }: { walk: Walk; dispatch: Dispatch<WalkEvent> }): ReactNode {
  const { stage, calls, busy } = walk;

  function run(action: () => Promise<WalkEvent>): void {
    if (busy) return;
    dispatch({ type: 'asked' });
    void action().then(dispatch);
  }

  switch (stage.name) {
    case 'credentials':
      return (
        <CredentialsForm
          busy={busy}
          onSubmit={(name, password) => run(() => logIn(name, password).then(eventOf))}
        />
      );
    case 'factor':
      return (
        <FactorForm
          challenge={stage.challenge}
          pending={stage.pending}
          busy={busy}
          onVerify={(deviceId, otp) => run(() => verifyFactor(stage.challenge, deviceId, otp).then(eventOf))}
          onFailure={(failure) => dispatch({ type: 'failed', failure })}
        />
      );
    case 'token':
      return (
        <SessionForm
          login={stage.login}
          busy={busy}
          onFormPost={() => recordFormPost(stage.login, calls)}
          onCors={() => run(async () => ({ type: 'token-posted', call: await postByCors(stage.login) }))}
        />
      );
    case 'signed-in':
      return <AppLinks account={stage.account} />;
  }
}

function eventOf(result: Result<Reply>): WalkEvent {
  return 'failure' in result
    ? { type: 'failed', failure: result.failure }
    : { type: 'answered', reply: result.value };
}
