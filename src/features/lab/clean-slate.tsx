import { useState, type ReactElement } from 'react';

type Reset = { status: 'idle' | 'done' } | { status: 'failed'; cause: string };

export function CleanSlate({ resetUrl }: { resetUrl: string }): ReactElement {
  const [reset, setReset] = useState<Reset>({ status: 'idle' });

  async function startOver(): Promise<void> {
    setReset({ status: 'idle' });
    setReset(await resetMock(resetUrl));
  }

  return (
    <div className="clean-slate">
      <button type="button" className="button" onClick={() => void startOver()}>
        Start from a clean slate
      </button>
      <p role="status">
        {reset.status === 'done'
          ? 'You are signed out everywhere, and the demo world is as it began.'
          : 'Sessions carry over, so a second path skips the sign-in pages.'}
      </p>
      {reset.status === 'failed' && (
        <p role="alert">The mock was not reset: {reset.cause}. Check that it is running, then try again.</p>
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
