import type { ReactNode } from 'react';
import { Link } from 'react-router-dom';

/** The bundler settles the condition, so a build for a real provider holds only `otherwise`. */
export function BackToLab({ otherwise }: { otherwise?: ReactNode }): ReactNode {
  if (import.meta.env.VITE_OIDC_AUTHORITY || import.meta.env.VITE_OIDC_CLIENT_ID) return otherwise;
  return <Link to="/">Back to the lab</Link>;
}
