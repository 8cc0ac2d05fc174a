import { useCallback, useEffect, useRef, useState } from 'react';
import type { ControlError } from '../../mock-idp/control/types.ts';
import { callControl, NO_ANSWER } from './call-control.ts';
import { readTrace, type Trace } from './read-trace.ts';

const POLL_MS = 1000;

export interface LiveTraceState {
  /** The trace as it was last read. It is kept while the mock does not answer. */
  trace?: Trace;
  failure?: ControlError;
  refresh: () => void;
}

/** Polls while the page is visible. */
export function useLiveTrace(sandbox: string | undefined): LiveTraceState {
  const [trace, setTrace] = useState<Trace>();
  const [failure, setFailure] = useState<ControlError>();
  const [round, setRound] = useState(0);
  const known = useRef<Trace>(undefined);
  const refresh = useCallback(() => setRound((count) => count + 1), []);

  useEffect(() => {
    let wanted = true;
    let timer: ReturnType<typeof setTimeout> | undefined;
    async function poll(): Promise<void> {
      if (document.hidden) return;
      const answer = await readTrace((path) => callControl(path, 'GET', undefined, sandbox), known.current);
      if (!wanted) return;
      if (answer.status === 'ok') setTrace((known.current = answer.value));
      setFailure(answer.status === 'failed' ? answer.failure : undefined);
      // Polling stops at a refusal, because each retry would be refused too and add a line to the mock's terminal.
      if (answer.status === 'ok' || answer.failure.reason === NO_ANSWER)
        timer = setTimeout(() => void poll(), POLL_MS);
    }
    void poll();
    document.addEventListener('visibilitychange', refresh);
    return () => {
      wanted = false;
      clearTimeout(timer);
      document.removeEventListener('visibilitychange', refresh);
    };
  }, [sandbox, round, refresh]);

  return { trace, failure, refresh };
}
