export type TaskAction = 'create' | 'update' | 'suspend' | 'reactivate' | 'delete';

/** The SCIM calls for one change to one user, in one app. */
export interface ProvisioningTask {
  /** Unique within the tenant. */
  id: number;
  /** The tenant's key. */
  tenant: string;
  /** The app's name. */
  app: string;
  app_id: number;
  /** The user's username. */
  user: string;
  user_id: number;
  action: TaskAction;
  status: 'queued' | 'done' | 'failed';
  /** What was done, or why the task failed, with the server's own words. It is empty while the task is queued. */
  detail: string;
}

/** The user as the change left them, so that each task sends its own change. */
export interface Payload {
  userName: string;
  /** The rendered template. */
  json: string;
  suspended: boolean;
  roles: string[];
  /** What the app is likely to hold, if no task has reached it yet. */
  former?: { userName: string; roles: string[] };
  /** Set if the user was deleted or lost access. */
  leaving?: boolean;
}

/** `appId` and `userId` must keep these names, by which a reload of the config finds the ids. */
export interface Task extends Pick<ProvisioningTask, 'id' | 'app' | 'user' | 'action' | 'status' | 'detail'> {
  appId: number;
  userId: number;
  displayName: string;
  payload: Payload;
  /** The length of the payload as JSON. */
  size: number;
  /** Set before the first call, so that a host which was stopped knows that a call may have arrived. */
  started?: boolean;
  /** Set once a flush has given the result. */
  reported?: boolean;
}
