import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readConfig } from './read.ts';

const sample = (name) => readFileSync(new URL(`testing/released-${name}`, import.meta.url), 'utf8');

// Each JSON file holds what release 0.1.0 made of the YAML file beside it. Later keys may add their defaults.
test.each(['demo-world', 'init'])('config 1 as released reads to the same values: %s', (name) => {
  const released = JSON.parse(sample(`${name}.json`));
  expect(readConfig(sample(`${name}.yaml`), name)).toMatchObject(released);
  expect(readConfig(sample(`${name}.json`), name)).toMatchObject(released);
});
