import { test } from '@playwright/test';
import { expectSignedIn } from './app.ts';

for (const name of ['one', 'another']) test(`${name} is signed in`, ({ page }) => expectSignedIn(page));
