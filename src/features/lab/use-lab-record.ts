import { useCallback, useRef, useState } from 'react';
import { type LabRecord, labStore } from './lab-record.ts';

/** Each tab has its own record, so that opening the lab in a second tab does not end the first tab's launch. */
const store = labStore(() => sessionStorage);

export interface StoredLabRecord {
  record: LabRecord;
  /** False once the browser has refused to store the record. */
  kept: boolean;
  update: (change: (record: LabRecord) => LabRecord) => void;
}

export function useLabRecord(): StoredLabRecord {
  const [state, setState] = useState(() => {
    const record = store.read();
    return { record, kept: store.write(record) };
  });
  const latest = useRef(state.record);
  // Written at once rather than in an effect: a launch leaves the page before the next render.
  const update = useCallback<StoredLabRecord['update']>((change) => {
    latest.current = change(latest.current);
    setState({ record: latest.current, kept: store.write(latest.current) });
  }, []);
  return { ...state, update };
}
