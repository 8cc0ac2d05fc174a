// The test browser runs no scripts, so this is the page as it works without JavaScript.
import { expect, test } from 'vitest';
import { ORIGIN, testMock } from '../testing/test-mock.ts';

const INITECH = `${ORIGIN}/idp/partner`;
const CHECK = 'Check for the answer';

function start(edit?) {
  const mock = testMock(edit);
  async function signIn() {
    const browser = mock.browser();
    await browser.open(INITECH);
    await browser.signIn('protect.user');
    return browser;
  }
  return {
    mock,
    signIn,
    answer: (answer) => mock.control.answerPush('protect.user', answer, { tenant: 'partner' }),
  };
}

test('the page waits, and an approval passes its own sign-in once', async () => {
  const { signIn, answer } = start();
  const [older, browser] = [await signIn(), await signIn()];
  const { action } = (await browser.click(CHECK)).forms[0];
  expect(browser.page.text).toContain('A push was sent');
  await answer('approve');
  await older.click(CHECK);
  expect(older.cookies.size).toBe(0);
  expect((await browser.click(CHECK)).url.href).toBe(`${INITECH}/portal`);
  expect((await older.open(action, { push: 'check' })).text).toContain('This sign-in is over');
});

test('a denial and a timeout are named, and a new push can follow', async () => {
  const { mock, signIn, answer } = start();
  const browser = await signIn();
  await answer('deny');
  expect((await browser.click(CHECK)).text).toContain('The push was denied');
  await browser.click('Send a new push');
  mock.advanceClock(90);
  expect((await browser.click(CHECK)).text).toContain('no answer within 90 seconds');
  await browser.click('Send a new push');
  expect((await browser.click('Approve')).url.href).toBe(`${INITECH}/portal`);
});

test("Protect's code passes too, and ends the push", async () => {
  const { signIn, answer } = start();
  const browser = await signIn();
  expect((await browser.submit({ otp: '1' })).text).toContain('not the current code of OneLogin Protect');
  expect((await browser.enterCode()).url.href).toBe(`${INITECH}/portal`);
  await expect(answer('approve')).rejects.toThrow('No pending push');
});

test('without one-click sign-in, the page cannot approve its own push', async () => {
  const browser = await start(({ tenants }) => (tenants.partner.one_click_sign_in = false)).signIn();
  expect(browser.page.text).not.toContain('in place of the phone');
  expect((await browser.open(browser.page.forms[0].action, { push: 'approve' })).status).toBe(400);
  expect((await browser.click(CHECK)).text).toContain('A push was sent');
});
