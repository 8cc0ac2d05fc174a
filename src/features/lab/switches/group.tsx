import type { ReactNode } from 'react';

/** Makes a control call, and then has the lab read the mock again. */
export type Send = (path: string, method: string, input?: object) => void;

interface Props {
  title: string;
  about: string;
  children?: ReactNode;
}

export function Group({ title, about, children }: Props): ReactNode {
  return (
    <section className="stack" aria-label={title}>
      <div>
        <h3>{title}</h3>
        <p className="muted small">{about}</p>
      </div>
      {children}
    </section>
  );
}
