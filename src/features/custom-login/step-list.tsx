import type { ReactNode } from 'react';
import type { Stage } from './login-progress.ts';

const STEPS = [
  'The user submits credentials',
  'The app server calls the API, and verifies a factor if asked',
  'The app server receives a session token',
  'It hands the token to this page',
  'The browser posts the token to the tenant',
  'The tenant starts a session',
];

const STEPS_DONE: Record<Stage['name'], number> = { credentials: 0, factor: 1, token: 4, 'signed-in': 6 };

export function StepList({ stage }: { stage: Stage }): ReactNode {
  const done = STEPS_DONE[stage.name];
  return (
    <ol className="login-steps small" aria-label="Steps">
      {STEPS.map((text, index) => (
        <li
          key={text}
          className={index < done ? 'done' : undefined}
          aria-current={index === done ? 'step' : undefined}
        >
          {text}
        </li>
      ))}
    </ol>
  );
}
