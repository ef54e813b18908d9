import type { ProcessGroup } from "../family.ts";
import { closeHandle, type Handle, kernel32, openProcess, OWN_PROCESS } from "./dll.ts";

const PROCESS_TERMINATE = 0x1;
const PROCESS_SET_QUOTA = 0x100;
/** JOBOBJECT_BASIC_ACCOUNTING_INFORMATION. */
const ACCOUNTS = { kind: 1, size: 48, activeProcesses: 40 };
/** JOBOBJECT_EXTENDED_LIMIT_INFORMATION. */
const LIMITS = { kind: 9, size: 144, flags: 16 };
/** Those of Node's job but KILL_ON_JOB_CLOSE: no dialog for a crash, and children may break away. */
const HARMLESS_LIMITS = 0x400 | 0x800 | 0x1000;
/** Windows gives a process the lowest free handles, in steps of four. */
const HANDLES = { step: 4, last: 0x1_0000 };

const createJob = kernel32("intptr CreateJobObjectW(void *attributes, str16 name)");
const assignToJob = kernel32("int AssignProcessToJobObject(intptr job, intptr process)");
const terminateJob = kernel32("int TerminateJobObject(intptr job, uint exitCode)");
const terminateProcess = kernel32("int TerminateProcess(intptr process, uint exitCode)");
const queryJob = kernel32(
  "int QueryInformationJobObject(intptr job, int kind, void *data, uint size, void *written)",
);
const setJob = kernel32("int SetInformationJobObject(intptr job, int kind, void *data, uint size)");
const isInJob = kernel32("int IsProcessInJob(intptr process, intptr job, _Out_ int *isIn)");

let nodesJob: Handle | undefined;

/** Node does not give out this handle. It is the only one of a job that we are in ourselves. */
function findNodesJob(): Handle | undefined {
  for (let handle = HANDLES.step; handle <= HANDLES.last; handle += HANDLES.step) {
    const isIn = [0];
    if (isInJob(OWN_PROCESS, handle, isIn) && isIn[0]) return handle;
  }
  return undefined;
}

/**
 * Node's job ends its children when Node ends, and our jobs keep all that those start inside it.
 * So an editor that a script has opened would end with Tabext.
 */
function letOutliveUs(job: Handle): void {
  const accounts = Buffer.alloc(ACCOUNTS.size);
  queryJob(job, ACCOUNTS.kind, accounts, ACCOUNTS.size, null);
  if (accounts.readUInt32LE(ACCOUNTS.activeProcesses) === 0) return;
  nodesJob ??= findNodesJob();
  if (!nodesJob) return;
  const limits = Buffer.alloc(LIMITS.size);
  limits.writeUInt32LE(HARMLESS_LIMITS, LIMITS.flags);
  setJob(nodesJob, LIMITS.kind, limits, LIMITS.size);
}

/** What a process starts is in its job too, even after the process itself has ended. */
function jobOf(pid: number): ProcessGroup {
  const job: Handle = createJob(null, null);
  const leader: Handle = openProcess(PROCESS_TERMINATE | PROCESS_SET_QUOTA, 0, pid);
  assignToJob(job, leader);
  return {
    end() {
      terminateJob(job, 1);
      // In case Windows kept it out of the job.
      terminateProcess(leader, 1);
    },
    release() {
      letOutliveUs(job);
      closeHandle(leader);
      closeHandle(job);
    },
  };
}

/** Node cannot start a process suspended, so no loading may delay its way into the job. */
export function grouping(): (pid: number) => ProcessGroup {
  closeHandle(createJob(null, null));
  return jobOf;
}
