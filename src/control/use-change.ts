import { useState } from 'react';
import type { ControlError } from '../../mock-idp/control/types.ts';
import type { Answer } from './call-control.ts';

export interface Change {
  busy: boolean;
  /** Why the last call failed. */
  failure?: ControlError;
  /** Makes the call, unless one is under way, and passes on what a successful one gives. */
  run<T>(call: () => Promise<Answer<T>>, onDone?: (value: T) => void): void;
}

/** The state of a control call that a button or a form makes. */
export function useChange(): Change {
  const [state, setState] = useState<Omit<Change, 'run'>>({ busy: false });
  return {
    ...state,
    run(call, onDone) {
      if (state.busy) return;
      setState({ busy: true });
      void call().then((answer) => {
        setState({ busy: false, failure: answer.status === 'failed' ? answer.failure : undefined });
        if (answer.status === 'ok') onDone?.(answer.value);
      });
    },
  };
}
