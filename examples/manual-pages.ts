// What the tests of the manual share. Every path is relative to the repository's root.
import { readdirSync, readFileSync } from 'node:fs';

export const ROOT = new URL('../', import.meta.url);

export function read(path: string): string {
  return readFileSync(new URL(path, ROOT), 'utf8');
}

export function filesIn(folder: string): string[] {
  return readdirSync(new URL(folder, ROOT), { recursive: true, encoding: 'utf8' }).map(
    (name) => `${folder}/${name.replaceAll('\\', '/')}`,
  );
}

export const pages = ['README.md', ...filesIn('docs').filter((path) => path.endsWith('.md'))];
