export type LaunchPath = 'direct' | 'hub-tile' | 'relay-state' | 'initiate';

export interface LaunchLink {
  url: string;
  /** The URL in pieces, in order, each with what it says. */
  parts: { text: string; meaning: string }[];
}
