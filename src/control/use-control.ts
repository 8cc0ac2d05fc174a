import { useCallback, useEffect, useState } from 'react';
import { type Answer, callControl } from './call-control.ts';

export type Loaded<T> = Answer<T> | { status: 'loading' };

/** Returns the answer to a GET of the control API, and a function to reload it. The old answer stays during a reload. */
export function useControl<T>(path: string): [Loaded<T>, reload: () => void] {
  const [loaded, setLoaded] = useState<Loaded<T>>({ status: 'loading' });
  const [round, setRound] = useState(0);
  useEffect(() => {
    let wanted = true;
    void callControl<T>(path).then((answer) => wanted && setLoaded(answer));
    return () => void (wanted = false);
  }, [path, round]);
  return [loaded, useCallback(() => setRound((count) => count + 1), [])];
}
