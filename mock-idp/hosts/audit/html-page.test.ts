import { expect, test } from 'vitest';
import { readHtml } from './html-page.ts';

const read = (html: string) => readHtml(html, new URL('http://app.test/start?old=1'));
const describeTarget = (next) => next && `${next.url} ${next.form ?? ''}`.trim();

test('the text is what a person reads', () => {
  const html = `<!DOCTYPE html><title>Tab</title><script>"Signed in"</script><p hidden>Sign out</p>
    <template>Welcome</template><h1>Tom &amp;
    Jerry</h1><p>You&#39;re <b>out</b>.</p>`;
  expect(read(html).text).toBe("Tom & Jerry You're out.");
});

test.each([
  [
    '<form method="POST" action="/sso"><input type="hidden" name="SAMLRequest" value="a&#x2B;b"></form>',
    'http://app.test/sso SAMLRequest=a%2Bb',
  ],
  [
    '<body onload="document.forms[0].submit()"><form action="/go"><input type="hidden" name="a" value="1"></form></body>',
    'http://app.test/go?a=1',
  ],
  ['<meta http-equiv="Refresh" content="0; URL=/next?a=1&amp;b=2">', 'http://app.test/next?a=1&b=2'],
  ['<meta http-equiv="refresh" content="900; url=/logout">', undefined],
  ['<form method="post" action="/logout"><button>Sign out</button></form>', undefined],
  ['<form><input name="search"></form><script>form.submit()</script>', undefined],
])('where %s goes by itself', (html, target) => {
  expect(describeTarget(read(html).onward)).toBe(target);
});

test('a link or a button leads where it would in a browser without scripts', () => {
  const { buttons } = read(`<base href="/app/"><a href="login">Link</a><a href="#">Script</a>
    <form method="post" action="in"><input type="hidden" name="csrf" value="t"><input type="checkbox" name="stay">
    <button name="idp" value="one">One</button><input type="submit" value="Two" formaction="/two">
    <button type="button">Three</button></form>`);
  expect(buttons.map(({ label, press }) => [label, describeTarget(press())])).toEqual([
    ['Link', 'http://app.test/app/login'],
    ['Script', undefined],
    ['One', 'http://app.test/app/in csrf=t&idp=one'],
    ['Two', 'http://app.test/two csrf=t'],
    ['Three', undefined],
  ]);
});
