import type { ReactNode } from 'react';

interface Props {
  title: string;
  message: string;
  /** Use h2 on a page that has a heading of its own. */
  heading?: 'h1' | 'h2';
  /** The buttons or links that let the person continue. */
  children: ReactNode;
}

export function FailureCard({ title, message, heading: Heading = 'h1', children }: Props): ReactNode {
  return (
    <div role="alert" className="card failure">
      <Heading>{title}</Heading>
      <p>{message}</p>
      <div className="actions">{children}</div>
    </div>
  );
}
