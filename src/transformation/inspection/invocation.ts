import type { RunSetup } from '../../engine/engine';

/** How one run of a program was started. */
export interface Invocation {
  hasContextItem: boolean;
  initialMode?: string;
  /** The names of the stylesheet parameters that it was given. */
  params: string[];
}

export function mainInvocation({ sourceUri, initialMode, params }: RunSetup): Invocation {
  return { hasContextItem: sourceUri !== undefined, initialMode, params: Object.keys(params) };
}
