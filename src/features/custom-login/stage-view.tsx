import type { Dispatch, ReactNode } from 'react';
import type { Answer } from '../../control/call-control.ts';
import { AppLinks } from './app-links.tsx';
import { logIn, verifyFactor } from './app-server.ts';
import { postByCors } from './create-session.ts';
import { CredentialsForm } from './credentials-form.tsx';
import { FactorForm } from './factor-form.tsx';
import { mockFailure } from './failures.ts';
import { recordFormPost } from './form-post-record.ts';
import type { LoginProgress, LoginEvent } from './login-progress.ts';
import type { Reply } from './messages.ts';
import { SessionForm } from './session-form.tsx';
import { usePushAnswer } from './use-push-answer.ts';

export function StageView({
  progress,
  dispatch,
}: {
  progress: LoginProgress;
  dispatch: Dispatch<LoginEvent>;
}): ReactNode {
  const { stage, calls, busy } = progress;
  usePushAnswer(progress, dispatch);

  function run(action: () => Promise<LoginEvent>): void {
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
          onVerify={(deviceId, otp) =>
            run(async () => eventOf(await verifyFactor(stage.challenge, deviceId, otp), deviceId))
          }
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

function eventOf(answer: Answer<Reply>, deviceId?: number): LoginEvent {
  return answer.status === 'ok'
    ? { type: 'answered', reply: answer.value, deviceId }
    : { type: 'failed', failure: mockFailure(answer.failure) };
}
