import { type ReactNode, useEffect, useState } from 'react';

const LABELS = { idle: 'Copy', copied: 'Copied', failed: 'Select it to copy' };

/** `name` tells a screen reader what the button copies. */
export function CopyButton({ text, name }: { text: string; name: string }): ReactNode {
  const [status, setStatus] = useState<keyof typeof LABELS>('idle');
  useEffect(() => {
    if (status !== 'copied') return;
    const timer = setTimeout(() => setStatus('idle'), 2000);
    return () => clearTimeout(timer);
  }, [status]);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setStatus('copied');
    } catch {
      // Browsers deny the clipboard to a page on plain http, unless it is on localhost.
      setStatus('failed');
    }
  }

  return (
    <button type="button" className="button secondary compact" onClick={() => void copy()}>
      <span aria-live="polite">{LABELS[status]}</span> <span className="visually-hidden">{name}</span>
    </button>
  );
}
