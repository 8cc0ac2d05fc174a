import { useState, type ReactElement } from 'react';
import { useAuthDispatch } from '../../auth/react/hooks.ts';
import { signOutHere } from '../../auth/state/sign-out.ts';

type Reset = { status: 'idle' | 'done' } | { status: 'failed'; cause: string };

export function CleanSlate({ resetUrl }: { resetUrl: string }): ReactElement {
  const dispatch = useAuthDispatch();
  const [reset, setReset] = useState<Reset>({ status: 'idle' });

  async function startOver(): Promise<void> {
    setReset({ status: 'idle' });
    await dispatch(signOutHere());
    setReset(await resetMock(resetUrl));
  }

  return (
    <div className="actions">
      <button type="button" className="button secondary" onClick={() => void startOver()}>
        Start from a clean slate
      </button>
      <span role="status" className="muted">
        {reset.status === 'done'
          ? 'You are signed out everywhere, and the demo world is as it began.'
          : 'Sessions carry over, so a second path skips the sign-in pages.'}
      </span>
      {reset.status === 'failed' && (
        <span role="alert">
          The mock was not reset: {reset.cause}. Check that it is running, then try again.
        </span>
      )}
    </div>
  );
}

async function resetMock(url: string): Promise<Reset> {
  try {
    const response = await fetch(url, { method: 'POST' });
    return response.ok
      ? { status: 'done' }
      : { status: 'failed', cause: `${url} answered ${response.status}` };
  } catch {
    return { status: 'failed', cause: `${url} could not be reached` };
  }
}
