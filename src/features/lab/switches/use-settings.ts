import type { ArmedFault, LabHub, SampleHook, Sms } from '../../../../mock-idp/control/types.ts';
import { useControl } from '../../../control/use-control.ts';

/** What the switches show, beyond what `GET /lab` gives. */
export interface Settings {
  armed: ArmedFault[];
  /** How far the mock's clock is ahead, in seconds. */
  offset: number;
  hook?: SampleHook;
  inbox: Sms[];
  reloadInbox: () => void;
  reload: () => void;
}

export function useSettings(hub: LabHub): Settings {
  const [armed = [], reloadArmed] = useValue<ArmedFault[]>('/faults/armed');
  const [clock, reloadClock] = useValue<{ offset_seconds: number }>('/clock');
  const [hook, reloadHook] = useValue<SampleHook>(`/sample-hook?tenant=${hub.key}`);
  const [inbox = [], reloadInbox] = useValue<Sms[]>('/inbox');
  function reload(): void {
    for (const each of [reloadArmed, reloadClock, reloadHook, reloadInbox]) each();
  }
  return { armed, offset: clock?.offset_seconds ?? 0, hook, inbox, reloadInbox, reload };
}

/** Ignores a failure, because `GET /lab` then fails too and the page reports that. */
function useValue<T>(path: string): [T | undefined, reload: () => void] {
  const [loaded, reload] = useControl<T>(path);
  return [loaded.status === 'ok' ? loaded.value : undefined, reload];
}
