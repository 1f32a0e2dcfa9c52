import path from 'node:path';
import { isInside } from '../../files';

/** A configuration as a launch.json should hold it: paths in the workspace start from its folder. */
export function portable<Value>(value: Value, workspace: string | undefined): Value {
  if (typeof value === 'string') {
    if (!workspace || !(value === workspace || isInside(value, workspace))) return value;
    return `\${workspaceFolder}${value.slice(workspace.length).replaceAll(path.sep, '/')}` as Value;
  }
  if (Array.isArray(value)) return value.map((member) => portable(member, workspace)) as Value;
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, portable(member, workspace)])) as Value;
}
