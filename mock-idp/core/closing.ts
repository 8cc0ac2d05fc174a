/** Lets a host end the work that goes on after responses, so that no call or timer outlives the mock. */
export interface Closing {
  readonly isClosed: boolean;
  close(): void;
  /** Calls `stop` when the mock closes, or at once if it has. The result takes `stop` off the list. */
  onClose(stop: () => void): () => void;
  /** Resolves after the time, or as soon as the mock closes. */
  wait(milliseconds: number): Promise<void>;
}

export function createClosing(): Closing {
  const stops = new Set<() => void>();
  let isClosed = false;
  const onClose: Closing['onClose'] = (stop) => {
    if (isClosed) stop();
    else stops.add(stop);
    return () => void stops.delete(stop);
  };
  return {
    get isClosed() {
      return isClosed;
    },
    close() {
      isClosed = true;
      for (const stop of stops) stop();
    },
    onClose,
    wait: (milliseconds) =>
      new Promise((resolve) => {
        const end = (): void => {
          clearTimeout(timer);
          stops.delete(end);
          resolve();
        };
        const timer = setTimeout(end, milliseconds);
        onClose(end);
      }),
  };
}
