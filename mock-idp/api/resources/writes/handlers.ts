// What `routes.ts` loads at the first write.
export * from './roles.ts';
export * from './user-actions.ts';
export * from './users.ts';
