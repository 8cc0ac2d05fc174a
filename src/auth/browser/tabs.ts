import { isObject, isText } from '../json.ts';
import { isSession, type Session } from '../session.ts';

export type TabMessage =
  | { type: 'signed-out' }
  | { type: 'session-offered'; session: Session }
  | { type: 'session-wanted'; id: string };

/** The app's other tabs. */
export interface Tabs {
  post(message: TabMessage): void;
  /** Returns the function that stops listening. */
  listen(listener: (message: TabMessage) => void): () => void;
  /** Runs the task under a lock that all of the app's tabs share. */
  exclusively(task: () => Promise<void>): Promise<void>;
}

export function createTabs(namespace: string): Tabs {
  const channel = new BroadcastChannel(`${namespace}:v1`);
  return {
    post: (message) => channel.postMessage(message),
    listen(listener) {
      const receive = ({ data }: MessageEvent<unknown>): void => {
        if (isTabMessage(data)) listener(data);
      };
      channel.addEventListener('message', receive);
      return () => channel.removeEventListener('message', receive);
    },
    exclusively: (task) =>
      'locks' in navigator ? navigator.locks.request(`${namespace}:renewal`, task) : task(),
  };
}

function isTabMessage(value: unknown): value is TabMessage {
  if (!isObject(value)) return false;
  if (value.type === 'session-offered') return isSession(value.session);
  return value.type === 'session-wanted' ? isText(value.id) : value.type === 'signed-out';
}
