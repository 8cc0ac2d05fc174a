import { type Dispatch, useEffect } from 'react';
import { pollPush } from './app-server.ts';
import { mockFailure } from './failures.ts';
import type { LoginEvent, LoginProgress } from './login-progress.ts';
import { PROTECT } from './messages.ts';

const POLL_MILLISECONDS = 1500;

/** Asks for the answer while a push is pending. Only the call that gets an answer joins the list of calls. */
export function usePushAnswer({ stage, busy }: LoginProgress, dispatch: Dispatch<LoginEvent>): void {
  useEffect(() => {
    if (stage.name !== 'factor' || busy) return undefined;
    const { challenge, pending } = stage;
    const device = challenge.devices.find(({ device_id }) => device_id === pending?.deviceId);
    if (device?.device_type !== PROTECT) return undefined;
    let wanted = true;

    async function wait(deviceId: number): Promise<void> {
      await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
      if (!wanted) return;
      const answer = await pollPush(challenge, deviceId);
      if (!wanted) return;
      if (answer.status === 'failed') dispatch({ type: 'failed', failure: mockFailure(answer.failure) });
      else if (answer.value.outcome.kind !== 'pending') dispatch({ type: 'push-ended', reply: answer.value });
      else await wait(deviceId);
    }

    void wait(device.device_id);
    return () => void (wanted = false);
  }, [stage, busy, dispatch]);
}
