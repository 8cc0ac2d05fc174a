import { FLOWS, JWT, recordRequests, signIn } from '../support/portal-pages.ts';
import { expect, test } from '../support/test.ts';

for (const flow of FLOWS) {
  test(`${flow}: the profile shows the actions, the sent values and the checks, also after a reload`, async ({
    page,
    context,
  }) => {
    const authorizations = recordRequests(context, '/oidc/2/auth');
    const redemptions = recordRequests(context, '/oidc/2/token');
    await signIn(page, flow);
    const history = page.getByRole('region', { name: 'How you signed in' });

    await expect(history.locator('ol code')).toHaveText([
      'auth/attemptCreated',
      'auth/redirectStarted',
      'auth/attemptsRestored',
      'auth/callbackReceived',
      'auth/attemptSpent',
      'auth/signInCompleted',
    ]);
    const { state, nonce, code_challenge } = authorizations[0]!;
    await expect(history.locator('dd')).toHaveText(
      flow === 'pkce' ? [state!, nonce!, code_challenge!] : [state!, nonce!],
    );
    await expect(history).toContainText('repeats the nonce');
    await expect(history).toContainText(flow === 'pkce' ? 'with the PKCE verifier' : "in the URL's fragment");

    const shown = (await history.textContent())!;
    expect(shown).not.toMatch(JWT);
    for (const { code_verifier } of redemptions) expect(shown).not.toContain(code_verifier);
    await page.reload();
    await expect(history).toHaveText(shown);
  });
}
