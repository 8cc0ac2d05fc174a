import { useState, type ReactNode } from 'react';

const DEMO_PASSWORD = 'launch-path-demo';
const DEMO_USERS = ['local.user', 'mfa.user', 'locked.user'];

interface Props {
  busy?: boolean;
  onSubmit(username: string, password: string): void;
}

export function CredentialsForm({ busy, onSubmit }: Props): ReactNode {
  const [username, setUsername] = useState('');
  const [password, setPassword] = useState('');

  function fillIn(demoUser: string): void {
    setUsername(demoUser);
    setPassword(DEMO_PASSWORD);
  }

  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit(username, password);
      }}
    >
      <label className="field">
        Username or email
        <input
          name="username"
          autoComplete="username"
          autoCapitalize="none"
          required
          value={username}
          onChange={(event) => setUsername(event.target.value)}
        />
      </label>
      <label className="field">
        Password
        <input
          name="password"
          type="password"
          autoComplete="current-password"
          required
          value={password}
          onChange={(event) => setPassword(event.target.value)}
        />
      </label>
      <div className="actions">
        <button className="button" aria-disabled={busy}>
          Log in
        </button>
      </div>
      <div className="actions small">
        <span className="muted">Fill in a demo user:</span>
        {DEMO_USERS.map((name) => (
          <button key={name} type="button" className="link" onClick={() => fillIn(name)}>
            {name}
          </button>
        ))}
      </div>
    </form>
  );
}
