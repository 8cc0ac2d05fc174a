import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];

/**
 * Finds a Chromium: the one in `CHROMIUM_PATH`, an installed one, or else Playwright's. It has a window, unless the
 * caller is `headless`.
 */
export async function findBrowser(env: NodeJS.ProcessEnv, { headless = false } = {}): Promise<string> {
  const { CHROMIUM_PATH: chosen, PATH: path = '' } = env;
  if (chosen && !existsSync(chosen)) throw new Error(`CHROMIUM_PATH is ${chosen}, but no such file exists.`);
  const windowsFolders = [env.LOCALAPPDATA, env.PROGRAMFILES, env['PROGRAMFILES(X86)']].flatMap(
    (each) => each ?? [],
  );
  const names = headless ? ['chromium-headless-shell', ...NAMES] : NAMES;
  const installed = [
    ...names.flatMap((name) => path.split(delimiter).map((folder) => join(folder, name))),
    ...['Chromium', 'Google Chrome', 'Microsoft Edge'].map(
      (app) => `/Applications/${app}.app/Contents/MacOS/${app}`,
    ),
    ...['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'].flatMap((file) =>
      windowsFolders.map((folder) => join(folder, file)),
    ),
  ];
  const found = chosen || (installed.find((file) => existsSync(file)) ?? (await playwrightsChromium()));
  if (found && existsSync(found)) return found;
  throw new Error('Found no Chromium, Chrome or Edge. Install one, or name its file in CHROMIUM_PATH.');
}

function playwrightsChromium(): Promise<string | undefined> {
  return import('@playwright/test').then(
    ({ chromium }) => chromium.executablePath(),
    () => undefined,
  );
}
