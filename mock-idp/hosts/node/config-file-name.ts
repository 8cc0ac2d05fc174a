/** The file that `init` writes, and that `check` and the Vite plugin read if they are given no other. */
export const DEFAULT_CONFIG_FILE = 'launchpath.yaml';

export function unusedConfigNote(howToUse: string): string {
  return `Launchpath serves the demo world, and ${DEFAULT_CONFIG_FILE} is not in use. To use that file, ${howToUse}.`;
}
