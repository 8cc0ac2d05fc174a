import { useCallback, useRef, useState } from 'react';
import { type LabRecord, labStore } from './lab-record.ts';

/** Per tab, so that opening the lab in a second one does not end the launch in the first. */
const store = labStore(() => sessionStorage);

export interface LabMemory {
  record: LabRecord;
  /** False once the browser has refused to store the record. */
  kept: boolean;
  update: (change: (record: LabRecord) => LabRecord) => void;
}

export function useLabRecord(): LabMemory {
  const [state, setState] = useState(() => {
    const record = store.read();
    return { record, kept: store.write(record) };
  });
  const latest = useRef(state.record);
  // Written at once rather than in an effect: a launch leaves the page before the next render.
  const update = useCallback<LabMemory['update']>((change) => {
    latest.current = change(latest.current);
    setState({ record: latest.current, kept: store.write(latest.current) });
  }, []);
  return { ...state, update };
}
