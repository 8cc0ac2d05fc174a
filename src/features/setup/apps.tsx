import { type ReactNode, startTransition, useState } from 'react';
import { useSearchParams } from 'react-router-dom';
import type { TenantInfo } from '../../../mock-idp/control/types.ts';
import { useFocusOnChange } from '../../ui/use-focus-on-change.ts';
import { AddUrlForm } from './add-url-form.tsx';
import type { AppChoice } from './app-urls.ts';
import { AppValues } from './app-values.tsx';
import { RegisterForm } from './register-form.tsx';
import { RemoveApp } from './remove-app.tsx';

/** The last change that was made here. `count` rises with each, so that the app's forms and values load again. */
interface Outcome {
  count: number;
  lines: string[];
}

export function Apps({ tenants, reload }: { tenants: TenantInfo[]; reload: () => void }): ReactNode {
  const [query, setQuery] = useSearchParams();
  const [outcome, setOutcome] = useState<Outcome>({ count: 0, lines: [] });
  const notice = useFocusOnChange<HTMLDivElement>(String(outcome.count));
  const choices = tenants.flatMap(({ key, apps }) =>
    apps.map((app): AppChoice => ({ key: `${key}/${app.id}`, tenant: key, app })),
  );
  const named = choices.find(({ key }) => key === query.get('app'));
  // Just after a registration, the list does not hold the new app yet.
  const chosen = named ?? (outcome.lines.length > 0 && query.has('app') ? undefined : choices[0]);

  function changed(app: string | undefined, ...lines: string[]): void {
    // The router changes the query in a transition, and the forms must not be refilled from the old query.
    startTransition(() => {
      setQuery(app ? { app } : {}, { replace: true });
      setOutcome({ count: outcome.count + 1, lines });
    });
    reload();
  }
  function choose(app: string): void {
    setOutcome({ ...outcome, lines: [] });
    setQuery({ app }, { replace: true });
  }

  return (
    <>
      {!(named && query.has('url')) && (
        <RegisterForm
          tenants={tenants}
          onRegistered={(tenant, { id, name, warnings = [] }) =>
            changed(
              `${tenant}/${id}`,
              `${name} is registered. Copy these values into its settings.`,
              ...warnings,
            )
          }
        />
      )}
      <section className="card stack" aria-label="Values">
        <h2>Registered apps</h2>
        <div role="status" className="setup-notice" ref={notice} tabIndex={-1}>
          {outcome.lines.map((line) => (
            <p key={line}>{line}</p>
          ))}
        </div>
        {choices.length === 0 && <p>There is no app yet.</p>}
        {chosen && <AppPicker tenants={tenants} value={chosen.key} choose={choose} />}
        {chosen && (
          <div className="stack" key={`${chosen.key} ${outcome.count}`}>
            <AddUrlForm
              choice={chosen}
              onAdded={(url) => changed(chosen.key, `${chosen.app.name} accepts ${url}.`)}
            />
            <AppValues tenant={chosen.tenant} app={chosen.app.id} />
            <RemoveApp
              choice={chosen}
              onRemoved={() => changed(undefined, `${chosen.app.name} is removed.`)}
            />
          </div>
        )}
      </section>
    </>
  );
}

interface PickerProps {
  tenants: TenantInfo[];
  value: string;
  choose: (key: string) => void;
}

function AppPicker({ tenants, value, choose }: PickerProps): ReactNode {
  return (
    <label className="field setup-picker">
      App
      <select value={value} onChange={(event) => choose(event.target.value)}>
        {tenants.map(({ key, name, apps }) => (
          <optgroup key={key} label={name}>
            {apps.map((app) => (
              <option key={app.id} value={`${key}/${app.id}`}>
                {app.name} · {app.type_label}
              </option>
            ))}
          </optgroup>
        ))}
      </select>
    </label>
  );
}
