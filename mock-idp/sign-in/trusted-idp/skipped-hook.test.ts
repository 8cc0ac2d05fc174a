import { expect, test } from 'vitest';
import { HUB, testMock } from '../../testing/test-mock.ts';

test.each([true, false])(
  'the trace says that a login button skips the hook, if there is one: %s',
  async (hasHook) => {
    const mock = testMock();
    await mock.control.setSampleHook(hasHook);
    const browser = mock.browser();
    await browser.open(`${HUB}/login`);
    await browser.open(browser.page.forms[0].action, { trusted_idp: 'globex' });
    const notes = mock.notes().filter(({ kind }) => kind === 'hook' || kind === 'warning');
    expect(notes).toEqual(
      hasHook
        ? [{ kind: 'warning', text: expect.stringMatching(/hook does not run .* a login button/) }]
        : [],
    );
  },
);
