import { type ComponentType, lazy } from 'react';

interface MockPage {
  path: string;
  /** The page's name in the header. A page without one is reached from another page. */
  name?: string;
  Page: ComponentType;
}

/** The pages that need the mock. The bundler evaluates the condition and drops them for a real provider. */
export const MOCK_PAGES: MockPage[] =
  import.meta.env.VITE_OIDC_AUTHORITY || import.meta.env.VITE_OIDC_CLIENT_ID
    ? []
    : [
        {
          path: '/',
          name: 'Lab',
          Page: lazy(async () => ({ default: (await import('../features/lab/lab-page.tsx')).LabPage })),
        },
        {
          path: '/provisioning',
          Page: lazy(async () => ({
            default: (await import('../features/provisioning/provisioning-page.tsx')).ProvisioningPage,
          })),
        },
        {
          path: '/trace',
          name: 'Trace',
          Page: lazy(async () => ({ default: (await import('../features/trace/trace-page.tsx')).TracePage })),
        },
        {
          path: '/setup',
          name: 'Setup',
          Page: lazy(async () => ({ default: (await import('../features/setup/setup-page.tsx')).SetupPage })),
        },
        {
          path: '/custom-login',
          name: 'Custom login',
          Page: lazy(async () => ({
            default: (await import('../features/custom-login/custom-login-page.tsx')).CustomLoginPage,
          })),
        },
      ];
