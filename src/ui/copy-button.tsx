import { type ReactNode, useEffect, useState } from 'react';

const LABELS = { idle: 'Copy', copied: 'Copied', failed: 'Select it to copy' };

/** `name` says what is copied, for those who cannot see what the button stands beside. */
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
      // Browsers keep the clipboard from pages on plain http, off localhost.
      setStatus('failed');
    }
  }

  return (
    <button type="button" className="button secondary compact" onClick={() => void copy()}>
      <span aria-live="polite">{LABELS[status]}</span> <span className="visually-hidden">{name}</span>
    </button>
  );
}
