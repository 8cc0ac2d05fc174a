import type { Group } from '../../config/schema.ts';
import { type Resource, unset } from './resource.ts';

/** OneLogin has deprecated `reference`, and always sends null. */
export const v1Group: Resource<Group> = {
  name: 'Group',
  fields: { id: (group) => group.id, name: (group) => group.name, ...unset('reference') },
};
