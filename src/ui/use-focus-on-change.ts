import { type RefObject, useEffect, useRef } from 'react';

/** A ref whose element takes the focus whenever `view` changes, but not on the first render. */
export function useFocusOnChange<T extends HTMLElement>(
  view: string,
  { preventScroll }: FocusOptions = {},
): RefObject<T | null> {
  const element = useRef<T>(null);
  const shown = useRef(view);
  useEffect(() => {
    if (shown.current !== view) element.current?.focus({ preventScroll });
    shown.current = view;
  }, [view, preventScroll]);
  return element;
}
