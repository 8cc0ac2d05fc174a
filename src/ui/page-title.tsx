import { useEffect } from 'react';

/** Names the browser tab for as long as it is rendered. */
export function PageTitle({ children }: { children: string }): null {
  useEffect(() => {
    document.title = `${children} · Launchpath`;
    return () => {
      document.title = 'Launchpath';
    };
  }, [children]);
  return null;
}
