// Starts Debian's Firefox so that it reaches nothing but loopback.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { launch } from 'puppeteer-core';

/** Puppeteer's own profile already turns off updates, studies and Safe Browsing. */
const NO_BACKGROUND_CALLS = {
  'browser.region.network.url': '',
  'datareporting.usage.uploadEnabled': false,
  'dom.push.connection.enabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'toolkit.telemetry.server': '',
};

/** Whatever is left goes to the proxy, with no way round it. Firefox never uses a proxy for loopback. */
const onlyThrough = (port: number) => ({
  'network.proxy.type': 1,
  'network.proxy.http': '127.0.0.1',
  'network.proxy.http_port': port,
  'network.proxy.ssl': '127.0.0.1',
  'network.proxy.ssl_port': port,
  'network.proxy.allow_bypass': false,
  'network.proxy.failover_direct': false,
  'network.dns.disablePrefetch': true,
  'network.dns.native_https_query': false,
  'network.trr.mode': 5, // No DNS over HTTPS.
});

const BLOCKED = 'Only loopback may be reached.';

export async function startFirefox() {
  // This proxy forwards nothing. With no listener for CONNECT, Node closes those connections.
  const proxy = createServer((_, response) => response.writeHead(403).end(BLOCKED)).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  const browser = await launch({
    browser: 'firefox',
    executablePath: '/usr/bin/firefox-esr',
    timeout: 100_000,
    // A release build ignores `services.settings.server` without the first variable.
    env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1', MOZ_CRASHREPORTER_DISABLE: '1' },
    extraPrefsFirefox: { ...NO_BACKGROUND_CALLS, ...onlyThrough((proxy.address() as AddressInfo).port) },
  });
  const stop = async () => {
    await browser.close();
    proxy.close();
  };
  return { browser, stop };
}
