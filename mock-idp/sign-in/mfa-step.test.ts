import { createHmac } from 'node:crypto';
import jsQR from 'jsqr';
import { describe, expect, test } from 'vitest';
import { basic, post } from '../app-types/oidc/testing/relying-party.ts';
import { HUB, SPOKE, testMock } from '../testing/test-mock.ts';

const NOW = Date.UTC(2030, 0, 1);
const SECRET = 'JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP';

/** RFC 6238, apart from the library that the mock uses. */
function totp(secret: string, time = NOW) {
  const bits = [...secret].map((letter) =>
    'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'.indexOf(letter).toString(2).padStart(5, '0'),
  );
  const key = Buffer.from(
    bits
      .join('')
      .match(/.{8}/g)!
      .map((byte) => parseInt(byte, 2)),
  );
  const counter = Buffer.alloc(8);
  counter.writeBigUInt64BE(BigInt(Math.floor(time / 30_000)));
  const mac = createHmac('sha1', key).update(counter).digest();
  return String((mac.readUInt32BE(mac[19] & 15) & 0x7fffffff) % 1e6).padStart(6, '0');
}

/** Paints the page's QR code, and reads it as a camera would. */
function scan(html: string) {
  const width = Number(/viewBox="0 0 (\d+)/.exec(html)![1]) * 4;
  const pixels = new Uint8ClampedArray(width * width * 4).fill(255);
  for (const [, x, y] of html.matchAll(/M(\d+) (\d+)h1/g)) {
    for (let row = 0; row < 4; row++) {
      const start = ((Number(y) * 4 + row) * width + Number(x) * 4) * 4;
      pixels.fill(0, start, start + 16);
    }
  }
  return new URL(jsQR(pixels, width, width)!.data);
}

function start(edit?) {
  const mock = testMock(edit, { now: () => NOW });
  async function signIn(username, password?) {
    const browser = mock.browser();
    await browser.open(HUB);
    await browser.signIn(username, password);
    return browser;
  }
  return { mock, signIn, inbox: async () => (await mock.fetch('/_mock/inbox')).json() };
}

test('a password alone starts no session, and the authenticator then does', async () => {
  const browser = await start().signIn('mfa.user');
  expect(browser.cookies.size).toBe(0);
  expect(browser.page.text).toContain(`Reveal the current code ${totp(SECRET)}`);
  expect((await browser.submit({ otp: totp(SECRET, NOW - 60_000) })).text).toContain(
    'Failed authentication with this factor',
  );
  expect((await browser.submit({ otp: totp(SECRET, NOW - 30_000) })).url.href).toBe(`${HUB}/portal`);
});

test('one click does not stand in for the factor', async () => {
  const browser = start().mock.browser();
  await browser.open(HUB);
  expect((await browser.click('mfa.user')).text).toContain('Security code');
});

test('a code without the password leads nowhere', async () => {
  const browser = start().mock.browser();
  await browser.open(HUB);
  await browser.submit({ username: 'mfa.user' });
  await browser.open(browser.page.forms[0].action, { otp: totp(SECRET) });
  expect(browser.cookies.size).toBe(0);
});

test('an SMS code goes to the inbox, expires, and is replaced by the next', async () => {
  const { mock, signIn, inbox } = start();
  const browser = await signIn('mfa.user');
  await browser.click('Use OneLogin OTP SMS');
  const [first] = await inbox();
  expect(first).toEqual({ to: '+15555550102', code: expect.stringMatching(/^\d{6}$/) });
  mock.advanceClock(301);
  expect((await browser.submit({ otp: first.code })).text).toContain('No code is waiting');
  await browser.click('Send a new code');
  expect((await browser.submit({ otp: (await inbox())[1].code })).url.href).toBe(`${HUB}/portal`);
});

describe('a user who needs a factor and has none', () => {
  const needsMfa = ({ tenants }) => (tenants.hub.users[0].policy_id = 2);

  test('enrols by a QR code, and is asked for that factor from then on', async () => {
    const { signIn } = start(needsMfa);
    const browser = await signIn('local.user');
    const uri = scan(browser.page.html);
    expect([uri.protocol, uri.host, uri.searchParams.get('issuer')]).toEqual(['otpauth:', 'totp', 'Acme']);
    const otp = totp(uri.searchParams.get('secret')!);
    expect((await browser.submit({ otp })).url.href).toBe(`${HUB}/portal`);

    const again = await signIn('local.user');
    expect(again.page.html).not.toContain('<svg');
    expect((await again.submit({ otp })).url.href).toBe(`${HUB}/portal`);
  });

  test('is refused where the policy allows no enrolment', async () => {
    const { signIn } = start((config) => {
      needsMfa(config);
      config.tenants.hub.policies[1].mfa_enrollment = false;
    });
    expect((await signIn('local.user')).page.text).toContain('has not set up any factors');
  });
});

test("the hub's policy holds after a Trusted IdP, too", async () => {
  const browser = start(({ tenants }) => (tenants.hub.users[2].policy_id = 2)).mock.browser();
  await browser.open(`${SPOKE}/start/2001?RelayState=APPID%3D1004`);
  const otp = totp(scan((await browser.click('spoke.user')).html).searchParams.get('secret')!);
  expect((await browser.submit({ otp })).url.pathname).toBe('/sp/expenses/');
});

test("wrong passwords lock the account for the policy's time", async () => {
  const { mock, signIn } = start(({ tenants }) =>
    Object.assign(tenants.hub.policies[0], { max_failed_attempts: 2, lock_seconds: 60 }),
  );
  await signIn('local.user', 'wrong');
  await signIn('local.user', 'wrong');
  mock.advanceClock(59);
  expect((await signIn('local.user')).page.text).toContain('User is locked');
  mock.advanceClock(2);
  await signIn('local.user', 'wrong');
  expect((await signIn('local.user')).page.url.href).toBe(`${HUB}/portal`);
});

test('wrong codes lock it too, and a right password in between does not clear the count', async () => {
  const { signIn } = start();
  let browser;
  for (let attempt = 0; attempt < 5; attempt++)
    await (browser = await signIn('mfa.user')).submit({ otp: 'wrong' });
  expect((await browser.submit({ otp: totp(SECRET) })).text).toContain('User is locked');
});

test('the password grant is no way round a factor', async () => {
  const fields = {
    grant_type: 'password',
    username: 'mfa.user',
    password: 'launch-path-demo',
    scope: 'openid',
  };
  expect(await post(start().mock, '/token', fields, basic('server-app', 'server-app-secret'))).toMatchObject({
    status: 400,
    error_description: 'MFA is required for this user',
  });
});
