import { type RefObject, type UIEvent, useLayoutEffect, useRef } from 'react';
import type { Arrow } from './sequence.ts';

interface Following {
  frame: RefObject<HTMLDivElement | null>;
  onScroll: (event: UIEvent) => void;
}

/** Scrolls the diagram's frame to new arrows, and to the selected one. */
export function useFollowing(arrows: Arrow[], selected: Arrow): Following {
  const frame = useRef<HTMLDivElement>(null);
  const atEnd = useRef(true);

  // New steps stay in view, unless the reader has scrolled back.
  useLayoutEffect(() => {
    if (atEnd.current) frame.current?.scrollTo({ top: frame.current.scrollHeight });
  }, [arrows]);
  useLayoutEffect(() => {
    if (frame.current) reveal(frame.current);
  }, [selected.id]);

  function onScroll({ currentTarget: box }: UIEvent): void {
    atEnd.current = box.scrollHeight - box.scrollTop - box.clientHeight < 8;
  }
  return { frame, onScroll };
}

/** Scrolls only the frame. `scrollIntoView` would scroll the whole page too. */
function reveal(frame: HTMLElement): void {
  const row = frame.querySelector<HTMLElement>('[aria-selected=true]');
  const lanes = frame.querySelector<HTMLElement>('.lanes');
  if (!row || !lanes) return;
  const least = row.offsetTop + row.offsetHeight - frame.clientHeight;
  frame.scrollTo({ top: Math.min(Math.max(frame.scrollTop, least), row.offsetTop - lanes.offsetHeight) });
}
