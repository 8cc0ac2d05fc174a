import { useState, type ReactNode } from 'react';
import { TextField } from './text-field.tsx';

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
      <TextField
        label="Username or email"
        name="username"
        autoComplete="username"
        autoCapitalize="none"
        value={username}
        onChange={setUsername}
      />
      <TextField
        label="Password"
        name="password"
        type="password"
        autoComplete="current-password"
        value={password}
        onChange={setPassword}
      />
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
