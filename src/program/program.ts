import type { ProbeTable } from '../instrument/probe-table';
import type { Outline } from './outline';

/** What the debugger knows of a stylesheet. It is plain data. */
export interface Program {
  outline: Outline;
  /** The probe table, which is empty for a program without probes. */
  table: ProbeTable;
}
