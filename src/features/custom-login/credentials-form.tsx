import { useState, type ReactNode } from 'react';
import { TextField } from '../../ui/controls.tsx';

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
        value={username}
        required
        onChange={({ target }) => setUsername(target.value)}
      />
      <TextField
        label="Password"
        name="password"
        type="password"
        autoComplete="current-password"
        value={password}
        required
        onChange={({ target }) => setPassword(target.value)}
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
