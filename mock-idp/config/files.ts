// Reads the files that a config names, such as keys, metadata and hooks.
import { toBase64 } from '../formats/base64.ts';
import { decodeText } from '../formats/decode-text.ts';
import { messageOf } from '../formats/refusal.ts';
import { isKeyMaterial } from './pem.ts';
import type { Path, Problem } from './problems.ts';
import { type Mapping, mappingsAt } from './tree.ts';

/** How a host reads the files beside a config. Both methods throw if the file cannot be read. */
export interface ConfigFiles {
  /** Returns the file's absolute path. */
  locate(name: string): string;
  read(name: string): Uint8Array;
}

type Include = (value: string, files: ConfigFiles) => string;

/** Hook files are read again at each run, so the config keeps only their absolute paths. */
const wholePath: Include = (name, files) => files.locate(name.trim());

const keyOrCertificate: Include = (value, files) => {
  if (isKeyMaterial(value)) return value;
  const bytes = files.read(value.trim());
  const isDer = bytes[0] === 0x30 && bytes[1] === 0x82;
  return isDer ? toBase64(bytes) : textOf(value, bytes);
};

const metadata: Include = (value, files) => {
  if (/<|^\s*https?:/i.test(value)) return value;
  const text = textOf(value, files.read(value.trim()));
  if (text.trimStart().startsWith('<')) return text;
  throw new Error(`${value} is not XML`);
};

/** Each row gives a path under a tenant, the keys there that may name a file, and what replaces the file name. */
const FILE_KEYS: [string[], string[] | 'every key', Include][] = [
  [[], ['signing_key', 'certificate'], keyOrCertificate],
  [['apps', '*', 'saml'], ['certificate', 'encryption_certificate'], keyOrCertificate],
  [['apps', '*', 'saml'], ['metadata'], metadata],
  [['trusted_idps', '*'], ['metadata'], metadata],
  [['hooks', '*'], ['file', 'fetch'], wholePath],
  [['hooks', '*', 'modules'], 'every key', wholePath],
];

/** Replaces each file name in a tidied config, so that the result does not depend on the config's folder. */
export function includeFiles(draft: unknown, files: ConfigFiles, problems: Problem[]): void {
  const replace = (value: unknown, path: Path, include: Include): unknown => {
    try {
      return typeof value === 'string' ? include(value, files) : value;
    } catch (error) {
      problems.push({ path, message: messageOf(error) });
      return value;
    }
  };
  const replaceIn = (mapping: Mapping, key: string, at: Path, include: Include): void => {
    const value = mapping[key];
    if (value === undefined) return;
    mapping[key] = Array.isArray(value)
      ? value.map((item, index) => replace(item, [...at, key, index], include))
      : replace(value, [...at, key], include);
  };
  for (const [pattern, keys, include] of FILE_KEYS) {
    for (const [mapping, at] of mappingsAt(draft, ['tenants', '*', ...pattern])) {
      for (const key of keys === 'every key' ? Object.keys(mapping) : keys)
        replaceIn(mapping, key, at, include);
    }
  }
}

export function textOf(name: string, bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch (error) {
    throw new Error(`${name} cannot be read: ${messageOf(error)}`, { cause: error });
  }
}
