// The fixture with a config that has a `domain`, in a user's project that has a proxy of its own.
import { createServer } from 'node:http';
import { listen } from '../../mock-idp/hosts/node/listen.ts';
import { expect, test } from '../support/user-project.ts';

/** Answers every request itself, with the credentials that it was given. It is also an app behind Basic auth. */
async function startOwnProxy() {
  const asked: string[] = [];
  const tunnelled = new WeakMap();
  const server = createServer(({ url, headers, socket }, response) => {
    asked.push(`${headers.host} ${url}`);
    const credentials = headers.authorization ?? headers['proxy-authorization'] ?? tunnelled.get(socket);
    if (!credentials) response.writeHead(401, { 'www-authenticate': 'Basic realm="App"' }).end();
    else response.writeHead(200, { 'content-type': 'text/plain' }).end(atob(credentials.slice(6)));
  });
  server.on('connect', ({ url, headers }, socket) => {
    asked.push(url!);
    tunnelled.set(socket, headers['proxy-authorization']);
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    server.emit('connection', socket);
  });
  const { port, close } = await listen(() => server, '127.0.0.1', 0);
  return { url: `http://127.0.0.1:${port}`, asked, [Symbol.asyncDispose]: close };
}

test("contexts reach the mock's names, other hosts use the user's proxy, and warnings show", async ({
  project,
}) => {
  await using proxy = await startOwnProxy();
  project.copy('e2e/kit/domain', 'module');
  const output = await project.expectPasses('npx playwright test', { OWN_PROXY: proxy.url });
  expect(output).toMatch(/Launchpath: Warning: .*shoe_size/);
  expect(output).toMatch(/\b9 passed/);
  expect(proxy.asked.join()).toContain('other.test');
  expect(proxy.asked.join()).not.toMatch(/onelogin\.test|corp\.test/);
});
