import type { ProcessGroup } from "../family.ts";
import { closeHandle, type Handle, kernel32, openProcess } from "./dll.ts";

const PROCESS_TERMINATE = 0x1;
const PROCESS_SET_QUOTA = 0x100;

const createJob = kernel32("intptr CreateJobObjectW(void *attributes, str16 name)");
const assignToJob = kernel32("int AssignProcessToJobObject(intptr job, intptr process)");
const terminateJob = kernel32("int TerminateJobObject(intptr job, uint exitCode)");
const terminateProcess = kernel32("int TerminateProcess(intptr process, uint exitCode)");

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
