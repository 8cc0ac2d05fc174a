import type { ReactNode } from 'react';
import { Link } from 'react-router-dom';

/** A build for a real provider has no lab. The bundler evaluates the condition there, and keeps only `otherwise`. */
export function BackToLab({ otherwise }: { otherwise?: ReactNode }): ReactNode {
  if (import.meta.env.VITE_OIDC_AUTHORITY || import.meta.env.VITE_OIDC_CLIENT_ID) return otherwise;
  return <Link to="/">Back to the lab</Link>;
}
