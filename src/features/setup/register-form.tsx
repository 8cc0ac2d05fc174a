import { type ChangeEvent, type ReactNode, useState } from 'react';
import { useSearchParams } from 'react-router-dom';
import type { SavedApp, TenantInfo } from '../../../mock-idp/control/types.ts';
import { callControl } from '../../control/call-control.ts';
import { ChangeFailure } from '../../control/change-failure.tsx';
import { useChange } from '../../control/use-change.ts';
import { Menu, TextField } from '../../ui/controls.tsx';
import { APP_TYPES, type AppDraft, appFrom, AUTH_METHODS, defaultName, draftFrom } from './app-draft.ts';

interface Props {
  tenants: TenantInfo[];
  onRegistered: (tenant: string, app: SavedApp) => void;
}

/** Gives the props that tie a text input or a menu to one key of the draft. */
interface DraftBinding {
  text(key: keyof AppDraft): { value: string; onChange: (event: ChangeEvent<{ value: string }>) => void };
  menu(key: keyof AppDraft): { value: string; onChange: (value: string) => void };
}

export function RegisterForm({ tenants, onRegistered }: Props): ReactNode {
  const [query] = useSearchParams();
  const keys = tenants.map(({ key }) => key);
  const [draft, setDraft] = useState(() => draftFrom(query, keys));
  const change = useChange();
  const bind: DraftBinding = {
    text: (key) => ({
      value: draft[key],
      onChange: ({ target }) => setDraft({ ...draft, [key]: target.value }),
    }),
    menu: (key) => ({ value: draft[key], onChange: (value) => setDraft({ ...draft, [key]: value }) }),
  };
  const registered = (app: SavedApp): void => {
    setDraft(draftFrom(new URLSearchParams({ tenant: draft.tenant }), keys));
    onRegistered(draft.tenant, app);
  };

  return (
    <form
      className="card stack"
      aria-labelledby="register-heading"
      onSubmit={(event) => {
        event.preventDefault();
        change.run(() => callControl<SavedApp>('/apps', 'POST', appFrom(draft)), registered);
      }}
    >
      <h2 id="register-heading">Register your app</h2>
      {query.has('client_id') && (
        <p>
          These values come from the request that was refused, and nothing is registered yet. If your app has
          a client secret, choose how it is sent and paste it.
        </p>
      )}
      <div className="setup-fields">
        <Menu label="Protocol" options={Object.entries(APP_TYPES)} {...bind.menu('type')} />
        <TextField label="Name" placeholder={defaultName(draft)} {...bind.text('name')} />
        <Menu label="Tenant" options={tenants.map(({ key, name }) => [key, name])} {...bind.menu('tenant')} />
      </div>
      {draft.type === 'saml' ? (
        <label className="field">
          SP metadata
          <textarea
            required
            rows={6}
            spellCheck={false}
            placeholder="Paste the XML"
            {...bind.text('metadata')}
          />
        </label>
      ) : (
        <ClientFields bind={bind} />
      )}
      <ChangeFailure change={change} />
      <div className="actions">
        <button className="button" aria-disabled={change.busy}>
          Register
        </button>
      </div>
    </form>
  );
}

function ClientFields({ bind }: { bind: DraftBinding }): ReactNode {
  const placeholder = 'Leave empty to get a new one';
  return (
    <>
      <TextField
        label="Redirect URI"
        required
        inputMode="url"
        placeholder="http://localhost:8080/callback"
        {...bind.text('redirect_uri')}
      />
      <div className="setup-fields">
        <TextField label="Client id" placeholder={placeholder} {...bind.text('client_id')} />
        <Menu label="Client authentication" options={Object.entries(AUTH_METHODS)} {...bind.menu('auth')} />
        {bind.menu('auth').value !== 'none' && (
          <TextField label="Client secret" placeholder={placeholder} {...bind.text('client_secret')} />
        )}
      </div>
    </>
  );
}
